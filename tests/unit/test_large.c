#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

#include <math.h>
#include <stdlib.h>

#include "base/random.h"
#include "base/sort.h"
#include "bounds/karamata.h"
#include "heuristics/greedy.h"
#include "large/coarse.h"
#include "large/large.h"
#include "run/solve.h"

#define BILLION INT64_C(1000000000)

typedef struct outcome {
    wide cost, bound;
    stop_reason stopped;
} outcome;

/* Starts from a bin for each item and no bound, so that all that is found is the large route's own. */
static outcome run_large(const instance *instance, large_effort effort, settings settings) {
    search search;
    search_open(&search, instance, &settings);
    packing singles = {0};
    for (size_t index = 0; index < instance->size_count; index++)
        assert_true(packing_add(&singles, (entry[]){entry_of(index, 1)}, 1, instance->counts[index]));
    assert_true(search_offer_packing(&search, &singles));
    large_solve(&search, effort);
    assert_int_not_equal(search.stopped, STOP_FAULT);
    outcome result = {search_cost(&search), search_bound(&search), search.stopped};
    packing_free(&singles);
    search_close(&search);
    return result;
}

static wide run_crowding(const instance *instance) {
    rates rates;
    assert_true(rates_open(&rates, instance, 0));
    wide bound = karamata_bound(&rates);
    rates_close(&rates);
    return bound;
}

/* ---- Against exact optima ---- */

static void bound_and_cost_enclose_the_optimum(void **state) {
    (void)state;
    int proven = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        sample sample;
        sample_draw(&sample, seed, 10);
        wide optimum = brute_force(&sample.instance);
        outcome result = run_large(&sample.instance, seed % 60 == 0 ? LARGE_OPENING : LARGE_BRIEF, test_settings());
        assert_true(result.bound <= optimum && optimum <= result.cost);
        proven += result.bound == result.cost;
    }
    assert_in_range(proven, 300, 400);
}

static void with_kinds_and_stock_they_enclose_it_too(void **state) {
    (void)state;
    int tried = 0, proven = 0;
    for (uint64_t seed = 0; seed < 1200; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, 0);
        if (!large_applies(&sample.instance))
            continue;
        job_optimum optimum = job_brute_force(&sample.instance);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        search_offer_packing(&search, &(packing){0});
        large_solve(&search, seed % 100 == 0 ? LARGE_OPENING : LARGE_BRIEF);
        assert_int_not_equal(search.stopped, STOP_FAULT);
        if (optimum.shortfall.size == 0 && optimum.shortfall.zeros == 0) {
            assert_true(search.bound <= optimum.cost);
            tried++;
            proven += search.stopped == STOP_PROVED;
        }
        search_close(&search);
    }
    assert_true(tried > 200 && proven > tried / 5);
}

static void the_crowding_bound_is_below_the_optimum(void **state) {
    (void)state;
    int reached = 0;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 9);
        wide optimum = brute_force(&sample.instance);
        wide bound = run_crowding(&sample.instance);
        assert_true(bound <= optimum);
        reached += bound == optimum;
    }
    assert_in_range(reached, 1000, 5000);
}

enum { MOST_LARGE = 3, MOST_MEDIUM = 5, MOST_SMALL = 240 };

/* A few large and medium items and many small ones, under tiers or a level for each count. */
static void draw_crowded(sample *sample, uint64_t seed) {
    uint64_t random = random_mix(seed);
    int64_t capacity = seed % 3 == 0 ? 1000 : BILLION + 7;
    int64_t large = seed % 5 == 0 ? capacity : random_between(&random, capacity / 3, capacity);
    int64_t medium = random_between(&random, capacity / 39, capacity / 4);
    int64_t small = seed % 7 == 0 ? 0 : random_between(&random, 1, capacity / 40);
    int64_t counts[] = {random_between(&random, 1, MOST_LARGE), random_between(&random, 1, MOST_MEDIUM),
                        random_between(&random, 40, MOST_SMALL)};
    int64_t items[SAMPLE_ROOM];
    int64_t table[SAMPLE_ROOM];
    size_t length = 0;
    for (int kind = 0; kind < 3; kind++)
        for (int64_t copy = 0; copy < counts[kind]; copy++)
            items[length++] = kind == 0 ? large : kind == 1 ? medium : small;
    for (size_t index = 0; index < length; index++) {
        bool steps = index == 0 || random_between(&random, 0, 4 + (int64_t)index) < 2;
        if (seed % 2 == 0)
            table[index] = llround(1000 * pow((double)index + 1, seed % 4 == 0 ? 0.5 : 0.9)) + 300;
        else
            table[index] = (index == 0 ? 0 : table[index - 1]) + (steps ? random_between(&random, 1, 30) : 0);
    }
    sample_build(sample, items, length, capacity, table, length);
}

