/* What the fuzzers of the readers share. What is accepted must reach the library whole, and be written in every
 * format. */
#ifndef GCBP_TESTS_FUZZ_JOBS_H
#define GCBP_TESTS_FUZZ_JOBS_H

#include "fuzzing.h"
#include "read/formats/load.h"
#include "read/input.h"
#include "write/answer.h"

#define MOST_ITEMS_TO_WRITE 200

/* Takes the text up to the next form feed. */
static inline span next_part(span *rest) {
    const char *feed = rest->length == 0 ? NULL : memchr(rest->text, '\f', rest->length);
    span part = feed == NULL ? *rest : span_between(rest->text, feed);
    *rest = span_after(*rest, part.length + (feed != NULL));
    return part;
}

static inline void solve_and_write(gcbp_problem *problem, const items *input, const options *given) {
    static const history past = {.length = 1};
    static output out;
    gcbp_result *result = NULL;
    require(gcbp_set(problem, "method", "greedy") == GCBP_OK && gcbp_set(problem, "threads", "1") == GCBP_OK,
            "the options are taken");
    /* Whether each item fits a kind shows only now. */
    if (!items_library_agrees(input, gcbp_solve(problem, &result), problem)) {
        require(input->kinds.count + input->resources.count > 0 || given->values[OPTION_TRIM] != NULL,
                "accepted items can be packed");
        return;
    }
    require(gcbp_result_number(result, "items") + gcbp_result_number(result, "unpacked_items") == input->item_count,
            "the library has every item that was read");
    answer solved = {.result = result, .problem = problem, .input = input, .given = given, .history = &past};
    require(answer_open(&solved) && output_open(&out, "/dev/null") && write_text(&solved, &out) &&
                write_json(&solved, &out) && write_csv(&solved, &out) && write_html(&solved, &out) &&
                output_commit(&out),
            "the answer can be written");
    answer_close(&solved);
    gcbp_result_free(result);
}

/* `kinds` is read if the options have --bins. */
static inline void run_job(span file, span kinds, const options *given) {
    static items input;
    messages_set_loudness(SAY_NOTHING);
    messages_reset();
    input = (items){0};
    gcbp_problem *problem = gcbp_problem_new();
    if (table_copy(file, "input", (sheet_choice){given->values[OPTION_SHEET], "sheet"}, &input.text) &&
        (given->values[OPTION_BIN_TABLE] == NULL ||
         table_copy(kinds, "kinds", (sheet_choice){0}, &input.kind_text)) &&
        input_read(&input, given, problem) && input.item_count <= MOST_ITEMS_TO_WRITE) {
        if (!items_need_rows(&input))
            items_forget_rows(&input);
        solve_and_write(problem, &input, given);
    }
    require(messages_exit_status() != EXIT_SYSTEM, "input is never a fault of the system");
    items_free(&input);
    gcbp_problem_free(problem);
}

#endif
