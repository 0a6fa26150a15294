/* What the text and the page both say to people about an answer. */
#ifndef GCBP_CLI_WRITE_WORDS_H
#define GCBP_CLI_WRITE_WORDS_H

#include "write/characters.h"
#include "write/purchases.h"

/* "1 bin" or "14 bins", from the field "bins". */
void put_counted(const answer *solved, output *out, const char *field);

/* "3" or "3-7": the numbers of a pattern's bins, from 1. */
void put_bin_numbers(output *out, const gcbp_pattern *pattern);

/* A size with its unit, between two texts. */
void put_measure(const answer *solved, output *out, const char *before, wide size, const char *after);

/* The gap as a percentage, rounded up at its third digit. */
void put_gap(const answer *solved, output *out);

/* A sentence on what is proven, and on why the search ended. */
void put_meaning(const answer *solved, output *out);

/* "63 items, capacity 6000 mm, spacing 3 mm, bins 97.2% full" */
void put_facts(const purchases *list, output *out);

/* Sentences on the waste, and on the offcuts to keep. */
void put_waste(const purchases *list, output *out);

/* A sentence on what --prefer reached, between two texts. Nothing without a preference. */
void put_preference(const answer *solved, output *out, const char *before, const char *after);

/* "Left out: 3 items, 2100 mm in all" */
void put_shortage(const answer *solved, output *out);

/* The figures of --method aptas, with `line_end` after each sentence. Nothing for other methods. */
void put_scheme(const answer *solved, output *out, const char *line_end);

/* The verdict and all that goes with it, as lines of plain text. */
void put_verdict_lines(const purchases *list, output *out);

/* "rail (oak, sanded)": a row's id, and its extra columns. */
void put_label(const answer *solved, output *out, size_t row_index, escaper *escape);

/* A group's name, which may be empty. */
void put_group(output *out, const char *group, escaper *escape);

/* " (cpu 4, gpu 1)": what an item uses, which tells apart items of one size that have no label. */
void put_entry_uses(const answer *solved, output *out, const gcbp_pattern *pattern, size_t entry, escaper *escape);

/* "2 x 700 mm leg (oak)": an entry of what is left out. */
void put_left_out(const answer *solved, output *out, const gcbp_pattern *pattern, size_t entry, escaper *escape);

/* The offcut where bins are cut, and else the room that is left. */
static inline int64_t shown_rest(const answer *solved, const gcbp_pattern *pattern) {
    return solved->is_cutting ? answer_offcut(solved, pattern)
                              : answer_kind(solved, pattern->kind)->capacity - pattern->load;
}

/* "keep" or "scrap" for an offcut; "" if there is none, or without --keep-offcuts. */
static inline const char *offcut_fate(const answer *solved, int64_t offcut) {
    return solved->kept_from < 0 || offcut == 0 ? "" : answer_keeps(solved, offcut) ? "keep" : "scrap";
}

#endif
