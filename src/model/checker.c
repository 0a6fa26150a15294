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

/* For entries that are known to be items, none of them too many. */
static const char *check_group_and_uses(const instance *instance, const kind *kind, const entry *entries,
                                        size_t length) {
    int32_t group = kind->group == EVERY_GROUP ? instance_group(instance, entries[0].size_index) : kind->group;
    for (size_t index = 0; index < length; index++)
        if (instance_group(instance, entries[index].size_index) != group)
            return "holds an item of another group";
    for (size_t resource = 0; resource < instance->resource_count; resource++) {
        wide use = 0;
        for (size_t index = 0; index < length; index++)
            use += (wide)entries[index].count *
                   instance->uses[entries[index].size_index * instance->resource_count + resource];
        if (use > kind->limits[resource])
            return "is over the limit on a resource";
    }
    return NULL;
}

/* Checks one pattern, counts its items into `packed` and its bins into `used`, and adds its cost. Returns what is
 * wrong, or NULL. */
static const char *check_pattern(const instance *instance, const packing *packing, size_t pattern_index,
                                 int64_t *packed, int64_t *used, wide *cost) {
    const pattern *pattern = &packing->patterns[pattern_index];
    const entry *entries = packing_entries(packing, pattern_index);
    size_t kind_index = packing_kind(packing, pattern_index);
    if (pattern->copies <= 0 || pattern->entry_count == 0)
        return "is empty";
    if (kind_index >= instance_kind_count(instance))
        return "is of no kind";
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
    kind kind = instance_kind(instance, kind_index);
    size_t level = instance_kind_level(instance, kind_index, items);
    if (load > kind.capacity)
        return "is over the capacity";
    if (level == instance->level_count)
        return "is over the item limit";
    if ((used[kind_index] += pattern->copies) > kind.stock)
        return "takes more bins than are in stock";
    *cost += (wide)pattern->copies * instance->levels[level].cost;
    return instance_is_plain(instance) ? NULL
                                       : check_group_and_uses(instance, &kind, entries, pattern->entry_count);
}

static gcbp_error fail_for_unpacked(failure *failure) {
    return fail(failure, GCBP_ERROR_INTERNAL, "internal check failed: an item is not packed");
}

gcbp_error check_partial_packing(const instance *instance, const packing *packing, wide *cost, shortfall *shortfall,
                                 failure *failure) {
    int64_t *packed = array_new(instance->size_count + instance_kind_count(instance), sizeof *packed);
    if (packed == NULL)
        return fail_for_memory(failure);
    gcbp_error error = GCBP_OK;
    *cost = 0;
    *shortfall = (struct shortfall){0, 0};
    for (size_t index = 0; index < packing->pattern_count && error == GCBP_OK; index++) {
        if (index + LOOK_AHEAD < packing->pattern_count)
            prefetch_pattern(instance, packing, index + LOOK_AHEAD, packed);
        const char *fault = check_pattern(instance, packing, index, packed, packed + instance->size_count, cost);
        if (fault != NULL)
            error = fail(failure, GCBP_ERROR_INTERNAL, "internal check failed: pattern %zu %s", index + 1, fault);
    }
    for (size_t index = 0; index < instance->size_count && error == GCBP_OK; index++) {
        int64_t left = instance->counts[index] - packed[index];
        if (left > 0 && instance_is_plain(instance)) {
            error = fail_for_unpacked(failure);
        } else if (left > 0) {
            shortfall->size += (wide)left * instance->true_sizes[index];
            shortfall->zeros += instance->true_sizes[index] == 0 ? left : 0;
            *cost += instance->forfeits == NULL ? 0 : (wide)left * instance->forfeits[index];
        }
    }
    free(packed);
    return error;
}

gcbp_error check_packing(const instance *instance, const packing *packing, wide *cost, failure *failure) {
    shortfall shortfall = {0, 0};
    gcbp_error error = check_partial_packing(instance, packing, cost, &shortfall, failure);
    return error == GCBP_OK && !shortfall_is_within(shortfall, instance->allowance) ? fail_for_unpacked(failure)
                                                                                    : error;
}
