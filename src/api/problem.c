#include "api/problem.h"

#include <stdlib.h>

_Static_assert(RESOURCE_LIMIT == GCBP_RESOURCE_LIMIT, "the model must hold as many resources as gcbp.h promises");

const char *gcbp_version(void) {
    return GCBP_VERSION;
}

gcbp_problem *gcbp_problem_new(void) {
    gcbp_problem *problem = malloc(sizeof *problem);
    if (problem == NULL)
        return NULL;
    *problem = (gcbp_problem){.failure = {.row = -1, .kind = -1},
                              .settings = {.time_limit = GCBP_DEFAULT_TIME_LIMIT, .inverse_epsilon = 4},
                              .spacing = {0, 1},
                              .defaults = {.capacity = {1, 1},
                                           .trim = {0, 1},
                                           .stock = UNLIMITED_STOCK,
                                           .max_items = INT64_MAX,
                                           .group = EVERY_GROUP}};
    return problem;
}

void gcbp_problem_free(gcbp_problem *problem) {
    if (problem == NULL)
        return;
    for (size_t resource = 0; resource < problem->rows.resource_count; resource++)
        free(problem->limits[resource].own);
    rows_free(&problem->rows);
    free(problem->kinds);
    names_free(&problem->texts);
    free(problem);
}

const char *gcbp_error_message(const gcbp_problem *problem) {
    return problem == NULL ? "there is no problem object" : problem->failure.message;
}

int64_t gcbp_error_row(const gcbp_problem *problem) {
    return problem == NULL ? -1 : problem->failure.row;
}

int64_t gcbp_error_kind(const gcbp_problem *problem) {
    return problem == NULL ? -1 : problem->failure.kind;
}

void gcbp_set_progress(gcbp_problem *problem, gcbp_progress_callback callback, void *user) {
    if (problem == NULL)
        return;
    problem->settings.progress = callback;
    problem->settings.progress_user = user;
}

/* ---- The bins ---- */

given_kind problem_kind(const gcbp_problem *problem, size_t kind) {
    const given_kind *defaults = &problem->defaults;
    given_kind given = problem->kind_count == 0 ? *defaults : problem->kinds[kind];
    if (given.trim.denominator == 0)
        given.trim = defaults->trim;
    if (given.max_items == 0)
        given.max_items = defaults->max_items;
    if (given.cost == NULL)
        given.cost = problem->kind_count == 0 ? "1" : defaults->cost;
    return given;
}

fraction problem_limit(const gcbp_problem *problem, size_t kind, size_t resource) {
    const given_limits *limits = &problem->limits[resource];
    return kind < limits->length && limits->own[kind].denominator != 0 ? limits->own[kind] : limits->common;
}

gcbp_error problem_blame_kind(gcbp_problem *problem, size_t kind) {
    return problem->kind_count == 0 ? GCBP_ERROR_INPUT : failure_at_kind(&problem->failure, kind);
}

/* Raises `largest` to the value if that is more, and brings it over a denominator that suits both. False if it then
 * has too many digits. */
static bool cover(fraction *largest, fraction value) {
    const wide limit = power_of_ten(CAPACITY_DIGITS);
    wide denominator = common_denominator(largest->denominator, value.denominator);
    if (denominator < 0)
        return false;
    bool exact = true;
    wide before = fraction_scaled_up(*largest, denominator, limit, &exact);
    wide own = fraction_scaled_up(value, denominator, limit, &exact);
    *largest = (fraction){before > own ? before : own, denominator};
    return before >= 0 && own >= 0;
}

static gcbp_error refuse_digits(gcbp_problem *problem, size_t kind, const char *subject, fraction value,
                                const char *others) {
    fail(&problem->failure, GCBP_ERROR_INPUT,
         "the %s %s would overflow, as the %s need more than %d digits over a common denominator; round them",
         subject, numeral_of(value.numerator, value.denominator).text, others, CAPACITY_DIGITS);
    return problem_blame_kind(problem, kind);
}

static gcbp_error settle_sizes(gcbp_problem *problem) {
    fraction largest = {0, 1};
    for (size_t kind = 0; kind < problem_kind_count(problem); kind++)
        if (!cover(&largest, problem_kind(problem, kind).capacity))
            return refuse_digits(problem, kind, "capacity", problem_kind(problem, kind).capacity, "capacities");
    for (size_t kind = 0; kind < problem_kind_count(problem); kind++) {
        fraction trim = problem_kind(problem, kind).trim;
        bool exact = true;
        if (fraction_scaled_up(trim, largest.denominator, largest.numerator, &exact) < 0) {
            fail(&problem->failure, GCBP_ERROR_INPUT, "the trim %s is larger than the capacity",
                 numeral_of(trim.numerator, trim.denominator).text);
            return problem_blame_kind(problem, kind);
        }
        if (!cover(&largest, trim))
            return refuse_digits(problem, kind, "trim", trim, "capacities and trims");
    }
    gcbp_error error = dimension_set_bin(&problem->rows.sizes, largest, problem->spacing, &problem->failure);
    problem->rows.sizes.has_several_bins = problem->kind_count > 1;
    return error;
}

