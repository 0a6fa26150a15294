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
        tally[rows->sizes[row]] += rows_count(rows, row);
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
            sorted[row] = (keyed){rows->sizes[row], rows_count(rows, row)};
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
    if ((size_t)rows->capacity < rows->row_count)
        return rows->capacity;
    int64_t largest = 0;
    for (size_t row = 0; row < rows->row_count; row++)
        largest = larger(largest, rows->sizes[row]);
    return largest;
}

bool histogram_build(histogram *histogram, const rows *rows) {
    *histogram = (struct histogram){0};
    int64_t largest = size_ceiling(rows);
    bool is_dense = (size_t)largest < 2 * rows->row_count;
    if (is_dense ? build_by_counting(histogram, rows, largest) : build_by_sorting(histogram, rows))
        return true;
    histogram_free(histogram);
    return false;
}

void histogram_free(histogram *histogram) {
    free(histogram->sizes);
    free(histogram->counts);
    *histogram = (struct histogram){0};
}
