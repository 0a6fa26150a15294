/* --group-column: the columns in which the items of one bin must agree, and the names of the groups. */
#ifndef GCBP_CLI_READ_GROUPS_H
#define GCBP_CLI_READ_GROUPS_H

#include "options/options.h"
#include "read/tables/table.h"

#define GROUP_NAME_LIMIT 4000

typedef struct grouping {
    size_t count;
    size_t item_columns[GROUP_COLUMN_LIMIT];
    size_t kind_columns[GROUP_COLUMN_LIMIT]; /* NO_COLUMN where the table of kinds has none */
} grouping;

/* Goes by the options, and adds the columns of materials that both tables have. `kind_table` may be NULL. */
bool grouping_find(grouping *found, const options *given, const table *item_table, const table *kind_table);

/* Tells of a column of materials that was not chosen, and whose rows would thus be packed together. */
void grouping_mention_materials(const grouping *chosen, const options *given, const table *item_table,
                                const bool *is_taken);

typedef struct group_name {
    char text[GROUP_NAME_LIMIT + 1]; /* the cells, joined by " / " */
    span cells[GROUP_COLUMN_LIMIT];  /* within the text */
} group_name;

/* The group of a row of items or of kinds, with its cells in `columns`. */
bool group_name_read(group_name *name, const size_t *columns, size_t count, const table *layout, const record *row);

#endif
