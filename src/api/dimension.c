#include "api/dimension.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* ---- The common denominator ---- */

static bool try_to_scale(dimension *dimension, wide factor) {
    if (factor > CAPACITY_LIMIT / larger(1, dimension->capacity + dimension->spacing) ||
        factor > power_of_ten(NUMBER_DIGITS) / dimension->denominator)
        return false;
    dimension->denominator *= factor;
    dimension->capacity *= (int64_t)factor;
    dimension->spacing *= (int64_t)factor;
    for (size_t row = 0; row < dimension->length; row++)
        dimension->values[row] *= (int64_t)factor;
    return true;
}

/* Makes the common denominator a multiple of `denominator`, if the capacity leaves room for that. */
static bool try_to_admit(dimension *dimension, wide denominator) {
    wide factor = denominator / greatest_common_divisor(dimension->denominator, denominator);
    return factor == 1 || try_to_scale(dimension, factor);
}

static bool is_too_fine_a_decimal(const dimension *dimension, wide denominator) {
    wide power = dimension->finest_decimal;
    while (power < denominator)
        power *= 10;
    return power == denominator && power > dimension->finest_decimal;
}

/* Expresses a length of at most the capacity over the common denominator: exactly if possible, and else
 * rounded up, so that whatever fits still fits at its true size. */
static int64_t to_units(dimension *dimension, fraction length, bool *exact) {
    bool kept_digits = true;
    if (is_too_fine_a_decimal(dimension, length.denominator)) {
        wide digits = fraction_scaled_up(length, dimension->finest_decimal, CAPACITY_LIMIT, &kept_digits);
        length = (fraction){digits, dimension->finest_decimal};
    }
    if (!try_to_admit(dimension, length.denominator) &&
        !try_to_admit(dimension, fraction_reduced(length).denominator))
        while (dimension->denominator <= dimension->finest_decimal && try_to_scale(dimension, 10))
            continue;
    wide units = fraction_scaled_up(length, dimension->denominator, CAPACITY_LIMIT, exact);
    *exact &= kept_digits;
    return (int64_t)smaller((int64_t)units, dimension->capacity);
}

gcbp_error dimension_set_bin(dimension *dimension, fraction capacity, fraction spacing, failure *failure) {
    const wide limit = power_of_ten(CAPACITY_DIGITS);
    if (capacity.numerator > limit)
        return fail(failure, GCBP_ERROR_INPUT,
                    "the capacity would overflow, as it has more than %d digits; round it, or use a larger unit",
                    CAPACITY_DIGITS);
    struct dimension fresh = {.resource = dimension->resource,
                              .denominator = capacity.denominator,
                              .capacity = (int64_t)capacity.numerator};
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
    free(dimension->values);
    *dimension = fresh;
    return GCBP_OK;
}

/* ---- Checking values ---- */

/* Writes "the size 7" or "the use 7 of 'cpu'", and then the complaint. */
static gcbp_error refuse(const dimension *dimension, size_t row, const char *quote, const char *value,
                         const char *complaint, const char *figure, failure *failure) {
    if (dimension->resource == NULL)
        fail(failure, GCBP_ERROR_INPUT, "the size %s%.60s%s %s%s", quote, value, quote, complaint, figure);
    else
        fail(failure, GCBP_ERROR_INPUT, "the use %s%.60s%s of '%.60s' %s%s", quote, value, quote,
             dimension->resource, complaint, figure);
    return failure_at_row(failure, row);
}

static gcbp_error refuse_large(const dimension *dimension, size_t row, const char *value, failure *failure) {
    const char *complaint = dimension->resource != NULL   ? "is above the highest limit, "
                            : dimension->has_several_bins ? "fits no kind of bin; the largest capacity is "
                                                          : "is larger than the capacity, ";
    return refuse(dimension, row, "", value, complaint,
                  numeral_of(dimension->capacity, dimension->denominator).text, failure);
}

gcbp_error dimension_read(const dimension *dimension, size_t row, const char *text, fraction *value, bool *exact,
                          failure *failure) {
    number_status status = number_parse(text, strlen(text), value);
    if (status == NUMBER_NEGATIVE || status == NUMBER_MALFORMED)
        return refuse(dimension, row, status == NUMBER_NEGATIVE ? "" : "'", text, number_complaint(status), "",
                      failure);
    if (status == NUMBER_TOO_LARGE ||
        fraction_scaled_up(*value, dimension->denominator, dimension->capacity, exact) < 0)
        return refuse_large(dimension, row, text, failure);
    *exact = status == NUMBER_EXACT;
    return GCBP_OK;
}

gcbp_error dimension_check(const dimension *dimension, size_t first_row, size_t length, const int64_t *numerators,
                           int64_t denominator, failure *failure) {
    if (denominator <= 0)
        return fail(failure, GCBP_ERROR_INPUT, "the denominator of the %s must be above 0",
                    dimension->resource == NULL ? "sizes" : "uses");
    bool exact = true;
    wide largest =
        fraction_scaled_up((fraction){dimension->capacity, dimension->denominator}, denominator, INT64_MAX, &exact);
    uint64_t allowed = largest < 0 ? INT64_MAX : (uint64_t)(largest - !exact);
    for (size_t index = 0; index < length; index++) {
        if ((uint64_t)numerators[index] <= allowed)
            continue;
        char text[GCBP_NUMBER_LENGTH + 1] = "-";
        wide numerator = numerators[index];
        number_format((fraction){numerator < 0 ? -numerator : numerator, denominator}, text + (numerator < 0));
        return numerator > 0 ? refuse_large(dimension, first_row + index, text, failure)
                             : refuse(dimension, first_row + index, "", text, "is negative", "", failure);
    }
    return GCBP_OK;
}

/* ---- Storing them ---- */

bool dimension_reserve(dimension *dimension, size_t length) {
    return array_reserve(&dimension->values, &dimension->room, length, sizeof *dimension->values);
}

/* Rows before `first` that had no value get 0. */
static void extend(dimension *dimension, size_t first, size_t end) {
    while (dimension->length < first)
        dimension->values[dimension->length++] = 0;
    dimension->length = end > dimension->length ? end : dimension->length;
}

void dimension_store(dimension *dimension, size_t row, fraction value, bool was_exact) {
    bool exact = true;
    int64_t units = to_units(dimension, value, &exact);
    extend(dimension, row, row + 1);
    dimension->values[row] = units;
    dimension->rounded += !(exact && was_exact);
}

void dimension_store_many(dimension *dimension, size_t first_row, size_t length, const int64_t *numerators,
                          int64_t denominator) {
    if (is_too_fine_a_decimal(dimension, denominator) || !try_to_admit(dimension, denominator)) {
        for (size_t index = 0; index < length; index++)
            dimension_store(dimension, first_row + index, (fraction){numerators[index], denominator}, true);
        return;
    }
    /* A factor beyond 64 bits leaves only values of 0 within the capacity. */
    uint64_t factor = (uint64_t)(dimension->denominator / denominator);
    extend(dimension, first_row, first_row + length);
    int64_t *values = dimension->values + first_row;
    for (size_t index = 0; index < length; index++)
        values[index] = (int64_t)((uint64_t)numerators[index] * factor);
}
