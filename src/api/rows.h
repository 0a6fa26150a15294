/* The rows that a caller has added: sizes and counts, and perhaps groups, uses and ids. */
#ifndef GCBP_API_ROWS_H
#define GCBP_API_ROWS_H

#include "api/dimension.h"
#include "base/names.h"
#include "model/instance.h"

#define NO_LABEL (-1)

/* For each of the first `length` rows, the number of a name, or NO_LABEL. */
typedef struct labels {
    int32_t *numbers;
    size_t length, room;
} labels;

typedef struct rows {
    size_t row_count;
    int64_t items;
    dimension sizes;
    int64_t *counts; /* NULL while every count is 1 */
    size_t count_room;

    names group_names, id_names;
    labels groups, ids;

    size_t resource_count;
    dimension uses[RESOURCE_LIMIT];
} rows;

gcbp_error rows_add_text(rows *rows, const char *size, int64_t count, failure *failure);
gcbp_error rows_add_many(rows *rows, size_t length, const int64_t *numerators, int64_t denominator,
                         const int64_t *counts, failure *failure);

gcbp_error rows_set_groups(rows *rows, size_t first_row, size_t length, const int32_t *groups, failure *failure);
gcbp_error rows_set_id(rows *rows, size_t row, const char *id, failure *failure);
gcbp_error rows_set_use(rows *rows, size_t resource, size_t row, const char *use, failure *failure);
gcbp_error rows_set_uses(rows *rows, size_t resource, size_t first_row, size_t length, const int64_t *numerators,
                         int64_t denominator, failure *failure);
void rows_free(rows *rows);

static inline int64_t rows_count(const rows *rows, size_t row) {
    return rows->counts == NULL ? 1 : rows->counts[row];
}

static inline int32_t rows_group(const rows *rows, size_t row) {
    return row < rows->groups.length ? rows->groups.numbers[row] : NO_LABEL;
}

#endif
