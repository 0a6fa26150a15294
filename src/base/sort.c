/* A radix sort from the most significant digit. Each round spreads a part's own range of keys over its buckets,
 * so skewed keys cost few rounds, and after the first round the parts fit in the cache. */
#include "base/sort.h"

#include <string.h>

#define DIGIT_BITS 10
#define SHORT_LENGTH 24

static void insertion_sort(keyed *target, const keyed *source, size_t length) {
    for (size_t next = 0; next < length; next++) {
        keyed moving = source[next];
        size_t place = next;
        for (; place > 0 && target[place - 1].key > moving.key; place--)
            target[place] = target[place - 1];
        target[place] = moving;
    }
}

static int bit_length(uint64_t value) {
    return value == 0 ? 0 : 64 - __builtin_clzll(value);
}

/* Leaves `items` as parts of at most SHORT_LENGTH, or of equal keys, that are in order among themselves. Each
 * level of recursion takes at least five bits off the range. */
// NOLINTNEXTLINE(misc-no-recursion)
static void sort_roughly(keyed *items, keyed *scratch, size_t length) {
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;
    for (size_t index = 0; index < length; index++) {
        least = items[index].key < least ? items[index].key : least;
        most = items[index].key > most ? items[index].key : most;
    }
    if (least == most)
        return;
    uint64_t range = (uint64_t)most - (uint64_t)least;
    int bits = bit_length(length) < DIGIT_BITS ? bit_length(length) : DIGIT_BITS;
    int shift = bit_length(range) > bits ? bit_length(range) - bits : 0;
    size_t bucket_count = (size_t)(range >> shift) + 1;

    size_t ends[(1 << DIGIT_BITS) + 1];
    memset(ends, 0, (bucket_count + 1) * sizeof *ends);
    for (size_t index = 0; index < length; index++)
        ends[(((uint64_t)items[index].key - (uint64_t)least) >> shift) + 1]++;
    for (size_t bucket = 1; bucket < bucket_count; bucket++)
        ends[bucket] += ends[bucket - 1];
    for (size_t index = 0; index < length; index++)
        scratch[ends[((uint64_t)items[index].key - (uint64_t)least) >> shift]++] = items[index];
    memcpy(items, scratch, length * sizeof *items);

    for (size_t bucket = 0, start = 0; shift > 0 && bucket < bucket_count; start = ends[bucket++])
        if (ends[bucket] - start > SHORT_LENGTH)
            sort_roughly(items + start, scratch, ends[bucket] - start);
}

void sort_by_key(keyed *items, keyed *scratch, size_t length) {
    if (length > SHORT_LENGTH)
        sort_roughly(items, scratch, length);
    insertion_sort(items, items, length);
}
