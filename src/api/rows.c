#include "api/rows.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define CAPACITY_DIGITS 18

/* ---- The common denominator ---- */

static bool try_to_scale(rows *rows, wide factor) {
    if (factor > CAPACITY_LIMIT / (rows->capacity + rows->spacing) ||
        factor > power_of_ten(NUMBER_DIGITS) / rows->denominator)
        return false;
    rows->denominator *= factor;
    rows->capacity *= (int64_t)factor;
    rows->spacing *= (int64_t)factor;
    for (size_t row = 0; row < rows->row_count; row++)
        rows->sizes[row] *= (int64_t)factor;
    return true;
}

/* Makes the common denominator a multiple of `denominator`, if the capacity leaves room for that. */
static bool try_to_admit(rows *rows, wide denominator) {
    wide factor = denominator / greatest_common_divisor(rows->denominator, denominator);
    return factor == 1 || try_to_scale(rows, factor);
}

static bool is_too_fine_a_decimal(const rows *rows, wide denominator) {
    wide power = rows->finest_decimal;
    while (power < denominator)
        power *= 10;
    return power == denominator && power > rows->finest_decimal;
}

/* Expresses a length of at most the capacity over the common denominator: exactly if possible, and else
 * rounded up, so that whatever fits still fits at its true size. */
static int64_t to_units(rows *rows, fraction length, bool *exact) {
    bool kept_digits = true;
    if (is_too_fine_a_decimal(rows, length.denominator)) {
        wide digits = fraction_scaled_up(length, rows->finest_decimal, CAPACITY_LIMIT, &kept_digits);
        length = (fraction){digits, rows->finest_decimal};
    }
    if (!try_to_admit(rows, length.denominator) && !try_to_admit(rows, fraction_reduced(length).denominator))
        while (rows->denominator <= rows->finest_decimal && try_to_scale(rows, 10))
            continue;
    wide units = fraction_scaled_up(length, rows->denominator, CAPACITY_LIMIT, exact);
    *exact &= kept_digits;
    return (int64_t)smaller((int64_t)units, rows->capacity);
}

gcbp_error rows_set_bin(rows *rows, fraction capacity, fraction spacing, failure *failure) {
    if (capacity.numerator == 0)
        return fail(failure, GCBP_ERROR_INPUT, "the capacity must be above 0");
    const wide limit = power_of_ten(CAPACITY_DIGITS);
    if (capacity.numerator > limit)
        return fail(failure, GCBP_ERROR_INPUT,
                    "the capacity would overflow, as it has more than %d digits; round it, or use a larger unit",
                    CAPACITY_DIGITS);
    struct rows fresh = {.denominator = capacity.denominator, .capacity = (int64_t)capacity.numerator};
    bool exact = true;
    for (fresh.finest_decimal = 1; fresh.finest_decimal < power_of_ten(NUMBER_DIGITS); fresh.finest_decimal *= 10)
        if (fraction_scaled_up(capacity, 10 * fresh.finest_decimal, limit - 1, &exact) < 0)
            break;
    wide rough = fraction_scaled_up(spacing, fresh.denominator, CAPACITY_LIMIT - fresh.capacity, &exact);
    if (rough < 0)
        return fail(failure, GCBP_ERROR_INPUT,
                    "the spacing would overflow, as it is too large beside the capacity");
    if (exact) {
        fresh.spacing = (int64_t)rough;
    } else {
        /* Until its units are known, the spacing counts as part of the capacity, rounded up. */
        fresh.capacity += (int64_t)rough;
        fresh.spacing = to_units(&fresh, spacing, &exact);
        fresh.capacity = (int64_t)(capacity.numerator * (fresh.denominator / capacity.denominator));
    }
    fresh.spacing_is_rounded = !exact;
    rows_free(rows);
    *rows = fresh;
    return GCBP_OK;
}

/* ---- Adding rows ---- */

static gcbp_error blame(failure *failure, size_t row) {
    failure->row = (int64_t)row;
    return GCBP_ERROR_INPUT;
}

