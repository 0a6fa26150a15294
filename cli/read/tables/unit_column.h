/* A column of numbers may have its unit in another column, row by row. */
#ifndef GCBP_CLI_READ_TABLES_UNIT_COLUMN_H
#define GCBP_CLI_READ_TABLES_UNIT_COLUMN_H

#include "read/tables/table.h"

/* The column with the units of `subject`, or NO_COLUMN. `header_unit` is the one in the subject's name, or NULL. */
size_t unit_column_find(const table *layout, size_t subject, const char *header_unit);

#endif
