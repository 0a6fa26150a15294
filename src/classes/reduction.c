#include "classes/reduction.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"

void three_partition_draw(three_partition *partition, uint64_t seed) {
    int64_t least = partition->sum / 4 + 1;
    for (int64_t i = 0; i < partition->triples; i++) {
        /* With every number above Z/4, a sum of Z keeps each below Z/2. */
        int64_t *triple = partition->numbers + 3 * i;
        do {
            triple[0] = random_between(&seed, least, partition->sum - 2 * least);
            triple[1] = random_between(&seed, least, partition->sum - 2 * least);
            triple[2] = partition->sum - triple[0] - triple[1];
        } while (triple[2] < least);
    }
}

static int compare_decreasing(const void *left, const void *right) {
    int64_t first = *(const int64_t *)left;
    int64_t second = *(const int64_t *)right;
    return (first < second) - (first > second);
}

static void append_items(reduced_items *items, int64_t size, int64_t count) {
    if (items->size_count == 0 || items->sizes[items->size_count - 1] != size)
        items->sizes[items->size_count++] = size;
    items->counts[items->size_count - 1] += count;
}

bool three_partition_reduce(three_partition *partition, int64_t k, reduced_items *items) {
    size_t number_count = 3 * (size_t)partition->triples;
    *items = (reduced_items){
        .sizes = array_new(number_count + 1, sizeof *items->sizes),
        .counts = array_new(number_count + 1, sizeof *items->counts),
    };
    if (!items->sizes || !items->counts)
        return false;
    qsort(partition->numbers, number_count, sizeof *partition->numbers, compare_decreasing);
    for (size_t i = 0; i < number_count; i++)
        append_items(items, partition->numbers[i], 1);
    if (k > 3)
        append_items(items, 0, partition->triples * (k - 3));
    return true;
}

void reduced_items_free(reduced_items *items) {
    free(items->sizes);
    free(items->counts);
    *items = (reduced_items){0};
}
