/* Any bytes as a file of items. What is accepted must reach the library whole, and be written in every format. */
#include "fuzzing.h"
#include "read/input.h"
#include "write/answer.h"

#define MOST_ITEMS_TO_WRITE 200

/* The length picks the options, so that the seeds stay plain files. */
static options options_for(size_t length) {
    static const struct {
        option which;
        const char *value;
    } choices[] = {
        {OPTION_CAPACITY, NULL},         {OPTION_CAPACITY, "2,5 m"},     {OPTION_DECIMAL, "comma"},
        {OPTION_DECIMAL, "point"},       {OPTION_SIZE_COLUMN, "2"},      {OPTION_SIZE_COLUMN, "depth"},
        {OPTION_COUNT_COLUMN, "2"},      {OPTION_ID_COLUMN, "none"},     {OPTION_DELIMITER, "space"},
        {OPTION_INPUT_FORMAT, "bpplib"}, {OPTION_INPUT_FORMAT, "table"}, {OPTION_TOTAL_ROWS, "skip"},
        {OPTION_HASH_ROWS, "pack"},      {OPTION_SPACING, "1/8"},        {OPTION_CSV_STYLE, "semicolon"}};
    options given = {.values[OPTION_CAPACITY] = "6000"};
    size_t choice = length % (2 * LENGTH_OF(choices));
    if (choice < LENGTH_OF(choices))
        given.values[choices[choice].which] = choices[choice].value;
    return given;
}

static void solve_and_write(gcbp_problem *problem, const items *input, const options *given) {
    static const history past = {.length = 1};
    static output out;
    gcbp_result *result = NULL;
    require(gcbp_set(problem, "method", "greedy") == GCBP_OK && gcbp_set(problem, "threads", "1") == GCBP_OK &&
                gcbp_solve(problem, &result) == GCBP_OK,
            "accepted items can be packed");
    require(gcbp_result_number(result, "items") == input->item_count, "the library has every item that was read");
    answer solved = {.result = result, .problem = problem, .input = input, .given = given, .history = &past};
    require(answer_open(&solved) && output_open(&out, "/dev/null") && write_text(&solved, &out) &&
                write_json(&solved, &out) && write_csv(&solved, &out) && write_html(&solved, &out) &&
                output_commit(&out),
            "the answer can be written");
    answer_close(&solved);
    gcbp_result_free(result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    messages_set_loudness(SAY_NOTHING);
    options given = options_for(size);
    items input = {0};
    gcbp_problem *problem = gcbp_problem_new();
    if (source_copy((span){(const char *)data, size}, "input", &input.text) &&
        input_read(&input, &given, problem) && input.item_count <= MOST_ITEMS_TO_WRITE) {
        if (!items_have_labels(&input))
            items_forget_rows(&input);
        solve_and_write(problem, &input, &given);
    }
    items_free(&input);
    gcbp_problem_free(problem);
    return 0;
}
