/* Reads a column of numbers in one spelling and one unit, whatever each cell alone would allow. */
#ifndef GCBP_CLI_READ_TABLES_SPELLING_H
#define GCBP_CLI_READ_TABLES_SPELLING_H

#include "read/numbers/numeral.h"
#include "read/tables/table.h"

typedef struct spelling {
    const table *layout;
    size_t column;
    role kind;
    double capacity; /* for sizes */

    char mark; /* the decimal mark, or 0 until a cell has needed one */
    bool mark_is_given;
    int64_t mark_line;

    const char *unit; /* from the header, or from the first cell */
    bool unit_is_in_header;
    int64_t first_line; /* of the first cell, or 0 */
} spelling;

/* `decimal` is the value of --decimal, or NULL. */
spelling spelling_start(const table *layout, size_t column, role kind, const char *decimal);

/* Reads the column's cell, which must be a number from 0. */
bool spelling_read(spelling *column, const record *row, numeral *number);

/* Whether plain_rows_read may stand in for spelling_read. */
static inline bool spelling_is_plain(const spelling *column) {
    return column->first_line != 0 && (column->unit == NULL || column->unit_is_in_header);
}

#endif
