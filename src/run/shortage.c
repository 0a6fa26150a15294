#include "run/shortage.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "bounds/cover.h"
#include "heuristics/top_up.h"
#include "run/handover.h"

/* Offers a packing of the same sizes and kinds, with all that still fits in it. */
static void offer_topped_up(search *search, const packing *bins) {
    packing filled = {0};
    if (top_up(search->instance, bins, &filled))
        search_offer_packing_from(search, &filled, search->statistics->last_finder);
    else
        search_stop(search, STOP_MEMORY);
    packing_free(&filled);
}

typedef struct phase_result {
    wide bound;
    stop_reason stopped;
} phase_result;

/* Solves one phase from the search's packing, up to a share of the time left. */
static phase_result solve_phase(search *search, const instance *phase, wide known_bound, double time_share,
                                solver *solve, const char **method) {
    struct search child;
    search_open_child(&child, search, phase);
    double now = clock_seconds();
    child.deadline = now + time_share * (search->deadline - now);
    child.settings.gap = search->settings.gap;
    /* A question needs to know only whether the size left out can keep the allowance. */
    if (search->budget >= 0 && phase->forfeits == phase->true_sizes)
        child.budget = search->instance->allowance.size;
    packing start = {0};
    if (search_copy_best(search, &start))
        search_offer_packing(&child, &start);
    wide first_cost = child.cost;
    search_offer_bound(&child, known_bound);
    if (child.cost != WIDE_MAX && !search_should_stop(&child))
        *method = solve(&child);
    if (child.cost < first_cost)
        offer_topped_up(search, &child.best);
    if (child.stopped == STOP_MEMORY || (child.is_over_budget && search->cost == WIDE_MAX))
        search_stop(search, child.is_over_budget ? STOP_GAP : STOP_MEMORY);
    phase_result result = {child.bound, child.stopped};
    packing_free(&start);
    search_close(&child);
    return result;
}

bool shortage_phases_open(shortage_phases *phases, const instance *whole) {
    *phases = (shortage_phases){.size = *whole,
                                .kinds = array_new(whole->kind_count, sizeof(kind)),
                                .levels = array_new(whole->kind_count, sizeof(level)),
                                .zero_forfeits = array_new(whole->size_count, sizeof(int64_t))};
    if (phases->kinds == NULL || phases->levels == NULL || phases->zero_forfeits == NULL)
        return false;
    for (size_t index = 0; index < whole->kind_count; index++) {
        phases->levels[index] = (level){instance_kind_item_limit(whole, index), 0};
        phases->kinds[index] = whole->kinds[index];
        phases->kinds[index].first_level = index;
        phases->kinds[index].level_count = 1;
    }
    for (size_t index = 0; index < whole->size_count; index++)
        phases->zero_forfeits[index] = whole->true_sizes[index] == 0;
    phases->size.kinds = phases->kinds;
    phases->size.levels = phases->levels;
    phases->size.level_count = whole->kind_count;
    phases->size.forfeits = whole->true_sizes;
    phases->size.allowance = (shortfall){WIDE_MAX, ITEM_LIMIT};
    phases->zeros = phases->size;
    phases->zeros.forfeits = phases->zero_forfeits;
    return true;
}

void shortage_phases_close(shortage_phases *phases) {
    free(phases->kinds);
    free(phases->levels);
    free(phases->zero_forfeits);
}

/* With less size left out, any number of zeros would be better. */
static instance cost_phase(const search *search, shortfall least) {
    instance phase = *search->instance;
    phase.allowance = search->shortfall;
    if (least.size < search->shortfall.size)
        phase.allowance.zeros = ITEM_LIMIT;
    return phase;
}

/* Short stock is mostly used up, and the cost then needs no search. */
static double share_for_shortfall(const search *search) {
    instance phase = cost_phase(search, (shortfall){0, 0});
    return cover_bound(&phase) >= search->partial_cost ? SETTLED_COST_TIME_SHARE : SHORTFALL_TIME_SHARE;
}

/* The first two phases. Raises `least`, which every packing leaves out, and returns why they ended. */
static stop_reason lessen_shortfall(search *search, solver *solve, shortfall *least, const char **method) {
    shortage_phases phases;
    stop_reason stopped = STOP_MEMORY;
    if (shortage_phases_open(&phases, search->instance)) {
        double share = search->shortfall.zeros > 0 ? SHORTFALL_TIME_SHARE : share_for_shortfall(search);
        phase_result size = solve_phase(search, &phases.size, least->size, share, solve, method),
                     zeros = {0, STOP_PROVED};
        phases.zeros.allowance.size = search->shortfall.size;
        if (search->shortfall.zeros > 0)
            zeros = solve_phase(search, &phases.zeros, 0, SHORTFALL_TIME_SHARE, solve, method);
        *least = (shortfall){size.bound, size.bound == search->shortfall.size ? (int64_t)zeros.bound : 0};
        stopped = size.bound < search->shortfall.size ? size.stopped : zeros.stopped;
    }
    shortage_phases_close(&phases);
    return stopped;
}

const char *solve_with_shortage(search *search, solver *solve) {
    const char *method = "greedy";
    offer_topped_up(search, &search->best);
    shortfall least = search->least_shortfall;
    stop_reason stopped = STOP_NONE;
    if (search->cost == WIDE_MAX) {
        wide counted = cover_shortfall(search->instance);
        least.size = counted > least.size ? counted : least.size;
        stopped = lessen_shortfall(search, solve, &least, &method);
    }
    if (search->cost != WIDE_MAX)
        return search_should_stop(search) ? method : solve(search);
    instance phase = cost_phase(search, least);
    phase_result cost = solve_phase(search, &phase, cover_bound(&phase), 1, solve, &method);
    hand_over_bounds(search, cost.bound, least);
    search_should_stop(search);
    if (stopped == STOP_TIME || stopped == STOP_MEMORY || (stopped == STOP_GAP && cost.stopped != STOP_NONE))
        search_stop(search, stopped);
    else if (cost.stopped == STOP_GAP)
        search_stop(search, STOP_GAP);
    return method;
}
