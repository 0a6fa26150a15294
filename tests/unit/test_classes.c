/* Classification, and the two polynomial cases (Theorems 1 and 2). */
#include <string.h>

#include "base/random.h"
#include "classes/classes.h"
#include "support/samples.h"
#include "support/testing.h"
#include "verify/pairs_bound.h"

static gcbp_result *classify(const char *cost, const char *size, int64_t count) {
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_set(problem, "cost", cost), GCBP_OK);
    if (size != NULL)
        assert_int_equal(gcbp_add_size(problem, size, count), GCBP_OK);
    assert_int_equal(gcbp_classify(problem, &result), GCBP_OK);
    gcbp_problem_free(problem);
    return result;
}

static void k_is_the_smallest_cheapest_count_that_fits(void **state) {
    (void)state;
    static const struct {
        const char *cost, *size, *k, *complexity;
    } cases[] = {
        {"1", NULL, "1000000", "strongly-np-hard"},
        {"10,20,30", NULL, "1", "polynomial"},
        {"10,14,21,28", NULL, "2", "polynomial"},
        {"10,14,17", NULL, "3", "strongly-np-hard"},
        {"0,0,0", NULL, "1", "polynomial"},
        {"2:10,5:14,8:30", NULL, "5", "strongly-np-hard"},
        {"10,14,17", "0.4", "2", "polynomial"},
        {"1", "0.6", "1", "polynomial"},
        {"1", "0", "7", "strongly-np-hard"},
        /* A double cannot tell these ratios apart. */
        {"333333333333333333,666666666666666665,999999999999999998", NULL, "2", "polynomial"},
        {"333333333333333333,666666666666666665,999999999999999997", NULL, "3", "strongly-np-hard"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        gcbp_result *result = classify(cases[i].cost, cases[i].size, 7);
        assert_string_equal(gcbp_result_text(result, "k"), cases[i].k);
        assert_string_equal(gcbp_result_text(result, "complexity"), cases[i].complexity);
        gcbp_result_free(result);
    }
}

static void the_reason_gives_the_costs_in_the_users_units(void **state) {
    (void)state;
    gcbp_result *result = classify("1.5,2,4", NULL, 0);
    assert_non_null(
        strstr(gcbp_result_text(result, "reason"),
               "1 to 3 items, a bin of 2 is the cheapest per item (it costs 2, and a bin of 1 costs 1.5)"));
    assert_string_equal(gcbp_result_text(result, "most_items"), "3");
    gcbp_result_free(result);
}

typedef struct outcome {
    bool is_easy;
    wide cost;
    int64_t odd_items;    /* in the odd bin, or 0 */
    bool odd_bin_has_big; /* an item above half the capacity */
} outcome;

/* Also checks that the solver and the verifier prove the cost that was found. */
static outcome solve_by_class(const instance *instance) {
    settings settings = test_settings();
    search search;
    search_open(&search, instance, &settings);
    outcome outcome = {.is_easy = classes_solve(&search)};
    assert_int_equal(search.stopped, outcome.is_easy ? STOP_PROVED : STOP_NONE);
    outcome.cost = search.bound;
    assert_true(verify_pairs_bound(instance) == outcome.cost);
    for (size_t i = 0; i < search.best.pattern_count; i++) {
        if (packing_pattern_items(&search.best, i) <= 2)
            continue;
        outcome.odd_items = packing_pattern_items(&search.best, i);
        outcome.odd_bin_has_big =
            2 * instance->sizes[packing_entries(&search.best, i)->size_index] > instance->capacity;
    }
    search_close(&search);
    return outcome;
}

static void easy_costs_of_every_shape_match_brute_force(void **state) {
    (void)state;
    int easy = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 9);
        outcome outcome = solve_by_class(&sample.instance);
        easy += outcome.is_easy;
        assert_true(!outcome.is_easy || outcome.cost == brute_force(&sample.instance));
    }
    assert_in_range(easy, 1000, 2500);
}

