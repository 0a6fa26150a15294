/* Pricing: finding columns that gain at given prices, and proving how much any column can gain. */
#ifndef GCBP_EXACT_PRICING_PRICER_H
#define GCBP_EXACT_PRICING_PRICER_H

#include "exact/pricing/depth_first.h"
#include "exact/pricing/vector_search.h"

/* Scratch space for one thread. It serves any instance with at most the sizes and modes it was opened for. */
typedef struct pricer {
    subproblem subproblem;
    trail trail;
    vector_search vector_search; /* open only with resources */
    prices tier;                 /* that is being searched */
    columns found;
    struct listed_gain *gains;
    size_t gain_room;
    int swept_passes;          /* in a row with no full search */
    int idle_passes, patience; /* in a row with a table far finer than the search needed, and how many are borne */
    int64_t work;              /* done so far by this thread, in pricing and in the LP */
} pricer;

bool pricer_open(pricer *pricer, search *search);
void pricer_close(pricer *pricer);

/* What a pass of pricing is asked for, as gains. */
typedef struct demand {
    int64_t tolerance; /* columns that gain more are of use; 0 asks for the last bit, at some cost in time */
    int64_t enough;    /* at least the tolerance: a proof that no column gains more than this is all it needs */
} demand;

/* Fills `found` with varied columns of use, and stores a number that no allowed column's gain is above. If it
 * finds none and the search has not stopped, that is about `enough` or less. False when memory is short. */
bool pricer_find(pricer *pricer, const restrictions *restrictions, const prices *prices, demand demand,
                 int64_t *most_gain);

/* Stores by mode a number that no column's items are worth more than, given that none gains more than
 * `most_gain` unless it is through constraints other than on modes. False when memory is short. */
bool pricer_worths(pricer *pricer, const restrictions *restrictions, const prices *prices, int64_t most_gain,
                   int64_t *worths);

/* Lists every allowed column that gains at least `least_gain`. False if they are more than `limit`, or too
 * hard to list. */
bool pricer_enumerate(pricer *pricer, const restrictions *restrictions, const prices *prices, int64_t least_gain,
                      size_t limit, columns *enumeration);

#endif