typedef int64_t optima[MOST_LARGE + 1][MOST_MEDIUM + 1][MOST_SMALL + 1];

/* Fewer items never cost more, so a bin may as well take all the small items that its level and room allow. */
static int64_t best_first_bin(const instance *instance, optima best, const int64_t *left) {
    int64_t least = left[0] + left[1] + left[2] == 0 ? 0 : INT64_MAX;
    for (int64_t large = 0; large <= left[0]; large++) {
        for (int64_t medium = 0; medium <= left[1]; medium++) {
            int64_t room = instance->capacity - large * instance->sizes[0] - medium * instance->sizes[1];
            int64_t fit = instance->sizes[2] == 0 ? left[2] : smaller(left[2], room / instance->sizes[2]);
            for (size_t index = 0; room >= 0 && index < instance->level_count; index++) {
                int64_t small = smaller(fit, instance->levels[index].most - large - medium);
                if (small >= 0 && large + medium + small > 0)
                    least = smaller(least, instance->levels[index].cost +
                                               best[left[0] - large][left[1] - medium][left[2] - small]);
                if (small == fit)
                    break;
            }
        }
    }
    return least;
}

static int64_t optimum_of_three_sizes(const instance *instance) {
    static optima best;
    const int64_t *counts = instance->counts;
    for (int64_t large = 0; large <= counts[0]; large++)
        for (int64_t medium = 0; medium <= counts[1]; medium++)
            for (int64_t small = 0; small <= counts[2]; small++)
                best[large][medium][small] = best_first_bin(instance, best, (int64_t[]){large, medium, small});
    return best[counts[0]][counts[1]][counts[2]];
}

static void bounds_with_a_fluid_are_below_the_optimum(void **state) {
    (void)state;
    int close = 0;
    for (uint64_t seed = 0; seed < 70; seed++) {
        sample sample;
        draw_crowded(&sample, seed);
        wide optimum = optimum_of_three_sizes(&sample.instance);
        outcome result = run_large(&sample.instance, LARGE_BRIEF, test_settings());
        assert_true(result.bound <= optimum && optimum <= result.cost);
        assert_true(run_crowding(&sample.instance) <= optimum);
        close += 100 * result.bound >= 95 * optimum;
    }
    assert_in_range(close, 45, 70);
}

/* The same bins as two kinds with a stock, inside a grid that a third and dear kind makes longer. */
static void bounds_with_a_fluid_hold_for_a_kind_between_two_steps(void **state) {
    (void)state;
    int close = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        sample sample;
        draw_crowded(&sample, seed);
        instance instance = sample.instance;
        wide optimum = optimum_of_three_sizes(&instance);
        size_t count = instance.level_count;
        static level levels[2 * SAMPLE_ROOM + 1];
        for (size_t index = 0; index < 2 * count; index++)
            levels[index] = instance.levels[index % count];
        levels[2 * count] = (level){1, levels[count - 1].cost};
        kind kinds[] = {
            {instance.capacity, 1, EVERY_GROUP, 0, count, NULL},
            {instance.capacity, seed % 2 == 0 ? SAMPLE_ROOM : UNLIMITED_STOCK, EVERY_GROUP, count, count, NULL},
            {instance.capacity * (11 + (int64_t)seed) / 10, 1, EVERY_GROUP, 2 * count, 1, NULL}};
        instance.capacity = kinds[2].capacity;
        instance.levels = levels;
        instance.level_count = 2 * count + 1;
        instance.kinds = kinds;
        instance.kind_count = 3;
        instance.true_sizes = instance.sizes;
        settings settings = test_settings();
        search search;
        search_open(&search, &instance, &settings);
        search_offer_packing(&search, &(packing){0});
        large_solve(&search, LARGE_BRIEF);
        assert_int_not_equal(search.stopped, STOP_FAULT);
        assert_true(search.bound <= optimum && optimum <= search.cost);
        close += 100 * search.bound >= 70 * optimum && search.cost < WIDE_MAX;
        search_close(&search);
    }
    assert_in_range(close, 25, 40);
}

