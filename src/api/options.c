/* The calls that take options as text: those of the problem, of its kinds and of its resources. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/problem.h"
#include "base/ascii.h"
#include "base/memory.h"
#include "model/cost.h"

#define THREAD_LIMIT 1024
#define INVERSE_EPSILON_LIMIT 1000

typedef gcbp_error option_reader(gcbp_problem *problem, const char *name, const char *value);

static gcbp_error refuse(gcbp_problem *problem, const char *name, const char *value, const char *wanted) {
    return fail(&problem->failure, GCBP_ERROR_INPUT, "%s must be %s, not '%.60s'", name, wanted, value);
}

static bool is_infinity(const char *value) {
    return ascii_spells(value, strlen(value), "inf") || ascii_spells(value, strlen(value), "infinity");
}

static bool read_whole(const char *value, wide low, wide high, wide *whole) {
    fraction number;
    if (number_parse(value, strlen(value), &number) != NUMBER_EXACT)
        return false;
    *whole = number.numerator;
    return number.denominator == 1 && low <= *whole && *whole <= high;
}

static bool read_real(const char *value, size_t length, double divisor, double *real) {
    fraction number;
    if (number_parse(value, length, &number) > NUMBER_ROUNDED_UP)
        return false;
    *real = fraction_to_double(number) / divisor;
    return true;
}

static gcbp_error read_length(gcbp_problem *problem, const char *name, const char *value, fraction *length) {
    number_status status = number_parse(value, strlen(value), length);
    if (status != NUMBER_EXACT)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the %s '%.60s' %s", name, value,
                    number_complaint(status));
    if (problem->rows.row_count > 0)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "set the %s before adding items", name);
    problem->is_settled = false;
    return GCBP_OK;
}

static gcbp_error read_capacity(gcbp_problem *problem, const char *value, fraction *capacity) {
    dimension trial = {0};
    if (read_length(problem, "capacity", value, capacity) != GCBP_OK)
        return GCBP_ERROR_INPUT;
    if (capacity->numerator == 0)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the capacity must be above 0");
    return dimension_set_bin(&trial, *capacity, problem->spacing, &problem->failure);
}

static gcbp_error refuse_capacity_with_kinds(gcbp_problem *problem) {
    return fail(&problem->failure, GCBP_ERROR_INPUT, "give either one capacity or kinds of bin, not both");
}

static gcbp_error set_capacity(gcbp_problem *problem, const char *name, const char *value) {
    (void)name;
    fraction capacity;
    gcbp_error error =
        problem->kind_count > 0 ? refuse_capacity_with_kinds(problem) : read_capacity(problem, value, &capacity);
    if (error == GCBP_OK) {
        problem->defaults.capacity = capacity;
        problem->has_capacity = true;
    }
    return error;
}

static gcbp_error set_spacing(gcbp_problem *problem, const char *name, const char *value) {
    fraction spacing;
    dimension trial = {0};
    gcbp_error error = read_length(problem, name, value, &spacing);
    if (error == GCBP_OK)
        error = dimension_set_bin(&trial, problem->defaults.capacity, spacing, &problem->failure);
    if (error == GCBP_OK)
        problem->spacing = spacing;
    return error;
}

static gcbp_error set_preference(gcbp_problem *problem, const char *name, const char *value) {
    for (preference preference = PREFER_NOTHING; preference <= PREFER_BALANCE; preference++) {
        if (strcmp(value, name_of_preference(preference)) == 0) {
            problem->settings.preference = preference;
            return GCBP_OK;
        }
    }
    return refuse(problem, name, value, "offcut, patterns, balance or none");
}

static gcbp_error set_time_limit(gcbp_problem *problem, const char *name, const char *value) {
    double seconds = INFINITY;
    if (!is_infinity(value) && !read_real(value, strlen(value), 1, &seconds))
        return refuse(problem, name, value, "a number of seconds from 0, or inf");
    problem->settings.time_limit = seconds;
    return GCBP_OK;
}

static gcbp_error set_gap(gcbp_problem *problem, const char *name, const char *value) {
    size_t length = strlen(value);
    bool is_percent = length > 0 && value[length - 1] == '%';
    double gap = 0;
    if (!read_real(value, length - is_percent, is_percent ? 100 : 1, &gap) || gap > 1)
        return refuse(problem, name, value, "from 0 to 1, or a percentage such as 1%");
    problem->settings.gap = gap;
    return GCBP_OK;
}

static gcbp_error set_threads(gcbp_problem *problem, const char *name, const char *value) {
    wide threads = 0;
    if (!read_whole(value, 0, THREAD_LIMIT, &threads))
        return refuse(problem, name, value, "a whole number up to 1024, or 0 for the usable cores");
    problem->settings.threads = (int)threads;
    return GCBP_OK;
}

static gcbp_error set_seed(gcbp_problem *problem, const char *name, const char *value) {
    wide seed = 0;
    if (!read_whole(value, 0, UINT64_MAX, &seed))
        return refuse(problem, name, value, "a whole number from 0 to 2^64 - 1");
    problem->settings.seed = (uint64_t)seed;
    return GCBP_OK;
}

static gcbp_error set_method(gcbp_problem *problem, const char *name, const char *value) {
    static const char *const names[] = {
        [METHOD_AUTO] = "auto", [METHOD_GREEDY] = "greedy", [METHOD_APTAS] = "aptas"};
    for (size_t index = 0; index < sizeof names / sizeof *names; index++) {
        if (strcmp(value, names[index]) == 0) {
            problem->settings.method = (method)index;
            return GCBP_OK;
        }
    }
    return refuse(problem, name, value, "auto, greedy or aptas");
}

static gcbp_error set_epsilon(gcbp_problem *problem, const char *name, const char *value) {
    fraction epsilon;
    if (number_parse(value, strlen(value), &epsilon) != NUMBER_EXACT || epsilon.numerator == 0 ||
        epsilon.denominator % epsilon.numerator != 0)
        return refuse(problem, name, value, "a number whose inverse is whole, such as 1/3 or 0.25");
    if (epsilon.denominator / epsilon.numerator > INVERSE_EPSILON_LIMIT)
        return refuse(problem, name, value, "at least 1/1000");
    problem->settings.inverse_epsilon = (int64_t)(epsilon.denominator / epsilon.numerator);
    return GCBP_OK;
}

static gcbp_error set_switch(gcbp_problem *problem, const char *name, const char *value) {
    bool is_on = strcmp(value, "true") == 0;
    if (!is_on && strcmp(value, "false") != 0)
        return refuse(problem, name, value, "true or false");
    *(strcmp(name, "exhaustive") == 0 ? &problem->settings.exhaustive : &problem->settings.certificate) = is_on;
    return GCBP_OK;
}

/* ---- Options of a kind. The first three are also the problem's, as defaults. ---- */

