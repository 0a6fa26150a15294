#include "large/level_tree.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

#define WHOLE_WITHIN 1e-4

typedef struct tree_node {
    bin_range ranges[MOST_COMPLETE_LEVELS];
    double notable_step; /* in cost units */
    wide bound;
    double objective;
    int split_level; /* -1 if the numbers that matter are whole */
    double split_bins;
} tree_node;

static double step_up_to(const grid *grid, int index) {
    return (double)(grid->modes[index].cost - (index > 0 ? grid->modes[index - 1].cost : 0));
}

/* These ranges hold every packing that costs no more than the best known. */
static void open_ranges(const grid_lp *lp, bin_range *ranges) {
    int64_t items = instance_items(lp->search->instance);
    wide cost = search_cost(lp->search);
    for (int index = 0; index < lp->grid.mode_count; index++) {
        wide affordable = cost / lp->grid.modes[index].cost;
        ranges[index] = (bin_range){0, affordable < items ? (int64_t)affordable : items};
    }
}

/* Reads the LP's solution into its node. The split is where rounding would move the cost most. */
static void read_node(const grid_lp *lp, tree_node *node) {
    wide bound = grid_pricer_bound_within(&lp->pricer, node->ranges);
    node->bound = bound > node->bound ? bound : node->bound;
    node->objective = lp->objective;
    node->split_level = -1;
    double best = 0;
    for (int index = 0; index < lp->grid.mode_count; index++) {
        double step = step_up_to(&lp->grid, index);
        double bins = fmin(grid_lp_bins_from(lp, index), (double)node->ranges[index].high);
        double distance = bins > (double)node->ranges[index].low ? fabs(bins - round(bins)) : 0;
        if (step >= node->notable_step && distance > WHOLE_WITHIN && step * sqrt(distance) > best) {
            best = step * sqrt(distance);
            node->split_level = index;
            node->split_bins = bins;
        }
    }
}

static bool solve_child(grid_lp *lp, tree_node *child, bool is_upper) {
    bin_range *range = &child->ranges[child->split_level];
    if (is_upper)
        range->low = (int64_t)child->split_bins + 1;
    else
        range->high = (int64_t)child->split_bins;
    if (!grid_lp_restrict(lp, child->ranges))
        return false;
    read_node(lp, child);
    return true;
}

/* Replaces a leaf by its two children; the second goes to `spare`. */
static bool split_leaf(grid_lp *lp, tree_node *leaf, tree_node *spare) {
    *spare = *leaf;
    return solve_child(lp, leaf, false) && solve_child(lp, spare, true);
}

/* Every packing of interest lies within some leaf, so the least of their bounds holds for all. */
static tree_node *survey_leaves(search *search, tree_node *leaves, int count) {
    tree_node *cheapest = leaves;
    wide bound = search_cost(search);
    for (tree_node *leaf = leaves; leaf < leaves + count; leaf++) {
        bound = leaf->bound < bound ? leaf->bound : bound;
        cheapest = leaf->objective < cheapest->objective ? leaf : cheapest;
    }
    search_offer_bound(search, bound);
    return cheapest;
}

/* Follows the cheaper child down from a leaf. */
static bool dive_from(grid_lp *lp, tree_node *node) {
    for (int depth = 0; node->split_level >= 0 && depth < 2 * lp->grid.mode_count; depth++) {
        tree_node other;
        if (!split_leaf(lp, node, &other))
            return false;
        if (other.objective <= node->objective)
            *node = other;
    }
    return grid_lp_restrict(lp, node->ranges);
}

bool level_tree_search(grid_lp *lp, double notable_share, int64_t allowance) {
    if (!lp->grid.has_complete_levels)
        return true;
    tree_node *leaves = array_new(LEVEL_TREE_LEAVES, sizeof *leaves);
    if (leaves == NULL)
        return false;
    open_ranges(lp, leaves->ranges);
    leaves->notable_step = notable_share * lp->objective;
    read_node(lp, leaves);
    bool fine = true;
    if (leaves->split_level >= 0) {
        tree_node *leaf = leaves;
        int64_t work_limit = lp->work + allowance;
        for (int count = 1; fine && leaf->split_level >= 0 && count < LEVEL_TREE_LEAVES && lp->work < work_limit;
             count++) {
            fine = split_leaf(lp, leaf, &leaves[count]);
            if (fine)
                leaf = survey_leaves(lp->search, leaves, count + 1);
        }
        fine = fine && dive_from(lp, leaf);
    }
    free(leaves);
    return fine;
}
