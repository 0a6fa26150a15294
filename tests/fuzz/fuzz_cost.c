/* Any bytes as a cost: as the value of --cost, and as a cost file. A cost that is accepted never decreases. */
#include "fuzzing.h"
#include "read/cost_file.h"
#include "read/formats/load.h"

static void require_rising_tiers(const char *tiers) {
    double last_most = 0, last_cost = 0;
    for (char *next = (char *)tiers; *next != '\0'; next += *next == ',') {
        double most = strtod(next, &next), cost = strtod(next + 1, &next);
        if (*next == '/')
            cost /= strtod(next + 1, &next);
        require(most > last_most && cost >= last_cost * (1 - 1e-14), "the tiers rise");
        last_most = most;
        last_cost = cost;
    }
    require(last_most >= 1, "a bin may hold an item");
}

/* A formula is only evaluated now, so it may still be refused. */
static void use_cost(gcbp_problem *problem) {
    gcbp_result *result;
    require(gcbp_set(problem, "method", "greedy") == GCBP_OK && gcbp_set(problem, "threads", "1") == GCBP_OK &&
                gcbp_add_size(problem, "0.05", 24) == GCBP_OK && gcbp_add_size(problem, "0.6", 3) == GCBP_OK,
            "the problem can be set up");
    gcbp_error error = gcbp_solve(problem, &result);
    require(error == GCBP_OK || error == GCBP_ERROR_INPUT, "a cost is either used or refused as bad input");
    if (error == GCBP_OK)
        require_rising_tiers(gcbp_result_text(result, "cost_tiers"));
    gcbp_result_free(result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    messages_set_loudness(SAY_NOTHING);
    messages_reset();
    char *text = strndup((const char *)data, size);
    gcbp_problem *problem = gcbp_problem_new();
    if (gcbp_set(problem, "cost", text) == GCBP_OK)
        use_cost(problem);
    gcbp_problem_free(problem);
    free(text);

    source file;
    problem = gcbp_problem_new();
    if (table_copy((span){(const char *)data, size}, "costs", (sheet_choice){0}, &file) &&
        cost_file_read(&file, NULL, problem))
        use_cost(problem);
    source_free(&file);
    gcbp_problem_free(problem);
    return 0;
}
