/* Sorting by integer keys, in linear time. */
#ifndef GCBP_BASE_SORT_H
#define GCBP_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

typedef struct keyed {
    int64_t key;
    int64_t value;
} keyed;

/* Sorts by rising key, and keeps equal keys in their order. `scratch` must be as long as `items`. */
void sort_by_key(keyed *items, keyed *scratch, size_t length);

#endif
