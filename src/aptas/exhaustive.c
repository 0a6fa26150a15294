#include "aptas/exhaustive.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

#define ITEM_COUNT_LIMIT 100000
#define CONFIGURATION_LIMIT 1e6
#define LONGEST_RUN_SECONDS 86400.0

/* Typical times, for the estimate. */
#define SECONDS_PER_SIZE 2e-8
#define SECONDS_PER_PROGRAM 6e-4
#define SECONDS_PER_CONFIGURATION 1e-5

/* If not, every item is sparse, and Pi = n is the only guess that has a solution. */
static bool admits_dense_bins(const scheme *scheme) {
    return scheme->costs.level_count > 0;
}

static int64_t breakpoint_count(const instance *instance, int64_t q) {
    return smaller(instance_items(instance), guess_class_count(q));
}

/* ---- Can it finish? ---- */

/* An upper limit on the configurations of one cost level: multisets of up to q large items. */
static double configurations_per_level(const instance *instance, int64_t q) {
    size_t large_sizes = instance_first_at_most(instance, (instance->capacity - 1) / q);
    int64_t large_items = 0;
    for (size_t i = 0; i < large_sizes; i++)
        large_items += instance->counts[i];
    int64_t most = large_sizes == 0 ? 0 : instance->capacity / instance->sizes[large_sizes - 1];
    double multisets = multiset_count(smaller((int64_t)large_sizes, guess_class_count(q) - 1) + 1, most);
    return fmin(multisets, pow(2, (double)large_items));
}

/* Writes "up to 1234" or "up to 5e18", the same in every locale. */
static void describe_count(double count, char *text, size_t length) {
    if (count < 1e9)
        (void)snprintf(text, length, "up to %" PRId64, (int64_t)count);
    else if (isfinite(count))
        (void)snprintf(text, length, "up to %de%d", (int)ceil(count / pow(10, floor(log10(count)))),
                       (int)log10(count));
    else
        (void)snprintf(text, length, "over 1e300");
}

static gcbp_error refuse(failure *failure, int64_t q, const char *count, const char *things, const char *remedy) {
    return fail(failure, GCBP_ERROR_INPUT,
                "an exhaustive run cannot finish: with epsilon 1/%" PRId64
                " there are %s %s; leave out the exhaustive "
                "option, or %s",
                q, count, things, remedy);
}

gcbp_error exhaustive_check_size(const scheme *scheme, failure *failure) {
    const search *search = scheme->search;
    const instance *instance = search->instance;
    int64_t q = search->settings.inverse_epsilon;
    char count[64];
    if (!admits_dense_bins(scheme)) {
        describe_count((double)breakpoint_count(instance, q), count, sizeof count);
        return breakpoint_count(instance, q) <= ITEM_COUNT_LIMIT
                   ? GCBP_OK
                   : refuse(failure, q, count, "breakpoints", "use a larger epsilon");
    }
    if (instance_items(instance) > ITEM_COUNT_LIMIT) {
        (void)snprintf(count, sizeof count, "more than %" PRId64, instance_items(instance));
        return refuse(failure, q, count, "guesses", "use fewer items");
    }

    double levels = (double)scheme->costs.level_count;
    double splits = guess_count(instance, q);
    double configurations = levels * configurations_per_level(instance, q);
    double seconds = splits * (SECONDS_PER_SIZE * (double)(instance->size_count + breakpoint_count(instance, q)) +
                               levels * (2 * SECONDS_PER_PROGRAM + configurations * SECONDS_PER_CONFIGURATION));
    if (seconds > fmin(fmax(1, search->settings.time_limit), LONGEST_RUN_SECONDS)) {
        describe_count(splits * levels, count, sizeof count);
        return refuse(failure, q, count, "guesses",
                      seconds > LONGEST_RUN_SECONDS ? "use fewer items" : "raise the time limit");
    }
    if (configurations > CONFIGURATION_LIMIT) {
        describe_count(configurations, count, sizeof count);
        return refuse(failure, q, count, "configurations", "use fewer items");
    }
    return GCBP_OK;
}

/* ---- The run ---- */

typedef struct enumeration {
    scheme *scheme;
    guess guess;
    bool all_optimal;
} enumeration;

/* Stage 2 under every guess Omega; keeps the cheapest. */
static bool pack_dense_at_best_level(enumeration *enumeration, dense_result *best) {
    search *search = enumeration->scheme->search;
    rounded_instance rounded;
    bool fine = rounded_instance_build(&rounded, &enumeration->guess, &enumeration->scheme->costs);
    size_t level_count = enumeration->guess.dense_items == 0 ? 1 : enumeration->scheme->costs.level_count;
    for (size_t level = 0; fine && level < level_count; level++) {
        if (level > 0 && search_should_stop(search)) {
            enumeration->all_optimal = false;
            break;
        }
        dense_result dense;
        fine = dense_pack(search, &rounded, level, NULL, &dense);
        enumeration->scheme->report.guesses++;
        enumeration->all_optimal &= dense.milp.is_optimal;
        bool is_best = fine && dense.cost < best->cost;
        packing_free(is_best ? &best->bins : &dense.bins);
        if (is_best)
            *best = dense;
    }
    rounded_instance_free(&rounded);
    return fine;
}

static bool try_guess(enumeration *enumeration) {
    scheme *scheme = enumeration->scheme;
    dense_result dense = {.cost = WIDE_MAX};
    sparse_result sparse = {0};
    bool fine = pack_dense_at_best_level(enumeration, &dense);
    if (fine && dense.cost != WIDE_MAX) {
        fine = sparse_pack(scheme->search, &enumeration->guess, NULL, &sparse) &&
               scheme_offer(scheme, &enumeration->guess, &sparse, &dense);
        enumeration->all_optimal &= sparse.is_optimal;
    }
    packing_free(&sparse.bins);
    packing_free(&dense.bins);
    return fine;
}

/* The first guess, Pi = n, gives a packing even when the search has stopped. A cost of 0 stops the search, and
 * leaves nothing for other guesses to find. */
static bool try_every_guess(enumeration *enumeration, int64_t *breakpoints) {
    search *search = enumeration->scheme->search;
    guess_first(&enumeration->guess, breakpoints);
    while (try_guess(enumeration)) {
        if (search_cost(search) == 0 || !admits_dense_bins(enumeration->scheme) ||
            !guess_next(&enumeration->guess, breakpoints))
            return enumeration->all_optimal;
        if (search_should_stop(search))
            return false;
    }
    search_stop(search, STOP_MEMORY);
    return false;
}

/* The guide only supplies the lower bound. That is offered last, lest it end the search before the last guess. */
bool exhaustive_run(scheme *scheme) {
    search *search = scheme->search;
    const instance *instance = search->instance;
    int64_t q = search->settings.inverse_epsilon;
    enumeration enumeration = {.scheme = scheme, .all_optimal = true};
    guide guide = {0};
    int64_t *breakpoints = array_new((size_t)breakpoint_count(instance, q), sizeof *breakpoints);
    bool finished = false;
    if (breakpoints && guess_open(&enumeration.guess, instance, q) &&
        scheme_improve_guide(scheme, &guide, GUIDE_COMPLETE, 0))
        finished = try_every_guess(&enumeration, breakpoints);
    else
        search_stop(search, STOP_MEMORY);
    search_offer_bound(search, guide.bound);
    packing_free(&guide.bins);
    guess_close(&enumeration.guess);
    free(breakpoints);
    return finished;
}
