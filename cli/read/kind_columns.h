/* The layout of the table of kinds, and which of its columns holds what. */
#ifndef GCBP_CLI_READ_KIND_COLUMNS_H
#define GCBP_CLI_READ_KIND_COLUMNS_H

#include "read/groups.h"
#include "read/resources.h"

/* All but the capacity may be NO_COLUMN. */
typedef struct kind_columns {
    table layout;
    size_t capacity, id, cost, stock, max_items, trim;
    size_t limits[RESOURCE_LIMIT];
    bool capacity_is_plain; /* by its option or its very name */
    bool is_taken[COLUMN_LIMIT];
} kind_columns;

bool kind_columns_open(kind_columns *found, const source *text, const options *given);

/* Finds the columns of the groups and the limits, and the capacity's if only one can be it. */
bool kind_columns_start(kind_columns *found, const options *given, const grouping *groups,
                        const resources *limited);

/* Finds the rest. Among several for the capacity, it takes the one that measures what `size_name` does. */
bool kind_columns_finish(kind_columns *found, span size_name);

#endif
