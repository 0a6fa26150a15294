/* The rows' sizes, or their uses of one resource, as integers over one denominator, which grows as finer values
 * arrive. */
#ifndef GCBP_API_DIMENSION_H
#define GCBP_API_DIMENSION_H

#include "base/failure.h"
#include "base/number.h"

#define CAPACITY_DIGITS 18

typedef struct dimension {
    const char *resource; /* its name, or NULL for the sizes */
    bool has_several_bins;
    wide denominator;
    int64_t capacity, spacing; /* the largest capacity; their sum is at most CAPACITY_LIMIT */
    wide finest_decimal;       /* the denominator of the capacity's 18th digit */
    bool spacing_is_rounded;

    int64_t *values; /* by row; those past `length` are 0 */
    size_t length, room;
    int64_t rounded; /* how many values were rounded up */
} dimension;

/* Sets up a dimension that has no values yet. The capacity's denominator is the first common one. */
gcbp_error dimension_set_bin(dimension *dimension, fraction capacity, fraction spacing, failure *failure);

/* Values are checked first, then given room, and then stored; that last step cannot fail. */
gcbp_error dimension_read(const dimension *dimension, size_t row, const char *text, fraction *value, bool *exact,
                          failure *failure);
gcbp_error dimension_check(const dimension *dimension, size_t first_row, size_t length, const int64_t *numerators,
                           int64_t denominator, failure *failure);

bool dimension_reserve(dimension *dimension, size_t length);

void dimension_store(dimension *dimension, size_t row, fraction value, bool was_exact);
void dimension_store_many(dimension *dimension, size_t first_row, size_t length, const int64_t *numerators,
                          int64_t denominator);

static inline int64_t dimension_value(const dimension *dimension, size_t row) {
    return row < dimension->length ? dimension->values[row] : 0;
}

/* For a value of at most the capacity, whose denominator divides the common one. */
static inline int64_t dimension_units(const dimension *dimension, fraction value) {
    return (int64_t)(value.numerator * (dimension->denominator / value.denominator));
}

#endif
