/* A set of indices with fast neighbours: a bit for each index, under layers with a bit for each word below. */
#ifndef GCBP_BASE_INDEX_SET_H
#define GCBP_BASE_INDEX_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INDEX_SET_LAYERS 11 /* 64^11 is more than any size_t */

typedef struct index_set {
    size_t length; /* members are below it, and the searches return it for "none" */
    int layer_count;
    uint64_t *layers[INDEX_SET_LAYERS];
} index_set;

/* Starts empty; false when memory is short. Close the set in either case. */
bool index_set_open(index_set *set, size_t length);
void index_set_close(index_set *set);

static inline void index_set_add(index_set *set, size_t index) {
    for (int layer = 0; layer < set->layer_count; layer++, index /= 64) {
        uint64_t before = set->layers[layer][index / 64];
        set->layers[layer][index / 64] = before | UINT64_C(1) << index % 64;
        if (before != 0)
            return;
    }
}

static inline void index_set_remove(index_set *set, size_t index) {
    for (int layer = 0; layer < set->layer_count; layer++, index /= 64)
        if ((set->layers[layer][index / 64] &= ~(UINT64_C(1) << index % 64)) != 0)
            return;
}

/* The least member that is at least `index`, which may equal the length. */
static inline size_t index_set_from(const index_set *set, size_t index) {
    for (int layer = 0; layer < set->layer_count; layer++, index = index / 64 + 1) {
        uint64_t word = set->layers[layer][index / 64] >> index % 64;
        if (word == 0)
            continue;
        index += (size_t)__builtin_ctzll(word);
        while (layer-- > 0)
            index = index * 64 + (size_t)__builtin_ctzll(set->layers[layer][index]);
        return index;
    }
    return set->length;
}

/* The greatest member that is below `index`, which may equal the length. */
static inline size_t index_set_before(const index_set *set, size_t index) {
    for (int layer = 0; layer < set->layer_count; layer++, index /= 64) {
        uint64_t word = set->layers[layer][index / 64] & ((UINT64_C(1) << index % 64) - 1);
        if (word == 0)
            continue;
        index = (index | 63) - (size_t)__builtin_clzll(word);
        while (layer-- > 0)
            index = index * 64 + 63 - (size_t)__builtin_clzll(set->layers[layer][index]);
        return index;
    }
    return set->length;
}

#endif
