#include "support/samples.h"
#include "support/testing.h"

#include "base/random.h"
#include "heuristics/fill.h"
#include "heuristics/greedy.h"
#include "model/checker.h"

typedef struct outcome {
    wide cost, bound;
} outcome;

static outcome run_greedy(const instance *instance, double time_limit) {
    settings settings = test_settings();
    settings.time_limit = time_limit;
    search search;
    search_open(&search, instance, &settings);
    greedy_solve(&search);
    assert_int_not_equal(search.stopped, STOP_FAULT);
    outcome result = {search_cost(&search), search_bound(&search)};
    search_close(&search);
    return result;
}

static void assert_proves(const instance *instance, wide optimum) {
    outcome result = run_greedy(instance, 100);
    assert_true(result.cost == optimum);
    assert_true(result.bound == optimum);
}

static void bound_and_cost_enclose_the_optimum(void **state) {
    (void)state;
    int proven = 0;
    for (uint64_t seed = 0; seed < 10000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 9);
        wide optimum = brute_force(&sample.instance);
        outcome result = run_greedy(&sample.instance, 100);
        assert_true(result.bound <= optimum && optimum <= result.cost);
        proven += result.bound == result.cost;
    }
    assert_in_range(proven, 7500, 10000);
}

static void every_rule_gives_a_packing_at_its_stated_cost(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 120);
        for (size_t i = 0; seed % 2 == 1 && i < sample.instance.size_count; i++)
            sample.counts[i] *= random_between(&(uint64_t){seed + i}, 1, 1000000000);
        rates rates;
        filler filler;
        assert_true(rates_open(&rates, &sample.instance, 0) &&
                    filler_open(&filler, &sample.instance, rates.most_items));
        filler.rates = &rates;
        fill_plan plan = {.limit = random_between(&(uint64_t){seed}, 1, rates.most_items)};
        wide bound = cheap_bound(&rates, &plan.spread);
        packing result = {0};
        for (plan.rule = FILL_DECREASING; plan.rule <= FILL_BALANCED; plan.rule++) {
            wide cost = filler_pack(&filler, plan, NULL, WIDE_MAX, &result);
            wide checked;
            failure failure;
            assert_int_equal(check_packing(&sample.instance, &result, &checked, &failure), GCBP_OK);
            assert_true(cost == checked && bound <= cost);
            assert_in_range(result.pattern_count, 1, 8 * sample.instance.size_count + 8);
        }
        packing_free(&result);
        filler_close(&filler);
        rates_close(&rates);
    }
}

static void a_time_limit_of_zero_still_gives_a_packing(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 100; seed++) {
        sample sample;
        sample_draw(&sample, seed, 100);
        assert_true(run_greedy(&sample.instance, 0).cost < WIDE_MAX);
    }
}

static void huge_counts_are_packed_as_counts(void **state) {
    (void)state;
    const int64_t many = INT64_C(1000000000000);
    level flat = {2 * many, 1};
    assert_proves(&(instance){.size_count = 3,
                              .sizes = (int64_t[]){7, 3, 0},
                              .counts = (int64_t[]){many, many, many},
                              .capacity = 10,
                              .level_count = 1,
                              .levels = &flat},
                  many);
}

/* Seven tiny items under 10, 11, 12, 17: two bins of 3 and 4 cost 29, and three bins cost at least 34. */
static void a_convex_cost_is_balanced(void **state) {
    (void)state;
    level levels[] = {{1, 10}, {2, 11}, {3, 12}, {4, 17}, {7, 90}};
    assert_proves(&(instance){.size_count = 1,
                              .sizes = (int64_t[]){1},
                              .counts = (int64_t[]){7},
                              .capacity = 100,
                              .level_count = 5,
                              .levels = levels},
                  29);
}

/* First fit decreasing fills two bins with 5 + 5 and needs three more for the eight small items. */
static void small_items_are_spread_under_an_item_limit(void **state) {
    (void)state;
    assert_proves(&(instance){.size_count = 2,
                              .sizes = (int64_t[]){5, 1},
                              .counts = (int64_t[]){4, 8},
                              .capacity = 10,
                              .level_count = 1,
                              .levels = &(level){3, 1}},
                  4);
}

static void no_items_cost_nothing(void **state) {
    (void)state;
    assert_proves(&(instance){.size_count = 0,
                              .sizes = NULL,
                              .counts = NULL,
                              .capacity = 10,
                              .level_count = 1,
                              .levels = &(level){1, 5}},
                  0);
}

static void the_index_set_agrees_with_an_array(void **state) {
    (void)state;
    static const size_t lengths[] = {1, 63, 64, 65, 4095, 4096, 4097, 9000};
    uint64_t random = 1;
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        size_t length = lengths[i];
        bool members[9000] = {false};
        index_set set;
        assert_true(index_set_open(&set, length));
        for (int step = 0; step < 500; step++) {
            size_t index = (size_t)random_between(&random, 0, (int64_t)length);
            size_t after = index;
            while (after < length && !members[after])
                after++;
            size_t before = index;
            while (before > 0 && !members[before - 1])
                before--;
            assert_int_equal(index_set_from(&set, index), after);
            assert_int_equal(index_set_before(&set, index), before > 0 ? before - 1 : length);
            if (step % 2 == 0 && index < length) {
                index_set_add(&set, index);
                members[index] = true;
            } else if (after < length) {
                index_set_remove(&set, after);
                members[after] = false;
            }
        }
        index_set_close(&set);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bound_and_cost_enclose_the_optimum),
        cmocka_unit_test(every_rule_gives_a_packing_at_its_stated_cost),
        cmocka_unit_test(a_time_limit_of_zero_still_gives_a_packing),
        cmocka_unit_test(huge_counts_are_packed_as_counts),
        cmocka_unit_test(a_convex_cost_is_balanced),
        cmocka_unit_test(small_items_are_spread_under_an_item_limit),
        cmocka_unit_test(no_items_cost_nothing),
        cmocka_unit_test(the_index_set_agrees_with_an_array),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
