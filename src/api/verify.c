/* gcbp_verify: runs the checks and turns their verdicts into a result. */
#include <math.h>

#include "api/result.h"
#include "base/memory.h"
#include "base/tuning.h"
#include "verify/answer_check.h"
#include "verify/counting_bound.h"
#include "verify/covering_bound.h"
#include "verify/ledger.h"
#include "verify/pairs_bound.h"
#include "verify/proof/certificate_check.h"

typedef struct watch {
    const settings *settings;
    double start, last_report;
} watch;

static bool should_stop(void *user) {
    watch *watch = user;
    const settings *settings = watch->settings;
    double seconds = clock_seconds() - watch->start;
    if (settings->progress == NULL || seconds < watch->last_report + PROGRESS_INTERVAL)
        return seconds > settings->time_limit;
    watch->last_report = seconds;
    return settings->progress(settings->progress_user, &(gcbp_progress){seconds, INFINITY, 0, ""}) != 0;
}

/* What the verifier proves with no certificate. With kinds, a bound depends on what a sound packing leaves out. */
static bool find_own_bounds(const check *check, const checked_answer *answer, covering_bounds *bounds) {
    *bounds = (covering_bounds){0, 0};
    if (!instance_is_plain(check->instance))
        return answer->cost < 0 || verify_covering_bounds(check->instance, check->terms, answer->shortfall, bounds);
    wide by_counting = verify_counting_bound(check->instance), by_class = verify_pairs_bound(check->instance);
    bounds->cost = by_counting > by_class ? by_counting : by_class;
    return true;
}

static void set_fields(gcbp_result *result, const check *check, verdict verdict, const checked_answer *answer,
                       covering_bounds bounds) {
    const terms *terms = check->terms;
    result_set_text(result, "valid", verdict == VERDICT_FALSE ? "false" : "true");
    result_set_number(result, "certified_bound", bounds.cost, terms->cost_denominator);
    if (answer->cost >= 0) {
        result_set_number(result, "cost", answer->cost, terms->cost_denominator);
        result_set_text(result, "has_ids", check->ledger->has_named ? "true" : "false");
    }
    if (answer->shortfall.size > 0 || answer->shortfall.zeros > 0) {
        result_set_number(result, "unpacked_size", answer->shortfall.size, terms->size_denominator);
        result_set_number(result, "certified_unpacked_bound", bounds.unpacked_size, terms->size_denominator);
    }
    if (answer->stated_bound >= 0)
        result_set_number(result, "stated_bound", answer->stated_bound, terms->cost_denominator);
    if (verdict == VERDICT_FALSE)
        result_set_text(result, "reason", check->reason.message);
    if (verdict == VERDICT_UNDECIDED)
        result_set_text(result, "warning",
                        "the certificate could not be checked in the time and memory at hand, so it was not used");
    else if (check->warning != NULL)
        result_set_text(result, "warning", check->warning);
}

static bool fill_ledger(ledger *ledger, const rows *rows, const prepared *prepared) {
    *ledger = (struct ledger){.ids = &rows->id_names, .accounts = array_new(rows->ids.length, sizeof(keyed))};
    for (size_t row = 0; ledger->accounts != NULL && row < rows->ids.length; row++)
        if (rows->ids.numbers[row] != NO_LABEL && rows_count(rows, row) > 0)
            ledger->accounts[ledger->account_count++] =
                (keyed){ledger_key(rows->ids.numbers[row], prepared_size_of_row(prepared, rows, row)),
                        rows_count(rows, row)};
    return ledger->accounts != NULL && ledger_open(ledger);
}

/* False when memory is short. */
static bool run_checks(check *check, const char *answer, size_t answer_length, const char *certificate,
                       size_t certificate_length, gcbp_result *result) {
    checked_answer checked;
    covering_bounds bounds;
    verdict verdict = check_answer(check, answer, answer_length, &checked);
    if (!find_own_bounds(check, &checked, &bounds))
        return false;
    if (verdict == VERDICT_HOLDS && certificate != NULL)
        verdict = check_certificate(check, certificate, certificate_length, checked.shortfall, &bounds);
    set_fields(result, check, verdict, &checked, bounds);
    return verdict != VERDICT_NO_MEMORY;
}

gcbp_error gcbp_verify(gcbp_problem *problem, const char *answer, size_t answer_length, const char *certificate,
                       size_t certificate_length, gcbp_result **result) {
    gcbp_result *made = NULL;
    prepared prepared;
    gcbp_error error = result_begin(problem, result, &made);
    if (error == GCBP_OK && answer == NULL)
        error = fail(&problem->failure, GCBP_ERROR_INPUT, "the answer is NULL");
    if (error != GCBP_OK || (error = problem_prepare(problem, 1, &prepared)) != GCBP_OK)
        return result_deliver(problem, error, made, result);

    watch watch = {&problem->settings, clock_seconds(), 0};
    ledger ledger;
    check check = {.instance = &prepared.instance,
                   .terms = &prepared.terms,
                   .ledger = &ledger,
                   .should_stop = should_stop,
                   .user = &watch};
    if (!fill_ledger(&ledger, &problem->rows, &prepared) ||
        !run_checks(&check, answer, answer_length, certificate, certificate_length, made))
        error = fail_for_memory(&problem->failure);
    ledger_close(&ledger);
    prepared_free(&prepared);
    return result_deliver(problem, error, made, result);
}
