#include "exact/tree/processing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/cuts/subset_rows.h"
#include "exact/master/generation.h"
#include "exact/proof/steps.h"

typedef struct processing {
    tree_worker *tree_worker;
    node *node;
    finding *found;
    node_setup node_setup;
    solution solution;
} processing;

/* A node that has branched on counters alone starts with no restrictions, and dual inequalities stay for as long as
 * they can. Both make it quicker to solve. */
static bool gather_decisions(processing *processing) {
    tree_worker *tree_worker = processing->tree_worker;
    size_t depth = (size_t)processing->node->depth;
    if (!array_reserve(&tree_worker->decisions, &tree_worker->decision_room, depth + 1, sizeof(constraint)))
        return false;
    node_setup *node_setup = &processing->node_setup;
    *node_setup = (struct node_setup){.decisions = tree_worker->decisions,
                                      .decision_count = depth,
                                      .dual_inequalities = true,
                                      .is_a_jump = depth == 0 ||
                                                   processing->node->parent->number != tree_worker->last_solved};
    for (const node *at = processing->node; at != NULL; at = at->parent) {
        if (at->depth > 0)
            tree_worker->decisions[at->depth - 1] = at->decision;
        if (node_setup->enumeration == NULL)
            node_setup->enumeration = at->enumeration;
        node_setup->limits_waste |= at->enumeration != NULL || !is_on_modes(&at->decision);
        node_setup->dual_inequalities &= at->enumeration == NULL && bears_dual_inequalities(&at->decision);
    }
    return true;
}

/* Keeps a step of the certificate, unless the tree is to give none. */
static void log_step(processing *processing, char **place, char *(*write)(const master *master)) {
    tree_worker *tree_worker = processing->tree_worker;
    node_queue *queue = tree_worker->queue;
    if (!tree_worker->master->worker->search->settings.certificate || !queue->keeps_nodes ||
        queue->proof_length > PROOF_LENGTH_LIMIT)
        return;
    queue->proof_length -= *place == NULL ? 0 : strlen(*place);
    free(*place);
    *place = write(tree_worker->master);
    queue->proof_length += *place == NULL ? 2 * PROOF_LENGTH_LIMIT : strlen(*place);
}

/* Takes over the master's bound if it is the best so far. */
static void take_bound(processing *processing) {
    const master *master = processing->tree_worker->master;
    if (master->bound.value <= processing->found->bound)
        return;
    log_step(processing, &processing->node->leaf_step, step_for_leaf);
    processing->found->bound = master->bound.value;
}

/* Solves the node's LP, and reads the solution. */
static outcome solve_for(processing *processing, goal goal) {
    master *master = processing->tree_worker->master;
    outcome outcome = generate_columns(master, goal);
    processing->tree_worker->last_solved = processing->node->number;
    free(processing->solution.shares);
    processing->solution.shares = NULL;
    take_bound(processing);
    if (outcome == OUTCOME_SOLVED && !solution_read(&processing->solution, master))
        return run_out_of_memory(master);
    if (outcome != OUTCOME_SOLVED)
        return outcome;
    solution_count_bins(&processing->solution, master->modes, processing->tree_worker->counts);

    solution_offer_if_whole(&processing->solution, master);
    return processing->found->bound > master_node_cutoff(master) ? OUTCOME_PRUNED : OUTCOME_SOLVED;
}

/* Goes as far as that can raise the bound, or to the LP's optimum. */
static outcome solve(processing *processing, bool converges) {
    return solve_for(processing,
                     (goal){.enough = converges ? -1 : processing->found->bound, .converges = converges});
}

static bool splits_on_counters(processing *processing) {
    const tree_worker *tree_worker = processing->tree_worker;
    split *split = &processing->found->split;
    return split_on_cardinality(split, tree_worker->counts, tree_worker->master) ||
           split_on_counters(split, tree_worker->counts, tree_worker->master);
}

static bool splits_on_bins(processing *processing) {
    return splits_on_counters(processing) ||
           split_on_group_counters(&processing->found->split, &processing->solution,
                                   processing->tree_worker->master);
}

/* ---- With the Benders master ---- */

/* The Benders master learns from each solve that it had not foreseen. Its trust doubles when it was close, given
 * the room below the cutoff, and halves when not. False when memory is short. */
