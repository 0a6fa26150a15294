/* gcbp_solve: runs the search and turns what it found into a result. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "api/certificate.h"
#include "api/result.h"
#include "api/scheme_fields.h"
#include "base/platform.h"
#include "base/text.h"
#include "model/checker.h"
#include "run/solve.h"

typedef struct progress_relay {
    const settings *settings;
    double cost_denominator;
} progress_relay;

static int relay_progress(void *user, const gcbp_progress *progress) {
    const progress_relay *relay = user;
    gcbp_progress converted = {progress->seconds, progress->cost / relay->cost_denominator,
                               progress->lower_bound / relay->cost_denominator, ""};
    return relay->settings->progress(relay->settings->progress_user, &converted);
}

static const char *name_of_ending(const search *search) {
    static const char *const names[] = {[STOP_NONE] = "finished",
                                        [STOP_GAP] = "gap",
                                        [STOP_TIME] = "time",
                                        [STOP_INTERRUPT] = "interrupt",
                                        [STOP_MEMORY] = "memory"};
    return search->cost == search->bound ? "proved" : names[search->stopped];
}

/* Rounded up at its 15th digit, so that an open gap never reads as 0. */
static void set_gap(gcbp_result *result, wide cost, wide bound) {
    wide digits = 0, scale = 1;
    bool exact = cost == bound;
    while (!exact && digits < power_of_ten(14) && scale < power_of_ten(NUMBER_DIGITS)) {
        scale *= 10;
        digits = fraction_scaled_up((fraction){cost - bound, cost}, scale, scale, &exact);
    }
    result_set_number(result, "gap", digits, scale);
}

static void set_cost_tiers(gcbp_result *result, const cost_levels *cost) {
    text tiers = {0};
    for (size_t index = 0; index < cost->level_count; index++) {
        text_append(&tiers, index == 0 ? "" : ",");
        text_append_number(&tiers, cost->levels[index].most, 1);
        text_append(&tiers, ":");
        text_append_number(&tiers, cost->levels[index].cost, cost->denominator);
    }
    result_adopt_text(result, "cost_tiers", text_finish(&tiers));
}

static void set_warning(gcbp_result *result, const rows *rows) {
    if (rows->rounded_rows == 0 && !rows->spacing_is_rounded)
        return;
    char subject[64] = "the spacing was", warning[256];
    if (rows->rounded_rows > 0)
        (void)snprintf(subject, sizeof subject, "%" PRId64 " size%s", rows->rounded_rows,
                       rows->rounded_rows == 1 ? " was" : "s were");
    (void)snprintf(
        warning, sizeof warning,
        "%s rounded up at the capacity's 18th digit; the packing holds for the true sizes, but the lower "
        "bound speaks of the rounded sizes",
        subject);
    result_set_text(result, "warning", warning);
}

static void set_fields(gcbp_result *result, const rows *rows, const cost_levels *cost, const search *search) {
    result_set_text(result, "status", search->cost == search->bound ? "optimal" : "feasible");
    result_set_number(result, "cost", search->cost, cost->denominator);
    result_set_number(result, "lower_bound", search->bound, cost->denominator);
    set_gap(result, search->cost, search->bound);
    result_set_number(result, "bins", packing_bins(&search->best), 1);
    result_set_number(result, "items", rows->items, 1);
    result_set_number(result, "capacity", rows->capacity, rows->denominator);
    result_set_text(result, "stopped", name_of_ending(search));
    result_set_number(result, "spacing", rows->spacing, rows->denominator);
    result_set_number(result, "patterns", (wide)search->best.pattern_count, 1);
    result_set_number(result, "size_denominator", rows->denominator, 1);
    result_set_number(result, "cost_denominator", cost->denominator, 1);
    set_cost_tiers(result, cost);
    set_warning(result, rows);
    result_set_number(result, "seconds", llround(1e6 * (clock_seconds() - search->start)), 1000000);
}

/* Moves the packing, the sizes and the costs into the result. */
static void take_packing(gcbp_result *result, const rows *rows, prepared *prepared, search *search) {
    result->packing = search->best;
    search->best = (packing){0};
    result->size_count = prepared->histogram.size_count;
    result->sizes = prepared->histogram.sizes;
    prepared->histogram.sizes = NULL;
    for (size_t index = 0; index < result->size_count; index++)
        result->sizes[index] = result->sizes[index] * prepared->unit - rows->spacing;
    result->spacing = rows->spacing;
    result->size_denominator = rows->denominator;
    result->cost = prepared->cost;
    prepared->cost.levels = NULL;
    result->row_count = rows->row_count;
    result->items = rows->items;
}

/* Brings the best packing into its final form, and checks that form. */
static gcbp_error finish_packing(search *search, failure *failure) {
    if (search->stopped == STOP_FAULT) {
        *failure = search->fault;
        return GCBP_ERROR_INTERNAL;
    }
    if (search->cost == WIDE_MAX || !packing_normalise(&search->best))
        return fail_for_memory(failure);
    return check_packing(search->instance, &search->best, &search->cost, failure);
}

static gcbp_error run_method(gcbp_problem *problem, search *search, wide cost_denominator, gcbp_result *result) {
    if (search->settings.method == METHOD_APTAS)
        return scheme_fields_solve(search, cost_denominator, result, &problem->failure);
    result_set_text(result, "method", solve_search(search));
    return GCBP_OK;
}

static gcbp_error solve_prepared(gcbp_problem *problem, prepared *prepared, double start, gcbp_result *result) {
    progress_relay relay = {&problem->settings, (double)prepared->cost.denominator};
    search search;
    search_open(&search, &prepared->instance, &problem->settings);
    search.start = start;
    search.deadline = start + problem->settings.time_limit;
    search.settings.progress = problem->settings.progress == NULL ? NULL : relay_progress;
    search.settings.progress_user = &relay;
    if (search.settings.threads == 0)
        search.settings.threads = usable_cores();

    if (search.settings.certificate)
        certificate_reserve_time(&search);
    gcbp_error error = run_method(problem, &search, prepared->cost.denominator, result);
    if (error == GCBP_OK && search.settings.certificate && search.stopped != STOP_FAULT && search.cost != WIDE_MAX)
        certificate_set_fields(result, &search, prepared->cost.denominator);
    if (error == GCBP_OK)
        error = finish_packing(&search, &problem->failure);
    if (error == GCBP_OK) {
        set_fields(result, &problem->rows, &prepared->cost, &search);
        if (search.stopped != STOP_INTERRUPT)
            search_report(&search);
        take_packing(result, &problem->rows, prepared, &search);
    }
    search_close(&search);
    return error;
}

gcbp_error gcbp_solve(gcbp_problem *problem, gcbp_result **result) {
    double start = clock_seconds();
    gcbp_result *answer = NULL;
    prepared prepared;
    gcbp_error error = result_begin(problem, result, &answer);
    if (error == GCBP_OK && (error = problem_prepare(problem, 1, &prepared)) == GCBP_OK) {
        error = solve_prepared(problem, &prepared, start, answer);
        prepared_free(&prepared);
    }
    return result_deliver(problem, error, answer, result);
}
