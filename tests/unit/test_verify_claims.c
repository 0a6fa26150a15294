/* What the verifier makes of edited answers, and the bounds that it proves by itself for kinds. */
#include <stdio.h>
#include <string.h>

#include "support/jobs.h"
#include "support/testing.h"
#include "verify/covering_bound.h"

#define OK(call) assert_int_equal(call, GCBP_OK)

/* An edit to a true answer, and what the verifier must then say; NULL if the answer is still true. */
typedef struct edit {
    const char *before, *after, *cause;
} edit;

/* Answers are written with ` for ". */
static gcbp_result *verify_edited(gcbp_problem *problem, const char *answer, edit edit, const char *certificate) {
    char text[4096];
    const char *place = strstr(answer, edit.before);
    if (place == NULL)
        fail_msg("there is no %s", edit.before);
    (void)snprintf(text, sizeof text, "%.*s%s%s", (int)(place - answer), answer, edit.after,
                   place + strlen(edit.before));
    for (char *mark = strchr(text, '`'); mark != NULL; mark = strchr(mark, '`'))
        *mark = '"';
    gcbp_result *result = NULL;
    OK(gcbp_verify(problem, text, strlen(text), certificate, certificate == NULL ? 0 : strlen(certificate),
                   &result));
    return result;
}

static void expect_verdicts(gcbp_problem *problem, const char *answer, const edit *edits, size_t count) {
    for (const edit *edit = edits; edit < edits + count; edit++) {
        gcbp_result *result = verify_edited(problem, answer, *edit, NULL);
        const char *reason = gcbp_result_text(result, "reason");
        if (edit->cause == NULL ? reason != NULL : reason == NULL || strstr(reason, edit->cause) == NULL)
            fail_msg("with %s for %s, the reason is: %s", edit->after, edit->before,
                     reason == NULL ? "none" : reason);
        assert_string_equal(gcbp_result_text(result, "valid"), edit->cause == NULL ? "true" : "false");
        gcbp_result_free(result);
    }
}

/* A hundred items that share one bin at best, and each have their own here. */
static gcbp_problem *problem_of_small_items(void) {
    gcbp_problem *problem = gcbp_problem_new();
    OK(gcbp_set(problem, "capacity", "100"));
    OK(gcbp_add_size(problem, "1", 100));
    return problem;
}

#define SINGLES "`patterns`: [{`copies`: 100, `items`: [{`size`: 1, `count`: 1}]}]}"

static void bounds_must_agree_with_each_other(void **state) {
    (void)state;
    static const edit edits[] = {{"0.99", "0.99", NULL},
                                 {"0.99", "0.9900000000000001", NULL},
                                 {"0.99", "0", "\"gap\""},
                                 {"0.99", "0.98", "\"gap\""},
                                 {"0.99", "1", "\"gap\""},
                                 {"0.99", "`small`", "\"gap\""},
                                 {"`lower_bound`: 1,", "", "\"gap\""},
                                 {"`certified_bound`: 1", "`certified_bound`: 2", "\"certified_bound\""},
                                 {"`certified_bound`: 1", "`certified_bound`: -1", "\"certified_bound\""},
                                 {"`time`", "`proved`", "\"stopped\""},
                                 {"`time`", "`time`, `prefer`: `offcut`, `prefer_value`: 99", NULL},
                                 {"`time`", "`time`, `prefer`: `offcut`, `prefer_value`: 100", "which is 99"},
                                 {"`time`", "`time`, `prefer`: `balance`, `prefer_value`: 2", "which is 1"},
                                 {"`time`", "`time`, `prefer`: `patterns`, `prefer_value`: 2", "which is 1"}};
    gcbp_problem *problem = problem_of_small_items();
    expect_verdicts(problem, "{`lower_bound`: 1, `certified_bound`: 1, `gap`: 0.99, `stopped`: `time`, " SINGLES,
                    edits, sizeof edits / sizeof *edits);
    gcbp_problem_free(problem);
}