static bool update_benders(tree_worker *tree_worker, double surprise) {
    master *master = tree_worker->master;
    double room = fmin((double)master_cutoff(master) - tree_worker->benders.objective, 0.1 * master->cost_unit);
    bool was_close = surprise <= fmax(0.5, 0.1 * room);
    tree_worker->trust = was_close ? smaller(2 * tree_worker->trust + 1, TRUST_LIMIT) : tree_worker->trust / 2;
    tree_worker->benders_turns = 0;
    return surprise <= 0.5 || master->bound.value < 0 || benders_add_cut(&tree_worker->benders, master);
}

/* The Benders master settles the node if its guess prunes, or if it is trusted to split. Else the master is solved.
 */
static outcome solve_with_benders(processing *processing, bool *is_split) {
    tree_worker *tree_worker = processing->tree_worker;
    master *master = tree_worker->master;
    benders *benders = &tree_worker->benders;
    bool has_guess = benders_solve(benders, master, tree_worker->counts);
    bool is_hopeless = has_guess && benders->objective > (double)master_cutoff(master);
    *is_split = has_guess && !is_hopeless && tree_worker->benders_turns < tree_worker->trust &&
                splits_on_counters(processing);
    if (*is_split || is_hopeless) {
        tree_worker->benders_turns++;
        statistics_count(master->worker->search->statistics, TALLY_BENDERS_NODES, 1);
        if (!price_guess(master, benders->guess, benders->objective))
            return run_out_of_memory(master);
        take_bound(processing);
        if (master->bound.value > master_cutoff(master))
            return OUTCOME_PRUNED;
        if (*is_split)
            return OUTCOME_SOLVED;
    }
    outcome outcome = solve_for(
        processing, (goal){.enough = processing->found->bound, .guess = has_guess ? benders->guess : NULL});
    bool is_unforeseen = !has_guess || (outcome == OUTCOME_PRUNED && !is_hopeless);
    double surprise = is_unforeseen ? INFINITY : master_objective(master) - benders->objective;
    return outcome == OUTCOME_STOPPED || update_benders(tree_worker, surprise) ? outcome
                                                                               : run_out_of_memory(master);
}

static outcome enter(processing *processing, bool *is_split) {
    tree_worker *tree_worker = processing->tree_worker;
    master *master = tree_worker->master;
    if (!gather_decisions(processing) || !master_trim_rows(master) ||
        !master_restrict(master, processing->node_setup))
        return run_out_of_memory(master);
    processing->node_setup.is_a_jump = false;
    wide counted = counters_least_cost(&master->counters);
    if (counted > processing->found->bound)
        processing->found->bound = counted;
    if ((processing->node->is_counted_out = counted > master_cutoff(master)))
        return OUTCOME_PRUNED;
    return !processing->node->is_on_contents && benders_suits(master) ? solve_with_benders(processing, is_split)
                                                                      : solve(processing, false);
}

/* ---- Once the numbers of bins are whole ---- */

/* In the bound of duals.h, a packing's cost exceeds the Lagrangian value by at least (G - gain) for each of its
 * bins. So a packing within the cutoff uses only columns with a gain of at least G - (cutoff - Lagrangian value).
 */
static bool enumerate_useful_columns(processing *processing) {
    master *master = processing->tree_worker->master;
    const prices *prices = &master->bound.prices;
    wide affordable = 0;
    if (master->bound.value < 0 ||
        __builtin_mul_overflow(master_node_cutoff(master), (wide)prices->multiplier, &affordable))
        return false;
    wide slack = affordable / prices->divisor - master->bound.lagrangian;
    const columns *known = processing->node_setup.enumeration;
    size_t limit = known != NULL ? known->count / 2 : ENUMERATION_LIMIT;
    columns *enumeration = slack < 0 || slack > PRICE_LIMIT ? NULL : array_new(1, sizeof *enumeration);
    if (enumeration == NULL)
        return false;
    bool listed = pricer_enumerate(&master->worker->pricer, &master->restrictions, prices,
                                   master->bound.most_gain - (int64_t)slack, limit, enumeration);
    if (listed && processing->node->enumeration == NULL) {
        processing->node_setup.enumeration = processing->node->enumeration = enumeration;
        log_step(processing, &processing->node->enumeration_step, step_for_enumeration);
        statistics_count(master->worker->search->statistics, TALLY_ENUMERATIONS, 1);
        return true;
    }
    columns_free(enumeration);
    free(enumeration);
    return false;
}

