/* Reads a column of numbers in one spelling and one unit, whatever each cell alone would allow. */
#ifndef GCBP_CLI_READ_TABLES_SPELLING_H
#define GCBP_CLI_READ_TABLES_SPELLING_H

#include "read/numbers/numeral.h"
#include "read/tables/table.h"

typedef struct spelling {
    const table *layout;
    size_t column;
    role kind;
    const char *name; /* for messages */
    double capacity;  /* for sizes */

    char mark; /* the decimal mark, or 0 until a cell has needed one */
    bool mark_is_given;
    int64_t mark_line;

    const char *unit;        /* that the numbers are given back in */
    bool converts;           /* whether other units are converted to it, or refused */
    const char *header_unit; /* of a cell that has none */
    size_t unit_column;      /* that holds each row's unit, or NO_COLUMN */
    bool counts_cores;       /* where 500m is half a core */

    /* What the cells have shown so far. */
    int64_t first_line, bare_line, unit_line; /* the first cell, the first without a unit, and the first with one */
    const char *first_unit;
    bool was_converted, has_mixed_units, has_feet_and_inches;
} spelling;

/* `decimal` is the value of --decimal, or NULL. */
spelling spelling_start(const table *layout, size_t column, role kind, const char *decimal);

/* A row of units may stand between the header and the first row. Takes the column's from it, and passes it. */
bool spelling_pass_units(spelling *column, scanner *rest);

/* Decides the unit, before the first cell is read. Numbers are converted to `wanted`. If that is NULL, the column
 * keeps its own unit and may have no other, except that feet with inches become inches. */
void spelling_choose_unit(spelling *column, const char *wanted);

/* Reads the column's cell, which must be a number from 0. */
bool spelling_read(spelling *column, const record *row, numeral *number);

/* About what a number that stood in the column would come to in the column's unit. */
double spelling_estimate(const spelling *column, const numeral *number);

/* About the most that the row's cell can come to, however it is read; 0 if it is no number. It reports nothing. */
double spelling_most(const spelling *column, const record *row);

/* Whether a column of this name, and with the unit that it has, counts processor cores. */
bool spelling_names_cores(const spelling *column, span name);

/* Whether plain_rows_read may stand in for spelling_read. */
static inline bool spelling_is_plain(const spelling *column) {
    return column->unit_column == NO_COLUMN && !column->counts_cores &&
           (column->header_unit == NULL ? column->bare_line != 0
                                        : column->first_line != 0 && column->header_unit == column->unit);
}

#endif
