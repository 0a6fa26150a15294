/* Which columns hold the sizes, the counts and the ids. */
#ifndef GCBP_CLI_READ_TABLES_COLUMNS_H
#define GCBP_CLI_READ_TABLES_COLUMNS_H

#include "options/options.h"
#include "read/tables/table.h"

typedef struct columns {
    size_t size, count, id; /* from 0; the last two may be NO_COLUMN */
} columns;

/* Goes by the options, then by the names, then by the contents. Refuses to choose between equals. */
bool columns_choose(const table *layout, const options *given, columns *chosen);

#endif
