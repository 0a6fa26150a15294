/* The quick way through ordinary rows: one pass over their bytes, with no record in between. It gives up on all
 * that is unusual, and the full reader then takes the row. It must never accept what that would treat otherwise. */
#ifndef GCBP_CLI_READ_TABLES_PLAIN_ROWS_H
#define GCBP_CLI_READ_TABLES_PLAIN_ROWS_H

#include "read/tables/columns.h"

#define PLAIN_ROWS 256

typedef struct plain_layout {
    char delimiter;
    char mark; /* the sizes' decimal mark, or a digit while there is none, as that can never follow the digits */
    size_t width;
    columns chosen;
    const bool *has_value; /* by column: whether the full reader has seen one there */
} plain_layout;

typedef struct plain_row {
    const char *start;
    int64_t numerator, denominator, count;
} plain_row;

/* Reads up to PLAIN_ROWS rows, of one line each, and returns how many. */
size_t plain_rows_read(const plain_layout *layout, const char *start, const char *end, plain_row *rows);

#endif
