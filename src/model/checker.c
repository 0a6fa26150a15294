#include "model/checker.h"

#include <stdlib.h>

#include "base/memory.h"

#define LOOK_AHEAD 8

/* With millions of sizes, the check would mostly wait for memory. */
static void prefetch_pattern(const instance *instance, const packing *packing, size_t pattern_index,
                             const int64_t *packed) {
    const entry *entries = packing_entries(packing, pattern_index);
    for (size_t index = 0; index < packing->patterns[pattern_index].entry_count; index++) {
        size_t size_index = entries[index].size_index < instance->size_count ? entries[index].size_index : 0;
        __builtin_prefetch(&instance->sizes[size_index]);
        __builtin_prefetch(&instance->counts[size_index]);
        __builtin_prefetch(&packed[size_index]);
    }
}

/* Checks one pattern, counts its items into `packed` and adds its cost. Returns what is wrong, or NULL. */
static const char *check_pattern(const instance *instance, const pattern *pattern, const entry *entries,
                                 int64_t *packed, wide *cost) {
    if (pattern->copies <= 0 || pattern->entry_count == 0)
        return "is empty";
    wide load = 0;
    int64_t items = 0;
    for (size_t index = 0; index < pattern->entry_count; index++) {
        size_t size_index = entries[index].size_index;
        int64_t count = entries[index].count;
        if (size_index >= instance->size_count || count <= 0)
            return "has an entry that is not an item";
        wide taken = (wide)count * pattern->copies;
        if (taken > instance->counts[size_index] - packed[size_index])
            return "holds more items of a size than there are";
        packed[size_index] += (int64_t)taken;
        load += (wide)count * instance->sizes[size_index];
        items += count;
    }
    if (load > instance->capacity)
        return "is over the capacity";
    if (items > instance_item_limit(instance))
        return "is over the item limit";
    *cost += (wide)pattern->copies * instance_bin_cost(instance, items);
    return NULL;
}

gcbp_error check_packing(const instance *instance, const packing *packing, wide *cost, failure *failure) {
    int64_t *packed = array_new(instance->size_count, sizeof *packed);
    if (packed == NULL)
        return fail_for_memory(failure);
    gcbp_error error = GCBP_OK;
    *cost = 0;
    for (size_t index = 0; index < packing->pattern_count && error == GCBP_OK; index++) {
        if (index + LOOK_AHEAD < packing->pattern_count)
            prefetch_pattern(instance, packing, index + LOOK_AHEAD, packed);
        const pattern *pattern = &packing->patterns[index];
        const char *fault = check_pattern(instance, pattern, packing->entries + pattern->first_entry, packed, cost);
        if (fault != NULL)
            error = fail(failure, GCBP_ERROR_INTERNAL, "internal check failed: pattern %zu %s", index + 1, fault);
    }
    for (size_t index = 0; index < instance->size_count && error == GCBP_OK; index++)
        if (packed[index] != instance->counts[index])
            error = fail(failure, GCBP_ERROR_INTERNAL, "internal check failed: an item is not packed");
    free(packed);
    return error;
}
