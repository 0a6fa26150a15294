#include "api/rows.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"

static bool store_counts(rows *rows, size_t length, const int64_t *counts) {
    bool had_counts = rows->counts != NULL;
    if (!array_reserve(&rows->counts, &rows->count_room, rows->row_count + length, sizeof *rows->counts))
        return false;
    for (size_t row = had_counts ? rows->row_count : 0; row < rows->row_count + length; row++)
        rows->counts[row] = row < rows->row_count || counts == NULL ? 1 : counts[row - rows->row_count];
    return true;
}

/* Checks and stores the counts of new rows, and makes room for their sizes. It is the last step that can fail. */
static gcbp_error open_rows(rows *rows, size_t length, const int64_t *counts, failure *failure) {
    int64_t items = rows->items + (counts == NULL ? (int64_t)length : 0);
    bool needs_counts = rows->counts != NULL;
    for (size_t index = 0; counts != NULL && index < length; index++) {
        if (counts[index] < 0 || counts[index] > ITEM_LIMIT - items) {
            fail(failure, GCBP_ERROR_INPUT, "the count %" PRId64 " %s", counts[index],
                 counts[index] < 0 ? "is negative" : "would overflow the limit of 10^15 items in all");
            return failure_at_row(failure, rows->row_count + index);
        }
        items += counts[index];
        needs_counts |= counts[index] != 1;
    }
    if (items > ITEM_LIMIT)
        return fail(failure, GCBP_ERROR_INPUT, "the counts would overflow the limit of 10^15 items in all");
    if (!dimension_reserve(&rows->sizes, rows->row_count + length) ||
        (needs_counts && !store_counts(rows, length, counts)))
        return fail_for_memory(failure);
    rows->items = items;
    return GCBP_OK;
}

gcbp_error rows_add_text(rows *rows, const char *size, int64_t count, failure *failure) {
    fraction value;
    bool exact = true;
    gcbp_error error = dimension_read(&rows->sizes, rows->row_count, size, &value, &exact, failure);
    if (error == GCBP_OK && (error = open_rows(rows, 1, &count, failure)) == GCBP_OK)
        dimension_store(&rows->sizes, rows->row_count++, value, exact);
    return error;
}

gcbp_error rows_add_many(rows *rows, size_t length, const int64_t *numerators, int64_t denominator,
                         const int64_t *counts, failure *failure) {
    gcbp_error error = dimension_check(&rows->sizes, rows->row_count, length, numerators, denominator, failure);
    if (error != GCBP_OK || length == 0 || (error = open_rows(rows, length, counts, failure)) != GCBP_OK)
        return error;
    dimension_store_many(&rows->sizes, rows->row_count, length, numerators, denominator);
    rows->row_count += length;
    return GCBP_OK;
}

/* ---- Groups, ids and uses, of rows that are there ---- */

static gcbp_error check_range(const rows *rows, size_t first_row, size_t length, failure *failure) {
    if (first_row <= rows->row_count && length <= rows->row_count - first_row)
        return GCBP_OK;
    return fail(failure, GCBP_ERROR_INPUT, "only %zu rows have been added; add a row before describing it",
                rows->row_count);
}

static bool extend_labels(labels *labels, size_t length) {
    if (!array_reserve(&labels->numbers, &labels->room, length, sizeof *labels->numbers))
        return false;
    while (labels->length < length)
        labels->numbers[labels->length++] = NO_LABEL;
    return true;
}

gcbp_error rows_set_groups(rows *rows, size_t first_row, size_t length, const int32_t *groups, failure *failure) {
    if (check_range(rows, first_row, length, failure) != GCBP_OK)
        return GCBP_ERROR_INPUT;
    for (size_t index = 0; index < length; index++)
        if (groups[index] < 0 || (size_t)groups[index] >= rows->group_names.count) {
            fail(failure, GCBP_ERROR_INPUT, "no group has the number %" PRId32, groups[index]);
            return failure_at_row(failure, first_row + index);
        }
    if (length > 0 && !extend_labels(&rows->groups, first_row + length))
        return fail_for_memory(failure);
    for (size_t index = 0; index < length; index++)
        rows->groups.numbers[first_row + index] = groups[index];
    return GCBP_OK;
}

gcbp_error rows_set_id(rows *rows, size_t row, const char *id, failure *failure) {
    if (check_range(rows, row, 1, failure) != GCBP_OK)
        return GCBP_ERROR_INPUT;
    int32_t number = extend_labels(&rows->ids, row + 1) ? names_add(&rows->id_names, id) : -1;
    if (number < 0)
        return fail_for_memory(failure);
    rows->ids.numbers[row] = number;
    return GCBP_OK;
}

static gcbp_error open_uses(rows *rows, size_t resource, size_t first_row, size_t length, failure *failure) {
    if (resource >= rows->resource_count)
        return fail(failure, GCBP_ERROR_INPUT, "no resource has the number %zu", resource);
    if (check_range(rows, first_row, length, failure) != GCBP_OK)
        return GCBP_ERROR_INPUT;
    return length == 0 || dimension_reserve(&rows->uses[resource], first_row + length) ? GCBP_OK
                                                                                       : fail_for_memory(failure);
}

gcbp_error rows_set_use(rows *rows, size_t resource, size_t row, const char *use, failure *failure) {
    fraction value;
    bool exact = true;
    gcbp_error error = open_uses(rows, resource, row, 1, failure);
    if (error == GCBP_OK &&
        (error = dimension_read(&rows->uses[resource], row, use, &value, &exact, failure)) == GCBP_OK)
        dimension_store(&rows->uses[resource], row, value, exact);
    return error;
}

gcbp_error rows_set_uses(rows *rows, size_t resource, size_t first_row, size_t length, const int64_t *numerators,
                         int64_t denominator, failure *failure) {
    gcbp_error error = open_uses(rows, resource, first_row, length, failure);
    if (error != GCBP_OK || length == 0)
        return error;
    error = dimension_check(&rows->uses[resource], first_row, length, numerators, denominator, failure);
    if (error == GCBP_OK)
        dimension_store_many(&rows->uses[resource], first_row, length, numerators, denominator);
    return error;
}

void rows_free(rows *rows) {
    free(rows->sizes.values);
    free(rows->counts);
    free(rows->groups.numbers);
    free(rows->ids.numbers);
    names_free(&rows->id_names);
    names_free(&rows->group_names);
    for (size_t resource = 0; resource < rows->resource_count; resource++)
        free(rows->uses[resource].values);
}
