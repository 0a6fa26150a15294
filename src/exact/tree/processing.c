#include "exact/tree/processing.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "exact/cuts/subset_rows.h"
#include "exact/master/generation.h"
#include "exact/master/rows.h"
#include "exact/proof/certificate.h"

#define TRUST_LIMIT 100
#define LISTING_LIMIT 20000
#define LISTING_WAIT 10 /* times the work of the last attempt */
#define FIRST_CUT_ROUNDS 10
#define BLAME_DECAY 0.98

typedef struct visit {
    climber *climber;
    node *node;
    finding *found;
    restriction restriction;
    solution solution;
} visit;

/* A node that has branched on levels alone starts with no rules, and exchanges stay for as long as they can. Both
 * make it quicker to solve. */
static bool gather_decisions(visit *visit) {
    climber *climber = visit->climber;
    size_t depth = (size_t)visit->node->depth;
    if (!array_reserve(&climber->decisions, &climber->decision_room, depth + 1, sizeof(constraint)))
        return false;
    restriction *restriction = &visit->restriction;
    *restriction = (struct restriction){climber->decisions, depth, NULL, false, true};
    for (const node *at = visit->node; at != NULL; at = at->parent) {
        if (at->depth > 0)
            climber->decisions[at->depth - 1] = at->decision;
        if (restriction->listing == NULL)
            restriction->listing = at->listing;
        restriction->limits_waste |= at->listing != NULL || !is_on_levels(&at->decision);
        restriction->exchanges &= at->listing == NULL && bears_exchanges(&at->decision);
    }
    return true;
}

/* Takes over the master's bound if it is the best so far, and for a certificate its prices too. */
static bool take_bound(visit *visit) {
    const master *master = visit->climber->master;
    if (master->bound <= visit->found->bound)
        return true;
    if (visit->climber->kind == TREE_PROOF) {
        char *proof = certificate_leaf(master);
        if (proof == NULL)
            return false;
        free(visit->node->proof);
        visit->node->proof = proof;
    }
    visit->found->bound = master->bound;
    return true;
}

/* Solves the node's LP, and reads the solution. */
static outcome solve_for(visit *visit, goal goal) {
    master *master = visit->climber->master;
    outcome outcome = generate_columns(master, goal);
    visit->climber->last_solved = visit->node->number;
    free(visit->solution.shares);
    visit->solution.shares = NULL;
    if (!take_bound(visit) || (outcome == OUTCOME_SOLVED && !solution_read(&visit->solution, master)))
        return run_out_of_memory(master);
    if (outcome != OUTCOME_SOLVED)
        return outcome;
    solution_count_bins(&visit->solution, master->instance.level_count, visit->climber->level_bins);
    if (visit->climber->kind != TREE_PROOF)
        solution_offer_if_whole(&visit->solution, master);
    return visit->found->bound > master_node_ceiling(master) ? OUTCOME_PRUNED : OUTCOME_SOLVED;
}

/* Goes as far as that can raise the bound, or to the LP's optimum. */
static outcome solve(visit *visit, bool converges) {
    return solve_for(visit, (goal){.enough = converges ? -1 : visit->found->bound, .converges = converges});
}

static bool splits_on_levels(visit *visit) {
    const climber *climber = visit->climber;
    split *split = &visit->found->split;
    return (climber->kind != TREE_PROOF && split_on_crowding(split, climber->level_bins, climber->master)) ||
           split_on_levels(split, climber->level_bins, climber->master);
}

/* ---- With the outline ---- */

/* The outline learns from each solve that it had not foreseen. Its trust doubles when it was close, given the room
 * below the ceiling, and halves when not. False when memory is short. */
static bool teach_outline(climber *climber, double surprise) {
    master *master = climber->master;
    double room = fmin((double)master_ceiling(master) - climber->outline.objective, 0.1 * master->cost_unit);
    bool was_close = surprise <= fmax(0.5, 0.1 * room);
    climber->trust = was_close ? smaller(2 * climber->trust + 1, TRUST_LIMIT) : climber->trust / 2;
    climber->outline_turns = 0;
    return surprise <= 0.5 || master->bound < 0 || outline_learn(&climber->outline, master);
}

/* The outline settles the node if its guess prunes, or if it is trusted to split. Else the master is solved. */
static outcome solve_with_outline(visit *visit, bool *is_split) {
    climber *climber = visit->climber;
    master *master = climber->master;
    outline *outline = &climber->outline;
    bool has_guess = outline_solve(outline, master, climber->level_bins);
    bool is_hopeless = has_guess && outline->objective > (double)master_ceiling(master);
    *is_split = has_guess && !is_hopeless && climber->outline_turns < climber->trust && splits_on_levels(visit);
    if (*is_split || is_hopeless) {
        climber->outline_turns++;
        if (!price_guess(master, outline->guess, outline->objective) || !take_bound(visit))
            return run_out_of_memory(master);
        if (master->bound > master_ceiling(master))
            return OUTCOME_PRUNED;
        if (*is_split)
            return OUTCOME_SOLVED;
    }
    outcome outcome =
        solve_for(visit, (goal){.enough = visit->found->bound, .guess = has_guess ? outline->guess : NULL});
    bool is_unforeseen = !has_guess || (outcome == OUTCOME_PRUNED && !is_hopeless);
    double surprise = is_unforeseen ? INFINITY : master_objective(master) - outline->objective;
    return outcome == OUTCOME_STOPPED || teach_outline(climber, surprise) ? outcome : run_out_of_memory(master);
}