static outcome try_enumeration(processing *processing) {
    tree_worker *tree_worker = processing->tree_worker;
    master *master = tree_worker->master;
    const int64_t *work = &master->worker->pricer.work;
    if (*work < tree_worker->next_enumeration)
        return OUTCOME_SOLVED;
    int64_t before = *work;
    outcome outcome = solve(processing, true);
    bool is_enumerated = outcome == OUTCOME_SOLVED && enumerate_useful_columns(processing);
    tree_worker->next_enumeration = *work + ENUMERATION_WAIT * (*work - before);
    if (!is_enumerated)
        return outcome;
    return master_restrict(master, processing->node_setup) ? solve(processing, false) : run_out_of_memory(master);
}

/* Cuts and enumeration pay only from here on, and need the dual inequalities gone. */
static outcome strengthen(processing *processing) {
    master *master = processing->tree_worker->master;
    outcome outcome = OUTCOME_SOLVED;
    bool is_first = processing->node_setup.dual_inequalities;
    if (is_first) {
        processing->node_setup.dual_inequalities = false;
        processing->node_setup.limits_waste = true;
        outcome =
            master_restrict(master, processing->node_setup) ? solve(processing, false) : run_out_of_memory(master);
    }
    int rounds = is_first ? FIRST_CUT_ROUNDS : 1;
    for (int round = 0; round < rounds && outcome == OUTCOME_SOLVED; round++) {
        int added = separate_subset_rows(master, &processing->solution);
        if (added == 0)
            break;
        outcome = added < 0 ? run_out_of_memory(master) : solve(processing, false);
    }
    return outcome == OUTCOME_SOLVED ? try_enumeration(processing) : outcome;
}

/* ---- The decision ---- */

static node_fate decide(processing *processing) {
    tree_worker *tree_worker = processing->tree_worker;
    master *master = tree_worker->master;
    bool is_split = false;
    outcome outcome = enter(processing, &is_split);
    if (outcome == OUTCOME_SOLVED && !is_split) {
        is_split = splits_on_bins(processing);
        wide bound = processing->found->bound;
        bool is_best = bound <= queue_least_bound(tree_worker->queue);
        if (tree_worker->on_node != NULL)
            tree_worker->on_node(tree_worker->context, master,
                                 (node_report){bound, is_split ? NULL : tree_worker->counts,
                                               !is_split && is_best && !processing->node->is_on_contents &&
                                                   !processing->node->repeats_solution});
        if (bound > master_cutoff(master))
            return NODE_CLOSED;
        if (!is_split && !is_best && bound > processing->node->bound)
            return NODE_PUT_BACK;
        if (!is_split)
            is_split = split_on_left_out(&processing->found->split, &processing->solution, master) ||
                       split_to_pin_counts(&processing->found->split, tree_worker->counts, master) ||
                       split_on_large_items(&processing->found->split, &processing->solution, master);
    }
    if (outcome == OUTCOME_SOLVED && !is_split) {
        outcome = strengthen(processing);
        is_split = outcome == OUTCOME_SOLVED && splits_on_bins(processing);
    }
    if (outcome != OUTCOME_SOLVED)
        return outcome == OUTCOME_PRUNED ? NODE_CLOSED : NODE_LOST;
    split *split = &processing->found->split;
    is_split = is_split || split_to_pin_cost(split, tree_worker->counts, master) ||
               split_on_left_out(split, &processing->solution, master) ||
               split_on_large_items(split, &processing->solution, master) ||
               split_on_contents(split, &processing->solution, master, tree_worker->activity);
    return is_split ? NODE_SPLIT : NODE_LOST;
}

void process_node(tree_worker *tree_worker, node *node, finding *found) {
    processing processing = {.tree_worker = tree_worker, .node = node, .found = found};
    *found = (finding){.bound = node->bound};
    found->fate = decide(&processing);
    /* A bound above all that the node can cost shows that it is empty. */
    if (found->fate == NODE_CLOSED && found->bound > tree_worker->master->dearest)
        found->bound = WIDE_MAX;
    const column *subject = &node->decision.subject;
    if (found->fate == NODE_CLOSED && subject->length > 0) {
        for (size_t index = 0; index < tree_worker->master->instance.size_count; index++)
            tree_worker->activity[index] *= ACTIVITY_DECAY;
        for (size_t place = 0; place < subject->length; place++)
            tree_worker->activity[subject->entries[place].size_index] += 1;
    }
    free(processing.solution.shares);
}
