/* Which columns hold the sizes, the counts and the ids. */
#ifndef GCBP_CLI_READ_TABLES_COLUMNS_H
#define GCBP_CLI_READ_TABLES_COLUMNS_H

#include "options/options.h"
#include "read/tables/size_column.h"

typedef struct columns {
    size_t size, count, id; /* from 0; the last two may be NO_COLUMN */
} columns;

/* Goes by the options, then by the names, then by the contents. Refuses to choose between equals. The columns that
 * `search` marks as taken are no candidates, and the chosen ones are marked too. */
bool columns_choose(column_search *search, const options *given, columns *chosen);

/* The column that the value of an option names. An empty file has every column, as NO_COLUMN. */
bool column_follow_option(const table *layout, option which, const char *choice, size_t *column);

#endif
