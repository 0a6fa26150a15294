#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "support/samples.h"
#include "support/testing.h"
#include "verify/counting_bound.h"

static int write_pattern(void *user, const gcbp_pattern *pattern) {
    text *answer = user;
    text_append(answer, pattern->first_bin == 0 ? "{\"copies\": " : ", {\"copies\": ");
    text_append_number(answer, pattern->copies, 1);
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        text_append(answer, entry == 0 ? ", \"items\": [{\"size\": " : ", {\"size\": ");
        text_append_number(answer, pattern->sizes[entry], 1);
        text_append(answer, ", \"count\": ");
        text_append_number(answer, pattern->counts[entry], 1);
        text_append(answer, "}");
    }
    text_append(answer, "]}");
    return 0;
}

typedef struct solved {
    gcbp_problem *problem;
    gcbp_result *result;
    char *answer;
    const char *certificate;
} solved;

static solved solve(gcbp_problem *problem) {
    solved solved = {.problem = problem};
    assert_int_equal(gcbp_set(problem, "certificate", "true"), GCBP_OK);
    assert_int_equal(gcbp_solve(problem, &solved.result), GCBP_OK);
    text answer = {0};
    text_append(&answer, "{\"cost\": ");
    text_append(&answer, gcbp_result_text(solved.result, "cost"));
    text_append(&answer, ", \"patterns\": [");
    assert_int_equal(gcbp_result_patterns(solved.result, write_pattern, &answer), GCBP_OK);
    text_append(&answer, "]}");
    solved.answer = text_finish(&answer);
    solved.certificate = gcbp_result_text(solved.result, "certificate");
    return solved;
}

static void solved_free(solved *solved) {
    free(solved->answer);
    gcbp_result_free(solved->result);
    gcbp_problem_free(solved->problem);
}

static gcbp_result *verify(gcbp_problem *problem, const char *answer, const char *certificate) {
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_verify(problem, answer, strlen(answer), certificate,
                                 certificate == NULL ? 0 : strlen(certificate), &result),
                     GCBP_OK);
    return result;
}

static void expect_bound(gcbp_problem *problem, const char *answer, const char *certificate, const char *bound) {
    gcbp_result *result = verify(problem, answer, certificate);
    if (gcbp_result_text(result, "reason") != NULL)
        fail_msg("%s in %s", gcbp_result_text(result, "reason"), certificate);
    assert_string_equal(gcbp_result_text(result, "valid"), "true");
    assert_string_equal(gcbp_result_text(result, "certified_bound"), bound);
    gcbp_result_free(result);
}

static void expect_rejection(gcbp_problem *problem, const char *answer, const char *certificate,
                             const char *cause) {
    gcbp_result *result = verify(problem, answer, certificate);
    assert_string_equal(gcbp_result_text(result, "valid"), "false");
    if (strstr(gcbp_result_text(result, "reason"), cause) == NULL)
        fail_msg("'%s' does not say '%s'", gcbp_result_text(result, "reason"), cause);
    gcbp_result_free(result);
}

static gcbp_problem *problem_with(const char *capacity, const char *cost, const int64_t *sizes,
                                  const int64_t *counts, size_t rows) {
    gcbp_problem *problem = gcbp_problem_new();
    assert_int_equal(gcbp_set(problem, "capacity", capacity), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "cost", cost), GCBP_OK);
    assert_int_equal(gcbp_add_sizes(problem, rows, sizes, 1, counts), GCBP_OK);
    return problem;
}

static void counting_never_passes_the_optimum(void **state) {
    (void)state;
    int tight = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 9);
        wide bound = verify_counting_bound(&sample.instance), optimum = brute_force(&sample.instance);
        assert_true(bound <= optimum);
        tight += bound == optimum;
    }
    assert_true(tight > 1000);
}

static void accepts_every_certificate_that_is_written(void **state) {
    (void)state;
    int complete = 0, trees = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        sample sample;
        sample_draw(&sample, seed, 20);
        solved solved = solve(problem_of(&sample.instance));
        const char *bound = gcbp_result_text(solved.result, "certified_bound");
        expect_bound(solved.problem, solved.answer, solved.certificate, bound);
        complete += strcmp(bound, gcbp_result_text(solved.result, "cost")) == 0;
        trees += strstr(solved.certificate, "\"split ") != NULL;
        solved_free(&solved);
    }
    assert_true(complete == 600 && trees > 30);
}

