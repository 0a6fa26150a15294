#include "model/instance.h"

int64_t instance_items(const instance *instance) {
    int64_t items = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        items += instance->counts[index];
    return items;
}

wide instance_volume(const instance *instance) {
    wide volume = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        volume += (wide)instance->sizes[index] * instance->counts[index];
    return volume;
}

size_t instance_group_end(const instance *instance, size_t size_index) {
    size_t low = instance->groups == NULL ? instance->size_count : size_index + 1, high = instance->size_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (instance->groups[middle] > instance->groups[size_index])
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static bool uses_are_within(const instance *instance, size_t size_index, const int64_t *limits) {
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        if (instance->uses[size_index * instance->resource_count + resource] > limits[resource])
            return false;
    return true;
}

bool instance_fits(const instance *instance, size_t size_index, size_t kind_index) {
    if (instance_is_plain(instance))
        return true;
    const kind *kind = &instance->kinds[kind_index];
    return instance->sizes[size_index] <= kind->capacity &&
           (kind->group == EVERY_GROUP || kind->group == instance_group(instance, size_index)) &&
           uses_are_within(instance, size_index, kind->limits);
}

bool instance_dominates(const instance *instance, size_t size_index, size_t other_index) {
    return instance->sizes[other_index] <= instance->sizes[size_index] &&
           instance_group(instance, other_index) == instance_group(instance, size_index) &&
           uses_are_within(instance, other_index, instance_uses(instance, size_index));
}

static int64_t most_that_fit_among(const instance *instance, size_t first, size_t end) {
    int64_t items = 0, room = instance->capacity;
    for (size_t index = end; index-- > first && instance->sizes[index] <= room;) {
        int64_t size = instance->sizes[index];
        int64_t taken = size == 0 ? instance->counts[index] : smaller(instance->counts[index], room / size);
        items += taken;
        room -= taken * size;
    }
    return items;
}

int64_t instance_most_that_fit(const instance *instance) {
    int64_t most = 0;
    for (size_t first = 0, end = 0; first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        most = larger(most, most_that_fit_among(instance, first, end));
    }
    return most;
}

size_t instance_first_at_most(const instance *instance, int64_t size) {
    size_t low = 0, high = instance->size_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (instance->sizes[middle] <= size)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

int64_t instance_cost_step(const instance *instance) {
    wide step = 0;
    for (size_t index = 0; index < instance->level_count && step != 1; index++)
        step = greatest_common_divisor(instance->levels[index].cost, step);
    for (size_t index = 0; instance->forfeits != NULL && index < instance->size_count && step != 1; index++)
        step = greatest_common_divisor(instance->forfeits[index], step);
    return step == 0 ? 1 : (int64_t)step;
}
