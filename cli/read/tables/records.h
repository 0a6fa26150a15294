/* Splits text into records of cells, without copying it. */
#ifndef GCBP_CLI_READ_TABLES_RECORDS_H
#define GCBP_CLI_READ_TABLES_RECORDS_H

#include "base/input_limits.h"
#include "read/files/source.h"

/* A delimiter is its own character, or one of these. */
#define DELIMITER_NONE '\n' /* the whole line is one cell */
#define DELIMITER_SPACE ' ' /* any run of spaces and tabs */
#define DELIMITER_GAP '\r'  /* a tab, or two or more spaces: aligned columns whose cells may hold spaces */

typedef struct cell {
    span text; /* trimmed, or exactly what stands between the quotes, with inner quotes still doubled */
    bool is_quoted;
} cell;

typedef enum record_fault { RECORD_SOUND, RECORD_OPEN_QUOTE, RECORD_TOO_LONG, RECORD_TOO_WIDE } record_fault;

typedef struct record {
    span text;
    int64_t line;
    size_t width;  /* the number of cells */
    size_t filled; /* the number up to the last that is not empty */
    record_fault fault;
    cell cells[COLUMN_LIMIT];
} record;

typedef struct scanner {
    const char *next, *end;
    int64_t line; /* of `next` */
    char delimiter;
} scanner;

scanner scanner_at_start(const source *text, char delimiter);

/* Both return false at the end. After a record with a fault, the scanner stands on that record's second line. */
bool scanner_next_record(scanner *reader, record *found);
bool scanner_next_line(scanner *reader, span *line);

/* A cell's text for reading a name or a number: trimmed, and empty beyond the record's end. */
static inline span record_value(const record *row, size_t column) {
    if (column >= row->filled)
        return (span){"", 0};
    return row->cells[column].is_quoted ? span_trimmed(row->cells[column].text) : row->cells[column].text;
}

/* Refuses a record that has a fault. */
bool record_is_sound(const record *row, const source *text);

/* Whether the line starts with # or //. */
bool line_is_comment(span line);

/* Without the apostrophe that keeps a spreadsheet from taking '=A or '-1 for a formula. */
static inline span value_unguarded(span value) {
    return span_after(value, value.length > 1 && value.text[0] == '\'' && strchr("=+-@", value.text[1]) != NULL);
}

/* Whether the cell is what a spreadsheet shows for a formula that failed, such as #N/A or #REF!. */
bool value_is_spreadsheet_error(span value);

/* Whether the record holds no cell, or only a rule such as "-----", "|---|---|" or "```". */
bool record_is_blank(const record *row);

/* Joins a cell to the one before it, together with what lies between them. */
void record_join(record *row, size_t column);

/* The cell's text with doubled quotes undone. `spare` must have room for the text, and may be used. */
span cell_text(const cell *value, char *spare);

#endif
