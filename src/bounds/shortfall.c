/* Each argument takes a measure of the items, of which the stock holds only so much. What is left out must make up
 * the excess, and a fractional knapsack finds the least true size that does. Without memory, an argument is passed
 * over. */
#include "bounds/shortfall.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/sort.h"
#include "base/tuning.h"

/* More than all items together have of any measure. */
#define AMPLE ((wide)2 * CAPACITY_LIMIT * ITEM_LIMIT)

typedef struct argument {
    const instance *instance;
    keyed *order;           /* the sizes and then the kinds, by rising size or capacity */
    const int64_t *measure; /* of size i, at [i * stride] */
    size_t stride;
    int64_t *trial, *kept; /* by size */
    shortfall best;
} argument;

/* Adds what a kind's stock holds. */
static wide add_stock(wide room, const kind *kind, int64_t each) {
    return room >= AMPLE || kind->capacity < 0 ? room : room + (wide)each * smaller(kind->stock, ITEM_LIMIT);
}

/* Keeps the trial, which leaves something out, if it proves more. */
static void conclude(argument *argument, wide size) {
    shortfall found = {size, size == 0};
    if (!shortfall_is_less(argument->best, found))
        return;
    argument->best = found;
    if (argument->kept != NULL)
        memcpy(argument->kept, argument->trial, argument->instance->size_count * sizeof(int64_t));
}

static int compare_yields(const void *left_index, const void *right_index, void *context) {
    const argument *argument = context;
    const int64_t *true_sizes = argument->instance->true_sizes;
    uint32_t left = *(const uint32_t *)left_index, right = *(const uint32_t *)right_index;
    wide difference = (wide)argument->measure[right * argument->stride] * true_sizes[left] -
                      (wide)argument->measure[left * argument->stride] * true_sizes[right];
    return difference != 0 ? (difference > 0) - (difference < 0) : (left < right) - (left > right);
}

/* Leaves out the items with the most of the measure for their true size, among the sizes from `least_size` up. */
static void shed(argument *argument, const int64_t *measure, size_t stride, wide excess, int64_t least_size) {
    const instance *instance = argument->instance;
    uint32_t *order = excess > 0 ? array_new(instance->size_count, sizeof *order) : NULL;
    if (order == NULL)
        return;
    size_t count = 0;
    for (size_t index = instance->size_count; index-- > 0;)
        if (measure[index * stride] > 0 && instance->sizes[index] >= least_size)
            order[count++] = (uint32_t)index;
    argument->measure = measure;
    argument->stride = stride;
    sort_with_context(order, count, sizeof *order, compare_yields, argument);
    memcpy(argument->trial, instance->counts, instance->size_count * sizeof(int64_t));
    wide size = 0;
    for (size_t rank = 0; rank < count && excess > 0; rank++) {
        size_t index = order[rank];
        int64_t each = measure[index * stride], true_size = instance->true_sizes[index];
        wide amount = (wide)each * instance->counts[index] < excess ? (wide)each * instance->counts[index] : excess;
        size += amount / each * true_size + ceiling_divide(amount % each * true_size, each);
        argument->trial[index] -= (int64_t)ceiling_divide(amount, each);
        excess -= amount;
    }
    free(order);
    conclude(argument, size);
}

/* The sizes above a kind's capacity go only in larger kinds. */
static void argue_by_volume(argument *argument) {
    const instance *instance = argument->instance;
    wide volume = 0, room = 0, most = 0;
    int64_t least_size = 0;
    for (size_t rank = instance->size_count + instance->kind_count; rank-- > 0;) {
        keyed next = argument->order[rank];
        if ((size_t)next.value < instance->size_count)
            volume += (wide)next.key * instance->counts[next.value];
        else
            room = add_stock(room, &instance->kinds[(size_t)next.value - instance->size_count], next.key);
        if (volume - room > most) {
            most = volume - room;
            least_size = next.key;
        }
    }
    shed(argument, instance->sizes, 1, most, least_size);
}

static void argue_by_resource(argument *argument, size_t resource) {
    const instance *instance = argument->instance;
    wide use = 0, room = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        use += (wide)instance_uses(instance, index)[resource] * instance->counts[index];
    for (const kind *kind = instance->kinds; kind < instance->kinds + instance->kind_count; kind++)
        room = add_stock(room, kind, kind->limits[resource]);
    shed(argument, instance->uses + resource, instance->resource_count, use - room, 0);
}

