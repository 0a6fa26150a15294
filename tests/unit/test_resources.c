#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

#include "base/random.h"
#include "resources/bin_count.h"
#include "resources/fit.h"
#include "resources/purchase.h"
#include "resources/resources.h"
#include "resources/shrink.h"

/* Bins of one kind, at a cost of 1, with one resource. It points into itself. */
typedef struct two_dimensions {
    instance instance;
    kind kind;
    level level;
    int64_t limit;
} two_dimensions;

static const instance *describe(two_dimensions *job, int64_t capacity, size_t count, const int64_t *sizes,
                                const int64_t *uses, const int64_t *counts) {
    job->limit = capacity;
    job->level = (level){ITEM_LIMIT, 1};
    job->kind = (kind){capacity, UNLIMITED_STOCK, EVERY_GROUP, 0, 1, &job->limit};
    job->instance = (instance){.size_count = count,
                               .sizes = sizes,
                               .counts = counts,
                               .capacity = capacity,
                               .level_count = 1,
                               .levels = &job->level,
                               .kind_count = 1,
                               .kinds = &job->kind,
                               .resource_count = 1,
                               .uses = uses,
                               .true_sizes = sizes};
    return &job->instance;
}

static bool stock_is_unlimited(const instance *instance) {
    for (size_t index = 0; index < instance->kind_count; index++)
        if (instance->kinds[index].stock != UNLIMITED_STOCK)
            return false;
    return true;
}

static void packings_are_sound_and_bounds_stay_below_the_optimum(void **state) {
    (void)state;
    int tight = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, JOB_RESOURCE_LIMIT);
        job_optimum optimum = job_brute_force(&sample.instance);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        resources_greedy(&search, true);
        surrogate surrogate = surrogate_choose(&sample.instance);
        fit_items(&search, &surrogate, (fit_plan){FIT_NORM, 5});
        fit_items(&search, &surrogate, (fit_plan){FIT_IN_PROPORTION, 0});
        assert_int_not_equal(search.stopped, STOP_FAULT);
        assert_true(search_has_packing(&search));
        assert_true(search.cost < WIDE_MAX || !stock_is_unlimited(&sample.instance));
        if (shortfall_is_within(optimum.shortfall, sample.instance.allowance)) {
            assert_true(search.bound <= optimum.cost);
            assert_true(purchase_bound(&sample.instance, &surrogate, INT64_MAX) <= optimum.cost);
            tight += optimum.cost > 0 && search.bound == optimum.cost;
        }
        search_close(&search);
    }
    assert_true(tight > 100);
}

static void items_that_clash_in_different_dimensions_form_a_clique(void **state) {
    (void)state;
    two_dimensions job;
    /* Each dimension alone fits in two bins. */
    const int64_t sizes[] = {70, 60, 45}, uses[] = {45, 10, 60}, counts[] = {1, 1, 1};
    assert_true(bin_count_bound(describe(&job, 100, 3, sizes, uses, counts)) == 3);
}

static void whole_machines_cost_more_than_their_volume(void **state) {
    (void)state;
    /* 25 units of each dimension: 2.5 small bins cost 25, and a small and a large one 27. */
    const int64_t sizes[] = {1}, counts[] = {25}, small[] = {10}, large[] = {16};
    const level levels[] = {{25, 10}, {25, 17}};
    const kind kinds[] = {{10, UNLIMITED_STOCK, EVERY_GROUP, 0, 1, small},
                          {16, UNLIMITED_STOCK, EVERY_GROUP, 1, 1, large}};
    const instance instance = {1, sizes, counts, 16, 2, levels, 2, kinds, NULL, 1, sizes, sizes, {0, 0}, NULL};
    surrogate surrogate = surrogate_choose(&instance);
    assert_true(surrogate_bound(&instance, &surrogate) == 25);
    assert_true(purchase_bound(&instance, &surrogate, 100) == 27);
}

