#include "exact/corner/corner_tree.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/corner/basis.h"
#include "exact/corner/relaxation.h"
#include "exact/corner/splits.h"
#include "exact/master/generation.h"

bool corner_tree_suits(const instance *instance) {
    return instance->size_count > 0 && instance->size_count <= BASIS_ROW_LIMIT &&
           instance_items(instance) >= CORNER_LEAST_MEAN_COUNT * (int64_t)instance->size_count;
}

static void offer_bound(const corner_tree *tree, wide least) {
    search *search = tree->worker->search;
    wide beyond = master_cutoff(tree->master) + 1;
    if (!search->settings.certificate)
        search_offer_bound(search, (least < beyond ? least : beyond) * search->cost_step);
}

/* Returns whether there is a tree to search. */
static bool plant(corner_tree *tree) {
    if ((tree->master = master_new(tree->worker)) == NULL)
        return false;
    packing best = {0};
    tree->activity = array_new(tree->master->instance.size_count, sizeof(double));
    bool fine = queue_open(&tree->queue, 1, 0, false) && tree->activity != NULL &&
                search_copy_best(tree->worker->search, &best) && master_add_patterns(tree->master, &best) &&
                master_restrict(tree->master, (node_setup){0});
    packing_free(&best);
    outcome outcome = fine ? generate_first_columns(tree->master, (goal){.enough = -1}) : OUTCOME_STOPPED;
    if (outcome == OUTCOME_PRUNED)
        offer_bound(tree, WIDE_MAX);
    return outcome == OUTCOME_SOLVED;
}

/* Solves the node's LP, and raises the bound. */
static outcome solve_node(corner_tree *tree, const node *node, wide *bound) {
    master *master = tree->master;
    size_t depth = (size_t)node->depth;
    if (!array_reserve(&tree->decisions, &tree->decision_room, depth + 1, sizeof(constraint)))
        return run_out_of_memory(master);
    for (const struct node *at = node; at->depth > 0; at = at->parent)
        tree->decisions[at->depth - 1] = at->decision;
    tree->worker->pricer.work += CORNER_DECISION_WORK * node->depth;
    if (!master_trim_rows(master) ||
        !master_restrict(master,
                         (node_setup){.decisions = tree->decisions, .decision_count = depth, .is_a_jump = true}))
        return run_out_of_memory(master);
    if (counters_least_cost(&master->counters) > master_cutoff(master))
        return OUTCOME_PRUNED;
    outcome outcome = generate_columns(master, (goal){.enough = -1, .converges = true});
    if (master->bound.value > *bound)
        *bound = master->bound.value;
    return outcome;
}

/* Where split after split leaves the bound as it was, only the relaxation can help, so its work grows. */
static int64_t work_for_corner(const corner_tree *tree, const node *node, wide bound) {
    int64_t work = larger(CORNER_NODE_WORK, tree->work / CORNER_NODE_DIVISOR);
    int stalls = 0;
    for (const struct node *at = node->parent; at != NULL && at->bound == bound && 4 * work < tree->work;
         at = at->parent)
        work += ++stalls > CORNER_STALLS ? work / 2 : 0;
    return work;
}

static node_fate relax_and_split(corner_tree *tree, const solution *solution, const node *node, wide *bound,
                                 split *split) {
    master *master = tree->master;
    candidates candidates;
    if (!candidates_find(&candidates, solution, master))
        return NODE_LOST;
    size_t depth = (size_t)node->depth;
    int64_t work = work_for_corner(tree, node, *bound);
    corner_relax(master, candidates.count > 0 ? work : CORNER_LEAF_FACTOR * work, bound);
    if (*bound > master_cutoff(master))
        return NODE_CLOSED;
    bool is_split = candidates.count > 0 ? candidates_try(&candidates, master, tree->decisions, depth, split)
                                         : split_on_contents(split, solution, master, tree->activity);
    return is_split ? NODE_SPLIT : NODE_LOST;
}

static node_fate decide(corner_tree *tree, const node *node, wide *bound, split *split) {
    outcome outcome = solve_node(tree, node, bound);
    solution solution;
    if (outcome != OUTCOME_SOLVED || !solution_read(&solution, tree->master))
        return outcome == OUTCOME_PRUNED ? NODE_CLOSED : NODE_LOST;
    solution_offer_if_whole(&solution, tree->master);
    node_fate fate = relax_and_split(tree, &solution, node, bound, split);
    free(solution.shares);
    return fate;
}

bool corner_tree_work(corner_tree *tree, int64_t work) {
    worker *worker = tree->worker;
    if (search_should_stop(worker->search) || (tree->master == NULL && !plant(tree)))
        return false;
    for (tree->granted += work; tree->work < tree->granted && !search_should_stop(worker->search);) {
        bool is_finished = false;
        node *node = queue_take(&tree->queue, 0, master_cutoff(tree->master), false, &is_finished);
        if (node == NULL) {
            offer_bound(tree, tree->queue.lost_bound);
            return false;
        }
        int64_t before = worker->pricer.work;
        wide bound = node->bound;
        split split = {0};
        node_fate fate = decide(tree, node, &bound, &split);
        offer_bound(tree, queue_settle(&tree->queue, 0, fate, bound, &split));
        statistics_count(worker->search->statistics, TALLY_NODES, 1);
        tree->work += worker->pricer.work - before;
    }
    return true;
}

void corner_tree_close(corner_tree *tree) {
    if (tree->master != NULL)
        queue_close(&tree->queue);
    master_free(tree->master);
    free(tree->decisions);
    free(tree->activity);
}
