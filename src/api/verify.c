/* gcbp_verify: runs the checks and turns their verdicts into a result. */
#include <math.h>

#include "api/result.h"
#include "verify/answer_check.h"
#include "verify/certificate_check.h"
#include "verify/counting_bound.h"
#include "verify/pairs_bound.h"

#define PROGRESS_INTERVAL 0.05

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

static void set_fields(gcbp_result *result, const check *check, verdict verdict, checked_answer answer,
                       wide bound) {
    wide by_counting = verify_counting_bound(check->instance), by_class = verify_pairs_bound(check->instance);
    bound = by_counting > bound ? by_counting : bound;
    bound = by_class > bound ? by_class : bound;
    result_set_text(result, "valid", verdict == VERDICT_FALSE ? "false" : "true");
    result_set_number(result, "certified_bound", bound, check->cost_denominator);
    if (answer.cost >= 0)
        result_set_number(result, "cost", answer.cost, check->cost_denominator);
    if (answer.stated_bound >= 0)
        result_set_number(result, "stated_bound", answer.stated_bound, check->cost_denominator);
    if (verdict == VERDICT_FALSE)
        result_set_text(result, "reason", check->reason.message);
    if (verdict == VERDICT_UNDECIDED)
        result_set_text(result, "warning",
                        "the certificate could not be checked in the time and memory at hand, so it was not used");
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

    if (!prepared.terms.is_plain) {
        prepared_free(&prepared);
        return result_deliver(problem,
                              fail(&problem->failure, GCBP_ERROR_INPUT, "verify takes only one plain kind of bin"),
                              made, result);
    }
    watch watch = {&problem->settings, clock_seconds(), 0};
    check check = {.instance = &prepared.instance,
                   .size_unit = prepared.terms.size_unit,
                   .spacing = prepared.terms.spacing,
                   .capacity = prepared.terms.capacity,
                   .size_denominator = prepared.terms.size_denominator,
                   .cost_denominator = prepared.terms.cost_denominator,
                   .should_stop = should_stop,
                   .user = &watch};
    checked_answer checked;
    wide bound = 0;
    verdict verdict = check_answer(&check, answer, answer_length, &checked);
    if (verdict == VERDICT_HOLDS && certificate != NULL)
        verdict = check_certificate(&check, certificate, certificate_length, &bound);
    if (verdict == VERDICT_NO_MEMORY)
        error = fail_for_memory(&problem->failure);
    else
        set_fields(made, &check, verdict, checked, bound);
    prepared_free(&prepared);
    return result_deliver(problem, error, made, result);
}
