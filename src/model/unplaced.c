#include "model/unplaced.h"

#include <stdlib.h>

#include "base/memory.h"

bool stock_open(stock *stock, const instance *instance) {
    size_t size_count = instance->size_count;
    *stock = (struct stock){.sizes = instance->sizes, .size_count = size_count};
    stock->counts = array_new(size_count, sizeof *stock->counts);
    return stock->counts && size_finder_open(&stock->finder, instance->sizes, size_count) &&
           index_set_open(&stock->present, size_count);
}

void stock_close(stock *stock) {
    free(stock->counts);
    size_finder_close(&stock->finder);
    index_set_close(&stock->present);
}

void stock_fill(stock *stock, const int64_t *counts) {
    stock->items = 0;
    for (size_t index = 0; index < stock->size_count; index++) {
        stock->counts[index] = counts[index];
        stock->items += counts[index];
        if (counts[index] > 0)
            index_set_add(&stock->present, index);
        else
            index_set_remove(&stock->present, index);
    }
}

int64_t stock_take_copies(stock *stock, const entry *entries, size_t entry_count, int64_t most) {
    for (size_t i = 0; i < entry_count; i++) {
        int64_t left = stock->counts[entries[i].size_index];
        if (left < entries[i].count)
            return 0;
        most = copies_that_fit(entries[i].count, left, most);
    }
    for (size_t i = 0; most > 0 && i < entry_count; i++)
        stock_take(stock, entries[i].size_index, entries[i].count * most);
    return most;
}
