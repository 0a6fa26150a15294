/* Finds the column of the sizes, and refuses where a second is as likely. */
#ifndef GCBP_CLI_READ_TABLES_SIZE_COLUMN_H
#define GCBP_CLI_READ_TABLES_SIZE_COLUMN_H

#include "read/tables/table.h"

typedef struct column_search {
    const table *layout;
    double capacity;    /* of the largest bin, or 0 if it is not known yet */
    const char *unit;   /* of the capacity, or NULL */
    dimension measures; /* what the capacity does, if that is known */
    bool has_resources;
    bool is_taken[COLUMN_LIMIT];
} column_search;

bool size_column_find(const column_search *search, size_t *found);

/* Refuses to choose between two columns for `what`, and names the option that does. */
bool refuse_two_columns(const table *layout, const char *what, const char *option_name, size_t first,
                        size_t second);

#endif
