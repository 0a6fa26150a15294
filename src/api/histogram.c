#include "api/histogram.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"

static bool allocate(histogram *histogram, size_t length) {
    histogram->sizes = array_new(length, sizeof *histogram->sizes);
    histogram->counts = array_new(length, sizeof *histogram->counts);
    return histogram->sizes != NULL && histogram->counts != NULL;
}

/* Sizes must arrive largest first. */
static void append(histogram *histogram, int64_t size, int64_t count) {
    if (count == 0)
        return;
    if (histogram->size_count == 0 || histogram->sizes[histogram->size_count - 1] != size)
        histogram->sizes[histogram->size_count++] = size;
    histogram->counts[histogram->size_count - 1] += count;
}

static bool build_by_counting(histogram *histogram, const rows *rows, int64_t largest) {
    int64_t *tally = array_new((size_t)largest + 1, sizeof *tally);
    if (tally == NULL)
        return false;
    for (size_t row = 0, row_count = rows->row_count; row < row_count; row++)
        tally[rows->sizes.values[row]] += rows_count(rows, row);
    size_t size_count = 0;
    for (int64_t size = 0; size <= largest; size++)
        size_count += tally[size] > 0;
    bool fine = allocate(histogram, size_count);
    for (int64_t size = largest; fine && size >= 0; size--)
        append(histogram, size, tally[size]);
    free(tally);
    return fine;
}

static bool build_by_sorting(histogram *histogram, const rows *rows) {
    size_t length = rows->row_count;
    keyed *sorted = array_new(length, sizeof *sorted);
    keyed *scratch = array_new(length, sizeof *scratch);
    bool fine = sorted != NULL && scratch != NULL;
    size_t size_count = 0;
    if (fine) {
        for (size_t row = 0; row < length; row++)
            sorted[row] = (keyed){rows->sizes.values[row], rows_count(rows, row)};
        sort_by_key(sorted, scratch, length);
        for (size_t rank = 0; rank < length; rank++)
            size_count += rank == 0 || sorted[rank].key != sorted[rank - 1].key;
    }
    free(scratch);
    fine = fine && allocate(histogram, size_count);
    for (size_t rank = length; fine && rank-- > 0;)
        append(histogram, sorted[rank].key, sorted[rank].value);
    free(sorted);
    return fine;
}

/* At least the largest size. The rows are read only if the capacity is too large to count up to. */
static int64_t size_ceiling(const rows *rows) {
    if ((uint64_t)rows->sizes.capacity < rows->row_count)
        return rows->sizes.capacity;
    int64_t largest = 0;
    for (size_t row = 0; row < rows->row_count; row++)
        largest = larger(largest, rows->sizes.values[row]);
    return largest;
}

static bool build_by_size(histogram *histogram, const rows *rows) {
    int64_t largest = size_ceiling(rows);
    bool is_dense = (uint64_t)largest < 2 * (uint64_t)rows->row_count;
    return is_dense ? build_by_counting(histogram, rows, largest) : build_by_sorting(histogram, rows);
}

/* ---- With groups or resources ---- */

static void sort_falling(const dimension *dimension, keyed *sorted, keyed *scratch, size_t length) {
    for (size_t rank = 0; rank < length; rank++)
        sorted[rank].key = dimension->capacity - dimension_value(dimension, (size_t)sorted[rank].value);
    sort_by_key(sorted, scratch, length);
}

/* Each pass keeps the order of equal keys, so the last one decides first. */
static void sort_rows(const rows *rows, keyed *sorted, keyed *scratch, size_t length) {
    for (size_t resource = rows->resource_count; resource-- > 0;)
        sort_falling(&rows->uses[resource], sorted, scratch, length);
    sort_falling(&rows->sizes, sorted, scratch, length);
    if (rows->group_names.count == 0)
        return;
    for (size_t rank = 0; rank < length; rank++)
        sorted[rank].key = rows_group(rows, (size_t)sorted[rank].value);
    sort_by_key(sorted, scratch, length);
}

bool histogram_describes_row(const histogram *histogram, size_t size_index, const rows *rows, size_t row) {
    if (histogram->sizes[size_index] != rows->sizes.values[row] ||
        (histogram->groups != NULL && histogram->groups[size_index] != rows_group(rows, row)))
        return false;
    for (size_t resource = 0; resource < rows->resource_count; resource++)
        if (histogram->uses[size_index * rows->resource_count + resource] !=
            dimension_value(&rows->uses[resource], row))
            return false;
    return true;
}

static void append_row(histogram *histogram, const rows *rows, size_t row) {
    size_t index = histogram->size_count;
    if (index == 0 || !histogram_describes_row(histogram, index - 1, rows, row)) {
        histogram->sizes[histogram->size_count++] = rows->sizes.values[row];
        if (histogram->groups != NULL)
            histogram->groups[index] = rows_group(rows, row);
        for (size_t resource = 0; resource < rows->resource_count; resource++)
            histogram->uses[index * rows->resource_count + resource] = dimension_value(&rows->uses[resource], row);
    }
    histogram->counts[histogram->size_count - 1] += rows_count(rows, row);
    histogram->row_sizes[row] = (uint32_t)(histogram->size_count - 1);
}

/* There is room for a size for each row; the pages that equal rows spare are never touched. */
static bool build_by_all_keys(histogram *histogram, const rows *rows) {
    keyed *sorted = array_new(rows->row_count, sizeof *sorted);
    keyed *scratch = array_new(rows->row_count, sizeof *scratch);
    bool fine = sorted != NULL && scratch != NULL;
    size_t length = 0;
    for (size_t row = 0; fine && row < rows->row_count; row++)
        if (rows_count(rows, row) > 0)
            sorted[length++].value = (int64_t)row;
    if (fine)
        sort_rows(rows, sorted, scratch, length);
    free(scratch);
    fine = fine && allocate(histogram, length) &&
           (histogram->row_sizes = array_new(rows->row_count, sizeof(uint32_t))) != NULL &&
           (rows->group_names.count == 0 || (histogram->groups = array_new(length, sizeof(int32_t))) != NULL) &&
           (rows->resource_count == 0 ||
            (histogram->uses = array_new(length, rows->resource_count * sizeof(int64_t))) != NULL);
    for (size_t rank = 0; fine && rank < length; rank++)
        append_row(histogram, rows, (size_t)sorted[rank].value);
    free(sorted);
    return fine;
}

bool histogram_build(histogram *histogram, const rows *rows) {
    *histogram = (struct histogram){0};
    if ((rows->group_names.count == 0 && rows->resource_count == 0 ? build_by_size : build_by_all_keys)(histogram,
                                                                                                        rows))
        return true;
    histogram_free(histogram);
    return false;
}

void histogram_free(histogram *histogram) {
    free(histogram->sizes);
    free(histogram->counts);
    free(histogram->groups);
    free(histogram->uses);
    free(histogram->row_sizes);
    *histogram = (struct histogram){0};
}