typedef gcbp_error kind_reader(gcbp_problem *problem, given_kind *kind, const char *value);

static gcbp_error keep_text(gcbp_problem *problem, const char *value, const char **place) {
    const char *copy = names_keep(&problem->texts, value);
    if (copy == NULL)
        return fail_for_memory(&problem->failure);
    *place = copy;
    return GCBP_OK;
}

static gcbp_error set_cost(gcbp_problem *problem, given_kind *kind, const char *value) {
    if (value[strspn(value, " \t")] == '\0')
        return refuse(problem, "cost", value, "a number, a table, tiers or a formula in n");
    cost_levels trial;
    gcbp_error error = cost_levels_from_text(value, 1, &trial, &problem->failure);
    if (error != GCBP_OK)
        return error;
    free(trial.levels);
    return keep_text(problem, value, &kind->cost);
}

static gcbp_error set_max_items(gcbp_problem *problem, given_kind *kind, const char *value) {
    wide most = INT64_MAX;
    if (!is_infinity(value) && !read_whole(value, 1, INT64_MAX, &most))
        return refuse(problem, "max_items", value, "a whole number from 1, or inf");
    kind->max_items = (int64_t)most;
    return GCBP_OK;
}

static gcbp_error set_trim(gcbp_problem *problem, given_kind *kind, const char *value) {
    fraction trim;
    gcbp_error error = read_length(problem, "trim", value, &trim);
    if (error == GCBP_OK)
        kind->trim = trim;
    return error;
}

static gcbp_error set_id(gcbp_problem *problem, given_kind *kind, const char *value) {
    return keep_text(problem, value, &kind->id);
}

static gcbp_error set_stock(gcbp_problem *problem, given_kind *kind, const char *value) {
    wide stock = UNLIMITED_STOCK;
    fraction number;
    if (number_parse(value, strlen(value), &number) == NUMBER_NEGATIVE)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the stock %.60s is negative", value);
    if (!is_infinity(value) && !read_whole(value, 0, ITEM_LIMIT, &stock))
        return refuse(problem, "the stock", value, "a whole number from 0 to 10^15, or inf");
    kind->stock = (int64_t)stock;
    return GCBP_OK;
}

static gcbp_error set_group(gcbp_problem *problem, given_kind *kind, const char *value) {
    return gcbp_add_group(problem, value, &kind->group);
}

#define DEFAULT_OPTIONS 3

static kind_reader *find_kind_reader(const char *name, bool is_default) {
    static const struct {
        const char *name;
        kind_reader *read;
    } options[] = {{"cost", set_cost}, {"max_items", set_max_items}, {"trim", set_trim},
                   {"id", set_id},     {"stock", set_stock},         {"group", set_group}};
    for (size_t index = 0; index < (is_default ? DEFAULT_OPTIONS : sizeof options / sizeof *options); index++)
        if (strcmp(name, options[index].name) == 0)
            return options[index].read;
    return NULL;
}

/* ---- The public calls ---- */

