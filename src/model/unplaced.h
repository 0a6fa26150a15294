/* The items of an instance that are not packed yet, with a fast answer to "which is the largest that fits?".
 * Searches return a size index, or the instance's size_count for "none". */
#ifndef GCBP_MODEL_UNPLACED_H
#define GCBP_MODEL_UNPLACED_H

#include "base/index_set.h"
#include "base/size_finder.h"
#include "model/packing.h"

typedef struct stock {
    const int64_t *sizes;
    size_t size_count;
    int64_t *counts;
    int64_t items;
    index_set present; /* the sizes whose count is positive */
    size_finder finder;
} stock;

/* Starts empty; false when memory is short. Close the stock in either case. */
bool stock_open(stock *stock, const instance *instance);
void stock_close(stock *stock);

/* Sets every count; zeros are allowed. */
void stock_fill(stock *stock, const int64_t *counts);

static inline void stock_take(stock *stock, size_t index, int64_t count) {
    stock->items -= count;
    if ((stock->counts[index] -= count) == 0)
        index_set_remove(&stock->present, index);
}

/* `count` must be positive. */
static inline void stock_return(stock *stock, size_t index, int64_t count) {
    stock->items += count;
    stock->counts[index] += count;
    index_set_add(&stock->present, index);
}

static inline size_t stock_largest(const stock *stock) {
    return index_set_from(&stock->present, 0);
}

static inline size_t stock_next(const stock *stock, size_t index) {
    return index_set_from(&stock->present, index + 1);
}

static inline size_t stock_smallest(const stock *stock) {
    return index_set_before(&stock->present, stock->size_count);
}

static inline size_t stock_largest_within(const stock *stock, int64_t room) {
    return index_set_from(&stock->present, size_finder_position(&stock->finder, room));
}

/* How many items of `size` fit in `room`, up to `most`. */
static inline int64_t copies_that_fit(int64_t size, int64_t room, int64_t most) {
    if ((wide)size * most <= room)
        return most;
    return room - size < size ? room >= size : room / size;
}

/* Takes up to `most` further copies of a bin whose entries are of distinct sizes, and returns how many. */
int64_t stock_take_copies(stock *stock, const entry *entries, size_t entry_count, int64_t most);

#endif
