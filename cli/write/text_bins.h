/* The table of bins in text output, with a line or a few for each set of equal bins. */
#ifndef GCBP_CLI_WRITE_TEXT_BINS_H
#define GCBP_CLI_WRITE_TEXT_BINS_H

#include "write/words.h"

#define COLUMN_GAP 2

typedef struct bin_widths {
    size_t bins, copies, kind, cost, rest, uses[RESOURCE_LIMIT], count, size;
    int64_t last_cost, most_rest, most_size; /* that were measured */
} bin_widths;

/* Add every pattern of sizes before writing the table. */
bin_widths bin_widths_start(const answer *solved);
void bin_widths_add(bin_widths *widths, const answer *solved, const gcbp_pattern *pattern);

bool put_bins_table(const answer *solved, const bin_widths *widths, output *out);

static inline void widen(size_t *width, size_t length) {
    *width = length > *width ? length : *width;
}

static inline void put_spaces(output *out, size_t count) {
    static const char spaces[] = "                                ";
    for (; count > sizeof spaces - 1; count -= sizeof spaces - 1)
        put(out, spaces);
    put_span(out, (span){spaces, count});
}

/* Users' text, padded to a width that is at least its own. */
static inline void put_text_cell(output *out, span text, size_t width, bool is_right_aligned) {
    size_t padding = width - printed_width(text);
    put_spaces(out, is_right_aligned ? padding : 0);
    put_printable(out, text);
    put_spaces(out, is_right_aligned ? 0 : padding);
}

#endif
