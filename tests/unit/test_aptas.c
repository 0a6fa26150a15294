/* The scheme's two drivers, through the public interface. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "support/samples.h"
#include "support/testing.h"

static void set(gcbp_problem *problem, const char *name, const char *value) {
    assert_int_equal(gcbp_set(problem, name, value), GCBP_OK);
}

static gcbp_problem *scheme_problem(const instance *instance, const char *epsilon) {
    gcbp_problem *problem = problem_of(instance);
    set(problem, "method", "aptas");
    set(problem, "epsilon", epsilon);
    return problem;
}

static double number(const gcbp_result *result, const char *field) {
    return gcbp_result_number(result, field);
}

/* Solves, frees the problem, and checks that the stage figures add up. */
static gcbp_result *solve(gcbp_problem *problem) {
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_solve(problem, &result), GCBP_OK);
    gcbp_problem_free(problem);
    assert_string_equal(gcbp_result_text(result, "method"), "aptas");
    assert_true(number(result, "aptas.sparse_cost") + number(result, "aptas.dense_cost") == number(result, "cost"));
    assert_true(number(result, "aptas.sparse_items") + number(result, "aptas.dense_items") ==
                number(result, "items"));
    assert_true(number(result, "aptas.guesses") >= 1);
    return result;
}

static void assert_guarantee(const gcbp_result *result, const char *guarantee) {
    assert_string_equal(gcbp_result_text(result, "aptas.guarantee"), guarantee);
    assert_true(number(result, "cost") <=
                number(result, "aptas.ratio") * number(result, "lower_bound") + number(result, "aptas.additive"));
}

static void exhaustive_runs_find_the_optimum_of_up_to_8_items(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 8);
        gcbp_problem *problem = scheme_problem(&sample.instance, "1/3");
        set(problem, "exhaustive", "true");
        gcbp_result *result = solve(problem);
        assert_true(number(result, "cost") == (double)brute_force(&sample.instance));
        assert_guarantee(result, "exhaustive");
        gcbp_result_free(result);
    }
}

/* With epsilon = 1/2, one dense bin holds all six items, where sparse bins cost twice as much. */
static void an_exhaustive_run_can_choose_dense_bins(void **state) {
    (void)state;
    sample sample;
    sample_build(&sample, (int64_t[]){6, 5, 4, 3, 2, 1}, 6, 21, (int64_t[]){7, 7, 7, 7, 7, 7}, 6);
    gcbp_problem *problem = scheme_problem(&sample.instance, "0.5");
    set(problem, "exhaustive", "true");
    gcbp_result *result = solve(problem);
    assert_guarantee(result, "exhaustive");
    assert_string_equal(gcbp_result_text(result, "aptas.dense_cost"), "7");
    assert_string_equal(gcbp_result_text(result, "aptas.dense_items"), "6");
    assert_string_equal(gcbp_result_text(result, "aptas.guesses"), "64");
    assert_string_equal(gcbp_result_text(result, "aptas.ratio"), "7.5");
    assert_string_equal(gcbp_result_text(result, "aptas.additive"), "28");
    gcbp_result_free(result);
}

/* No bin holds more than 1/epsilon^2 items, so of the 2^24 guesses only the first has a solution. */
static void without_dense_bins_an_exhaustive_run_makes_one_guess(void **state) {
    (void)state;
    int64_t sizes[24];
    for (int64_t index = 0; index < 24; index++)
        sizes[index] = 62 - index;
    sample sample;
    sample_build(&sample, sizes, 24, 101, (int64_t[]){1, 1}, 2);
    gcbp_problem *problem = scheme_problem(&sample.instance, "1/10");
    set(problem, "exhaustive", "true");
    gcbp_result *result = solve(problem);
    assert_guarantee(result, "exhaustive");
    assert_string_equal(gcbp_result_text(result, "aptas.guesses"), "1");
    assert_string_equal(gcbp_result_text(result, "cost"), "12");
    gcbp_result_free(result);
}

