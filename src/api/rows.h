/* The rows that a caller has added, as integers over one denominator, which grows as finer sizes arrive. */
#ifndef GCBP_API_ROWS_H
#define GCBP_API_ROWS_H

#include "base/failure.h"
#include "base/number.h"

typedef struct rows {
    wide denominator;
    int64_t capacity, spacing; /* their sum is at most CAPACITY_LIMIT */
    wide finest_decimal;       /* the denominator of the capacity's 18th digit */
    bool spacing_is_rounded;

    int64_t *sizes;
    int64_t *counts; /* NULL while every count is 1 */
    size_t row_count, size_room, count_room;
    int64_t items;
    int64_t rounded_rows; /* how many sizes were rounded up */
} rows;

/* Sets the capacity and the spacing of an empty list. */
gcbp_error rows_set_bin(rows *rows, fraction capacity, fraction spacing, failure *failure);

gcbp_error rows_add_text(rows *rows, const char *size, int64_t count, failure *failure);
gcbp_error rows_add_many(rows *rows, size_t length, const int64_t *numerators, int64_t denominator,
                         const int64_t *counts, failure *failure);
void rows_free(rows *rows);

static inline int64_t rows_count(const rows *rows, size_t row) {
    return rows->counts == NULL ? 1 : rows->counts[row];
}

#endif
