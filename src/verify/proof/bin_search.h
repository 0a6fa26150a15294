/* Answers a question about all the bins that a branch allows. The tables start coarse, and get finer whenever a
 * walk takes longer than they did. That only affects the time. */
#ifndef GCBP_VERIFY_PROOF_BIN_SEARCH_H
#define GCBP_VERIFY_PROOF_BIN_SEARCH_H

#include "verify/proof/bin_walk.h"

typedef struct bin_search {
    bin_walk walk;
    shelf shelf;
    worth_table tables[EXTENT_LIMIT];
    size_t *modes;     /* those that share the shelf */
    size_t cell_limit; /* of one table */
    int width_bits;
    int64_t easy_questions, patience; /* in a row, and how many of them make the tables coarser again */
} bin_search;

/* False when memory is short; close it in either case. */
bool bin_search_open(bin_search *search, const claim *claim);
void bin_search_close(bin_search *search);

/* Appends the bins that the question asks for to the list. */
verdict bin_search_answer(bin_search *search, const bin_question *question, bin_list *list);

#endif