static void the_guarantee_of_the_scheme_must_hold(void **state) {
    (void)state;
    static const edit edits[] = {{"`unproven`", "`unproven`", NULL},
                                 {"`unproven`", "`bound`", "\"guarantee\""},
                                 {"`unproven`", "`exhaustive`", "\"guarantee\""},
                                 {"`unproven`", "`sure`", "\"guarantee\""},
                                 {"`unproven`}, `lower_bound`: 1", "`bound`}, `lower_bound`: 25", "\"guarantee\""},
                                 {"`unproven`}, `lower_bound`: 1", "`bound`}, `lower_bound`: 26", NULL},
                                 {"3.625", "1.1", "\"ratio\""},
                                 {"`additive`: 6", "`additive`: 0", "\"additive\""},
                                 {"0.25", "0.3", "\"epsilon\""}};
    gcbp_problem *problem = problem_of_small_items();
    expect_verdicts(problem,
                    "{`aptas`: {`epsilon`: 0.25, `ratio`: 3.625, `additive`: 6, `guarantee`: `unproven`}, "
                    "`lower_bound`: 1, " SINGLES,
                    edits, sizeof edits / sizeof *edits);
    gcbp_problem_free(problem);
}

static void no_key_may_repeat_in_any_spelling(void **state) {
    (void)state;
    static const edit edits[] = {{"`cost`", "`c\\u006fst`", NULL},
                                 {"`cost`", "`note`: `it's 1:2 \\u0000`, `cost`", NULL},
                                 {"]}]}", "]}], `pat\\u0074erns`: []}", "a key twice"},
                                 {"`cost`", "`pat\\u0074erns`: [], `cost`", "a key twice"},
                                 {"`cost`", "`c\\u006fst`: 1, `cost`", "a key twice"},
                                 {"`copies`", "`copies`: 1, `copies`", "a key twice"},
                                 {"`size`", "`\\u0073ize`: 5, `size`", "a key twice"},
                                 {"`cost`", "`unp\\u0061cked`: [{}], `cost`", "no list of \"unpacked\""},
                                 {"`copies`", "`copies\\u0000`", "NUL"},
                                 {"`cost`", "'cost'", "not JSON"}};
    gcbp_problem *problem = problem_of_small_items();
    expect_verdicts(problem, "{`cost`: 100, " SINGLES, edits, sizeof edits / sizeof *edits);
    gcbp_problem_free(problem);
}

/* Rows a and b are oak, and c and d ash. There is one long bar for oak, and one short bar for either. */
static gcbp_problem *problem_with_short_stock(void) {
    static const char *const options[][5][2] = {
        {{"id", "long"}, {"cost", "12"}, {"stock", "1"}, {"group", "oak"}, {"trim", "1"}},
        {{"id", "short"}, {"cost", "3,4"}, {"stock", "1"}, {"max_items", "2"}, {"trim", "0"}}};
    gcbp_problem *problem = gcbp_problem_new();
    OK(gcbp_add_resource(problem, "kg", "6"));
    for (size_t kind = 0; kind < 2; kind++) {
        OK(gcbp_add_kind(problem, kind == 0 ? "11" : "8"));
        for (size_t option = 0; option < 5; option++)
            OK(gcbp_set_kind(problem, kind, options[kind][option][0], options[kind][option][1]));
    }
    OK(gcbp_add_group(problem, "ash", &(int32_t){0}));
    OK(gcbp_add_sizes(problem, 4, (int64_t[]){5, 5, 7, 1}, 1, (int64_t[]){2, 1, 1, 1}));
    OK(gcbp_set_groups(problem, 0, 4, (int32_t[]){0, 0, 1, 1}));
    OK(gcbp_set_uses(problem, 0, 0, 4, (int64_t[]){3, 4, 1, 0}, 1));
    for (size_t row = 0; row < 4; row++)
        OK(gcbp_set_id(problem, row, (char[]){(char)('a' + row), '\0'}));
    return problem;
}

