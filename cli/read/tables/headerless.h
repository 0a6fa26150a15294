/* The layout of a table in which no known name marks the header: a bare list, or columns of other names. */
#ifndef GCBP_CLI_READ_TABLES_HEADERLESS_H
#define GCBP_CLI_READ_TABLES_HEADERLESS_H

#include "read/tables/table.h"

/* What to make of lines such as "1250,5", which are one number or two. */
typedef enum comma_pairs { PAIRS_UNSETTLED, PAIRS_ARE_NUMBERS, PAIRS_ARE_COLUMNS } comma_pairs;

/* Takes the delimiter that gives most rows a number. The rows start at the first line that looks like one,
 * and the line before is the header if it has as many cells. */
bool headerless_lay_out(table *layout, comma_pairs pairs);

#endif