static void many_small_items_are_mixed_in_proportion(void **state) {
    (void)state;
    two_dimensions job;
    const int64_t sizes[] = {890, 510, 230, 17}, uses[] = {40, 770, 120, 655};
    const int64_t counts[] = {3000000000, 2000000000, 5000000000, 3100000000};
    settings settings = test_settings();
    search search;
    search_open(&search, describe(&job, 100000000, 4, sizes, uses, counts), &settings);
    resources_greedy(&search, false);
    assert_true(search.cost <= search.bound + 1);
    search_close(&search);
}

static void the_largest_counts_and_sizes_are_packed_at_once(void **state) {
    (void)state;
    two_dimensions job;
    const int64_t tenth = CAPACITY_LIMIT / 10, count = ITEM_LIMIT / 4;
    const int64_t sizes[] = {7 * tenth, 3 * tenth, 0, 0}, uses[] = {3 * tenth, 7 * tenth, 1, 0};
    const int64_t counts[] = {count, count, count, count};
    settings settings = test_settings();
    search search;
    search_open(&search, describe(&job, CAPACITY_LIMIT, 4, sizes, uses, counts), &settings);
    resources_greedy(&search, true);
    assert_true(search.cost == count && search.bound == count);
    search_close(&search);
}

static void the_local_search_reaches_optima_that_the_greedy_misses(void **state) {
    (void)state;
    int missed_before = 0, missed = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, JOB_RESOURCE_LIMIT);
        job_optimum optimum = job_brute_force(&sample.instance);
        sample.instance.allowance = optimum.shortfall;
        settings settings = test_settings();
        search search;
        uint64_t random = seed;
        search_open(&search, &sample.instance, &settings);
        search_offer_bound(&search, optimum.cost);
        resources_greedy(&search, false);
        missed_before += search.cost != optimum.cost;
        shrink_packing(&search, 20000, &random);
        assert_int_not_equal(search.stopped, STOP_FAULT);
        missed += search.cost != optimum.cost;
        search_close(&search);
    }
    assert_true(4 * missed < 3 * missed_before);
}

/* Ten bins are each cut into three items, in both dimensions. The extents are too fine for a float. */
static void the_local_search_finds_a_planted_perfect_packing(void **state) {
    (void)state;
    enum { BINS = 10, ITEMS = 3 * BINS };
    const int64_t grain = INT64_C(1000000000001);
    int64_t sizes[ITEMS], uses[ITEMS], counts[ITEMS];
    uint64_t random = 1;
    for (int64_t bin = 0; bin < BINS; bin++) {
        int64_t first = random_between(&random, 10, 45), second = random_between(&random, 10, 45);
        int64_t shares[3][2] = {{50 - bin, first}, {35 - bin, second}, {15 + 2 * bin, 100 - first - second}};
        for (int64_t place = 0; place < 3; place++) {
            int64_t index = 3 * bin + place;
            for (; index > 0 && sizes[index - 1] < shares[place][0] * grain; index--) {
                sizes[index] = sizes[index - 1];
                uses[index] = uses[index - 1];
            }
            sizes[index] = shares[place][0] * grain;
            uses[index] = shares[place][1] * grain;
            counts[3 * bin + place] = 1;
        }
    }
    two_dimensions job;
    settings settings = test_settings();
    search search;
    search_open(&search, describe(&job, 100 * grain, ITEMS, sizes, uses, counts), &settings);
    resources_greedy(&search, false);
    assert_true(search.bound == BINS && search.cost > BINS);
    shrink_packing(&search, 20000000, &random);
    assert_true(search.cost == BINS);
    search_close(&search);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(packings_are_sound_and_bounds_stay_below_the_optimum),
        cmocka_unit_test(items_that_clash_in_different_dimensions_form_a_clique),
        cmocka_unit_test(whole_machines_cost_more_than_their_volume),
        cmocka_unit_test(many_small_items_are_mixed_in_proportion),
        cmocka_unit_test(the_largest_counts_and_sizes_are_packed_at_once),
        cmocka_unit_test(the_local_search_reaches_optima_that_the_greedy_misses),
        cmocka_unit_test(the_local_search_finds_a_planted_perfect_packing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
