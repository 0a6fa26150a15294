/* One pricing problem, laid out for the search over patterns: the items, the constraints that each of them
 * touches, and a knapsack solver for upper bounds. */
#ifndef GCBP_EXACT_PRICING_SUBPROBLEM_H
#define GCBP_EXACT_PRICING_SUBPROBLEM_H

#include "exact/columns/prices.h"
#include "exact/columns/restrictions.h"
#include "exact/pricing/dense_knapsack.h"
#include "exact/pricing/pareto_knapsack.h"
#include "search/search.h"

/* A priced subset, a priced cut or a subset that stays apart. */
typedef struct row_term {
    const constraint *constraint;
    int64_t price;
    bool is_apart;
} row_term;

/* What the knapsack does not know of an item. Its `worth` there also holds any reward for a subset that this
 * item could complete, and no penalty, so the knapsack's answers stay upper bounds. */
typedef struct item_detail {
    size_t first_size; /* any that go together with it follow by restrictions.together_next */
    int64_t price;
    size_t first_touch, touch_count;
} item_detail;

typedef struct subproblem {
    const restrictions *restrictions;
    const prices *prices;
    knapsack knapsack;
    item *items;
    item_detail *details;
    int64_t *uses;        /* the instance's resource_count for each item in turn */
    int32_t group;        /* of all the items */
    size_t *item_of_size; /* SIZE_MAX for a size that is left out */
    struct ranked_item *ranking;
    row_term *touches;
    size_t touch_room;

    search *search;
    bool is_sparse;
    table table;
    pareto pareto;

    int64_t *completion_bounds; /* by mode: no column of that mode gains more */
    size_t *modes;              /* those whose completion bound is above the threshold */
    size_t mode_count;
} subproblem;

bool subproblem_open(subproblem *subproblem, search *search, size_t memory_limit);
void subproblem_close(subproblem *subproblem);

/* Sets out the group that starts at `first_size`, at the prices of one tier. Unless `is_complete`, it leaves out
 * the items that cannot add to a column's gain. */
bool subproblem_set(subproblem *subproblem, const restrictions *restrictions, const prices *prices,
                    size_t first_size, bool is_complete);

/* Lists the modes that are open to the group, without bounding them. Unless `is_complete`, it passes over those
 * that a higher level of their kind matches. */
void subproblem_list_modes(subproblem *subproblem, bool is_complete);

/* Solves the knapsack, densely or sparsely, for the modes in which a column might gain more than `threshold`, among
 * those listed as above. False if the solver does not fit in memory. */
bool subproblem_solve(subproblem *subproblem, bool is_sparse, int64_t threshold, bool is_complete);

static inline int64_t subproblem_best(const subproblem *subproblem, size_t stage, int64_t items, int64_t room) {
    return subproblem->is_sparse ? pareto_best(&subproblem->pareto, stage, items, room)
                                 : table_best(&subproblem->table, stage, items, room);
}

/* The work of the last solve, in about the units of one step of the search over patterns. */
int64_t subproblem_work(const subproblem *subproblem);

#endif
