#include <stdlib.h>

#include "commands/commands.h"
#include "write/json_text.h"
#include "write/words.h"

static void put_json_verdict(output *out, const gcbp_result *result, const char *reason) {
    put(out, reason == NULL ? "{\"valid\": true" : "{\"valid\": false");
    put_json_field(out, ", ", result, "cost");
    put_json_field(out, ", ", result, "certified_bound");
    put_json_field(out, ", ", result, "stated_bound");
    put_json_field(out, ", ", result, "unpacked_size");
    put_json_field(out, ", ", result, "certified_unpacked_bound");
    put_json_field(out, ", ", result, "warning");
    if (reason != NULL) {
        put(out, ", \"reason\": ");
        put_json_string(out, span_of(reason));
    }
    put(out, "}\n");
}

static void put_text_shortfall(output *out, const char *size, const char *bound) {
    put_format(out,
               "The answer packs each item once or lists it as left out, and every bin keeps to the limits.\n"
               "It leaves out a size of %s, and none of that would fit in its bins or the unused stock.\n",
               size);
    if (strcmp(bound, "0") == 0)
        put(out, "That the stock is short is not confirmed.\n");
    else
        put_format(out, "The stock is short: every packing leaves out at least %s.\n", bound);
}

static void put_text_verdict(output *out, const job *work, const char *reason) {
    const gcbp_result *result = work->result;
    if (reason != NULL) {
        put(out, "not valid: ");
        put_printable(out, span_of(reason));
        put(out, "\nThis holds for the options given here, which must be those that solve had.\n");
        return;
    }
    const char *cost = gcbp_result_text(result, "cost"), *bound = gcbp_result_text(result, "certified_bound");
    const char *stated = gcbp_result_text(result, "stated_bound"),
               *unpacked = gcbp_result_text(result, "unpacked_size");
    put_format(out, "valid: cost %s, certified bound %s\n", cost, bound);
    if (unpacked == NULL)
        put(out, "The answer packs every item once, and every bin keeps to the limits.\n");
    else
        put_text_shortfall(out, unpacked, gcbp_result_text(result, "certified_unpacked_bound"));
    if (unpacked == NULL && strcmp(cost, bound) == 0)
        put(out, "It is optimal: no packing costs less.\n");
    else if (stated == NULL || strcmp(stated, bound) == 0 ||
             gcbp_result_number(result, "stated_bound") < gcbp_result_number(result, "certified_bound"))
        put_format(out, "No packing %scosts less than the certified bound.\n",
                   unpacked == NULL ? "" : "that holds as much ");
    else
        put_format(out, "Its own lower bound, %s, is not confirmed%s.\n", stated,
                   work->given.values[OPTION_CERTIFICATE] == NULL ? "; --certificate may prove more" : "");
}

static bool pass_on_ids(const job *work) {
    const items *input = &work->input;
    if (input->chosen.id == NO_COLUMN)
        return true;
    char *text = malloc((size_t)LINE_BYTE_LIMIT + 1);
    if (text == NULL)
        return fail_out_of_memory();
    gcbp_error error = GCBP_OK;
    record row;
    for (size_t index = 0; error == GCBP_OK && index < input->row_count; index++) {
        items_row(input, index, &row);
        span id = input->chosen.id < row.filled ? cell_text(&row.cells[input->chosen.id], text) : span_of("");
        memmove(text, id.text, id.length);
        text[id.length] = '\0';
        error = gcbp_set_id(work->problem, index, text);
    }
    free(text);
    return library_agrees(error, work->problem, NOWHERE);
}

static bool check_answer(job *work) {
    const char *proof_path = work->given.values[OPTION_CERTIFICATE];
    source claimed = {0}, proof = {0};
    bool was_checked = source_load(work->given.files[1], SOURCE_DOCUMENT, NULL, &claimed) &&
                       (proof_path == NULL || source_load(proof_path, SOURCE_DOCUMENT, NULL, &proof)) &&
                       pass_on_ids(work) && job_share_time(work, GCBP_DEFAULT_VERIFY_TIME_LIMIT, 0) &&
                       items_library_agrees(&work->input,
                                            gcbp_verify(work->problem, claimed.bytes, claimed.length, proof.bytes,
                                                        proof.length, &work->result),
                                            work->problem);
    source_free(&claimed);
    source_free(&proof);
    return was_checked;
}

bool run_verify(job *work) {
    output out;
    if (!job_read_items(work) || !check_answer(work) || !output_open(&out, work->given.values[OPTION_OUTPUT]))
        return false;
    const char *reason = gcbp_result_text(work->result, "reason");
    bool names_items = reason == NULL && strcmp(gcbp_result_text(work->result, "has_ids"), "true") == 0;
    if (names_items && work->input.chosen.id == NO_COLUMN)
        reason = "the answer names its items, but the input has no ids";
    work->is_rejected = reason != NULL;
    if (reason == NULL && !names_items && work->input.chosen.id != NO_COLUMN && work->input.item_count > 0)
        warn_of((place){.file = work->given.files[1]}, "the answer has no ids, so only its sizes were checked");
    if (gcbp_result_text(work->result, "warning") != NULL)
        warn_of(NOWHERE, "%s; --time-limit allows more", gcbp_result_text(work->result, "warning"));
    if (work->given.format == FORMAT_JSON)
        put_json_verdict(&out, work->result, reason);
    else
        put_text_verdict(&out, work, reason);
    return output_commit(&out);
}
