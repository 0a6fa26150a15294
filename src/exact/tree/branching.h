/* Choosing how to split a node. A split takes a sum over the bins (see constraint.h) and makes two children: one
 * where it is at most k, and one where it is at least k + 1. Every packing lies in one of them, under any cost. */
#ifndef GCBP_EXACT_TREE_BRANCHING_H
#define GCBP_EXACT_TREE_BRANCHING_H

#include "exact/master/solution.h"

typedef struct split {
    constraint at_most; /* its entries may lie in `pair` or in the master's columns */
    entry pair[2];
    double fraction; /* of the sum in the LP's solution */
    bool prefers_more;
} split;

/* Each returns whether it found a split. `counts` has the solution's counters (see modes.h). */

/* Where the solution has more items in crowded bins than whole bins could hold (see cardinality_limit). One child
 * is then empty, so this is a cut. */
bool split_on_cardinality(split *split, const amount *counts, const master *master);

/* On a fractional counter. */
bool split_on_counters(split *split, const amount *counts, const master *master);

/* On a fractional counter of one group's bins. Groups that share stock trade fractions of bins, which no split on
 * the counters of all bins can stop. */
bool split_on_group_counters(split *split, const solution *solution, const master *master);

/* On how many items from some size up lie in the bins from some mode on. Where the LP shares, say, half a large
 * item out to the crowded bins, a split on one pair of sizes would only make it take the next size. */
bool split_on_large_items(split *split, const solution *solution, const master *master);

/* On how many items from some size up are left out, where that is fractional. */
bool split_on_left_out(split *split, const solution *solution, const master *master);

/* On the number of bins that hold a pair of sizes or, failing that, all of a fractional column. This finds a
 * split unless the solution is whole: no other fractional column holds all of a largest one. Sizes with
 * more `activity` are preferred. */
bool split_on_contents(split *split, const solution *solution, const master *master, const double *activity);

/* For a solution with whole numbers of bins: splits until those numbers are the most that the node allows. The
 * other numbers are then searched once, and not again below each split on contents. */
bool split_to_pin_counts(split *split, const amount *counts, const master *master);

/* For a solution with whole numbers of bins that cost more than the cutoff, when rounding errors keep the bound
 * from showing it. Splits until the limits on counters imply that cost by themselves. */
bool split_to_pin_cost(split *split, const amount *counts, const master *master);

#endif