static outcome enter(visit *visit, bool *is_split) {
    climber *climber = visit->climber;
    master *master = climber->master;
    master->only_tightened &= visit->node->parent != NULL && visit->node->parent->number == climber->last_solved;
    if (!gather_decisions(visit) || !master_trim_sides(master) || !master_restrict(master, visit->restriction))
        return run_out_of_memory(master);
    wide counted = master_counted_bound(master);
    if (counted > visit->found->bound)
        visit->found->bound = counted;
    if (counted > master_ceiling(master))
        return OUTCOME_PRUNED;
    return !visit->node->is_on_contents && outline_suits(master) ? solve_with_outline(visit, is_split)
                                                                 : solve(visit, false);
}

/* ---- Once the numbers of bins are whole ---- */

/* In the bound of duals.h, a packing's cost exceeds the evidence by at least (G - gain) for each of its bins. So
 * a packing within the ceiling uses only columns with a gain of at least G - (ceiling - evidence). */
static bool list_useful_columns(visit *visit) {
    master *master = visit->climber->master;
    const prices *prices = &master->prices;
    wide affordable = 0;
    if (master->bound < 0 ||
        __builtin_mul_overflow(master_node_ceiling(master), (wide)prices->multiplier, &affordable))
        return false;
    wide slack = affordable / prices->divisor - master->evidence;
    const columns *known = visit->restriction.listing;
    size_t limit = known != NULL ? known->count / 2 : LISTING_LIMIT;
    columns *listing = slack < 0 || slack > PRICE_LIMIT ? NULL : array_new(1, sizeof *listing);
    if (listing == NULL)
        return false;
    bool listed = pricer_list(&master->worker->pricer, &master->rules, prices, master->most_gain - (int64_t)slack,
                              limit, listing);
    if (listed && visit->node->listing == NULL) {
        visit->restriction.listing = visit->node->listing = listing;
        return true;
    }
    columns_free(listing);
    free(listing);
    return false;
}

static outcome try_listing(visit *visit) {
    climber *climber = visit->climber;
    master *master = climber->master;
    const int64_t *work = &master->worker->pricer.work;
    if (*work < climber->next_listing)
        return OUTCOME_SOLVED;
    int64_t before = *work;
    outcome outcome = solve(visit, true);
    bool is_listed = outcome == OUTCOME_SOLVED && list_useful_columns(visit);
    climber->next_listing = *work + LISTING_WAIT * (*work - before);
    if (!is_listed)
        return outcome;
    return master_restrict(master, visit->restriction) ? solve(visit, false) : run_out_of_memory(master);
}

/* Cuts and listing pay only from here on, and need the exchanges gone. */
static outcome strengthen(visit *visit) {
    master *master = visit->climber->master;
    outcome outcome = OUTCOME_SOLVED;
    bool is_first = visit->restriction.exchanges;
    if (is_first) {
        visit->restriction.exchanges = false;
        visit->restriction.limits_waste = true;
        outcome = master_restrict(master, visit->restriction) ? solve(visit, false) : run_out_of_memory(master);
    }
    int rounds = is_first ? FIRST_CUT_ROUNDS : 1;
    for (int round = 0; round < rounds && outcome == OUTCOME_SOLVED; round++) {
        int added = add_cuts(master, &visit->solution);
        if (added == 0)
            break;
        outcome = added < 0 ? run_out_of_memory(master) : solve(visit, false);
    }
    return outcome == OUTCOME_SOLVED ? try_listing(visit) : outcome;
}

/* ---- The decision ---- */

static node_fate decide(visit *visit) {
    climber *climber = visit->climber;
    master *master = climber->master;
    bool is_split = false;
    outcome outcome = enter(visit, &is_split);
    if (outcome == OUTCOME_SOLVED && !is_split) {
        is_split = splits_on_levels(visit);
        wide bound = visit->found->bound;
        bool is_best = bound <= queue_least_bound(climber->queue);
        if (climber->hunter != NULL)
            hunt(climber->hunter, master,
                 (scent){bound, is_split ? NULL : climber->level_bins,
                         !is_split && is_best && !visit->node->is_on_contents && !visit->node->repeats_solution});
        if (bound > master_ceiling(master))
            return NODE_CLOSED;
        if (!is_split && !is_best && bound > visit->node->bound && climber->kind != TREE_PROOF)
            return NODE_PUT_BACK;
        if (!is_split && climber->kind != TREE_PROOF)
            is_split = split_to_pin_counts(&visit->found->split, climber->level_bins, master) ||
                       split_on_large_items(&visit->found->split, &visit->solution, master);
    }
    if (outcome == OUTCOME_SOLVED && !is_split && climber->kind != TREE_PROOF) {
        outcome = strengthen(visit);
        is_split = outcome == OUTCOME_SOLVED && splits_on_levels(visit);
    }
    if (outcome != OUTCOME_SOLVED)
        return outcome == OUTCOME_PRUNED ? NODE_CLOSED : NODE_LOST;
    split *split = &visit->found->split;
    is_split =
        is_split || split_to_pin_cost(split, climber->level_bins, master) ||
        (climber->kind != TREE_PROOF && (split_on_large_items(split, &visit->solution, master) ||
                                         split_on_contents(split, &visit->solution, master, climber->blame)));
    return is_split ? NODE_SPLIT : NODE_LOST;
}

void visit_node(climber *climber, node *node, finding *found) {
    visit visit = {.climber = climber, .node = node, .found = found};
    *found = (finding){.bound = node->bound};
    found->fate = decide(&visit);
    const column *subject = &node->decision.subject;
    if (found->fate == NODE_CLOSED && subject->length > 0) {
        for (size_t index = 0; index < climber->master->instance.size_count; index++)
            climber->blame[index] *= BLAME_DECAY;
        for (size_t place = 0; place < subject->length; place++)
            climber->blame[subject->entries[place].size_index] += 1;
    }
    free(visit.solution.shares);
}
