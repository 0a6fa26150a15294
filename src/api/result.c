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
    (*result)->size_denominator = (*result)->cost.denominator = 1;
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
    free(result->sizes);
    free(result->cost.levels);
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
    return format_units(size, result == NULL ? 1 : result->size_denominator, text);
}

size_t gcbp_format_cost(const gcbp_result *result, int64_t cost, char text[GCBP_NUMBER_LENGTH]) {
    return format_units(cost, result == NULL ? 1 : result->cost.denominator, text);
}

/* ---- Patterns ---- */

instance result_view(const gcbp_result *result) {
    return (instance){.size_count = result->size_count,
                      .sizes = result->sizes,
                      .level_count = result->cost.level_count,
                      .levels = result->cost.levels};
}

gcbp_pattern result_describe_pattern(const gcbp_result *result, size_t pattern_index, int64_t first_bin) {
    instance view = result_view(result);
    int64_t items = packing_pattern_items(&result->packing, pattern_index);
    int64_t load = packing_pattern_load(&result->packing, pattern_index, &view) + (items - 1) * result->spacing;
    return (gcbp_pattern){.first_bin = first_bin,
                          .copies = result->packing.patterns[pattern_index].copies,
                          .items = items,
                          .load = load,
                          .cost = instance_bin_cost(&view, items)};
}

gcbp_error gcbp_result_patterns(const gcbp_result *result, gcbp_pattern_visitor visitor, void *user) {
    if (result == NULL || visitor == NULL)
        return GCBP_ERROR_INPUT;
    const packing *packing = &result->packing;
    size_t longest = 0;
    for (size_t index = 0; index < packing->pattern_count; index++)
        if (packing->patterns[index].entry_count > longest)
            longest = packing->patterns[index].entry_count;
    int64_t *sizes = array_new(2 * longest, sizeof *sizes);
    if (sizes == NULL)
        return GCBP_ERROR_MEMORY;
    int64_t *counts = sizes + longest, first_bin = 0;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        gcbp_pattern pattern = result_describe_pattern(result, index, first_bin);
        const entry *entries = packing_entries(packing, index);
        for (; pattern.entries < packing->patterns[index].entry_count; pattern.entries++) {
            sizes[pattern.entries] = result->sizes[entries[pattern.entries].size_index];
            counts[pattern.entries] = entries[pattern.entries].count;
        }
        pattern.sizes = sizes;
        pattern.counts = counts;
        if (visitor(user, &pattern) != 0)
            break;
        first_bin += pattern.copies;
    }
    free(sizes);
    return GCBP_OK;
}
