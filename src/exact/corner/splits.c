#include "exact/corner/splits.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

/* `width` is how far the LP must go to evade the split. */
static void propose(candidates *candidates, constraint constraint, amount sum, double width) {
    double distance = fmin(sum.fraction, 1 - sum.fraction), promise = distance * width;
    if (distance < SPLIT_TOLERANCE)
        return;
    split split = {.at_most = constraint, .fraction = sum.fraction, .prefers_more = sum.fraction >= 0.5};
    split.at_most.limit = sum.whole;
    if (constraint.subject.length > 0)
        split.pair[0] = constraint.subject.entries[0];
    size_t place = candidates->count;
    candidates->count += candidates->count < CANDIDATE_LIMIT;
    for (; place > 0 && candidates->promises[place - 1] < promise; place--)
        if (place < CANDIDATE_LIMIT) {
            candidates->splits[place] = candidates->splits[place - 1];
            candidates->promises[place] = candidates->promises[place - 1];
        }
    if (place < CANDIDATE_LIMIT) {
        candidates->splits[place] = split;
        candidates->promises[place] = promise;
    }
}

static void propose_counters(candidates *candidates, const amount *counts, const modes *modes) {
    for (size_t first = 0, end = 1; first < modes->count; first = end++) {
        double width = fabs((double)modes->list[first].rise);
        for (; end < modes->list[first].kind_end && counts[end].whole == counts[first].whole &&
               fabs(counts[end].fraction - counts[first].fraction) < WHOLE_TOLERANCE;
             end++)
            width += (double)modes->list[end].rise;
        size_t mode = first == modes->list[first].kind_first ? first : (first + end - 1) / 2;
        propose(candidates, counter_of(modes, mode), counts[mode], mode == 0 ? INFINITY : 1 + width);
    }
}

static void propose_items(candidates *candidates, const solution *solution, const master *master, size_t mode) {
    const instance *instance = &master->instance;
    size_t end_mode = mode < master->modes->count ? master->modes->count : mode + 1;
    for (size_t index = 0; index < instance->size_count; index++) {
        entry smallest = entry_of(index, 1);
        constraint items = constraint_on(CONSTRAINT_LARGE, &smallest, 1, mode, end_mode);
        int64_t drop = instance->sizes[index] - (index + 1 < instance->size_count ? instance->sizes[index + 1] : 0);
        propose(candidates, items, solution_sum(solution, &items),
                (1 + fabs((double)drop)) / (1 + (double)instance->capacity));
    }
}

bool candidates_find(candidates *candidates, const solution *solution, const master *master) {
    const modes *modes = master->modes;
    amount *counts = array_new(modes->count, sizeof *counts);
    bool *is_fractional = array_new(modes->count + 1, sizeof *is_fractional);
    bool fine = counts != NULL && is_fractional != NULL;
    candidates->count = 0;
    if (fine) {
        solution_count_bins(solution, modes, counts);
        propose_counters(candidates, counts, modes);
    }
    for (size_t index = 0; fine && index < solution->count; index++)
        is_fractional[solution->shares[index].column->mode] |= solution->shares[index].copies.fraction > 0;
    for (size_t mode = 0; fine && mode <= modes->count; mode++)
        if (is_fractional[mode])
            propose_items(candidates, solution, master, mode);
    free(counts);
    free(is_fractional);
    return fine;
}

/* ---- Trials ---- */

/* How far the LP's cost lies below the cutoff. Trials do without pricing, which takes longer than it gains. */
static double room_below(const master *master, wide cutoff) {
    return (double)(cutoff - master->base_cost) - master_objective(master);
}

bool candidates_try(const candidates *candidates, master *master, constraint *decisions, size_t depth,
                    split *best) {
    wide cutoff = master_cutoff(master);
    double room = fmax(1, room_below(master, cutoff)), best_score = -1;
    size_t chosen = 0;
    for (size_t index = 0; candidates->count > 1 && index < candidates->count; index++) {
        double score = 1;
        for (int side = 0; side < 2 && score > best_score; side++) {
            decisions[depth] = candidates->splits[index].at_most;
            decisions[depth].subject.entries = candidates->splits[index].pair;
            decisions[depth].is_upper = side == 0;
            decisions[depth].limit += side;
            if (!master_restrict(master, (node_setup){.decisions = decisions, .decision_count = depth + 1}))
                return false;
            bool is_open = master_solve(master) == LP_OPTIMAL;
            score *= is_open ? fmax(CORNER_LEAST_RISE, fmin(1, 1 - room_below(master, cutoff) / room)) : 1;
        }
        if (score > best_score) {
            best_score = score;
            chosen = index;
        }
    }
    *best = candidates->splits[chosen];
    best->at_most.subject.entries = best->pair;
    return true;
}
