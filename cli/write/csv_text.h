/* The cells of a CSV file. */
#ifndef GCBP_CLI_WRITE_CSV_TEXT_H
#define GCBP_CLI_WRITE_CSV_TEXT_H

#include "write/output.h"

typedef struct csv_file {
    output *out;
    char delimiter;
    bool has_decimal_commas;
    bool is_on_terminal;
    const char *line_end;
} csv_file;

/* `style` is a value of --csv-style, or NULL. It writes the byte-order mark, if the style has one. */
csv_file csv_start(output *out, const char *style);

/* Quoted where needed, and never a formula. It is otherwise unchanged, unless a terminal gets it. */
void put_csv_text(const csv_file *file, span text);

/* A decimal or a fraction, as the library spells it. */
static inline void put_csv_number(const csv_file *file, span digits) {
    const char *point = file->has_decimal_commas ? memchr(digits.text, '.', digits.length) : NULL;
    if (point != NULL) {
        put_span(file->out, span_between(digits.text, point));
        put_character(file->out, ',');
        digits = span_between(point + 1, span_end(digits));
    }
    put_span(file->out, digits);
}

#endif
