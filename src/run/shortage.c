#include "run/shortage.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "bounds/cover.h"
#include "bounds/shortfall.h"
#include "heuristics/greedy.h"
#include "heuristics/top_up.h"
#include "model/part.h"
#include "run/handover.h"

/* Offers a packing of the same sizes and kinds, with all that still fits in it. Returns whether it is the best. */
static bool offer_topped_up(search *search, const packing *bins) {
    packing filled = {0};
    bool is_best = false;
    if (top_up(search->instance, bins, &filled))
        is_best = search_offer_packing_from(search, &filled, search->statistics->last_finder);
    else
        search_stop(search, STOP_MEMORY);
    packing_free(&filled);
    return is_best;
}

static void open_for_a_share(search *child, search *search, const instance *instance, double time_share) {
    search_open_child(child, search, instance);
    double now = clock_seconds();
    child->deadline = now + time_share * (search->deadline - now);
}

typedef struct phase_result {
    wide bound;
    stop_reason stopped;
} phase_result;

/* Solves one phase from the search's packing, up to a share of the time left. */
static phase_result solve_phase(search *search, const instance *phase, wide known_bound, double time_share,
                                solver *solve, const char **method) {
    struct search child;
    open_for_a_share(&child, search, phase, time_share);
    child.settings.gap = search->settings.gap;
    /* A question needs to know only whether the size left out can keep the allowance. */
    if (search->budget >= 0 && phase->forfeits == phase->true_sizes)
        child.budget = search->instance->allowance.size;
    packing start = {0};
    if (search_copy_best(search, &start))
        search_offer_packing(&child, &start);
    wide first_cost = child.cost;
    search_offer_bound(&child, known_bound);
    if (child.cost != WIDE_MAX && !search_should_stop(&child) && child.settings.method != METHOD_GREEDY)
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

/* A greedy packing leaves out whatever comes last. This one packs first the items that are worth their room. If
 * that pays and no LP can make the choice, those items get the whole solver. */
static void pack_chosen_items(search *search, const int64_t *counts, solver *solve) {
    part part;
    packing bins = {0};
    bool goes_on = part_open(&part, search->instance, counts) && part.instance.size_count > 0;
    for (int turn = 0; goes_on && turn < 2 && !search_should_stop(search); turn++) {
        struct search child;
        open_for_a_share(&child, search, &part.instance, SHORTFALL_TIME_SHARE);
        child.budget = WIDE_MAX - 1; /* any packing of them all will do */
        if (turn == 0)
            greedy_start(&child);
        else
            solve(&child);
        packing_clear(&bins);
        goes_on = part_append(&part, &child.best, &bins) && offer_topped_up(search, &bins) &&
                  part.instance.size_count > HEAVY_SIZES && search->settings.method != METHOD_GREEDY &&
                  search->settings.gap == 0;
        search_close(&child);
    }
    packing_free(&bins);
    part_close(&part);
}

/* Returns what counting shows every packing to leave out. */
static shortfall count_and_choose(search *search, solver *solve) {
    int64_t *kept = array_new(search->instance->size_count, sizeof *kept);
    shortfall least = shortfall_bound(search->instance, kept);
    if (kept != NULL && least.size > 0 && least.size < search->shortfall.size)
        pack_chosen_items(search, kept, solve);
    free(kept);
    return least;
}

/* With less size left out, any number of zeros would be better. */
static instance cost_phase(const search *search, shortfall least) {
    instance phase = *search->instance;
    phase.allowance = search->shortfall;
    if (least.size < search->shortfall.size)
        phase.allowance.zeros = ITEM_LIMIT;
    return phase;
}

/* A cost that no packing within the phase's allowance stays below. With fewer bins of some kind than it needs, and
 * all the other stock, counting already leaves out too much. */
static wide cost_bound(search *search, const instance *phase) {
    wide covering = cover_bound(phase), needed = 0;
    kind *kinds = covering < search->partial_cost ? array_new(phase->kind_count, sizeof *kinds) : NULL;
    if (kinds == NULL)
        return covering;
    memcpy(kinds, phase->kinds, phase->kind_count * sizeof *kinds);
    instance poorer = *phase;
    poorer.kinds = kinds;
    for (size_t index = 0; index < phase->kind_count && phase->kind_count <= FEW_SHORT_KINDS; index++) {
        int64_t stock = kinds[index].stock, cost = phase->levels[kinds[index].first_level].cost;
        for (int64_t fewer = 1;
             cost > 0 && stock != UNLIMITED_STOCK && fewer <= stock && !search_should_stop(search); fewer *= 4) {
            kinds[index].stock = stock - fewer;
            if (shortfall_is_less(phase->allowance, shortfall_bound(&poorer, NULL))) {
                needed += (wide)(stock - fewer + 1) * cost;
                break;
            }
        }
        kinds[index].stock = stock;
    }
    free(kinds);
    return needed > covering ? needed : covering;
}

/* The last phase. Topping up its packing may leave out less for more, and it then starts again. */
static wide lower_cost(search *search, solver *solve, shortfall least, wide bound, const char **method) {
    for (shortfall before = {WIDE_MAX, 0};
         shortfall_is_less(search->shortfall, before) && search->cost == WIDE_MAX;) {
        before = search->shortfall;
        instance phase = cost_phase(search, least);
        bound = solve_phase(search, &phase, bound, 1, solve, method).bound;
    }
    return bound;
}

/* The first two phases. Raises `least`, which every packing leaves out, and returns why they ended. */
static stop_reason lessen_shortfall(search *search, solver *solve, shortfall *least, double share,
                                    const char **method) {
    shortage_phases phases;
    stop_reason stopped = STOP_MEMORY;
    if (shortage_phases_open(&phases, search->instance)) {
        phase_result size = solve_phase(search, &phases.size, least->size, share, solve, method),
                     zeros = {0, STOP_PROVED};
        phases.zeros.allowance.size = search->shortfall.size;
        if (search->shortfall.zeros > 0)
            zeros = solve_phase(search, &phases.zeros, 0, SHORTFALL_TIME_SHARE, solve, method);
        shortfall proven = {size.bound, size.bound == search->shortfall.size ? (int64_t)zeros.bound : 0};
        *least = shortfall_is_less(*least, proven) ? proven : *least;
        stopped = size.bound < search->shortfall.size ? size.stopped : zeros.stopped;
    }
    shortage_phases_close(&phases);
    return stopped;
}

const char *solve_with_shortage(search *search, solver *solve) {
    const char *method = "greedy";
    offer_topped_up(search, &search->best);
    shortfall least = search->least_shortfall;
    if (search->cost == WIDE_MAX) {
        shortfall counted = count_and_choose(search, solve);
        least = shortfall_is_less(least, counted) ? counted : least;
    }
    stop_reason stopped = STOP_NONE;
    wide bound = 0;
    if (search->cost == WIDE_MAX) {
        /* Short stock is mostly used up, and the cost then needs no search. */
        instance phase = cost_phase(search, least);
        bound = cost_bound(search, &phase);
        bool is_settled = bound >= search->partial_cost && search->shortfall.zeros == 0;
        stopped = lessen_shortfall(search, solve, &least,
                                   is_settled ? SETTLED_COST_TIME_SHARE : SHORTFALL_TIME_SHARE, &method);
    }
    if (search->cost != WIDE_MAX)
        return search_should_stop(search) ? method : solve(search);
    instance phase = cost_phase(search, least);
    wide narrower = bound < search->partial_cost ? cost_bound(search, &phase) : 0;
    bound = lower_cost(search, solve, least, narrower > bound ? narrower : bound, &method);
    hand_over_bounds(search, bound, least);
    if (!search_should_stop(search) && (stopped == STOP_TIME || stopped == STOP_MEMORY))
        search_stop(search, stopped);
    return method;
}
