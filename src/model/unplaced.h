/* The items of an instance that are not packed yet, with a fast answer to "which is the largest that fits?".
 * Searches return a size index, or the instance's size_count for "none". */
#ifndef GCBP_MODEL_UNPLACED_H
#define GCBP_MODEL_UNPLACED_H

#include "base/index_set.h"
#include "base/size_finder.h"
#include "model/packing.h"

typedef struct unplaced {
    const int64_t *sizes;
    size_t size_count;
    int64_t *counts;
    int64_t items;
    index_set present; /* the sizes whose count is positive */
    size_finder finder;
} unplaced;

/* Starts empty; false when memory is short. Close the set of unplaced items in either case. */
bool unplaced_open(unplaced *unplaced, const instance *instance);
void unplaced_close(unplaced *unplaced);

/* Sets every count; zeros are allowed. */
void unplaced_fill(unplaced *unplaced, const int64_t *counts);

static inline void unplaced_take(unplaced *unplaced, size_t index, int64_t count) {
    unplaced->items -= count;
    if ((unplaced->counts[index] -= count) == 0)
        index_set_remove(&unplaced->present, index);
}

/* `count` must be positive. */
static inline void unplaced_return(unplaced *unplaced, size_t index, int64_t count) {
    unplaced->items += count;
    unplaced->counts[index] += count;
    index_set_add(&unplaced->present, index);
}

static inline size_t unplaced_largest(const unplaced *unplaced) {
    return index_set_from(&unplaced->present, 0);
}

static inline size_t unplaced_next(const unplaced *unplaced, size_t index) {
    return index_set_from(&unplaced->present, index + 1);
}

static inline size_t unplaced_smallest(const unplaced *unplaced) {
    return index_set_before(&unplaced->present, unplaced->size_count);
}

static inline size_t unplaced_largest_within(const unplaced *unplaced, int64_t room) {
    return index_set_from(&unplaced->present, size_finder_position(&unplaced->finder, room));
}

/* How many items of `size` fit in `room`, up to `most`. */
static inline int64_t copies_that_fit(int64_t size, int64_t room, int64_t most) {
    if ((wide)size * most <= room)
        return most;
    return room - size < size ? room >= size : room / size;
}

/* Takes up to `most` further copies of a bin whose entries are of distinct sizes, and returns how many. */
int64_t unplaced_take_copies(unplaced *unplaced, const entry *entries, size_t entry_count, int64_t most);

#endif