static gcbp_error settle_uses(gcbp_problem *problem, size_t resource) {
    dimension *uses = &problem->rows.uses[resource];
    fraction largest = {0, 1};
    for (size_t kind = 0; kind < problem_kind_count(problem); kind++) {
        fraction limit = problem_limit(problem, kind, resource);
        if (limit.denominator == 0) {
            fail(&problem->failure, GCBP_ERROR_INPUT, "%s has no limit on '%.60s'",
                 problem->kind_count == 0 ? "the bin" : "this kind of bin", uses->resource);
            return problem_blame_kind(problem, kind);
        }
        if (!cover(&largest, limit))
            return refuse_digits(problem, kind, "limit", limit, "limits on its resource");
    }
    return dimension_set_bin(uses, largest, (fraction){0, 1}, &problem->failure);
}

gcbp_error problem_settle(gcbp_problem *problem) {
    if (problem->is_settled || problem->rows.row_count > 0)
        return GCBP_OK;
    gcbp_error error = settle_sizes(problem);
    for (size_t resource = 0; error == GCBP_OK && resource < problem->rows.resource_count; resource++)
        error = settle_uses(problem, resource);
    problem->is_settled = error == GCBP_OK;
    return error;
}

/* ---- The items ---- */

static gcbp_error refuse_null(gcbp_problem *problem, const char *subject) {
    return problem == NULL ? GCBP_ERROR_INPUT : fail(&problem->failure, GCBP_ERROR_INPUT, "%s is NULL", subject);
}

gcbp_error gcbp_add_size(gcbp_problem *problem, const char *size, int64_t count) {
    if (problem == NULL || size == NULL)
        return refuse_null(problem, "the size");
    gcbp_error error = problem_settle(problem);
    return error != GCBP_OK ? error : rows_add_text(&problem->rows, size, count, &problem->failure);
}

gcbp_error gcbp_add_sizes(gcbp_problem *problem, size_t rows, const int64_t *numerators, int64_t denominator,
                          const int64_t *counts) {
    if (problem == NULL || (numerators == NULL && rows > 0))
        return refuse_null(problem, "the array of sizes");
    gcbp_error error = problem_settle(problem);
    return error != GCBP_OK
               ? error
               : rows_add_many(&problem->rows, rows, numerators, denominator, counts, &problem->failure);
}

gcbp_error gcbp_add_group(gcbp_problem *problem, const char *name, int32_t *group) {
    if (problem == NULL || name == NULL || group == NULL)
        return refuse_null(problem, "the group's name, or the place for its number,");
    names *names = &problem->rows.group_names;
    if (names->count == GCBP_GROUP_LIMIT && names_find(names, name) < 0)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "there are more than %d groups", GCBP_GROUP_LIMIT);
    int32_t number = names_add(names, name);
    if (number < 0)
        return fail_for_memory(&problem->failure);
    *group = number;
    return GCBP_OK;
}

gcbp_error gcbp_set_groups(gcbp_problem *problem, size_t first_row, size_t rows, const int32_t *groups) {
    if (problem == NULL || (groups == NULL && rows > 0))
        return refuse_null(problem, "the array of groups");
    return rows_set_groups(&problem->rows, first_row, rows, groups, &problem->failure);
}

gcbp_error gcbp_set_use(gcbp_problem *problem, size_t resource, size_t row, const char *use) {
    if (problem == NULL || use == NULL)
        return refuse_null(problem, "the use");
    return rows_set_use(&problem->rows, resource, row, use, &problem->failure);
}

gcbp_error gcbp_set_uses(gcbp_problem *problem, size_t resource, size_t first_row, size_t rows,
                         const int64_t *numerators, int64_t denominator) {
    if (problem == NULL || (numerators == NULL && rows > 0))
        return refuse_null(problem, "the array of uses");
    return rows_set_uses(&problem->rows, resource, first_row, rows, numerators, denominator, &problem->failure);
}

gcbp_error gcbp_set_id(gcbp_problem *problem, size_t row, const char *id) {
    if (problem == NULL || id == NULL)
        return refuse_null(problem, "the id");
    return rows_set_id(&problem->rows, row, id, &problem->failure);
}
