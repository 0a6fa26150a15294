#include "exact/columns/modes.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"

static void divide_costs(modes *modes, const instance *instance) {
    int64_t step = instance_cost_step(instance);
    for (size_t index = 0; index < instance->level_count; index++)
        modes->levels[index] = (level){instance->levels[index].most, instance->levels[index].cost / step};
    for (size_t index = 0; instance->forfeits != NULL && index < instance->size_count; index++)
        modes->forfeits[index] = instance->forfeits[index] / step;
    modes->instance.levels = modes->levels;
    modes->instance.forfeits = instance->forfeits == NULL ? NULL : modes->forfeits;
}

static void append_kind(modes *modes, size_t kind_index) {
    kind kind = instance_kind(&modes->instance, kind_index);
    size_t first = modes->first_of_kind[kind_index] = modes->count, end = first + kind.level_count;
    int64_t before = first == 0 ? 0 : modes->list[modes->list[first - 1].kind_first].cost;
    for (const level *level = modes->levels + kind.first_level; modes->count < end; before = level++->cost) {
        size_t counter_end = modes->count == first ? modes->instance.level_count : end;
        modes->list[modes->count++] = (mode){kind_index,    first,       end,         counter_end,
                                             kind.capacity, level->most, level->cost, level->cost - before,
                                             kind.group,    kind.limits};
        modes->most_items = larger(modes->most_items, level->most);
        modes->highest_cost = larger(modes->highest_cost, level->cost);
    }
    for (size_t resource = 0; resource < modes->instance.resource_count; resource++)
        modes->highest_limits[resource] = larger(modes->highest_limits[resource], kind.limits[resource]);
}

bool modes_open(modes *modes, const instance *instance) {
    size_t kinds = instance_kind_count(instance);
    *modes = (struct modes){.instance = *instance,
                            .list = array_new(instance->level_count, sizeof(mode)),
                            .first_of_kind = array_new(kinds, sizeof(size_t)),
                            .levels = array_new(instance->level_count, sizeof(level)),
                            .forfeits =
                                array_new(instance->forfeits == NULL ? 0 : instance->size_count, sizeof(int64_t))};
    keyed *order = array_new(2 * kinds, sizeof *order);
    bool fine = order != NULL && modes->list != NULL && modes->first_of_kind != NULL && modes->levels != NULL &&
                modes->forfeits != NULL;
    if (fine) {
        divide_costs(modes, instance);
        for (size_t index = 0; index < kinds; index++)
            order[index] = (keyed){larger(0, instance_kind(instance, index).capacity + 1), (int64_t)index};
        sort_by_key(order, order + kinds, kinds);
        for (size_t rank = 0; rank < kinds; rank++)
            append_kind(modes, (size_t)order[rank].value);
    }
    free(order);
    return fine;
}

void modes_close(modes *modes) {
    free(modes->list);
    free(modes->first_of_kind);
    free(modes->levels);
    free(modes->forfeits);
}
