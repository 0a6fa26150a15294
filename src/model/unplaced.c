#include "model/unplaced.h"

#include <stdlib.h>

#include "base/memory.h"

bool unplaced_open(unplaced *unplaced, const instance *instance) {
    size_t size_count = instance->size_count;
    *unplaced = (struct unplaced){.sizes = instance->sizes, .size_count = size_count};
    unplaced->counts = array_new(size_count, sizeof *unplaced->counts);
    return unplaced->counts && size_finder_open(&unplaced->finder, instance->sizes, size_count) &&
           index_set_open(&unplaced->present, size_count);
}

void unplaced_close(unplaced *unplaced) {
    free(unplaced->counts);
    size_finder_close(&unplaced->finder);
    index_set_close(&unplaced->present);
}

void unplaced_fill(unplaced *unplaced, const int64_t *counts) {
    unplaced->items = 0;
    for (size_t index = 0; index < unplaced->size_count; index++) {
        unplaced->counts[index] = counts[index];
        unplaced->items += counts[index];
        if (counts[index] > 0)
            index_set_add(&unplaced->present, index);
        else
            index_set_remove(&unplaced->present, index);
    }
}

int64_t unplaced_take_copies(unplaced *unplaced, const entry *entries, size_t entry_count, int64_t most) {
    for (size_t i = 0; i < entry_count; i++) {
        int64_t left = unplaced->counts[entries[i].size_index];
        if (left < entries[i].count)
            return 0;
        most = copies_that_fit(entries[i].count, left, most);
    }
    for (size_t i = 0; most > 0 && i < entry_count; i++)
        unplaced_take(unplaced, entries[i].size_index, entries[i].count * most);
    return most;
}
