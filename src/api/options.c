/* gcbp_set: a reader for each option. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/problem.h"
#include "base/ascii.h"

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

static gcbp_error set_length(gcbp_problem *problem, const char *name, const char *value) {
    fraction capacity = problem->capacity, spacing = problem->spacing;
    number_status status = number_parse(value, strlen(value), strcmp(name, "capacity") == 0 ? &capacity : &spacing);
    if (status != NUMBER_EXACT)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the %s '%.60s' %s", name, value,
                    number_complaint(status));
    if (problem->rows.row_count > 0)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "set the %s before adding items", name);
    gcbp_error error = rows_set_bin(&problem->rows, capacity, spacing, &problem->failure);
    if (error == GCBP_OK) {
        problem->capacity = capacity;
        problem->spacing = spacing;
    }
    return error;
}

static gcbp_error set_cost(gcbp_problem *problem, const char *name, const char *value) {
    if (value[strspn(value, " \t")] == '\0')
        return refuse(problem, name, value, "a number, a table, tiers or a formula in n");
    cost_levels trial;
    gcbp_error error = cost_levels_from_text(value, 1, &trial, &problem->failure);
    if (error != GCBP_OK)
        return error;
    free(trial.levels);
    char *copy = strdup(value);
    if (copy == NULL)
        return fail_for_memory(&problem->failure);
    free(problem->cost);
    problem->cost = copy;
    return GCBP_OK;
}

static gcbp_error set_max_items(gcbp_problem *problem, const char *name, const char *value) {
    wide most = INT64_MAX;
    if (!is_infinity(value) && !read_whole(value, 1, INT64_MAX, &most))
        return refuse(problem, name, value, "a whole number from 1, or inf");
    problem->max_items = (int64_t)most;
    return GCBP_OK;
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

gcbp_error gcbp_set(gcbp_problem *problem, const char *name, const char *value) {
    static const struct {
        const char *name;
        option_reader *read;
    } options[] = {
        {"capacity", set_length},
        {"spacing", set_length},
        {"cost", set_cost},
        {"max_items", set_max_items},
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
    return fail(&problem->failure, GCBP_ERROR_INPUT, "there is no option '%.60s'", name);
}
