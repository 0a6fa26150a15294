/* Finds a size's place among falling sizes in near-constant time. Buckets are spaced like floating-point numbers,
 * so that sizes which span many powers of ten are spread as well as those which do not. */
#ifndef GCBP_BASE_SIZE_FINDER_H
#define GCBP_BASE_SIZE_FINDER_H

#include <stdbool.h>
#include <stddef.h>

#include "base/wide.h"

/* About how many sizes fit in the cache, with what belongs to them. */
#define CACHED_SIZES 65536

typedef struct size_finder {
    const int64_t *sizes;
    size_t size_count;
    int digits;      /* the bits of a size, after its first, that choose its bucket */
    size_t lowest;   /* the bucket of the smallest size */
    size_t *buckets; /* buckets[b] is the first index whose bucket is below lowest + b */
} size_finder;

/* False when memory is short. Close the finder in either case. */
bool size_finder_open(size_finder *finder, const int64_t *sizes, size_t size_count);
void size_finder_close(size_finder *finder);

static inline size_t size_bucket(int64_t size, int digits) {
    int shift = 63 - digits - __builtin_clzll((uint64_t)size | UINT64_C(1) << digits);
    return ((size_t)shift << digits) + (size_t)(size >> shift);
}

/* Where the first index of a size's bucket is kept, or that of the nearest bucket. There must be sizes. */
static inline const size_t *size_finder_bucket(const size_finder *finder, int64_t size) {
    size = larger(finder->sizes[finder->size_count - 1], smaller(size, finder->sizes[0]));
    return finder->buckets + (size_bucket(size, finder->digits) - finder->lowest + 1);
}

/* The first index whose size is at most `size`, or size_count if there is none. */
static inline size_t size_finder_position(const size_finder *finder, int64_t size) {
    if (finder->size_count == 0 || size < finder->sizes[finder->size_count - 1])
        return finder->size_count;
    if (size > finder->sizes[0])
        return 0;
    size_t bucket = size_bucket(size, finder->digits) - finder->lowest;
    size_t low = finder->buckets[bucket + 1];
    for (size_t high = finder->buckets[bucket]; low < high;) {
        size_t middle = (low + high) / 2;
        bool fits = finder->sizes[middle] <= size;
        high = fits ? middle : high;
        low = fits ? low : middle + 1;
    }
    return low;
}

#endif
