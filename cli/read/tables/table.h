/* The layout of a table in a text: its delimiter, its header and where its rows start. */
#ifndef GCBP_CLI_READ_TABLES_TABLE_H
#define GCBP_CLI_READ_TABLES_TABLE_H

#include "read/tables/names.h"
#include "read/tables/records.h"

#define NO_COLUMN SIZE_MAX

/* The layout is judged by this many rows. Every row is then checked against it. */
#define SAMPLE_ROWS 200

typedef struct table {
    const source *text;
    scanner top;  /* at the first line, or after "sep=;" */
    scanner body; /* at the first row */
    size_t width;
    bool delimiter_is_given;
    bool has_header;
    record header;
    size_t bound_column; /* from 1, or 0: where "up to 5 kg" and "2-5 kg" stand for 5 kg */
    bool bounds_are_masses;
    size_t price_column; /* from 1, or 0: where "5 each" and "5,-" stand for 5 */
} table;

/* Starts a table at the top of the text, with no header but a rewritten text's own.
 * `delimiter` is the value of --delimiter, or NULL. */
bool table_open(table *layout, const source *text, const char *delimiter);

/* Skips blank records. Where spaces divide the cells, it keeps "3 5/8" and "48 mm" together. */
bool table_next_record(const table *layout, scanner *reader, record *row);

/* Also skips comments and faulty records, which say nothing about the layout. */
bool table_next_sample(const table *layout, scanner *reader, record *row);

typedef struct column_profile {
    size_t rows, filled, numbers, whole_numbers;
    size_t pieces; /* numbers like 3x and 3 pcs */
    bool has_all_rows;
    double smallest, largest;
    const char *unit; /* the first in any number */
    bool counts_up;   /* 1, 2, 3, ...: a row number */

    /* Of the cells that are no numbers. */
    bool has_stray_digits, has_errors;
    span first_text;
    int64_t first_text_line;
} column_profile;

column_profile table_profile(const table *layout, size_t column);

static inline bool is_mostly_numbers(column_profile profile) {
    return 2 * profile.numbers > profile.filled;
}

static inline span table_column_name(const table *layout, size_t column) {
    return layout->has_header ? record_value(&layout->header, column) : span_of("");
}

/* Whether the column may hold more than one value. */
bool table_column_varies(const table *layout, size_t column);

/* Refuses a row with more cells than the table has. */
bool table_check_width(const table *layout, const record *row);

/* Refuses a workbook's cell that holds an error, or a formula without a value. */
bool table_cell_has_failed(const table *layout, const record *row, size_t column);
bool table_check_cell(const table *layout, const record *row, size_t column);
bool table_check_cells(const table *layout, const record *row);

/* The header, or without one the first row. */
place table_header_place(const table *layout);

/* "its columns are 1 'Part', 2 'Depth'" */
#define COLUMN_LIST_ROOM 400
const char *table_list_columns(const table *layout, char list[COLUMN_LIST_ROOM]);

/* Adds the column to the choices of the next message's question. */
void table_offer_column(const table *layout, size_t column);

/* The column that `choice` gives by its name or number, or NO_COLUMN. `*second` is another of that name. */
size_t table_find_column(const table *layout, const char *choice, size_t *second);

/* The delimiters to try, in order of precedence. DELIMITER_NONE is the last. */
extern const char table_delimiters[7];

const char *delimiter_name(char delimiter);

/* The column that `choice` gives by its number, or NO_COLUMN if it is NULL or a name. */
size_t column_by_number(const char *choice);

#endif
