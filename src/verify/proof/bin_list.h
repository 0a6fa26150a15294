/* The only bins that are allowed below a `list` step. A nested list is a prefix of the one around it. */
#ifndef GCBP_VERIFY_PROOF_BIN_LIST_H
#define GCBP_VERIFY_PROOF_BIN_LIST_H

#include "verify/proof/subset_tally.h"

#define NO_LIST SIZE_MAX

typedef struct listed_bin {
    size_t mode, first_entry, length;
} listed_bin;

typedef struct bin_list {
    listed_bin *bins;
    size_t count, room; /* the count is NO_LIST while every bin is allowed */
    entry_stack entries;
} bin_list;

/* Is it true that no allowed bin gains more than `most`? And which gain at least `least`? Both are within
 * 2 GAIN_LIMIT of 0, and `least` is at most `most` + 1. */
typedef struct bin_question {
    const branch *branch;
    valuation *valuation;
    subset_tally *tally;
    int64_t least, most;
} bin_question;

/* Appends a bin whose entries are the last `length` on the list's stack. Undecided if the list gets too long. */
verdict bin_list_append(bin_list *list, size_t mode, size_t length);

/* Answers the question from the list. The bins that it asks for move to the front, and `*kept` counts them. */
verdict bin_list_scan(bin_list *list, const bin_question *question, size_t *kept);

#endif
