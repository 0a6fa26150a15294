#include "run/solve.h"

#include <math.h>

#include "base/tuning.h"
#include "bounds/shortfall.h"
#include "classes/classes.h"
#include "exact/exact.h"
#include "heuristics/cheaper_bins.h"
#include "heuristics/fewer_bins.h"
#include "heuristics/greedy.h"
#include "large/coarse.h"
#include "large/large.h"
#include "presolve/group.h"
#include "resources/resources.h"
#include "run/handover.h"
#include "run/portions.h"
#include "run/shared_stock.h"
#include "run/shortage.h"
#include "run/split.h"
#include "run/zeros.h"

/* How hard an instance is for the exact solver, by the rows of its LP and the cells of a full pricing table. */
typedef enum weight {
    WEIGHT_LIGHT,  /* its first LP is about as quick as a grid's */
    WEIGHT_MEDIUM, /* it is worth starting from a grid's packing and bound, but should get most of the time */
    WEIGHT_HEAVY,  /* its first LP may take longer than the usual time limit */
    WEIGHT_HOPELESS
} weight;

static size_t count_rows(const instance *instance) {
    size_t rows = instance->size_count;
    for (size_t index = 0; index < instance->kind_count; index++)
        rows += instance->kinds[index].stock != UNLIMITED_STOCK;
    return rows;
}

static weight weigh(const instance *instance) {
    size_t rows = count_rows(instance);
    int64_t item_limit = 0;
    for (size_t index = 0; index < instance_kind_count(instance); index++)
        item_limit = larger(item_limit, instance_kind_item_limit(instance, index));
    if (rows > HEAVY_SIZES)
        return WEIGHT_HOPELESS;
    int64_t most_items = smaller(instance_most_that_fit(instance), item_limit);
    bool has_layers = instance->level_count > instance_kind_count(instance);
    double cells =
        (double)instance->size_count * (double)instance->capacity * (has_layers ? (double)most_items : 1);
    bool is_crowded = most_items > CROWDED_BIN_ITEMS;
    if ((rows <= FEW_SIZES && most_items <= FEW_SIZES_BIN_ITEMS) ||
        (!is_crowded &&
         ((rows <= LIGHT_SIZES && cells <= LIGHT_CELLS) || (rows <= MEDIUM_SIZES && cells <= TINY_CELLS))))
        return WEIGHT_LIGHT;
    bool is_medium = (rows <= MEDIUM_SIZES && !is_crowded) || (rows <= MEDIUM_TABLE_SIZES && cells <= MEDIUM_CELLS);
    return is_medium ? WEIGHT_MEDIUM : WEIGHT_HEAVY;
}

/* Ordering and checking the final packing of very many sizes takes about as long as all that led to the first. */
static void keep_time_back(search *search) {
    double now = clock_seconds();
    search->deadline -= fmin(now - search->start, (search->deadline - now) / 2);
}

/* Each method returns whether it applied. */

static bool run_classes(search *search, exact_effort effort) {
    (void)effort;
    return instance_is_plain(search->instance) && classes_solve(search);
}

/* One packing of so many sizes is enough to hold, so the greedy ones stay on the grid's coarse copy. */
static bool is_left_to_the_grid(const search *search) {
    return instance_is_plain(search->instance) && search->instance->size_count > MOST_PACKED_SIZES &&
           search->settings.method != METHOD_GREEDY;
}

static bool run_greedy(search *search, exact_effort effort) {
    (void)effort;
    const instance *instance = search->instance;
    if (is_left_to_the_grid(search)) {
        greedy_offer_bound(search);
    } else if (instance_is_plain(instance)) {
        coarse_greedy_solve(search);
    } else if (instance->size_count > COARSE_FROM &&
               (search->settings.method == METHOD_GREEDY || large_applies(instance))) {
        greedy_start(search);
    } else {
        greedy_solve(search);
    }
    return true;
}

/* It is for the exact solver's sake. With many sizes the grid does better, and takes any number of zeros. */
static bool run_fewer_zeros(search *search, exact_effort effort) {
    const instance *instance = search->instance;
    return search->settings.method != METHOD_GREEDY && search->cost < WIDE_MAX &&
           !instance_allows_shortfall(instance) && instance->forfeits == NULL &&
           instance->size_count <= LIGHT_SIZES &&
           solve_with_fewer_zeros(
               search, effort == EXACT_COMPLETE && !search->settings.certificate ? solve_search : solve_quickly);
}

static bool run_swaps(search *search, exact_effort effort) {
    (void)effort;
    if (search->settings.method == METHOD_GREEDY || search->instance->resource_count > 0)
        return false;
    try_fewer_bins(search);
    return true;
}

static bool run_resources(search *search, exact_effort effort) {
    if (search->settings.method == METHOD_GREEDY || search->instance->resource_count == 0)
        return false;
    resources_improve(search, effort == EXACT_COMPLETE && search->cost < WIDE_MAX &&
                                  search->instance->size_count > MEDIUM_TABLE_SIZES);
    return true;
}

static bool run_grid(search *search, exact_effort effort) {
    weight weight = weigh(search->instance);
    if (search->settings.method == METHOD_GREEDY || weight == WEIGHT_LIGHT || !large_applies(search->instance) ||
        (search_leaves_items_out(search) && shortfall_bound(search->instance, NULL).size > 0))
        return false;
    if (weight == WEIGHT_HOPELESS)
        keep_time_back(search);
    large_effort large = weight == WEIGHT_HOPELESS ? LARGE_THOROUGH : LARGE_OPENING;
    large_solve(search, weight == WEIGHT_MEDIUM || effort != EXACT_COMPLETE ? LARGE_BRIEF : large);
    return true;
}

