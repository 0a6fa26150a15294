/* What the text and the page both say to people about an answer. */
#ifndef GCBP_CLI_WRITE_WORDS_H
#define GCBP_CLI_WRITE_WORDS_H

#include "write/answer.h"
#include "write/characters.h"

/* "1 bin" or "14 bins", from the field "bins". */
void put_counted(const answer *solved, output *out, const char *field);

/* "3" or "3-7": the numbers of a pattern's bins, from 1. */
void put_bin_numbers(output *out, const gcbp_pattern *pattern);

/* " mm", or nothing. */
void put_unit(const answer *solved, output *out);

/* The gap as a percentage, rounded up at its third digit. */
void put_gap(const answer *solved, output *out);

/* A sentence on what is proven, and on why the search ended. */
void put_meaning(const answer *solved, output *out);

/* "63 items, capacity 6000 mm, spacing 3 mm, bins 97.2% full" */
void put_facts(const answer *solved, output *out);

/* The figures of --method aptas, with `line_end` after each sentence. Nothing for other methods. */
void put_scheme(const answer *solved, output *out, const char *line_end);

/* "rail (oak, sanded)": a row's id, and its extra columns. */
void put_label(const answer *solved, output *out, size_t row_index, escaper *escape);

/* Whether the user gave a cost, so that the cost of each bin is worth showing. */
static inline bool shows_costs(const answer *solved) {
    return solved->given->values[OPTION_COST] != NULL || solved->given->values[OPTION_COST_FILE] != NULL;
}

#endif