#define TWO_A "{`size`: 5, `count`: 2, `uses`: {`kg`: 3}, `id`: `a`}"
#define ONE_A "`size`: 5, `count`: 1, `uses`: {`kg`: 3}, `id`: `a`}"
#define ONE_B "`size`: 5, `count`: 1, `uses`: {`kg`: 4}, `id`: `b`}"
#define ONE_C "`size`: 7, `count`: 1, `uses`: {`kg`: 1}, `id`: `c`}"
#define ONE_D "`size`: 1, `count`: 1, `uses`: {`kg`: 0}, `id`: `d`}"
#define LONG_BAR "{`kind`: 0, `group`: `oak`, `copies`: 1, `load`: 11, `uses`: {`kg`: 6}, `items`: [" TWO_A "]}"
#define SHORT_BAR "{`kind`: 1, `group`: `ash`, `copies`: 1, `items`: [{" ONE_C ", {" ONE_D "]}"
#define SHORT_PLAN "`patterns`: [" LONG_BAR ", " SHORT_BAR "], `unpacked`: [{`group`: `oak`, " ONE_B "]}"

static void a_packing_must_keep_to_kinds_groups_and_resources(void **state) {
    (void)state;
    static const edit edits[] = {
        {"{", "{", NULL},
        {"`kind`: 0", "`kind`: 2", "a \"kind\" from 0 to 1"},
        {"`kind`: 0,", "", "a \"kind\" from 0 to 1"},
        {"`kind`: 0", "`kind`: 1", "load of 10, over the capacity of 8"},
        {"`kind`: 1", "`kind`: 0", "serves only 'oak'"},
        {"`load`: 11", "`load`: 10", "its load, which is 11"},
        {"`load`: 11", "`offcut`: 1", "its offcut, which is 0"},
        {"`group`: `ash`, ", "", "needs the name of its \"group\""},
        {"`ash`", "`elm`", "'elm', which is not in the input"},
        {"`ash`", "`oak`", "no item of the input has in its group"},
        {"{" ONE_D, "{`group`: `oak`, " ONE_D, "another group"},
        {"{`kg`: 6}", "{`kg`: 5}", "misstates its \"uses\""},
        {"{`kg`: 3}", "{`kg`: 2}", "with those uses"},
        {"{`kg`: 3}", "{`kg`: 3, `cpu`: 0}", "\"uses\" are not"},
        {TWO_A, "{" ONE_A ", {" ONE_B, "uses 7 of 'kg', over the limit of 6"},
        {ONE_C ", {", ONE_C "]}, {`kind`: 1, `group`: `ash`, `copies`: 1, `items`: [{", "than the stock of 1"},
        {"{`group`: `oak`, " ONE_B, "", "only 0 of the 1 items of size 5 in the group 'oak' (kg 4)"},
        {"`group`: `oak`, " ONE_B, "`group`: `oak`, " ONE_A, "more items of size 5"},
        {"`id`: `b`", "`id`: `a`", "'a' of size 5 in the group 'oak' (kg 4), which is not"},
        {", `id`: `b`", "", "unpacked entry 1 has items without ids"},
        {", {" ONE_D "]}], `unpacked`: [", "]}], `unpacked`: [{`group`: `ash`, " ONE_D ", ", "fits in pattern 2"},
        {", " SHORT_BAR "], `unpacked`: [",
         "], `unpacked`: [{`group`: `ash`, " ONE_C ", {`group`: `ash`, " ONE_D ", ",
         "an unused bin of the kind 'short'"}};
    gcbp_problem *problem = problem_with_short_stock();
    expect_verdicts(problem, "{" SHORT_PLAN, edits, sizeof edits / sizeof *edits);
    gcbp_problem_free(problem);
}

#define SHORT_ANSWER                                                                                               \
    "{`status`: `short`, `unpacked_bound`: 5, `unpacked_size`: 5, `unpacked_items`: 1, `items`: 4, `kinds`: ["     \
    "{`id`: `long`, `group`: `oak`, `capacity`: 11, `trim`: 1, `stock`: 1, `used`: 1, `cost`: 12, `limits`: "      \
    "{`kg`: 6}}, {`max_items`: 2}], " SHORT_PLAN

