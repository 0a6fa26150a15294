/* --bins: the rows of the table of kinds. */
#ifndef GCBP_CLI_READ_KIND_TABLE_H
#define GCBP_CLI_READ_KIND_TABLE_H

#include "read/kind_columns.h"
#include "read/kinds.h"

/* Appends a kind for each row. A resource that has no unit yet gets that of its column. */
bool kind_table_read(const kind_columns *chosen, const options *given, const grouping *groups, resources *limited,
                     bin_kinds *kinds);

#endif
