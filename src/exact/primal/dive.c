#include "exact/primal/dive.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "exact/columns/places.h"
#include "exact/master/generation.h"
#include "exact/tree/tree.h"
#include "heuristics/greedy.h"
#include "resources/shrink.h"

static void finish_greedily(const master *remainder) {
    search child;
    search_open_child(&child, remainder->worker->search, &remainder->instance);
    child.settings.threads = 1;
    greedy_solve(&child);
    if (remainder->instance.resource_count > 0 && !search_should_stop(&child))
        remainder->worker->pricer.work += shrink_packing(&child, SHRINK_REMAINDER_WORK, &remainder->worker->random);
    if (child.cost != WIDE_MAX)
        master_offer(remainder, &child.best);
    search_close(&child);
}

/* The master for what `fixing` leaves, solved, or NULL if no packing of interest can come of it. */
static master *descend(const master *parent, const packing *fixing, bool keeps_decisions, wide target,
                       bool finishes_early) {
    if (!packing_is_in_stock(fixing, &parent->instance))
        return NULL;
    master *child = master_derive(parent, parent->worker, fixing, keeps_decisions);
    if (child == NULL || !master_restrict(child, (node_setup){.limits_waste = true, .dual_inequalities = true})) {
        search_stop(parent->worker->search, STOP_MEMORY);
    } else if (child->instance.size_count == 0) {
        master_offer(child, &(packing){0});
    } else if (counters_least_cost(&child->counters) <= master_node_cutoff(child)) {
        if (finishes_early)
            finish_greedily(child);
        wide cutoff = master_node_cutoff(child), enough = target - child->fixed_cost;
        int64_t work = child->worker->pricer.work;
        goal goal = {.enough = enough < cutoff ? enough : cutoff};
        if (child->instance.resource_count > 0)
            goal.work_limit = work + DIVE_STEP_WORK + work / DIVE_STEP_DIVISOR;
        if (generate_columns(child, goal) == OUTCOME_SOLVED)
            return child;
    }
    master_free(child);
    return NULL;
}

/* Fixes the columns' whole copies; of the last few of each, only one in every `stride`. */
static bool fix_whole_copies(const solution *solution, const master *master, int64_t stride, packing *fixing) {
    bool fine = true;
    int64_t carried = 0;
    for (size_t index = 0; fine && index < solution->count; index++) {
        const share *share = &solution->shares[index];
        int64_t last_few = smaller(share->copies.whole, smaller(stride, FEW_COPIES));
        carried += last_few;
        fine = master_add_bins(master, share->column, share->copies.whole - last_few + carried / stride, fixing);
        carried %= stride;
    }
    return fine;
}

typedef struct ranked {
    double score;
    size_t index;
} ranked;

static int compare_scores(const void *left_ranked, const void *right_ranked) {
    const ranked *left = left_ranked, *right = right_ranked;
    if (left->score != right->score)
        return left->score > right->score ? -1 : 1;
    return left->index < right->index ? -1 : 1;
}

/* The columns in use by falling value, with a bonus for a large item, or NULL when memory is short. With the
 * numbers of bins given, the crowded ones are the hardest to fill, and so come first. */
static ranked *rank_columns(const solution *solution, const master *master, dive_style style) {
    ranked *ranking = array_new(solution->count, sizeof *ranking);
    for (size_t index = 0; ranking != NULL && index < solution->count; index++) {
        const share *share = &solution->shares[index];
        double score = share->column->length == 0 || master_leaves_out(master, share->column)
                           ? 0
                           : (double)share->copies.whole + share->copies.fraction;
        if (score > 0)
            score += 0.5 * (double)master->instance.sizes[share->column->entries[0].size_index] /
                     (double)master->instance.capacity;
        if (score > 0 && style.is_pinned)
            score +=
                LEVEL_BONUS * (double)(share->column->mode - master->modes->list[share->column->mode].kind_first);
        if (style.is_random)
            score *= 1 + 0.5 * random_share(&master->worker->random);
        ranking[index] = (ranked){score, index};
    }
    if (ranking != NULL)
        qsort(ranking, solution->count, sizeof *ranking, compare_scores);
    return ranking;
}

/* Fixes one copy each of up to `wanted` columns from the rank `first` on, within the stock, and no two of them with
 * a size in common. */
