/* Any bytes as an answer and, after a form feed, a certificate, for each of the two problems below. Their least
 * cost is known, so nothing may pass that costs less, and no bound above it may be certified. */
#include <string.h>

#include "fuzzing.h"
#include "gcbp.h"

#define ROWS 5
#define OPTIMUM 50       /* three bins for the sixes and two for the fives, at 10 each */
#define LEAST_UNPACKED 6 /* with two bins for the sixes */

static void add_rows(gcbp_problem *problem) {
    require(gcbp_add_sizes(problem, ROWS, (int64_t[]){6, 5, 5, 6, 0}, 1, (int64_t[]){1, 2, 1, 2, 1}) == GCBP_OK,
            "the rows are taken");
    for (size_t row = 0; row < ROWS; row++)
        require(gcbp_set_id(problem, row, (char[]){(char)('a' + row), '\0'}) == GCBP_OK, "the ids are taken");
}

/* Counting proves less than the optimum here, so that a certificate has something to add. */
static gcbp_problem *plain_problem(void) {
    gcbp_problem *problem = gcbp_problem_new();
    require(gcbp_set(problem, "capacity", "10") == GCBP_OK &&
                gcbp_set(problem, "cost", "2:10,3:12,5:19") == GCBP_OK,
            "the options are taken");
    add_rows(problem);
    return problem;
}

/* The sixes are oak, and have two bars. The others are ash, and each five needs a bar of its own for its weight. */
static gcbp_problem *short_problem(void) {
    gcbp_problem *problem = gcbp_problem_new();
    require(gcbp_set(problem, "cost", "10") == GCBP_OK && gcbp_add_resource(problem, "kg", "3") == GCBP_OK &&
                gcbp_add_kind(problem, "10") == GCBP_OK && gcbp_add_kind(problem, "10") == GCBP_OK &&
                gcbp_set_kind(problem, 0, "group", "oak") == GCBP_OK &&
                gcbp_set_kind(problem, 0, "stock", "2") == GCBP_OK &&
                gcbp_set_kind(problem, 1, "group", "ash") == GCBP_OK,
            "the kinds are taken");
    add_rows(problem);
    require(gcbp_set_groups(problem, 0, ROWS, (int32_t[]){0, 1, 1, 0, 1}) == GCBP_OK &&
                gcbp_set_uses(problem, 0, 0, ROWS, (int64_t[]){0, 2, 2, 0, 1}, 1) == GCBP_OK,
            "the groups and uses are taken");
    return problem;
}

static void try_answer(gcbp_problem *problem, double least_unpacked, const char *text, size_t size) {
    const char *feed = memchr(text, '\f', size);
    size_t length = feed == NULL ? size : (size_t)(feed - text);
    gcbp_result *result;
    require(gcbp_verify(problem, text, length, feed == NULL ? NULL : feed + 1, feed == NULL ? 0 : size - length - 1,
                        &result) == GCBP_OK,
            "every answer gets a verdict");
    require(gcbp_result_number(result, "certified_bound") <= OPTIMUM, "the certified bound is true");
    require(gcbp_result_text(result, "certified_unpacked_bound") == NULL ||
                gcbp_result_number(result, "certified_unpacked_bound") <= least_unpacked,
            "the bound on what is left out is true");
    if (strcmp(gcbp_result_text(result, "valid"), "true") == 0) {
        bool is_short = gcbp_result_text(result, "unpacked_size") != NULL;
        require(gcbp_result_number(result, "cost") >= OPTIMUM, "an accepted packing is possible");
        require((is_short ? gcbp_result_number(result, "unpacked_size") : 0) == least_unpacked,
                "it leaves out just what cannot fit");
    }
    gcbp_result_free(result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static gcbp_problem *plain, *with_kinds;
    if (plain == NULL) {
        plain = plain_problem();
        with_kinds = short_problem();
    }
    try_answer(plain, 0, (const char *)data, size);
    try_answer(with_kinds, LEAST_UNPACKED, (const char *)data, size);
    return 0;
}
