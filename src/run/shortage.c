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

/* Solves one phase from the search's packing, up to a share of the time left, and returns its bound. */
static wide solve_phase(search *search, const instance *phase, wide known_bound, double time_share, solver *solve,
                        const char **method) {
    struct search child;
    search_open_child(&child, search, phase);
    double now = clock_seconds();
    child.deadline = now + time_share * (search->deadline - now);
    child.settings.gap = phase->forfeits == NULL ? search->settings.gap : 0;
    /* A question needs to know only whether the size left out can keep the allowance. */
    if (search->budget >= 0 && phase->forfeits == phase->true_sizes)
        child.budget = search->instance->allowance.size;
    packing start = {0};
    if (search_copy_best(search, &start))
        search_offer_packing(&child, &start);
    search_offer_bound(&child, known_bound);
    if (child.cost != WIDE_MAX && !search_should_stop(&child))
        *method = solve(&child);
    if (child.cost != WIDE_MAX)
        offer_topped_up(search, &child.best);
    if (child.stopped == STOP_MEMORY || (child.stopped == STOP_GAP && search->cost == WIDE_MAX))
        search_stop(search, child.stopped);
    wide bound = child.bound;
    packing_free(&start);
    search_close(&child);
    return bound;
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

/* The first two phases. Returns what every packing leaves out. */
static shortfall lessen_shortfall(search *search, solver *solve, const char **method) {
    shortfall least = {cover_shortfall(search->instance), 0};
    shortage_phases phases;
    if (shortage_phases_open(&phases, search->instance)) {
        least.size = solve_phase(search, &phases.size, least.size, SHORTFALL_TIME_SHARE, solve, method);
        phases.zeros.allowance.size = search->shortfall.size;
        wide zeros = search->shortfall.zeros == 0
                         ? 0
                         : solve_phase(search, &phases.zeros, 0, SHORTFALL_TIME_SHARE, solve, method);
        least.zeros = least.size == search->shortfall.size ? (int64_t)zeros : 0;
    }
    shortage_phases_close(&phases);
    return least;
}

const char *solve_with_shortage(search *search, solver *solve) {
    const char *method = "greedy";
    offer_topped_up(search, &search->best);
    shortfall least = {0, 0};
    if (search->cost == WIDE_MAX)
        least = lessen_shortfall(search, solve, &method);
    if (search->cost != WIDE_MAX)
        return search_should_stop(search) ? method : solve(search);
    instance phase = *search->instance;
    phase.allowance = search->shortfall;
    /* With less size left out, any number of zeros would be better. */
    if (least.size < search->shortfall.size)
        phase.allowance.zeros = ITEM_LIMIT;
    wide bound = solve_phase(search, &phase, cover_bound(&phase), 1, solve, &method);
    search_should_stop(search);
    hand_over_bounds(search, bound, least);
    return method;
}