static void an_exhaustive_run_that_cannot_finish_is_refused(void **state) {
    (void)state;
    static const struct {
        int64_t count;
        const char *complaint;
    } cases[] = {{1, "up to 3e12 guesses"}, {INT64_C(10000000000), "more than 1000000000000 guesses"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int64_t sizes[100], counts[100];
        for (int64_t j = 0; j < 100; j++) {
            sizes[j] = 100 - j;
            counts[j] = cases[i].count;
        }
        gcbp_problem *problem = scheme_problem(&(instance){.size_count = 100,
                                                           .sizes = sizes,
                                                           .counts = counts,
                                                           .capacity = 150,
                                                           .level_count = 1,
                                                           .levels = &(level){100, 1}},
                                               "1/2");
        gcbp_result *result = NULL;
        set(problem, "exhaustive", "true");
        assert_int_equal(gcbp_solve(problem, &result), GCBP_ERROR_INPUT);
        assert_non_null(strstr(gcbp_error_message(problem), cases[i].complaint));
        assert_int_equal(gcbp_set(problem, "epsilon", "0.3"), GCBP_ERROR_INPUT);
        assert_non_null(strstr(gcbp_error_message(problem), "inverse is whole"));
        gcbp_problem_free(problem);
    }
}

static void an_exhaustive_run_must_fit_in_the_time_limit(void **state) {
    (void)state;
    int64_t sizes[] = {60, 55, 51, 30, 22, 18, 15, 11, 9, 7, 5, 3, 2, 1, 0};
    sample sample;
    sample_build(&sample, sizes, 15, 100, (int64_t[]){2, 2, 3, 3, 3, 5, 5, 5}, 8);
    gcbp_problem *problem = scheme_problem(&sample.instance, "1/2");
    gcbp_result *result = NULL;
    set(problem, "exhaustive", "true");
    set(problem, "time_limit", "2");
    assert_int_equal(gcbp_solve(problem, &result), GCBP_ERROR_INPUT);
    assert_non_null(strstr(gcbp_error_message(problem), "raise the time limit"));
    gcbp_problem_free(problem);
}

static void guided_runs_end_within_the_guarantee_of_a_true_bound(void **state) {
    (void)state;
    static const char *const epsilons[] = {"1", "1/2", "1/3", "1/10", "1/1000"};
    int worse_than_optimal = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        sample sample;
        sample_draw(&sample, seed, 11);
        gcbp_result *result = solve(scheme_problem(&sample.instance, epsilons[seed % 5]));
        double optimum = (double)brute_force(&sample.instance);
        assert_true(number(result, "lower_bound") <= optimum && optimum <= number(result, "cost"));
        assert_guarantee(result, "bound");
        worse_than_optimal += number(result, "cost") > optimum;
        gcbp_result_free(result);
    }
    assert_true(worse_than_optimal > 10); /* So these are not the guides' packings. */
}

/* The best packing is 50 pairs. The scheme's first four classes hold 52 items, which all count as 60. */
static void the_packing_is_the_schemes_own(void **state) {
    (void)state;
    instance instance = {.size_count = 2,
                         .sizes = (int64_t[]){60, 40},
                         .counts = (int64_t[]){50, 50},
                         .capacity = 100,
                         .level_count = 1,
                         .levels = &(level){2, 1}};
    gcbp_result *result = solve(scheme_problem(&instance, "1/2"));
    assert_string_equal(gcbp_result_text(result, "lower_bound"), "50");
    assert_string_equal(gcbp_result_text(result, "cost"), "52");
    gcbp_result_free(result);
}

/* 2,000 distinct items: 600 that go three to a bin, and 1,400 that go some 280 to a bin. */
static gcbp_problem *crowded_problem(const char *epsilon) {
    enum { ITEMS = 2000, IN_THREES = 600 };
    static int64_t sizes[ITEMS], counts[ITEMS];
    for (int64_t i = 0; i < ITEMS; i++) {
        sizes[i] = i < IN_THREES ? 360000 - 100 * i : 4900 - 2 * (i - IN_THREES);
        counts[i] = 1;
    }
    level levels[] = {{1, 2}, {3, 3}, {100, 60}, {400, 90}};
    return scheme_problem(&(instance){.size_count = ITEMS,
                                      .sizes = sizes,
                                      .counts = counts,
                                      .capacity = 1000000,
                                      .level_count = 4,
                                      .levels = levels},
                          epsilon);
}

static void crowded_bins_are_packed_in_stage_two(void **state) {
    (void)state;
    static const char *const epsilons[] = {"1", "1/2", "1/3", "1/5", "1/10"};
    for (size_t i = 0; i < sizeof epsilons / sizeof *epsilons; i++) {
        gcbp_result *result = solve(crowded_problem(epsilons[i]));
        assert_guarantee(result, "bound");
        assert_true(number(result, "aptas.dense_items") >= 1200);
        assert_true(i == 0 || number(result, "aptas.sparse_items") >= 590);
        assert_true(i < 4 || number(result, "cost") <= 1.25 * number(result, "lower_bound"));
        gcbp_result_free(result);
    }
}

/* The MILP takes 191 bins, as if items were a fluid. Each holds only five of size 19, which leaves 45 over. */
static void leftovers_get_bins_of_their_own(void **state) {
    (void)state;
    instance instance = {.size_count = 2,
                         .sizes = (int64_t[]){19, 1},
                         .counts = (int64_t[]){1000, 100},
                         .capacity = 100,
                         .level_count = 1,
                         .levels = &(level){10, 1}};
    gcbp_result *result = solve(scheme_problem(&instance, "1/2"));
    assert_string_equal(gcbp_result_text(result, "aptas.leftover_bins"), "23");
    assert_string_equal(gcbp_result_text(result, "aptas.dense_cost"), "214");
    gcbp_result_free(result);
}

