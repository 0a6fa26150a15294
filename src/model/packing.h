/* A packing: patterns with their numbers of copies. Zero-initialise one to start empty. */
#ifndef GCBP_MODEL_PACKING_H
#define GCBP_MODEL_PACKING_H

#include "model/instance.h"

/* Entries are most of the memory of a large solve, so they have no padding. */
typedef struct __attribute__((packed, aligned(4))) entry {
    uint32_t size_index;
    int64_t count;
} entry;

/* No instance has more sizes than this, so an index fits. */
#define SIZE_COUNT_LIMIT ((size_t)INT32_MAX)

static inline entry entry_of(size_t size_index, int64_t count) {
    return (entry){(uint32_t)size_index, count};
}

typedef struct pattern {
    uint32_t first_entry;
    uint32_t entry_count;
    int64_t copies;
} pattern;

typedef struct packing {
    pattern *patterns;
    size_t pattern_count, pattern_room;
    entry *entries;
    size_t entry_count, entry_room;
    uint32_t *kinds; /* by pattern; NULL while all are of kind 0, which spares plain packings the memory */
    size_t kind_room;
} packing;

/* The functions that return bool return false when memory is short, or 2^32 entries would be passed. */

/* Appends `copies` bins that hold `entries`: in any order, and a size may repeat or have a count of 0.
 * With no copies or no items, nothing is appended. */
bool packing_add_kind(packing *packing, size_t kind_index, const entry *entries, size_t entry_count,
                      int64_t copies);

static inline bool packing_add(packing *packing, const entry *entries, size_t entry_count, int64_t copies) {
    return packing_add_kind(packing, 0, entries, entry_count, copies);
}

bool packing_append(packing *target, const packing *source);

/* Replaces each size index i by origins[i], in the entries from `first_entry` on. */
void packing_renumber(packing *packing, size_t first_entry, const size_t *origins);

/* Empties the packing and keeps its memory. */
void packing_clear(packing *packing);
void packing_free(packing *packing);

static inline const entry *packing_entries(const packing *packing, size_t pattern_index) {
    return packing->entries + packing->patterns[pattern_index].first_entry;
}

static inline size_t packing_kind(const packing *packing, size_t pattern_index) {
    return packing->kinds == NULL ? 0 : packing->kinds[pattern_index];
}

/* The number of items, and their total size, in one copy of a pattern that fits. */
static inline int64_t packing_pattern_items(const packing *packing, size_t pattern_index) {
    const entry *entries = packing_entries(packing, pattern_index);
    int64_t items = 0;
    for (size_t index = 0; index < packing->patterns[pattern_index].entry_count; index++)
        items += entries[index].count;
    return items;
}

static inline int64_t packing_pattern_load(const packing *packing, size_t pattern_index, const instance *instance) {
    const entry *entries = packing_entries(packing, pattern_index);
    int64_t load = 0;
    for (size_t index = 0; index < packing->patterns[pattern_index].entry_count; index++)
        load += entries[index].count * instance->sizes[entries[index].size_index];
    return load;
}

int64_t packing_bins(const packing *packing);

/* Takes the packed items off `counts`, which is by size. */
void packing_subtract(const packing *packing, int64_t *counts);

/* Whether the stock has all its bins. Also false when memory is short. */
bool packing_is_in_stock(const packing *packing, const instance *instance);

/* Of the bins, without any forfeits. WIDE_MAX if a bin is over its item limit. */
wide packing_cost(const packing *packing, const instance *instance);

/* Gives each pattern one entry per size, largest first; merges equal patterns; and orders the patterns by
 * their contents, largest items first, and then by kind. */
bool packing_normalise(packing *packing);

#endif
