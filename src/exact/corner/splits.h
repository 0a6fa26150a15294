/* Choosing a split by trying several (strong branching), which pays where the LP is tiny. With large counts, many a
 * split only moves the solution one bin along a nearly flat edge, and nothing but a trial shows which.
 *
 * Between two modes in use, all counters are equal. The split is on the middle one, as the LP evades the others
 * by changing to the next level.
 */
#ifndef GCBP_EXACT_CORNER_SPLITS_H
#define GCBP_EXACT_CORNER_SPLITS_H

#include "exact/tree/branching.h"

#define CANDIDATE_LIMIT 8

typedef struct candidates {
    split splits[CANDIDATE_LIMIT]; /* by falling promise; their entries lie in their `pair` once they are chosen */
    double promises[CANDIDATE_LIMIT];
    size_t count;
} candidates;

/* Splits on fractional counters, and then on how many large items lie in the bins from some mode on. False
 * when memory is short. */
bool candidates_find(candidates *candidates, const solution *solution, const master *master);

/* Stores the candidate, of at least one, whose children cost most. The master is solved for the `depth` decisions,
 * and is left for some other node. `decisions` has room for one more. False when memory is short. */
bool candidates_try(const candidates *candidates, master *master, constraint *decisions, size_t depth, split *best);

#endif
