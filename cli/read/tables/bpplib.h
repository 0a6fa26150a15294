/* BPPLIB text: the number of rows, the capacity, then "size" or "size count" on each row. */
#ifndef GCBP_CLI_READ_TABLES_BPPLIB_H
#define GCBP_CLI_READ_TABLES_BPPLIB_H

#include "options/options.h"
#include "read/tables/table.h"

/* Decides whether the text is BPPLIB. If so, it lays the table out, and sets `capacity`, which else stays
 * empty. `given_capacity` is the value of --capacity, or 0. */
bool bpplib_recognise(table *layout, const options *given, double given_capacity, span *capacity);

#endif
