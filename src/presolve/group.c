#include "presolve/group.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool groups_are_independent(const instance *instance) {
    int64_t least = INT64_MAX, second = INT64_MAX; /* of the groups' smallest sizes */
    for (size_t end = 0; end < instance->size_count;) {
        end = instance_group_end(instance, end);
        second = smaller(second, larger(least, instance->sizes[end - 1]));
        least = smaller(least, instance->sizes[end - 1]);
    }
    for (const kind *kind = instance->kinds; kind < instance->kinds + instance->kind_count; kind++)
        if (kind_is_shared(kind) && kind->stock > 0 && kind->capacity >= second)
            return false;
    return true;
}

keyed *kinds_by_group(const instance *instance) {
    keyed *order = array_new(2 * instance->kind_count, sizeof *order);
    if (order == NULL)
        return NULL;
    for (size_t index = 0; index < instance->kind_count; index++)
        order[index] = (keyed){instance->kinds[index].group, (int64_t)index};
    sort_by_key(order, order + instance->kind_count, instance->kind_count);
    return order;
}

static size_t first_from(const keyed *order, size_t count, int64_t group) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (order[middle].key >= group)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* It takes only the levels that the group's items can reach. */
static bool add_kind(lone_group *group, const instance *whole, size_t index, int64_t items) {
    instance *own = &group->instance;
    kind kind = whole->kinds[index];
    size_t last = instance_kind_level(whole, index, items);
    size_t count = last < whole->level_count ? last + 1 - kind.first_level : kind.level_count;
    if (!array_reserve(&group->levels, &group->level_room, own->level_count + count, sizeof(level)))
        return false;
    memcpy(group->levels + own->level_count, whole->levels + kind.first_level, count * sizeof(level));
    group->origins[own->kind_count] = index;
    group->kinds[own->kind_count++] =
        (struct kind){kind.capacity, kind.stock, EVERY_GROUP, own->level_count, count, kind.limits};
    own->level_count += count;
    own->levels = group->levels;
    own->capacity = larger(own->capacity, kind.capacity);
    return true;
}

bool lone_group_open(lone_group *group, const instance *whole, const keyed *kinds_by_group, size_t first_size) {
    int64_t number = instance_group(whole, first_size);
    size_t shared = first_from(kinds_by_group, whole->kind_count, 0);
    size_t first = first_from(kinds_by_group, whole->kind_count, number);
    size_t count = shared + first_from(kinds_by_group, whole->kind_count, number + 1) - first;
    *group = (lone_group){.first_size = first_size,
                          .kinds = array_new(count + 1, sizeof(kind)),
                          .origins = array_new(count + 1, sizeof(size_t))};
    group->instance = (instance){.size_count = instance_group_end(whole, first_size) - first_size,
                                 .sizes = whole->sizes + first_size,
                                 .counts = whole->counts + first_size,
                                 .capacity = larger(1, whole->sizes[first_size]),
                                 .kinds = group->kinds,
                                 .resource_count = whole->resource_count,
                                 .uses = instance_uses(whole, first_size),
                                 .true_sizes = whole->true_sizes + first_size};
    int64_t items = instance_items(&group->instance);
    bool fine = group->kinds != NULL && group->origins != NULL;
    for (size_t rank = 0; fine && rank < count; rank++)
        fine = add_kind(group, whole, (size_t)kinds_by_group[rank < shared ? rank : first + rank - shared].value,
                        items);
    if (fine && count == 0) { /* with no kinds it would pass for plain */
        fine = add_kind(group, whole, 0, 1);
        group->kinds->stock = 0;
    }
    return fine;
}

void lone_group_close(lone_group *group) {
    free(group->kinds);
    free(group->origins);
    free(group->levels);
}

void lone_group_ration(lone_group *group, const instance *whole, const keyed *rations, size_t count) {
    for (size_t index = 0; index < group->instance.kind_count; index++) {
        if (!kind_is_shared(&whole->kinds[group->origins[index]]))
            continue;
        group->kinds[index].stock = 0;
        for (const keyed *ration = rations; ration < rations + count; ration++)
            group->kinds[index].stock += (size_t)ration->key == group->origins[index] ? ration->value : 0;
    }
}

bool lone_group_append(const lone_group *group, const packing *bins, packing *whole) {
    size_t first = whole->entry_count;
    for (size_t index = 0; index < bins->pattern_count; index++)
        if (!packing_add_kind(whole, group->origins[packing_kind(bins, index)], packing_entries(bins, index),
                              bins->patterns[index].entry_count, bins->patterns[index].copies))
            return false;
    for (size_t index = first; index < whole->entry_count; index++)
        whole->entries[index].size_index += (uint32_t)group->first_size;
    return true;
}
