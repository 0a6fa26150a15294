#include "api/result.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

gcbp_error result_begin(gcbp_problem *problem, gcbp_result **output, gcbp_result **result) {
    *result = NULL;
    if (output != NULL)
        *output = NULL;
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (output == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the place for the result is NULL");
    *result = array_new(1, sizeof **result);
    if (*result == NULL)
        return fail_for_memory(&problem->failure);
    (*result)->solved.terms.size_denominator = (*result)->solved.terms.cost_denominator = 1;
    return GCBP_OK;
}

gcbp_error result_deliver(gcbp_problem *problem, gcbp_error error, gcbp_result *result, gcbp_result **output) {
    if (error == GCBP_OK && result->lacked_memory)
        error = fail_for_memory(&problem->failure);
    if (error == GCBP_OK)
        *output = result;
    else
        gcbp_result_free(result);
    return error;
}

void gcbp_result_free(gcbp_result *result) {
    if (result == NULL)
        return;
    for (size_t index = 0; index < result->field_count; index++)
        free(result->fields[index].text);
    free(result->fields);
    packing_free(&result->packing);
    prepared_free(&result->solved);
    free(result);
}

/* ---- Fields ---- */

void result_adopt_text(gcbp_result *result, const char *name, char *text) {
    if (text != NULL &&
        array_reserve(&result->fields, &result->field_room, result->field_count + 1, sizeof(field))) {
        result->fields[result->field_count++] = (field){name, text};
    } else {
        free(text);
        result->lacked_memory = true;
    }
}

void result_set_text(gcbp_result *result, const char *name, const char *text) {
    result_adopt_text(result, name, strdup(text));
}

void result_set_number(gcbp_result *result, const char *name, wide numerator, wide denominator) {
    char text[GCBP_NUMBER_LENGTH];
    number_format((fraction){numerator, denominator}, text);
    result_set_text(result, name, text);
}

const char *result_keep_text(gcbp_result *result, const char *text) {
    const char *kept = text == NULL ? NULL : names_keep(&result->solved.terms.texts, text);
    result->lacked_memory |= kept == NULL;
    return kept;
}

void result_set_shape(gcbp_result *result) {
    const terms *terms = &result->solved.terms;
    result_set_text(result, "plain", terms->is_plain ? "true" : "false");
    result_set_number(result, "kinds", (wide)terms->kind_count, 1);
    result_set_number(result, "groups", (wide)terms->groups.count, 1);
    result_set_number(result, "resources", (wide)terms->resource_count, 1);
}

const char *gcbp_result_field(const gcbp_result *result, size_t index) {
    return result != NULL && index < result->field_count ? result->fields[index].name : NULL;
}

const gcbp_kind *gcbp_result_kind(const gcbp_result *result, size_t kind) {
    return result != NULL && kind < result->solved.terms.kind_count ? &result->solved.terms.kinds[kind] : NULL;
}

const gcbp_resource *gcbp_result_resource(const gcbp_result *result, size_t resource) {
    return result != NULL && resource < result->solved.terms.resource_count
               ? &result->solved.terms.resources[resource]
               : NULL;
}

const char *gcbp_result_text(const gcbp_result *result, const char *field) {
    for (size_t index = 0; result != NULL && field != NULL && index < result->field_count; index++)
        if (strcmp(result->fields[index].name, field) == 0)
            return result->fields[index].text;
    return NULL;
}

double gcbp_result_number(const gcbp_result *result, const char *field) {
    const char *text = gcbp_result_text(result, field);
    fraction value;
    if (text == NULL || number_read_back(text, strlen(text), &value) > NUMBER_ROUNDED_UP)
        return NAN;
    return fraction_to_double(value);
}

static size_t format_units(int64_t units, wide denominator, char text[GCBP_NUMBER_LENGTH]) {
    char magnitude[GCBP_NUMBER_LENGTH];
    if (units >= 0)
        return number_format((fraction){units, denominator}, text);
    size_t length = number_format((fraction){-(wide)units, denominator}, magnitude);
    text[0] = '-';
    memcpy(text + 1, magnitude, length + 1);
    return length + 1;
}

size_t gcbp_format_size(const gcbp_result *result, int64_t size, char text[GCBP_NUMBER_LENGTH]) {
    return format_units(size, result == NULL ? 1 : result->solved.terms.size_denominator, text);
}

size_t gcbp_format_cost(const gcbp_result *result, int64_t cost, char text[GCBP_NUMBER_LENGTH]) {
    return format_units(cost, result == NULL ? 1 : result->solved.terms.cost_denominator, text);
}

size_t gcbp_format_use(const gcbp_result *result, size_t resource, int64_t use, char text[GCBP_NUMBER_LENGTH]) {
    return format_units(
        use, gcbp_result_resource(result, resource) == NULL ? 1 : result->solved.terms.use_denominators[resource],
        text);
}