/* Copies of a small instance cost at most as many times its optimum. */
static void the_largest_counts_and_costs_do_not_overflow(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        sample sample;
        sample_draw(&sample, seed, 10);
        instance *instance = &sample.instance;
        int64_t factor = COST_LIMIT / larger(1, sample.levels[instance->level_count - 1].cost);
        int64_t copies = ITEM_LIMIT / instance_items(instance);
        wide ceiling = brute_force(instance) * factor * copies;
        for (size_t index = 0; index < instance->size_count; index++)
            sample.counts[index] *= copies;
        for (size_t index = 0; index < instance->level_count; index++)
            sample.levels[index].cost *= factor;
        if (seed % 2 == 0)
            sample.levels[instance->level_count - 1].most =
                larger(instance_item_limit(instance), instance_most_that_fit(instance));
        assert_true(run_large(instance, LARGE_BRIEF, test_settings()).bound <= ceiling);
        assert_true(run_crowding(instance) <= ceiling);
    }
}

/* ---- Many sizes ---- */

/* Sizes in threes that fill a bin exactly. Free the instance's sizes, which hold its counts too. */
static instance draw_triplets(size_t bins, const level *levels, size_t level_count) {
    size_t length = 3 * bins;
    keyed *drawn = test_calloc(2 * length, sizeof *drawn);
    uint64_t random = 1;
    for (size_t bin = 0; bin < bins; bin++) {
        int64_t first = random_between(&random, BILLION * 38 / 100, BILLION * 49 / 100);
        int64_t second = random_between(&random, BILLION / 4, (BILLION - first) / 2);
        drawn[3 * bin].key = first;
        drawn[3 * bin + 1].key = second;
        drawn[3 * bin + 2].key = BILLION - first - second;
    }
    sort_by_key(drawn, drawn + length, length);
    int64_t *sizes = test_calloc(2 * length, sizeof *sizes);
    size_t count = 0;
    for (size_t rank = length; rank-- > 0;) {
        count += count == 0 || sizes[count - 1] != drawn[rank].key;
        sizes[count - 1] = drawn[rank].key;
        sizes[length + count - 1]++;
    }
    test_free(drawn);
    return (instance){.size_count = count,
                      .sizes = sizes,
                      .counts = sizes + length,
                      .capacity = BILLION,
                      .level_count = level_count,
                      .levels = levels};
}

static const level convex[] = {{1, 16}, {2, 19}, {3, 24}};

static void planted_triplets_are_all_but_found_and_a_seed_repeats(void **state) {
    (void)state;
    instance instance = draw_triplets(5000, convex, 3);
    outcome result = run_large(&instance, LARGE_BRIEF, test_settings());
    assert_true(result.bound == 24 * 5000);
    assert_in_range(result.cost, 24 * 5000, 24 * 5005);
    assert_true(run_large(&instance, LARGE_BRIEF, test_settings()).cost == result.cost);
    test_free((void *)instance.sizes);
}

/* Five bins are needed, and four of them and a smaller one hold too few. No item is near size 0, which leaves the
 * LP free to make its first price very steep. */
static void branching_proves_a_few_crowded_bins(void **state) {
    (void)state;
    enum { ITEMS = 1500 };
    static int64_t sizes[ITEMS];
    static int64_t counts[ITEMS];
    for (int index = 0; index < ITEMS; index++) {
        sizes[index] = 1900000 - 1265 * index;
        counts[index] = 1;
    }
    static const level tiers[] = {{4, 17}, {6, 20}, {8, 25}, {119, 66}, {313, 72}};
    outcome result = run_large(&(instance){.size_count = ITEMS,
                                           .sizes = sizes,
                                           .counts = counts,
                                           .capacity = BILLION,
                                           .level_count = 5,
                                           .levels = tiers},
                               LARGE_OPENING, test_settings());
    assert_true(result.bound == 5 * 72 && result.cost == 5 * 72);
}

static void two_threads_stop_at_the_gap(void **state) {
    (void)state;
    instance instance = draw_triplets(5000, convex, 3);
    settings settings = test_settings();
    settings.threads = 2;
    settings.gap = 0.001;
    outcome result = run_large(&instance, LARGE_THOROUGH, settings);
    assert_true(result.stopped == STOP_GAP || result.stopped == STOP_PROVED);
    test_free((void *)instance.sizes);
}