static bool fix_best_columns(const solution *solution, const ranked *ranking, size_t first, size_t wanted,
                             const master *master, packing *fixing) {
    bool *is_taken = array_new(master->instance.size_count, sizeof *is_taken);
    int64_t *used = array_new(instance_kind_count(&master->instance), sizeof *used);
    bool fine = is_taken != NULL && used != NULL;
    for (size_t rank = first;
         fine && rank < solution->count && fixing->pattern_count < wanted && ranking[rank].score > 0; rank++) {
        const column *column = solution->shares[ranking[rank].index].column;
        size_t kind_index = master->modes->list[column->mode].kind_index;
        bool is_apart = (rank == first || ranking[rank].score > 0.5) &&
                        used[kind_index] < instance_kind(&master->instance, kind_index).stock;
        for (size_t place = 0; place < column->length; place++)
            is_apart &= !is_taken[column->entries[place].size_index];
        for (size_t place = 0; is_apart && place < column->length; place++)
            is_taken[column->entries[place].size_index] = true;
        used[kind_index] += is_apart;
        fine = master_add_bins(master, column, is_apart, fixing);
    }
    free(is_taken);
    free(used);
    return fine;
}

static wide rounded_total(const master *master) {
    return master->fixed_cost + master->base_cost + (wide)ceil(master_objective(master) - 1e-6 * master->cost_unit);
}

/* How boldly a dive fixes bins. Each failure makes it more careful for good. */
typedef struct pace {
    int64_t stride; /* see fix_whole_copies */
    double share;   /* of the columns in use that one step may round up */
} pace;

/* One step down. A remainder that turns out hopeless is a dead end, and fewer bins or another get their turn. */
static master *step(const master *at, dive_style style, bool finishes_early, pace *pace) {
    solution solution;
    packing places = {0}, fixing = {0};
    master *next = NULL;
    ranked *ranking = solution_read(&solution, at) ? rank_columns(&solution, at, style) : NULL;
    bool fine = ranking != NULL, is_open = fine && !solution_offer_if_whole(&solution, at);
    for (size_t tries = 0; is_open && next == NULL && tries < TRIES_PER_STEP;) {
        packing_clear(&places);
        packing_clear(&fixing);
        fine = fix_whole_copies(&solution, at, pace->stride, &places);
        bool rounds_up = places.pattern_count == 0;
        size_t wanted = 1 + (size_t)(pace->share * (double)solution.count);
        fine = fine && (!rounds_up || fix_best_columns(&solution, ranking, tries, wanted, at, &places)) &&
               places_fill(&at->instance, &places, &fixing, &(shortfall){0});
        is_open = fine && fixing.pattern_count > 0 && at->bound.value <= master_node_cutoff(at) &&
                  !search_should_stop(at->worker->search);
        if (!is_open || (next = descend(at, &fixing, true, rounded_total(at), finishes_early)) != NULL)
            break;
        tries += rounds_up ? places.pattern_count == 1 : pace->stride > FEW_COPIES;
        if (rounds_up)
            pace->share /= 4;
        else
            pace->stride = smaller(3 * pace->stride, INT32_MAX);
    }
    if (!fine)
        search_stop(at->worker->search, STOP_MEMORY);
    free(ranking);
    free(solution.shares);
    packing_free(&places);
    packing_free(&fixing);
    return next;
}

void dive(const master *start, dive_style style) {
    pace pace = {1, FIRST_DIVE_SHARE};
    /* Remainders of shrinking size, kept for the exact searches. */
    master *waypoints[WAYPOINT_LIMIT], *at = step(start, style, style.finishes_early, &pace);
    size_t count = 0;
    for (int64_t kept_items = INT64_MAX; at != NULL;) {
        int64_t items = instance_items(&at->instance);
        bool is_kept = (double)items < WAYPOINT_RATIO * (double)kept_items && count < WAYPOINT_LIMIT;
        master *next =
            pace.stride > 1 && style.gives_up ? NULL : step(at, style, style.finishes_early && is_kept, &pace);
        if (is_kept) {
            waypoints[count++] = at;
            kept_items = items;
        } else {
            master_free(at);
        }
        at = next;
    }
    const int64_t *work = &start->worker->pricer.work;
    for (int64_t limit = *work + style.search_work; count > 0; master_free(waypoints[--count]))
        if (*work < limit) {
            search_remainder(waypoints[count - 1], limit - *work);
        }
}

