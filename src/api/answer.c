/* gcbp_solve: runs the search and turns what it found into a result. */
#include <math.h>
#include <stdlib.h>

#include "api/answer_fields.h"
#include "api/certificate.h"
#include "api/result.h"
#include "api/scheme_fields.h"
#include "base/memory.h"
#include "base/platform.h"
#include "model/checker.h"
#include "prefer/prefer.h"
#include "run/solve.h"

typedef struct progress_relay {
    const settings *settings;
    const statistics *statistics;
    double cost_denominator;
    double cost, bound; /* as last reported */
} progress_relay;

static int relay_progress(void *user, const gcbp_progress *progress) {
    progress_relay *relay = user;
    gcbp_progress converted = {progress->seconds, progress->cost / relay->cost_denominator,
                               progress->lower_bound / relay->cost_denominator, ""};
    if (progress->cost < relay->cost)
        converted.event = name_of_phase(relay->statistics->last_finder);
    else if (progress->lower_bound > relay->bound)
        converted.event = "bound";
    relay->cost = progress->cost;
    relay->bound = progress->lower_bound;
    return relay->settings->progress(relay->settings->progress_user, &converted);
}

/* Brings the best packing into its final form, and checks that form. */
static gcbp_error finish_packing(const instance *instance, search *search, outcome *outcome, failure *failure) {
    if (search->stopped == STOP_FAULT) {
        *failure = search->fault;
        return GCBP_ERROR_INTERNAL;
    }
    if (!search_has_packing(search) || !packing_normalise(&search->best))
        return fail_for_memory(failure);
    *outcome = (struct outcome){.bound = search->bound, .least_shortfall = search->least_shortfall};
    return check_partial_packing(instance, &search->best, &outcome->cost, &outcome->shortfall, failure);
}

/* Appends one pattern for each group with items that the packing leaves out. */
static bool append_unpacked(const instance *instance, int64_t *counts, packing *packing) {
    entry *entries = array_new(instance->size_count, sizeof *entries);
    bool fine = entries != NULL;
    packing_subtract(packing, counts);
    for (size_t first = 0, end = 0; fine && first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        for (size_t index = first; index < end; index++)
            entries[index] = entry_of(index, counts[index]);
        fine = packing_add(packing, entries + first, end - first, 1);
    }
    free(entries);
    return fine;
}

/* Moves the packing into the result, and gives the sizes back their units. */
static void take_packing(gcbp_result *result, const rows *rows, const outcome *outcome, search *search) {
    prepared *solved = &result->solved;
    histogram *histogram = &solved->histogram;
    result->packing = search->best;
    search->best = (packing){0};
    result->bin_patterns = result->packing.pattern_count;
    if (outcome_leaves_items_out(outcome) &&
        !append_unpacked(&solved->instance, histogram->counts, &result->packing))
        result->lacked_memory = true;
    for (size_t index = 0; index < histogram->size_count; index++)
        histogram->sizes[index] = terms_true_size(&solved->terms, histogram->sizes[index]);
    free(histogram->counts);
    free(solved->true_sizes);
    solved->instance.counts = histogram->counts = NULL;
    solved->instance.true_sizes = solved->true_sizes = NULL;
    result->row_count = rows->row_count;
    result->items = rows->items;
}

static gcbp_error run_method(gcbp_problem *problem, search *search, gcbp_result *result) {
    if (search->settings.method == METHOD_APTAS)
        return scheme_fields_solve(search, result->solved.terms.cost_denominator, result, &problem->failure);
    result_set_text(result, "method", solve_search(search));
    return GCBP_OK;
}

static gcbp_error apply_preference(gcbp_problem *problem, search *search, gcbp_result *result) {
    const terms *terms = &result->solved.terms;
    preferred preferred;
    if (!prefer_solve(search, problem->settings.time_limit, terms, &preferred))
        return fail_for_memory(&problem->failure);
    result_set_number(result, "prefer_value", preferred.value,
                      search->settings.preference == PREFER_PATTERNS ? 1 : terms->size_denominator);
    result_set_text(result, "prefer_proven", preferred.is_proven ? "true" : "false");
    return GCBP_OK;
}

static gcbp_error conclude(gcbp_problem *problem, search *search, gcbp_result *result) {
    outcome outcome = {0};
    gcbp_error error = finish_packing(&result->solved.instance, search, &outcome, &problem->failure);
    if (error != GCBP_OK)
        return error;
    if (outcome.bound > outcome.cost || shortfall_is_less(outcome.shortfall, outcome.least_shortfall))
        return fail(&problem->failure, GCBP_ERROR_INTERNAL, "internal check failed: a bound is above the packing");
    answer_fields_set(result, &problem->rows, search, &outcome);
    if (search->stopped != STOP_INTERRUPT)
        search_report(search);
    take_packing(result, &problem->rows, &outcome, search);
    return GCBP_OK;
}

static gcbp_error solve_prepared(gcbp_problem *problem, double start, gcbp_result *result) {
    search search;
    search_open(&search, &result->solved.instance, &problem->settings);
    progress_relay relay = {&problem->settings, search.statistics, (double)result->solved.terms.cost_denominator,
                            INFINITY, 0};
    search.start = start;
    search.deadline = start + problem->settings.time_limit;
    search.settings.progress = problem->settings.progress == NULL ? NULL : relay_progress;
    search.settings.progress_user = &relay;
    if (search.settings.threads == 0)
        search.settings.threads = usable_cores();

    prefer_reserve_time(&search);
    if (search.settings.certificate)
        certificate_reserve_time(&search);
    gcbp_error error = run_method(problem, &search, result);
    if (error == GCBP_OK && search.settings.certificate && search.stopped != STOP_FAULT &&
        search_has_packing(&search))
        certificate_set_fields(result, &search);
    if (error == GCBP_OK && search.settings.preference != PREFER_NOTHING && search_has_packing(&search))
        error = apply_preference(problem, &search, result);
    if (error == GCBP_OK)
        error = conclude(problem, &search, result);
    search_close(&search);
    return error;
}

gcbp_error gcbp_solve(gcbp_problem *problem, gcbp_result **result) {
    double start = clock_seconds();
    gcbp_result *answer = NULL;
    gcbp_error error = result_begin(problem, result, &answer);
    if (error == GCBP_OK && (error = problem_prepare(problem, 1, &answer->solved)) == GCBP_OK)
        error = solve_prepared(problem, start, answer);
    return result_deliver(problem, error, answer, result);
}
