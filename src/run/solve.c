#include "run/solve.h"

#include <math.h>

#include "classes/classes.h"
#include "exact/exact.h"
#include "heuristics/fewer_bins.h"
#include "heuristics/greedy.h"
#include "large/coarse.h"
#include "large/large.h"

/* How hard an instance is for the exact solver, by the rows of its LP and the cells of a full pricing table. */
typedef enum weight {
    WEIGHT_LIGHT,  /* its first LP is about as quick as a grid's */
    WEIGHT_MEDIUM, /* it is worth starting from a grid's packing and bound, but should get most of the time */
    WEIGHT_HEAVY,  /* its first LP may take longer than the usual time limit */
    WEIGHT_HOPELESS
} weight;

static weight weigh(const instance *instance) {
    size_t rows = instance->size_count;
    int64_t most_items = smaller(instance_most_that_fit(instance), instance_item_limit(instance));
    double cells = (double)rows * (double)instance->capacity * (instance->level_count > 1 ? (double)most_items : 1);
    if ((rows <= 60 && most_items <= 1000) ||
        (most_items <= 100 && ((rows <= 300 && cells <= 2e9) || (rows <= 1100 && cells <= 1e7))))
        return WEIGHT_LIGHT;
    if ((rows <= 1100 && most_items <= 100) || (rows <= 3000 && cells <= 1e9))
        return WEIGHT_MEDIUM;
    return rows <= 10000 ? WEIGHT_HEAVY : WEIGHT_HOPELESS;
}

/* Ordering and checking the final packing of very many sizes takes about as long as all that led to the first. */
static void keep_time_back(search *search) {
    double now = clock_seconds();
    search->deadline -= fmin(now - search->start, (search->deadline - now) / 2);
}

static const char *solve(search *search, exact_effort effort) {
    if (classes_solve(search))
        return "classes";
    /* One packing of so many sizes is enough to hold, so the greedy ones stay on the coarse copy. */
    if (search->instance->size_count > MOST_PACKED_SIZES && search->settings.method != METHOD_GREEDY) {
        greedy_offer_bound(search);
        keep_time_back(search);
        large_solve(search, effort == EXACT_COMPLETE ? LARGE_THOROUGH : LARGE_BRIEF);
        return "large";
    }
    coarse_greedy_solve(search);
    if (search->settings.method == METHOD_GREEDY || search_should_stop(search))
        return "greedy";
    try_fewer_bins(search);
    if (search_should_stop(search))
        return "swaps";
    weight weight = weigh(search->instance);
    if (weight == WEIGHT_HOPELESS)
        keep_time_back(search);
    if (weight != WEIGHT_LIGHT) {
        large_effort large = weight == WEIGHT_HOPELESS ? LARGE_THOROUGH : LARGE_OPENING;
        large_solve(search, weight == WEIGHT_MEDIUM || effort != EXACT_COMPLETE ? LARGE_BRIEF : large);
        if (search_should_stop(search) || weight == WEIGHT_HOPELESS || effort != EXACT_COMPLETE)
            return "large";
    }
    exact_solve(search, effort);
    return "patterns";
}

const char *solve_search(search *search) {
    return solve(search, EXACT_COMPLETE);
}

const char *solve_quickly(search *search) {
    return solve(search, EXACT_DIVE);
}