/* Limits each counter to its present value. False when memory is short. */
static bool pin_counters(master *master, const amount *counts) {
    const modes *modes = master->modes;
    bool fine = true;
    for (size_t mode = 0; fine && mode < modes->count; mode++) {
        constraint pin = counter_of(modes, mode);
        pin.limit = amount_rounded(counts[mode]);
        pin.is_upper = modes->list[mode].rise >= 0;
        size_t before =
            mode == 0 || mode > modes->list[mode].kind_first ? mode - 1 : modes->list[mode - 1].kind_first;
        if (mode == 0 || !pin.is_upper || pin.limit < amount_rounded(counts[before]) ||
            modes->list[before].rise < 0)
            fine = master_add_standing(master, pin);
    }
    return fine;
}

void dive_for(const master *start, dive_style style, wide bound, const amount *counts) {
    worker *worker = start->worker;
    wide former_aim = worker->aim;
    worker->aim = start->fixed_cost + bound;
    master *pinned = start->modes->count > 1 && start->instance.forfeits == NULL && !start->has_base
                         ? master_derive(start, worker, &(packing){0}, true)
                         : NULL;
    style.is_pinned = pinned != NULL;
    if (pinned == NULL)
        dive(start, style);
    else if (pin_counters(pinned, counts) &&
             master_restrict(pinned, (node_setup){.limits_waste = true, .dual_inequalities = true}) &&
             generate_columns(pinned, (goal){.enough = bound}) == OUTCOME_SOLVED)
        dive(pinned, style);
    master_free(pinned);
    worker->aim = former_aim;
}

/* ---- Repacking ---- */

static double dual_on_bins(const master *master, size_t mode) {
    double dual = 0;
    for (size_t row = 0; !modes_have_one_kind(master->modes) && row < master->row_count; row++)
        if (master->rows[row].constraint.type == CONSTRAINT_BINS &&
            constraint_covers(&master->rows[row].constraint, mode))
            dual += lp_duals(master->lp)[master->instance.size_count + row];
    return dual;
}

/* Takes bins out of a packing: the ones that cost most beyond their items' duals, and others at random. */
static bool take_out_bins(packing *best, const master *whole, size_t bins) {
    ranked *ranking = array_new(best->pattern_count, sizeof *ranking);
    if (ranking == NULL)
        return false;
    const double *duals = lp_duals(whole->lp);
    uint64_t *random = &whole->worker->random;
    for (size_t index = 0; index < best->pattern_count; index++) {
        size_t mode = modes_find(whole->modes, packing_kind(best, index), packing_pattern_items(best, index));
        double loss = (double)whole->modes->list[mode].cost / whole->cost_unit - dual_on_bins(whole, mode);
        for (size_t place = 0; place < best->patterns[index].entry_count; place++)
            loss -= (double)packing_entries(best, index)[place].count *
                    duals[packing_entries(best, index)[place].size_index];
        ranking[index] = (ranked){loss * (0.5 + random_share(random)), index};
    }
    qsort(ranking, best->pattern_count, sizeof *ranking, compare_scores);
    for (size_t rank = 0, taken = 0; rank < best->pattern_count && taken < bins; rank++) {
        size_t other = 3 * taken < bins
                           ? rank
                           : (size_t)random_between(random, (int64_t)rank, (int64_t)best->pattern_count - 1);
        int64_t *copies = &best->patterns[ranking[other].index].copies;
        int64_t freed = smaller(*copies, (int64_t)(1 + bins / best->pattern_count));
        ranking[other] = ranking[rank];
        *copies -= freed;
        taken += (size_t)freed;
    }
    free(ranking);
    return true;
}

bool repack(const master *whole, size_t bins, int64_t search_work) {
    packing kept = {0};
    master *remainder = NULL;
    if (search_copy_best(whole->worker->search, &kept) && take_out_bins(&kept, whole, bins))
        remainder = descend(whole, &kept, false, -1, false);
    bool is_complete = true;
    if (remainder != NULL) {
        dive(remainder, (dive_style){.is_random = true});
        is_complete = search_remainder(remainder, search_work);
    }
    master_free(remainder);
    packing_free(&kept);
    return is_complete;
}
