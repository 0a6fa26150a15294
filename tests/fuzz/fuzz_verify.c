/* Any bytes as an answer and, after a form feed, a certificate, for the items below. Their least cost is known, so
 * nothing may pass that costs less, and no bound above it may be certified. */
#include "commands/ids.h"
#include "fuzzing.h"

/* Counting proves less than the optimum here, so that a certificate has something to add. */
static const char table_text[] = "id,size,count\na,6,1\nb,5,2\nc,5,1\nd,6,2\ne,0,1\n";
#define COST "2:10,3:12,5:19"
#define OPTIMUM 50 /* three bins for the sixes and two for the fives, at 10 each */

static gcbp_problem *read_problem(items *input) {
    static const options given = {.values[OPTION_CAPACITY] = "10"};
    gcbp_problem *problem = gcbp_problem_new();
    require(gcbp_set(problem, "cost", COST) == GCBP_OK && gcbp_set(problem, "threads", "1") == GCBP_OK &&
                source_copy(span_of(table_text), "items", &input->text) && items_read(input, &given, problem),
            "the items can be read");
    return problem;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static items input;
    static gcbp_problem *problem;
    if (problem == NULL)
        problem = read_problem(&input);
    const char *text = (const char *)data, *feed = memchr(text, '\f', size);
    size_t length = feed == NULL ? size : (size_t)(feed - text);
    gcbp_result *result;
    require(gcbp_verify(problem, text, length, feed == NULL ? NULL : feed + 1, feed == NULL ? 0 : size - length - 1,
                        &result) == GCBP_OK,
            "every answer gets a verdict");
    require(gcbp_result_number(result, "certified_bound") <= OPTIMUM, "the certified bound is true");
    if (strcmp(gcbp_result_text(result, "valid"), "true") == 0) {
        id_verdict ids;
        require(gcbp_result_number(result, "cost") >= OPTIMUM, "an accepted packing is possible");
        require(ids_check((span){text, length}, &input, problem, &ids), "the ids get a verdict");
    }
    gcbp_result_free(result);
    return 0;
}