/* Pairs cost 20, and each larger count only a little more than 10 an item. */
static void draw_with_cheap_pairs(sample *sample, uint64_t seed, int most_items) {
    uint64_t random = random_mix(seed);
    int64_t capacity = random_between(&random, 0, 1) ? random_between(&random, 4, 30) : 1000;
    size_t count = (size_t)random_between(&random, 2, most_items);
    int64_t items[SAMPLE_ROOM];
    int64_t table[SAMPLE_ROOM] = {random_between(&random, 11, 20), 20};
    int64_t small_limit = capacity / random_between(&random, 2, 6);
    for (size_t i = 0; i < count; i++) {
        int64_t kind = random_between(&random, 0, 3);
        items[i] = kind == 0   ? random_between(&random, capacity / 2, capacity)
                   : kind == 1 ? random_between(&random, capacity / 3, 2 * capacity / 3)
                               : random_between(&random, 0, small_limit);
        if (i >= 2)
            table[i] = larger(table[i - 1], 10 * (int64_t)(i + 1) + random_between(&random, 0, 12));
    }
    sample_build(sample, items, count, capacity, table, count);
}

static void pairs_match_brute_force(void **state) {
    (void)state;
    int odd_bins = 0, crowded_odd_bins = 0, odd_bins_with_big = 0;
    for (uint64_t seed = 0; seed < 12000; seed++) {
        sample sample;
        draw_with_cheap_pairs(&sample, seed, 11);
        outcome outcome = solve_by_class(&sample.instance);
        assert_true(outcome.is_easy && outcome.cost == brute_force(&sample.instance));
        odd_bins += outcome.odd_items > 0;
        crowded_odd_bins += outcome.odd_items > 3;
        odd_bins_with_big += outcome.odd_bin_has_big;
    }
    assert_true(odd_bins > 1000 && crowded_odd_bins > 100 && odd_bins_with_big > 50);
}

static void solver_and_verifier_agree_beyond_brute_force(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        sample sample;
        draw_with_cheap_pairs(&sample, seed, 200);
        assert_true(solve_by_class(&sample.instance).is_easy);
    }
}

/* Pairing 7 with 1 leaves 5, 5 and 1, which do not fit together. The answer is {7, 1, 1} and {5, 5}. */
static void the_odd_bin_may_need_a_big_item(void **state) {
    (void)state;
    sample sample;
    sample_build(&sample, (int64_t[]){7, 5, 5, 1, 1}, 5, 10, (int64_t[]){15, 20, 31}, 3);
    outcome outcome = solve_by_class(&sample.instance);
    assert_true(outcome.cost == 51 && outcome.odd_bin_has_big);
}

static void huge_counts_take_no_longer(void **state) {
    (void)state;
    const int64_t trillion = INT64_C(1000000000000);
    instance instance = {.size_count = 2,
                         .sizes = (int64_t[]){7, 3},
                         .counts = (int64_t[]){trillion, 3 * trillion + 1},
                         .capacity = 10,
                         .level_count = 3,
                         .levels = (level[]){{1, 15}, {2, 20}, {3, 31}}};
    assert_true(solve_by_class(&instance).cost == (wide)(2 * trillion - 1) * 20 + 31);
    instance.levels = (level[]){{1, 10}, {2, 20}, {3, 31}};
    assert_true(solve_by_class(&instance).cost == (wide)(4 * trillion + 1) * 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(k_is_the_smallest_cheapest_count_that_fits),
        cmocka_unit_test(the_reason_gives_the_costs_in_the_users_units),
        cmocka_unit_test(easy_costs_of_every_shape_match_brute_force),
        cmocka_unit_test(pairs_match_brute_force),
        cmocka_unit_test(solver_and_verifier_agree_beyond_brute_force),
        cmocka_unit_test(the_odd_bin_may_need_a_big_item),
        cmocka_unit_test(huge_counts_take_no_longer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