gcbp_error gcbp_set(gcbp_problem *problem, const char *name, const char *value) {
    static const struct {
        const char *name;
        option_reader *read;
    } options[] = {
        {"capacity", set_capacity},
        {"spacing", set_spacing},
        {"prefer", set_preference},
        {"time_limit", set_time_limit},
        {"gap", set_gap},
        {"threads", set_threads},
        {"seed", set_seed},
        {"method", set_method},
        {"epsilon", set_epsilon},
        {"exhaustive", set_switch},
        {"certificate", set_switch},
    };
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (name == NULL || value == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "an option's name or value is NULL");
    for (size_t index = 0; index < sizeof options / sizeof *options; index++)
        if (strcmp(name, options[index].name) == 0)
            return options[index].read(problem, name, value);
    kind_reader *read = find_kind_reader(name, true);
    if (read != NULL)
        return read(problem, &problem->defaults, value);
    return fail(&problem->failure, GCBP_ERROR_INPUT, "there is no option '%.60s'", name);
}

static gcbp_error blame_kind(gcbp_problem *problem, size_t kind, gcbp_error error) {
    return error == GCBP_ERROR_INPUT ? failure_at_kind(&problem->failure, kind) : error;
}

gcbp_error gcbp_add_kind(gcbp_problem *problem, const char *capacity) {
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (capacity == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the capacity is NULL");
    if (problem->has_capacity)
        return refuse_capacity_with_kinds(problem);
    given_kind kind = {.stock = UNLIMITED_STOCK, .group = EVERY_GROUP};
    gcbp_error error =
        problem->kind_count == GCBP_KIND_LIMIT
            ? fail(&problem->failure, GCBP_ERROR_INPUT, "there are more than %d kinds of bin", GCBP_KIND_LIMIT)
            : read_capacity(problem, capacity, &kind.capacity);
    if (error != GCBP_OK)
        return blame_kind(problem, problem->kind_count, error);
    if (!array_reserve(&problem->kinds, &problem->kind_room, problem->kind_count + 1, sizeof kind))
        return fail_for_memory(&problem->failure);
    problem->kinds[problem->kind_count++] = kind;
    return GCBP_OK;
}

static gcbp_error refuse_kind_number(gcbp_problem *problem, size_t kind) {
    return fail(&problem->failure, GCBP_ERROR_INPUT, "no kind has the number %zu", kind);
}

gcbp_error gcbp_set_kind(gcbp_problem *problem, size_t kind, const char *name, const char *value) {
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (name == NULL || value == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "an option's name or value is NULL");
    if (kind >= problem->kind_count)
        return refuse_kind_number(problem, kind);
    kind_reader *read = find_kind_reader(name, false);
    if (read == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "a kind has no option '%.60s'", name);
    return blame_kind(problem, kind, read(problem, &problem->kinds[kind], value));
}

static gcbp_error read_limit(gcbp_problem *problem, const char *resource, const char *value, fraction *limit) {
    char name[80];
    (void)snprintf(name, sizeof name, "%.60s limit", resource);
    return read_length(problem, name, value, limit);
}

gcbp_error gcbp_add_resource(gcbp_problem *problem, const char *name, const char *limit) {
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    rows *rows = &problem->rows;
    if (name == NULL || *name == '\0')
        return fail(&problem->failure, GCBP_ERROR_INPUT, "a resource needs a name");
    if (rows->row_count > 0)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "add resources before items");
    if (rows->resource_count == RESOURCE_LIMIT)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "there are more than %d resources", RESOURCE_LIMIT);
    for (size_t resource = 0; resource < rows->resource_count; resource++)
        if (strcmp(rows->uses[resource].resource, name) == 0)
            return fail(&problem->failure, GCBP_ERROR_INPUT, "the resource '%.60s' is given twice", name);
    fraction common = {0, 0};
    gcbp_error error = limit == NULL ? GCBP_OK : read_limit(problem, name, limit, &common);
    if (error == GCBP_OK &&
        (error = keep_text(problem, name, &rows->uses[rows->resource_count].resource)) == GCBP_OK)
        problem->limits[rows->resource_count++].common = common;
    problem->is_settled = false;
    return error;
}

gcbp_error gcbp_set_kind_limit(gcbp_problem *problem, size_t kind, size_t resource, const char *limit) {
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (limit == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the limit is NULL");
    if (kind >= problem->kind_count)
        return refuse_kind_number(problem, kind);
    if (resource >= problem->rows.resource_count)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "no resource has the number %zu", resource);
    fraction own;
    if (read_limit(problem, problem->rows.uses[resource].resource, limit, &own) != GCBP_OK)
        return failure_at_kind(&problem->failure, kind);
    given_limits *limits = &problem->limits[resource];
    if (!array_reserve(&limits->own, &limits->room, kind + 1, sizeof own))
        return fail_for_memory(&problem->failure);
    while (limits->length <= kind)
        limits->own[limits->length++] = (fraction){0, 0};
    limits->own[kind] = own;
    return GCBP_OK;
}