/* The most items of this size or more that the stock holds. */
static wide places_for(const instance *instance, int64_t size) {
    wide places = 0;
    for (size_t index = 0; index < instance->kind_count; index++) {
        const kind *kind = &instance->kinds[index];
        int64_t most = instance_kind_item_limit(instance, index);
        places = add_stock(places, kind, size == 0 ? most : smaller(most, kind->capacity / size));
    }
    return places;
}

/* These limits are nested, so keeping the largest items that they allow keeps the most. A run of sizes shares the
 * places for its smallest. */
static void argue_by_places(argument *argument) {
    const instance *instance = argument->instance;
    size_t count = instance->size_count + instance->kind_count;
    size_t run = (size_t)(1 + (uint64_t)count * instance->kind_count / SHORTFALL_BOUND_STEPS);
    wide size = 0, taken = 0;
    for (size_t end = count, first = 0; end > 0; end = first) {
        first = end > run ? end - run : 0;
        wide places = places_for(instance, argument->order[first].key);
        for (size_t rank = end; rank-- > first;) {
            size_t index = (size_t)argument->order[rank].value;
            if (index >= instance->size_count)
                continue;
            int64_t items = instance->counts[index];
            taken += argument->trial[index] = places - taken < items ? (int64_t)(places - taken) : items;
            size += (wide)(items - argument->trial[index]) * instance->true_sizes[index];
        }
    }
    if (taken < instance_items(instance))
        conclude(argument, size);
}

static wide volume_of_group(const instance *whole, size_t first, size_t end) {
    return instance_volume(
        &(instance){.size_count = end - first, .sizes = whole->sizes + first, .counts = whole->counts + first});
}

/* What a group's own kinds cannot hold goes in the shared ones. With all of those as large as the largest, each
 * such rest fills some whole bins and a part of one more, and the stock is best spent on the fullest. `parts` has
 * room for twice the sizes, and `own` is by group. */
static wide excess_of_groups(const instance *instance, wide *own, keyed *parts) {
    wide shared_room = 0, bins = 0, rests = 0, held = 0;
    int64_t capacity = 1;
    for (const kind *kind = instance->kinds; kind < instance->kinds + instance->kind_count; kind++) {
        if (kind->group == EVERY_GROUP && kind->stock > 0) {
            shared_room = add_stock(shared_room, kind, kind->capacity);
            bins = add_stock(bins, kind, 1);
            capacity = larger(capacity, kind->capacity);
        } else if (kind->group != EVERY_GROUP && kind->group <= instance->groups[instance->size_count - 1]) {
            own[kind->group] = add_stock(own[kind->group], kind, kind->capacity);
        }
    }
    size_t count = 0;
    for (size_t first = 0, end = 0; first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        wide rest = volume_of_group(instance, first, end) - own[instance->groups[first]];
        if (rest <= 0)
            continue;
        wide full = rest / capacity < bins ? rest / capacity : bins;
        rests += rest;
        held += full * capacity;
        bins -= full;
        parts[count++].key = (int64_t)(rest % capacity);
    }
    sort_by_key(parts, parts + count, count);
    for (; count > 0 && bins > 0; bins--)
        held += parts[--count].key;
    return rests - (held < shared_room ? held : shared_room);
}

static void argue_by_groups(argument *argument) {
    const instance *instance = argument->instance;
    wide *own = array_new((size_t)instance->groups[instance->size_count - 1] + 1, sizeof *own);
    keyed *parts = array_new(2 * instance->size_count, sizeof *parts);
    if (own != NULL && parts != NULL)
        shed(argument, instance->sizes, 1, excess_of_groups(instance, own, parts), 0);
    free(own);
    free(parts);
}

shortfall shortfall_bound(const instance *instance, int64_t *kept) {
    size_t sizes = instance->size_count, count = sizes + instance->kind_count;
    argument argument = {instance, array_new(2 * count, sizeof(keyed)), .trial = array_new(sizes, sizeof(int64_t)),
                         .kept = kept};
    for (size_t index = 0; kept != NULL && index < sizes; index++)
        kept[index] = instance->counts[index];
    if (argument.order != NULL && argument.trial != NULL && sizes > 0) {
        for (size_t index = 0; index < count; index++)
            argument.order[index] =
                (keyed){index < sizes ? instance->sizes[index] : larger(0, instance->kinds[index - sizes].capacity),
                        (int64_t)index};
        sort_by_key(argument.order, argument.order + count, count);
        argue_by_places(&argument);
        argue_by_volume(&argument);
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            argue_by_resource(&argument, resource);
        if (instance->groups != NULL)
            argue_by_groups(&argument);
    }
    free(argument.order);
    free(argument.trial);
    return argument.best;
}