static void certifies_counts_near_a_trillion(void **state) {
    (void)state;
    static const char *const costs[] = {"1", "10,14,17,19,20,22,25,29", "2:10,5:14,inf:30"};
    for (uint64_t seed = 0; seed < 12; seed++) {
        uint64_t random = random_mix(seed);
        int64_t sizes[7], counts[7];
        for (size_t row = 0; row < 7; row++) {
            sizes[row] = random_between(&random, 300, 3000);
            counts[row] = random_between(&random, 900000000000, 1100000000000);
        }
        solved solved = solve(problem_with("6000", costs[seed % 3], sizes, counts, 7));
        expect_bound(solved.problem, solved.answer, solved.certificate, gcbp_result_text(solved.result, "cost"));
        solved_free(&solved);
    }
}

#define ANSWER(head, copies, items) "{" head "\"patterns\": [{\"copies\": " copies ", \"items\": [" items "]}]}"
#define SIX_AND_FOUR "{\"size\": 6, \"count\": 1}, {\"size\": 4, \"count\": 1}"

static void names_what_is_wrong_with_an_answer(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "not JSON"},
        {"{\n\"patterns\": [}", "line 2"},
        {"{\"patterns\": [], \"patterns\": []}", "two lists"},
        {"{\"patterns\": [\n\n{\"copies\" 1}]}", "line 3"},
        {"{\"patterns\": [{\"copies\": 2, \"items\": [" SIX_AND_FOUR "]} {}]}", "a comma"},
        {"{\"patterns\": [{\"copies\": 2, \"items\": [" SIX_AND_FOUR "]},]}", "not JSON"},
        {"{} {}", "not JSON"},
        {"[]", "not a JSON object"},
        {"{}", "no list of \"patterns\""},
        {ANSWER("", "1", SIX_AND_FOUR), "only 1 of the 2 items of size 6"},
        {ANSWER("", "3", SIX_AND_FOUR), "more items of size 6"},
        {ANSWER("", "18446744073709551618", SIX_AND_FOUR), "\"copies\""},
        {ANSWER("", "-2", SIX_AND_FOUR), "\"copies\""},
        {ANSWER("", "2", "{\"size\": 6, \"count\": 0.5}"), "\"count\""},
        {ANSWER("", "2", "{\"size\": 6.0000000000000000000001, \"count\": 1}"), "a size that no item"},
        {ANSWER("", "2", "{\"size\": 5, \"count\": 1}"), "a size that no item"},
        {ANSWER("", "1", "{\"size\": 6, \"count\": 2}"), "load of 12, over the capacity of 11"},
        {ANSWER("", "2, \"load\": 9", SIX_AND_FOUR), "misstates its load"},
        {ANSWER("", "2, \"cost\": 10", SIX_AND_FOUR), "misstates its cost"},
        {ANSWER("\"cost\": 27, ", "2", SIX_AND_FOUR), "\"cost\", which is 28"},
        {ANSWER("\"cost\": null, ", "2", SIX_AND_FOUR), "\"cost\", which is 28"},
        {ANSWER("\"bins\": 1, ", "2", SIX_AND_FOUR), "\"bins\", which is 2"},
        {ANSWER("\"lower_bound\": 29, ", "2", SIX_AND_FOUR), "\"lower_bound\""},
        {ANSWER("\"lower_bound\": 20, \"status\": \"optimal\", ", "2", SIX_AND_FOUR), "\"status\""}};
    gcbp_problem *problem = problem_with("11", "10,14", (int64_t[]){6, 4}, (int64_t[]){2, 2}, 2);
    expect_bound(problem, "\xEF\xBB\xBF" ANSWER("\"cost\": 2.8e1, ", "2.0", SIX_AND_FOUR) "\r\n", NULL, "28");
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
        expect_rejection(problem, cases[index][0], NULL, cases[index][1]);
    assert_int_equal(gcbp_set(problem, "max_items", "1"), GCBP_OK);
    expect_rejection(problem, ANSWER("", "2", SIX_AND_FOUR), NULL, "2 items, over the limit of 1");
    gcbp_problem_free(problem);
}

