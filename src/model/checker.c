#include "model/checker.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define LOOK_AHEAD 8
#define PREFETCHED_SIZES 32768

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
static const char *check_pattern(const instance *instance, const kind *kind, pattern pattern, const entry *entries,
                                 int64_t *restrict packed, int64_t *used, wide *cost) {
    if (pattern.copies <= 0 || pattern.entry_count == 0)
        return "is empty";
    int64_t room = kind->capacity, items = 0;
    for (const entry *at = entries; at < entries + pattern.entry_count; at++) {
        size_t size_index = at->size_index;
        int64_t count = at->count, taken = 0, load = 0;
        if (size_index >= instance->size_count || count <= 0)
            return "has an entry that is not an item";
        if (__builtin_mul_overflow(count, pattern.copies, &taken) ||
            taken > instance->counts[size_index] - packed[size_index])
            return "holds more items of a size than there are";
        if (__builtin_mul_overflow(count, instance->sizes[size_index], &load) || load > room)
            return "is over the capacity";
        packed[size_index] += taken;
        room -= load;
        items += count;
    }
    const level *level = level_among(instance->levels + kind->first_level, kind->level_count, items);
    if (level->most < items)
        return "is over the item limit";
    if ((*used += pattern.copies) > kind->stock)
        return "takes more bins than are in stock";
    *cost += (wide)pattern.copies * level->cost;
    return instance_is_plain(instance) ? NULL : check_group_and_uses(instance, kind, entries, pattern.entry_count);
}

static gcbp_error fail_for_unpacked(failure *failure) {
    return fail(failure, GCBP_ERROR_INTERNAL, "internal check failed: an item is not packed");
}

static gcbp_error check_patterns(const instance *instance, const packing *packing, int64_t *packed, wide *cost,
                                 failure *failure) {
    kind first_kind = instance_kind(instance, 0);
    int64_t *used = packed + instance->size_count;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        if (instance->size_count > PREFETCHED_SIZES && index + LOOK_AHEAD < packing->pattern_count)
            prefetch_pattern(instance, packing, index + LOOK_AHEAD, packed);
        size_t kind_index = packing_kind(packing, index);
        const char *fault =
            kind_index > 0 && kind_index >= instance->kind_count
                ? "is of no kind"
                : check_pattern(instance, kind_index == 0 ? &first_kind : &instance->kinds[kind_index],
                                packing->patterns[index], packing_entries(packing, index), packed,
                                &used[kind_index], cost);
        if (fault != NULL)
            return fail(failure, GCBP_ERROR_INTERNAL, "internal check failed: pattern %zu %s", index + 1, fault);
    }
    return GCBP_OK;
}

static void add_left_out(const instance *instance, const int64_t *packed, wide *cost, shortfall *shortfall) {
    for (size_t index = 0; index < instance->size_count; index++) {
        int64_t left = instance->counts[index] - packed[index];
        shortfall->size += (wide)left * instance->true_sizes[index];
        shortfall->zeros += instance->true_sizes[index] == 0 ? left : 0;
        *cost += instance->forfeits == NULL ? 0 : (wide)left * instance->forfeits[index];
    }
}

gcbp_error check_partial_packing(const instance *instance, const packing *packing, wide *cost, shortfall *shortfall,
                                 failure *failure) {
    size_t sizes = instance->size_count;
    int64_t *packed = array_new(sizes + instance_kind_count(instance), sizeof *packed);
    if (packed == NULL)
        return fail_for_memory(failure);
    *cost = 0;
    *shortfall = (struct shortfall){0, 0};
    gcbp_error error = check_patterns(instance, packing, packed, cost, failure);
    if (error == GCBP_OK && sizes > 0 && memcmp(packed, instance->counts, sizes * sizeof *packed) != 0) {
        if (instance_is_plain(instance))
            error = fail_for_unpacked(failure);
        else
            add_left_out(instance, packed, cost, shortfall);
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