static bool has_groups(const instance *instance) {
    return instance->size_count > 0 && instance_group_end(instance, 0) < instance->size_count;
}

/* The reductions rely on every item being wanted at any cost. */
static bool may_be_reduced(const instance *instance) {
    return !instance_is_plain(instance) && !instance_allows_shortfall(instance) && instance->forfeits == NULL;
}

static bool run_shared_stock(search *search, exact_effort effort) {
    const instance *instance = search->instance;
    if (search->settings.method == METHOD_GREEDY || !may_be_reduced(instance) || !has_groups(instance))
        return false;
    solve_with_shared_stock(search, solve_quickly, effort == EXACT_COMPLETE ? solve_search : NULL,
                            weigh(instance) > WEIGHT_LIGHT);
    return true;
}

/* Whether the kinds' local searches should follow: there is a packing and a cost to lower, but no quick LP. */
static bool needs_local_search(const search *search, exact_effort effort) {
    const instance *instance = search->instance;
    return search->settings.method != METHOD_GREEDY && effort == EXACT_COMPLETE && search->cost < WIDE_MAX &&
           !instance_is_plain(instance) && instance->resource_count == 0 && instance->forfeits == NULL &&
           weigh(instance) > WEIGHT_LIGHT;
}

static bool run_long_swaps(search *search, exact_effort effort) {
    if (!needs_local_search(search, effort))
        return false;
    int64_t sizes = smaller((int64_t)search->instance->size_count, HEAVY_SIZES);
    try_cheaper_bins(search, INT64_MAX, smaller(SWAP_WORK_PER_SQUARED_SIZE * sizes * sizes, LAST_SWAP_PATIENCE));
    return true;
}

static bool run_portions(search *search, exact_effort effort) {
    if (!needs_local_search(search, effort) || count_rows(search->instance) <= MEDIUM_SIZES)
        return false;
    repack_portions(search, solve_quickly);
    return true;
}

static bool run_exact(search *search, exact_effort effort) {
    if (search->settings.method == METHOD_GREEDY || search->cost == WIDE_MAX ||
        weigh(search->instance) > (effort == EXACT_COMPLETE ? WEIGHT_HEAVY : WEIGHT_LIGHT))
        return false;
    exact_solve(search, effort);
    return true;
}

static const struct {
    const char *name; /* in the answer */
    phase phase;
    bool (*run)(search *search, exact_effort effort);
} methods[] = {{"classes", PHASE_CLASSES, run_classes},     {"greedy", PHASE_GREEDY, run_greedy},
               {"patterns", PHASE_GREEDY, run_fewer_zeros}, {"swaps", PHASE_SWAPS, run_swaps},
               {"swaps", PHASE_SWAPS, run_resources},       {"large", PHASE_GRID, run_grid},
               {"groups", PHASE_GRID, run_shared_stock},    {"swaps", PHASE_SWAPS, run_long_swaps},
               {"portions", PHASE_REPACKING, run_portions}, {"patterns", PHASE_EXACT, run_exact}};

/* Then no method need look for a packing of every item. */
static bool is_surely_short(const search *search) {
    return search->cost == WIDE_MAX && search_has_packing(search) && !instance_is_plain(search->instance) &&
           !shortfall_is_within(shortfall_bound(search->instance, NULL), search->instance->allowance);
}

/* A search that has stopped still gets its first packing. */
static const char *run_methods(search *search, exact_effort effort) {
    const char *last = methods[0].name;
    for (size_t index = 0; index < sizeof methods / sizeof *methods; index++) {
        double start = clock_seconds();
        search->phase = methods[index].phase;
        if (!methods[index].run(search, effort))
            continue;
        statistics_time(search->statistics, methods[index].phase, clock_seconds() - start);
        last = methods[index].name;
        if ((search_has_packing(search) || search->stopped == STOP_MEMORY) && search_should_stop(search))
            break;
        if (methods[index].run == run_greedy && is_surely_short(search))
            break;
    }
    return last;
}

/* The reductions call `again` on what they make. */
static const char *solve(search *search, exact_effort effort, solver *again) {
    const instance *instance = search->instance;
    if (!may_be_reduced(instance))
        return run_methods(search, effort);
    /* A certificate speaks of the instance as given. Groups are certified one by one, afterwards. */
    const char *method =
        search->settings.certificate && !has_groups(instance) ? NULL : solve_simplified(search, again);
    if (method == NULL && search->settings.method != METHOD_GREEDY && has_groups(instance) &&
        groups_are_independent(instance)) {
        search->phase = PHASE_GREEDY;
        greedy_start(search);
        method = search_has_packing(search) ? solve_groups(search, again) : NULL;
    }
    if (method == NULL)
        method = run_methods(search, effort);
    bool is_short = search->cost == WIDE_MAX && search_has_packing(search) && search->stopped != STOP_FAULT;
    return is_short ? solve_with_shortage(search, again) : method;
}

const char *solve_search(search *search) {
    return solve(search, EXACT_COMPLETE, solve_search);
}

const char *solve_quickly(search *search) {
    return solve(search, EXACT_DIVE, solve_quickly);
}
