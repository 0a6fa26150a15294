/* One pricing problem, laid out for the search over patterns: the goods, the constraints that each of them
 * touches, and a knapsack solver for upper bounds. */
#ifndef GCBP_EXACT_PRICING_SUBPROBLEM_H
#define GCBP_EXACT_PRICING_SUBPROBLEM_H

#include "exact/columns/restrictions.h"
#include "exact/pricing/dense_knapsack.h"
#include "exact/pricing/pareto_knapsack.h"
#include "search/search.h"

/* A priced subset, a priced cut or a ban. */
typedef struct side_term {
    const constraint *constraint;
    int64_t price;
    bool is_ban;
} side_term;

/* What the knapsack does not know of a good. Its `worth` there also holds any reward for a subset that this
 * good could complete, and no penalty, so the knapsack's answers stay upper bounds. */
typedef struct good_detail {
    size_t first_size; /* the rest of a bundle follows by rules.bundle_next */
    int64_t price;
    size_t first_touch, touch_count;
} good_detail;

typedef struct market {
    const rules *rules;
    const prices *prices;
    knapsack knapsack;
    good *goods;
    good_detail *details;
    size_t *good_of_size; /* SIZE_MAX for a size that is left out */
    struct ranked_good *ranking;
    side_term *touches;
    size_t touch_room;

    search *search;
    bool is_sparse;
    table table;
    frontier frontier;

    int64_t *hopes; /* by level: no column of that level gains more */
    size_t *levels; /* those whose hope is above the threshold */
    size_t level_count;
} market;

bool market_open(market *market, search *search, size_t memory_limit);
void market_close(market *market);

/* Sets out the goods at the prices of one tier. Unless `is_complete`, it leaves out those that cannot add to a
 * column's gain, and the levels that a roomier level matches. */
bool market_stock(market *market, const rules *rules, const prices *prices, bool is_complete);

/* Solves the knapsack, densely or sparsely, for the levels on which a column might gain more than `threshold`.
 * False if the solver does not fit in memory. */
bool market_survey(market *market, bool is_sparse, int64_t threshold, bool is_complete);

static inline int64_t market_best(const market *market, size_t stage, int64_t items, int64_t room) {
    return market->is_sparse ? frontier_best(&market->frontier, stage, items, room)
                             : table_best(&market->table, stage, items, room);
}

/* The work of the last survey, in about the units of one step of the search over patterns. */
int64_t market_work(const market *market);

#endif