static void the_figures_of_a_short_answer_must_be_true(void **state) {
    (void)state;
    static const edit edits[] = {{"{", "{", NULL},
                                 {"`short`, `unpacked_bound`: 5", "`unknown`, `unpacked_bound`: 0", NULL},
                                 {"`short`", "`unknown`", "\"status\""},
                                 {"`short`", "`feasible`", "\"status\""},
                                 {"`unpacked_bound`: 5", "`unpacked_bound`: 0", "\"status\""},
                                 {"`unpacked_bound`: 5", "`unpacked_bound`: 6", "\"unpacked_bound\" is above"},
                                 {"`unpacked_size`: 5", "`unpacked_size`: 4", "\"unpacked_size\", which is 5"},
                                 {"`unpacked_items`: 1", "`unpacked_items`: 0", "\"unpacked_items\", which is 1"},
                                 {"`items`: 4", "`items`: 5", "\"items\", which is 4"},
                                 {"`long`", "`short`", "\"id\" of the kind"},
                                 {"`oak`", "null", "\"group\" of the kind"},
                                 {"`capacity`: 11", "`capacity`: 10", "\"capacity\" of the kind"},
                                 {"`trim`: 1", "`trim`: 0", "\"trim\" of the kind"},
                                 {"`stock`: 1", "`stock`: null", "\"stock\" of the kind"},
                                 {"`used`: 1", "`used`: 0", "\"used\" of the kind"},
                                 {"`cost`: 12", "`cost`: 11", "\"cost\" of the kind"},
                                 {"{`kg`: 6}", "{`kg`: 7}", "\"limits\" of the kind"},
                                 {"`max_items`: 2", "`max_items`: 3", "\"max_items\" of the kind"},
                                 {", {`max_items`: 2}", "", "lists 1 \"kinds\""},
                                 {"{`max_items`: 2}", "{}, {}", "lists 3 \"kinds\""}};
    gcbp_problem *problem = problem_with_short_stock();
    expect_verdicts(problem, SHORT_ANSWER, edits, sizeof edits / sizeof *edits);
    gcbp_problem_free(problem);
}

#define CERTIFICATE(bound, argument)                                                                               \
    "{\"format\": \"gcbp-certificate\", \"version\": 1, \"bound\": " bound ", \"argument\": \"" argument "\"}"

/* Of 23, the bars hold 10 + 8, and they cost at least 12 + 3. */
static void a_short_answer_gets_its_bounds(void **state) {
    (void)state;
    static const char *const cases[][2] = {{CERTIFICATE("15", "covering"), "true"},
                                           {CERTIFICATE("16", "covering"), "false"},
                                           {CERTIFICATE("15", "counting"), "false"}};
    gcbp_problem *problem = problem_with_short_stock();
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        gcbp_result *result = verify_edited(problem, SHORT_ANSWER, (edit){"{", "{", NULL}, cases[index][0]);
        assert_string_equal(gcbp_result_text(result, "valid"), cases[index][1]);
        assert_string_equal(gcbp_result_text(result, "cost"), "16");
        assert_string_equal(gcbp_result_text(result, "certified_bound"), "15");
        assert_string_equal(gcbp_result_text(result, "certified_unpacked_bound"), "5");
        gcbp_result_free(result);
    }
    gcbp_problem_free(problem);
}

static void covering_never_passes_the_optimum(void **state) {
    (void)state;
    int tight = 0, proven_short = 0;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 7, 2);
        gcbp_kind kinds[JOB_KIND_LIMIT] = {0};
        for (size_t index = 0; index < sample.instance.kind_count; index++)
            kinds[index].capacity = sample.kinds[index].capacity - sample.spacing;
        job_optimum optimum = job_brute_force(&sample.instance);
        covering_bounds bounds;
        assert_true(verify_covering_bounds(&sample.instance, &(terms){.kinds = kinds}, optimum.shortfall, &bounds));
        assert_true(bounds.cost <= optimum.cost && bounds.unpacked_size <= optimum.shortfall.size);
        tight += bounds.cost > 0 && bounds.cost == optimum.cost;
        proven_short += bounds.unpacked_size > 0;
    }
    assert_true(tight > 400 && proven_short > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bounds_must_agree_with_each_other),
                                       cmocka_unit_test(the_guarantee_of_the_scheme_must_hold),
                                       cmocka_unit_test(no_key_may_repeat_in_any_spelling),
                                       cmocka_unit_test(a_packing_must_keep_to_kinds_groups_and_resources),
                                       cmocka_unit_test(the_figures_of_a_short_answer_must_be_true),
                                       cmocka_unit_test(a_short_answer_gets_its_bounds),
                                       cmocka_unit_test(covering_never_passes_the_optimum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