static gcbp_error refuse_size(const rows *rows, size_t row, const char *size, failure *failure) {
    char capacity[GCBP_NUMBER_LENGTH];
    number_format((fraction){rows->capacity, rows->denominator}, capacity);
    fail(failure, GCBP_ERROR_INPUT, "the size %.60s is larger than the capacity, %s", size, capacity);
    return blame(failure, row);
}

/* Checks the sizes against the capacity. */
static gcbp_error check_sizes(const rows *rows, size_t length, const int64_t *numerators, int64_t denominator,
                              failure *failure) {
    bool exact = true;
    wide largest =
        fraction_scaled_up((fraction){rows->capacity, rows->denominator}, denominator, INT64_MAX, &exact);
    uint64_t allowed = largest < 0 ? INT64_MAX : (uint64_t)(largest - !exact);
    for (size_t index = 0; index < length; index++) {
        if ((uint64_t)numerators[index] <= allowed)
            continue;
        char size[GCBP_NUMBER_LENGTH];
        wide numerator = numerators[index];
        number_format((fraction){numerator < 0 ? -numerator : numerator, denominator}, size);
        if (numerator > 0)
            return refuse_size(rows, rows->row_count + index, size, failure);
        fail(failure, GCBP_ERROR_INPUT, "the size -%s is negative", size);
        return blame(failure, rows->row_count + index);
    }
    return GCBP_OK;
}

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
            return blame(failure, rows->row_count + index);
        }
        items += counts[index];
        needs_counts |= counts[index] != 1;
    }
    if (items > ITEM_LIMIT)
        return fail(failure, GCBP_ERROR_INPUT, "the counts would overflow the limit of 10^15 items in all");
    if (!array_reserve(&rows->sizes, &rows->size_room, rows->row_count + length, sizeof *rows->sizes) ||
        (needs_counts && !store_counts(rows, length, counts)))
        return fail_for_memory(failure);
    rows->items = items;
    return GCBP_OK;
}

static void append_size(rows *rows, fraction size, bool was_exact) {
    bool exact = true;
    int64_t units = to_units(rows, size, &exact);
    rows->sizes[rows->row_count++] = units;
    rows->rounded_rows += !(exact && was_exact);
}

gcbp_error rows_add_text(rows *rows, const char *size, int64_t count, failure *failure) {
    fraction value;
    bool exact = true;
    number_status status = number_parse(size, strlen(size), &value);
    if (status == NUMBER_NEGATIVE || status == NUMBER_MALFORMED) {
        fail(failure, GCBP_ERROR_INPUT, status == NUMBER_NEGATIVE ? "the size %.60s %s" : "the size '%.60s' %s",
             size, number_complaint(status));
        return blame(failure, rows->row_count);
    }
    if (status == NUMBER_TOO_LARGE || fraction_scaled_up(value, rows->denominator, rows->capacity, &exact) < 0)
        return refuse_size(rows, rows->row_count, size, failure);
    gcbp_error error = open_rows(rows, 1, &count, failure);
    if (error == GCBP_OK)
        append_size(rows, value, status == NUMBER_EXACT);
    return error;
}

gcbp_error rows_add_many(rows *rows, size_t length, const int64_t *numerators, int64_t denominator,
                         const int64_t *counts, failure *failure) {
    if (denominator <= 0)
        return fail(failure, GCBP_ERROR_INPUT, "the denominator of the sizes must be above 0");
    gcbp_error error = check_sizes(rows, length, numerators, denominator, failure);
    if (error != GCBP_OK || length == 0 || (error = open_rows(rows, length, counts, failure)) != GCBP_OK)
        return error;
    if (is_too_fine_a_decimal(rows, denominator) || !try_to_admit(rows, denominator)) {
        for (size_t index = 0; index < length; index++)
            append_size(rows, (fraction){numerators[index], denominator}, true);
        return GCBP_OK;
    }
    /* A factor beyond 64 bits leaves only sizes of 0 within the capacity. */
    uint64_t factor = (uint64_t)(rows->denominator / denominator);
    int64_t *sizes = rows->sizes + rows->row_count;
    for (size_t index = 0; index < length; index++)
        sizes[index] = (int64_t)((uint64_t)numerators[index] * factor);
    rows->row_count += length;
    return GCBP_OK;
}

void rows_free(rows *rows) {
    free(rows->sizes);
    free(rows->counts);
}