static void counts_near_a_trillion_work(void **state) {
    (void)state;
    const int64_t trillion = INT64_C(1000000000000);
    int64_t counts[] = {trillion + 7, trillion - 11, trillion, 3 * trillion + 1, 5 * trillion, 9 * trillion + 3};
    level levels[] = {{2, 10}, {5, 14}, {30, 30}, {1000, 400}};
    static const char *const epsilons[] = {"1", "1/2", "1/3", "1/10", "1/1000"};
    for (size_t i = 0; i < 2 * sizeof epsilons / sizeof *epsilons; i++) {
        instance instance = {.size_count = 6,
                             .sizes = (int64_t[]){610, 370, 240, 31, 7, 0},
                             .counts = counts,
                             .capacity = 1000,
                             .level_count = 3 + i % 2,
                             .levels = levels};
        gcbp_result *result = solve(scheme_problem(&instance, epsilons[i / 2]));
        assert_guarantee(result, "bound");
        gcbp_result_free(result);
    }
}

/* This MILP has two rows and two columns, a size at which Clp aborts unless the model is padded. */
static void a_tiny_milp_is_solved(void **state) {
    (void)state;
    int64_t sizes[] = {652, 588, 293, 9, 8, 2, 0};
    int64_t counts[] = {710292, 337702, 508552, 123072, 206318, 1719997, 544975};
    level levels[] = {{1, 1000}, {7, 1442}, {5000000, 2872}};
    gcbp_result *result = solve(scheme_problem(&(instance){.size_count = 7,
                                                           .sizes = sizes,
                                                           .counts = counts,
                                                           .capacity = 1000,
                                                           .level_count = 3,
                                                           .levels = levels},
                                               "1/2"));
    assert_guarantee(result, "bound");
    gcbp_result_free(result);
}

/* With epsilon = 1, phi is 1 and every configuration is cheap. The MILP takes 19.1 bins. */
static void a_fraction_of_a_cheap_bin_is_rounded_up(void **state) {
    (void)state;
    instance instance = {.size_count = 2,
                         .sizes = (int64_t[]){10, 1},
                         .counts = (int64_t[]){190, 10},
                         .capacity = 100,
                         .level_count = 1,
                         .levels = &(level){20, 1}};
    gcbp_result *result = solve(scheme_problem(&instance, "1"));
    assert_string_equal(gcbp_result_text(result, "aptas.supplementary_bins"), "1");
    assert_string_equal(gcbp_result_text(result, "aptas.dense_cost"), "20");
    gcbp_result_free(result);
}

static int cancel(void *user, const gcbp_progress *progress) {
    (void)user;
    (void)progress;
    return 1;
}

static void a_stopped_run_still_returns_a_packing_of_the_scheme(void **state) {
    (void)state;
    gcbp_problem *problem = crowded_problem("1/5");
    set(problem, "time_limit", "0");
    gcbp_result *result = solve(problem);
    assert_string_equal(gcbp_result_text(result, "stopped"), "time");
    gcbp_result_free(result);

    problem = crowded_problem("1/5");
    gcbp_set_progress(problem, cancel, NULL);
    result = solve(problem);
    assert_string_equal(gcbp_result_text(result, "stopped"), "interrupt");
    gcbp_result_free(result);

    sample sample;
    sample_build(&sample, (int64_t[]){6, 5, 4, 3, 2, 1}, 6, 21, (int64_t[]){7, 7, 7, 7, 7, 7}, 6);
    problem = scheme_problem(&sample.instance, "1/2");
    set(problem, "exhaustive", "true");
    set(problem, "time_limit", "0");
    result = solve(problem);
    assert_string_not_equal(gcbp_result_text(result, "aptas.guarantee"), "exhaustive");
    gcbp_result_free(result);
}

static void no_items_need_no_bins(void **state) {
    (void)state;
    for (int exhaustive = 0; exhaustive < 2; exhaustive++) {
        gcbp_problem *problem = gcbp_problem_new();
        set(problem, "method", "aptas");
        set(problem, "exhaustive", exhaustive ? "true" : "false");
        gcbp_result *result = solve(problem);
        assert_string_equal(gcbp_result_text(result, "bins"), "0");
        assert_guarantee(result, exhaustive ? "exhaustive" : "bound");
        gcbp_result_free(result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exhaustive_runs_find_the_optimum_of_up_to_8_items),
        cmocka_unit_test(an_exhaustive_run_can_choose_dense_bins),
        cmocka_unit_test(without_dense_bins_an_exhaustive_run_makes_one_guess),
        cmocka_unit_test(an_exhaustive_run_that_cannot_finish_is_refused),
        cmocka_unit_test(an_exhaustive_run_must_fit_in_the_time_limit),
        cmocka_unit_test(guided_runs_end_within_the_guarantee_of_a_true_bound),
        cmocka_unit_test(the_packing_is_the_schemes_own),
        cmocka_unit_test(crowded_bins_are_packed_in_stage_two),
        cmocka_unit_test(leftovers_get_bins_of_their_own),
        cmocka_unit_test(counts_near_a_trillion_work),
        cmocka_unit_test(a_tiny_milp_is_solved),
        cmocka_unit_test(a_fraction_of_a_cheap_bin_is_rounded_up),
        cmocka_unit_test(a_stopped_run_still_returns_a_packing_of_the_scheme),
        cmocka_unit_test(no_items_need_no_bins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
