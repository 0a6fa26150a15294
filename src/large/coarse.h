/* A copy of an instance with some tens of thousands of sizes, each true size rounded up to one of them. Its
 * packings take little time and memory, and hold the true items too. */
#ifndef GCBP_LARGE_COARSE_H
#define GCBP_LARGE_COARSE_H

#include "base/tuning.h"
#include "search/search.h"

/* It points into itself, so do not copy it. */
typedef struct coarse_copy {
    instance instance;
    int64_t *sizes, *counts;
    size_t size_room, count_room;
    search search; /* a child of the true instance's search */
} coarse_copy;

/* If the parent has no packing, the copy stands in for it. False when memory is short. Close the copy only after
 * success. */
bool coarse_copy_open(coarse_copy *copy, search *parent);
void coarse_copy_close(coarse_copy *copy);

/* Puts the true items into the copy's best packing, if that is cheaper than the parent's, and offers it there.
 * If the parent has stopped before its time, it does so only for a first packing. Close the copy next. */
void coarse_copy_offer(coarse_copy *copy);

/* As greedy_solve, but with very many sizes it tries the packings on a coarse copy. */
void coarse_greedy_solve(search *search);

#endif