static int cancel_at_last_call(void *calls_left, const gcbp_progress *progress) {
    (void)progress;
    return --*(int *)calls_left <= 0;
}

static void cancelling_leaves_a_packing_and_a_valid_bound(void **state) {
    (void)state;
    instance instance = draw_triplets(3000, convex, 3);
    for (int calls = 1; calls <= 3; calls++) {
        int calls_left = calls;
        settings settings = test_settings();
        settings.threads = 1 + calls % 2;
        settings.progress = cancel_at_last_call;
        settings.progress_user = &calls_left;
        outcome result = run_large(&instance, LARGE_THOROUGH, settings);
        assert_int_equal(result.stopped, STOP_INTERRUPT);
        assert_true(result.bound <= 24 * 3000 && 24 * 3000 <= result.cost);
    }
    test_free((void *)instance.sizes);
}

static void a_coarse_packing_holds_the_true_items(void **state) {
    (void)state;
    instance instance = draw_triplets(60000, convex, 3);
    settings settings = test_settings();
    search search;
    coarse_copy copy;
    search_open(&search, &instance, &settings);
    assert_true(coarse_copy_open(&copy, &search));
    assert_in_range(copy.instance.size_count, 1000, 40000);
    assert_true(instance_volume(&copy.instance) < instance_volume(&instance) / 10000 * 10001);
    greedy_solve(&copy.search);
    assert_true(search_cost(&search) == copy.search.cost && search.best.pattern_count == 0);
    coarse_copy_offer(&copy);
    assert_true(search.cost == copy.search.cost && search.cost < WIDE_MAX);
    coarse_copy_close(&copy);
    search_close(&search);
    test_free((void *)instance.sizes);
}

static void a_promise_ends_with_the_copy(void **state) {
    (void)state;
    instance instance = draw_triplets(100, convex, 3);
    settings settings = test_settings();
    search search;
    coarse_copy copy;
    search_open(&search, &instance, &settings);
    assert_true(coarse_copy_open(&copy, &search));
    greedy_solve(&copy.search);
    assert_true(search_cost(&search) < WIDE_MAX);
    coarse_copy_close(&copy);
    assert_true(search_cost(&search) == WIDE_MAX);
    search_close(&search);
    test_free((void *)instance.sizes);
}

/* With no time, or with a gap that the copy's first packing meets, the true items must still be put in. */
static void millions_of_sizes_get_a_packing_however_soon_the_search_stops(void **state) {
    (void)state;
    instance instance = draw_triplets(MOST_PACKED_SIZES / 3 + 20000, convex, 3);
    assert_true(instance.size_count > MOST_PACKED_SIZES);
    for (int threads = 1; threads <= 2; threads++) {
        settings settings = test_settings();
        settings.threads = threads;
        settings.gap = 0.5;
        settings.time_limit = threads == 1 ? 0 : settings.time_limit;
        search search;
        search_open(&search, &instance, &settings);
        solve_search(&search);
        assert_true(search.stopped == STOP_GAP || search.stopped == STOP_TIME);
        assert_true(search.cost < WIDE_MAX && search.cost == packing_cost(&search.best, &instance));
        search_close(&search);
    }
    test_free((void *)instance.sizes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bound_and_cost_enclose_the_optimum),
        cmocka_unit_test(with_kinds_and_stock_they_enclose_it_too),
        cmocka_unit_test(bounds_with_a_fluid_hold_for_a_kind_between_two_steps),
        cmocka_unit_test(the_crowding_bound_is_below_the_optimum),
        cmocka_unit_test(bounds_with_a_fluid_are_below_the_optimum),
        cmocka_unit_test(the_largest_counts_and_costs_do_not_overflow),
        cmocka_unit_test(planted_triplets_are_all_but_found_and_a_seed_repeats),
        cmocka_unit_test(branching_proves_a_few_crowded_bins),
        cmocka_unit_test(two_threads_stop_at_the_gap),
        cmocka_unit_test(cancelling_leaves_a_packing_and_a_valid_bound),
        cmocka_unit_test(a_coarse_packing_holds_the_true_items),
        cmocka_unit_test(a_promise_ends_with_the_copy),
        cmocka_unit_test(millions_of_sizes_get_a_packing_however_soon_the_search_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
