#include "base/size_finder.h"

#include <stdlib.h>

#include "base/memory.h"

/* Up to CACHED_SIZES sizes get two buckets each, which is one for every whole number if they are dense. Further
 * sizes share buckets, to save memory. */
bool size_finder_open(size_finder *finder, const int64_t *sizes, size_t size_count) {
    *finder = (size_finder){.sizes = sizes, .size_count = size_count};
    if (size_count == 0)
        return true;
    int64_t largest = sizes[0];
    int64_t smallest = sizes[size_count - 1];
    size_t most_buckets = 2 * (size_count < CACHED_SIZES ? size_count : CACHED_SIZES) + size_count / 4;
    while (largest >> finder->digits > 1 &&
           size_bucket(largest, finder->digits + 1) - size_bucket(smallest, finder->digits + 1) <= most_buckets)
        finder->digits++;
    finder->lowest = size_bucket(smallest, finder->digits);
    size_t bucket_count = size_bucket(largest, finder->digits) - finder->lowest + 2;
    finder->buckets = array_new(bucket_count, sizeof *finder->buckets);
    if (finder->buckets == NULL)
        return false;
    for (size_t index = 0; index < size_count; index++)
        finder->buckets[size_bucket(sizes[index], finder->digits) - finder->lowest]++;
    for (size_t bucket = bucket_count - 1; bucket-- > 0;)
        finder->buckets[bucket] += finder->buckets[bucket + 1];
    return true;
}

void size_finder_close(size_finder *finder) {
    free(finder->buckets);
    finder->buckets = NULL;
}