static void reads_a_cost_beyond_64_bits(void **state) {
    (void)state;
    solved solved = solve(problem_with("1", "1e17", (int64_t[]){1}, (int64_t[]){1000003}, 1));
    expect_bound(solved.problem, solved.answer, solved.certificate, "100000300000000000000000");
    solved_free(&solved);
}

/* The worked example of docs/certificates.md. Every later release must accept it as it stands. */
#define STORED_ANSWER                                                                                              \
    "{\"status\": \"optimal\", \"cost\": 35, \"lower_bound\": 35, \"patterns\": ["                                 \
    "{\"copies\": 1, \"items\": [{\"size\": 8, \"count\": 1}]},"                                                   \
    "{\"copies\": 1, \"items\": [{\"size\": 3, \"count\": 3}]},"                                                   \
    "{\"copies\": 1, \"items\": [{\"size\": 3, \"count\": 1}]}]}"
#define HEAD(version, bound)                                                                                       \
    "{\"format\": \"gcbp-certificate\", \"version\": " version ", \"bound\": \"" bound "\", "
#define TREE(bound, nodes) HEAD("1", bound) "\"argument\": \"tree\", \"nodes\": [" nodes "]}"
#define SPLIT "{\"items\": 1, \"bins\": 2}"
#define FEW_BINS "{\"scale\": [1, 1], \"size_prices\": [45, 15], \"count_prices\": [[1, -35]]}"
#define MANY_BINS "{\"scale\": [2, 1], \"size_prices\": [5, 5], \"count_prices\": [[1, 15]]}"

#define SEARCH(bound, nodes) HEAD("2", bound) "\"argument\": \"search\", \"nodes\": [" nodes "]}"
#define CLAIM "\"claim cost all 35\""
#define FEW_BINS_STEPS "\"split bins 0 3 0 2\", \"leaf 1 1 45 15 -35 bins 0 3 0\""
#define MANY_BINS_STEP "\"leaf 2 1 5 5 15 bins 0 3 0\""

static gcbp_problem *stored_problem(void) {
    return problem_with("10", "10,14,15", (int64_t[]){8, 3}, (int64_t[]){1, 4}, 2);
}

static void opens_version_1(void **state) {
    (void)state;
    gcbp_problem *problem = stored_problem();
    expect_bound(problem, STORED_ANSWER, TREE("35", SPLIT "," FEW_BINS "," MANY_BINS), "35");
    expect_bound(problem, STORED_ANSWER, HEAD("1", "28") "\"argument\": \"counting\"}", "28");
    expect_bound(problem, STORED_ANSWER, HEAD("1", "0") "\"argument\": \"classification\"}", "28");
    expect_bound(problem, STORED_ANSWER, NULL, "28");
    gcbp_problem_free(problem);
}

static void opens_version_2(void **state) {
    (void)state;
    gcbp_problem *problem = stored_problem();
    expect_bound(problem, STORED_ANSWER, SEARCH("35", CLAIM "," FEW_BINS_STEPS ",\n" MANY_BINS_STEP), "35");
    expect_bound(problem, STORED_ANSWER, SEARCH("0", ""), "28");
    gcbp_problem_free(problem);
}

/* Each split's first child goes on, and its second has more bins than there are items. */
static void takes_a_tree_of_any_depth(void **state) {
    (void)state;
    text certificate = {0};
    text_append(&certificate, HEAD("2", "35") "\"argument\": \"search\", \"nodes\": [" CLAIM);
    for (int depth = 0; depth < 200000; depth++)
        text_append(&certificate, ",\"split bins 0 3 0 9\"");
    text_append(&certificate, "," FEW_BINS_STEPS "," MANY_BINS_STEP ",\"leaf\"]}");
    gcbp_problem *problem = stored_problem();
    expect_rejection(problem, STORED_ANSWER, certificate.characters, "node 200006");
    gcbp_problem_free(problem);
    free(text_finish(&certificate));
}

