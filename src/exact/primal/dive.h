/* Finding packings from the LP: fix some bins, solve for the rest, and repeat. */
#ifndef GCBP_EXACT_PRIMAL_DIVE_H
#define GCBP_EXACT_PRIMAL_DIVE_H

#include "exact/master/solution.h"

typedef struct dive_style {
    bool is_random;      /* vary the choice of bins */
    bool gives_up;       /* as soon as fixing the whole bins fails */
    bool finishes_early; /* pack remainders greedily on the way, to have something soon */
    bool is_pinned;      /* the counters are given */
    int64_t search_work; /* for exact searches on the last remainders, smallest first */
} dive_style;

/* Starts from the master's solution, and leaves the master as it is. */
void dive(const master *start, dive_style style);

/* The same, but only for a packing that costs no more than `bound`, with these counters. */
void dive_for(const master *start, dive_style style, wide bound, const amount *counts);

/* Frees about `bins` bins of the best packing and packs their items anew. `whole` is a solved master for the
 * whole instance. Returns whether the search over them was complete. */
bool repack(const master *whole, size_t bins, int64_t search_work);

#endif
