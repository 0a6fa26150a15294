#include "commands/commands.h"
#include "commands/ids.h"
#include "write/json_text.h"
#include "write/words.h"

#define DEFAULT_TIME_LIMIT 60

static void put_json_verdict(output *out, const gcbp_result *result, const char *reason) {
    put(out, reason == NULL ? "{\"valid\": true" : "{\"valid\": false");
    put_json_field(out, ", ", result, "cost");
    put_json_field(out, ", ", result, "certified_bound");
    put_json_field(out, ", ", result, "stated_bound");
    put_json_field(out, ", ", result, "warning");
    if (reason != NULL) {
        put(out, ", \"reason\": ");
        put_json_string(out, span_of(reason));
    }
    put(out, "}\n");
}

static void put_text_verdict(output *out, const job *work, const char *reason) {
    if (reason != NULL) {
        put(out, "not valid: ");
        put_printable(out, span_of(reason));
        put(out, "\nThis holds for the options given here, which must be those that solve had.\n");
        return;
    }
    const char *cost = gcbp_result_text(work->result, "cost"),
               *bound = gcbp_result_text(work->result, "certified_bound");
    put_format(out, "valid: cost %s, certified bound %s\n", cost, bound);
    put(out, "The answer packs every item once, and every bin keeps to the limits.\n");
    const char *stated = gcbp_result_text(work->result, "stated_bound");
    if (strcmp(cost, bound) == 0)
        put(out, "It is optimal: no packing costs less.\n");
    else if (stated == NULL || strcmp(stated, bound) == 0 ||
             gcbp_result_number(work->result, "stated_bound") < gcbp_result_number(work->result, "certified_bound"))
        put(out, "No packing costs less than the certified bound.\n");
    else
        put_format(out, "Its own lower bound, %s, is not confirmed%s.\n", stated,
                   work->given.values[OPTION_CERTIFICATE] == NULL ? "; --certificate may prove more" : "");
}

static bool check_answer(job *work, id_verdict *ids) {
    const char *proof_path = work->given.values[OPTION_CERTIFICATE];
    source claimed = {0}, proof = {0};
    bool was_checked = source_load(work->given.files[1], SOURCE_DOCUMENT, NULL, &claimed) &&
                       (proof_path == NULL || source_load(proof_path, SOURCE_DOCUMENT, NULL, &proof)) &&
                       job_share_time(work, DEFAULT_TIME_LIMIT, 0) &&
                       library_agrees(gcbp_verify(work->problem, claimed.bytes, claimed.length, proof.bytes,
                                                  proof.length, &work->result),
                                      work->problem, NOWHERE) &&
                       (strcmp(gcbp_result_text(work->result, "valid"), "true") != 0 ||
                        ids_check((span){claimed.bytes, claimed.length}, &work->input, work->problem, ids));
    source_free(&claimed);
    source_free(&proof);
    return was_checked;
}

bool run_verify(job *work) {
    id_verdict ids = {0};
    output out;
    if (!job_read_items(work) || !check_answer(work, &ids) || !output_open(&out, work->given.values[OPTION_OUTPUT]))
        return false;
    const char *reason = ids.reason[0] != '\0' ? ids.reason : gcbp_result_text(work->result, "reason");
    work->is_rejected = reason != NULL;
    if (reason == NULL && !ids.has_ids && work->input.chosen.id != NO_COLUMN && work->input.item_count > 0)
        warn_of((place){.file = work->given.files[1]}, "the answer has no ids, so only its sizes were checked");
    if (gcbp_result_text(work->result, "warning") != NULL)
        warn_of(NOWHERE, "%s; --time-limit allows more", gcbp_result_text(work->result, "warning"));
    if (work->given.format == FORMAT_JSON)
        put_json_verdict(&out, work->result, reason);
    else
        put_text_verdict(&out, work, reason);
    return output_commit(&out);
}