static void names_what_is_wrong_with_a_certificate(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{}", "\"format\""},
        {HEAD("3", "35") "\"argument\": \"counting\"}", "version 3"},
        {HEAD("1", "0") "\"argument\": \"search\"}", "\"argument\""},
        {SEARCH("1", ""), "does not prove"},
        {SEARCH("36", CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP), "does not prove"},
        {SEARCH("35", CLAIM), "node 2"},
        {SEARCH("35", CLAIM "," FEW_BINS_STEPS), "node 4"},
        {SEARCH("35", CLAIM "," FEW_BINS_STEPS MANY_BINS_STEP), "node 4"},
        {SEARCH("35", CLAIM "," FEW_BINS_STEPS ",\"leaf\""), "node 4"},
        {SEARCH("35", CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP ","), "node 5"},
        {SEARCH("35", CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP "," MANY_BINS_STEP), "node 5"},
        {SEARCH("70", CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP "," CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP),
         "node 5"},
        {SEARCH("70", CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP ", \"claim cost 0 35\"," FEW_BINS_STEPS
                            "," MANY_BINS_STEP),
         "node 5"},
        {SEARCH("35", "\"claim cost 1 35\", \"leaf\""), "node 1"},
        {SEARCH("35", "\"claim size all 35\", \"leaf\""), "node 1"},
        {SEARCH("35", CLAIM ", \"leaf 1 1 576460752303423488 576460752303423488\""), "node 2"},
        {SEARCH("35", CLAIM ", \"leaf 1 0 1 1\""), "node 2"},
        {SEARCH("35", CLAIM ", \"split subset 0 3 1 2 1 0\""), "node 2"},
        {SEARCH("35", CLAIM ", \"fix 1 2 0 1\""), "node 2"},
        {SEARCH("35", CLAIM ", \"split bins 0 3 0 0\", \"list 0 1 1 0 0\", \"leaf\", \"leaf 1 1 99 99\""),
         "node 5"},
        {HEAD("2", "0") "\"unpacked_bound\": 1, \"argument\": \"search\"}", "does not prove"},
        {HEAD("1", "29") "\"argument\": \"counting\"}", "does not prove"},
        {HEAD("1", "1") "\"argument\": \"classification\"}", "does not prove"},
        {HEAD("1", "1") "\"argument\": \"trust\"}", "\"argument\""},
        {TREE("-1", "{}"), "\"bound\""},
        {TREE("35", ""), "not complete"},
        {TREE("35", SPLIT "," FEW_BINS), "not complete"},
        {TREE("35", SPLIT "," FEW_BINS "," MANY_BINS "," MANY_BINS), "after its tree's end"},
        {TREE("35", SPLIT "," MANY_BINS "," FEW_BINS), "node 2"},
        {TREE("35", SPLIT "," FEW_BINS ",{}"), "node 3"},
        {TREE("35", "{\"items\": 4, \"bins\": 2}"), "no split"},
        {TREE("36", SPLIT "," FEW_BINS "," MANY_BINS), "node 2"},
        {TREE("35", "{\"scale\": [1, 1], \"size_prices\": [1e30, 5], \"count_prices\": []}"), "node 1"}};
    gcbp_problem *problem = stored_problem();
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++)
        expect_rejection(problem, STORED_ANSWER, cases[index][0], cases[index][1]);
    gcbp_problem_free(problem);
}

static void leaves_out_a_certificate_that_it_has_no_time_for(void **state) {
    (void)state;
    gcbp_problem *problem = stored_problem();
    assert_int_equal(gcbp_set(problem, "time_limit", "0"), GCBP_OK);
    expect_bound(problem, STORED_ANSWER, TREE("35", SPLIT "," FEW_BINS "," MANY_BINS), "28");
    expect_bound(problem, STORED_ANSWER, SEARCH("35", CLAIM "," FEW_BINS_STEPS "," MANY_BINS_STEP), "28");
    gcbp_problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(counting_never_passes_the_optimum),
                                       cmocka_unit_test(accepts_every_certificate_that_is_written),

                                       cmocka_unit_test(names_what_is_wrong_with_an_answer),
                                       cmocka_unit_test(reads_a_cost_beyond_64_bits),
                                       cmocka_unit_test(opens_version_1),
                                       cmocka_unit_test(opens_version_2),
                                       cmocka_unit_test(takes_a_tree_of_any_depth),
                                       cmocka_unit_test(certifies_counts_near_a_trillion),
                                       cmocka_unit_test(names_what_is_wrong_with_a_certificate),
                                       cmocka_unit_test(leaves_out_a_certificate_that_it_has_no_time_for)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
