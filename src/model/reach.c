#include "model/reach.h"

#include <stdlib.h>

#include "base/memory.h"

/* About the most pairs of a group and a shared kind that are looked at. */
#define PAIR_LIMIT 1000000

/* By size: the items from it to the end of the instance. */
typedef struct tails {
    wide *volumes;
    int64_t *items;
} tails;

/* The smallest of the sizes from `first` up to `end` fill a bin best. */
static int64_t most_that_fit(const instance *instance, const tails *tails, size_t first, size_t end,
                             int64_t capacity) {
    if (capacity < 0)
        return 0;
    size_t low = first, high = end;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (tails->volumes[middle] - tails->volumes[end] <= capacity)
            high = middle;
        else
            low = middle + 1;
    }
    int64_t room = capacity - (int64_t)(tails->volumes[low] - tails->volumes[end]);
    return tails->items[low] - tails->items[end] + (low == first ? 0 : room / instance->sizes[low - 1]);
}

static void find_least_uses(const instance *instance, size_t first, size_t end, int64_t *least) {
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        least[resource] = CAPACITY_LIMIT;
    for (size_t index = first; index < end; index++)
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            least[resource] = smaller(least[resource], instance_uses(instance, index)[resource]);
}

static void limit_by_uses(const instance *instance, size_t first, size_t end, kind_range kinds,
                          int64_t *most_items) {
    int64_t least[RESOURCE_LIMIT];
    find_least_uses(instance, first, end, least);
    for (const size_t *kind = kinds.indices; kind < kinds.indices + kinds.count; kind++)
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            if (least[resource] > 0)
                most_items[*kind] =
                    smaller(most_items[*kind], instance->kinds[*kind].limits[resource] / least[resource]);
}

static void raise_for_group(const instance *instance, const tails *tails, size_t first, size_t end,
                            kind_range kinds, size_t stride, int64_t *most_items) {
    for (size_t rank = 0; rank < kinds.count; rank += stride) {
        size_t kind = kinds.indices[rank];
        most_items[kind] =
            larger(most_items[kind], most_that_fit(instance, tails, first, end, instance->kinds[kind].capacity));
    }
}

/* A shared kind that is skipped takes the figure of the next larger one. */
static void reach_by_tails(const kind_finder *finder, const tails *tails, int64_t *most_items) {
    const instance *instance = finder->instance;
    kind_range shared = kind_finder_range(finder, EVERY_GROUP);
    uint64_t groups = (uint64_t)instance_group(instance, instance->size_count - 1) + 1;
    size_t stride = (size_t)(1 + (groups - 1) * shared.count / PAIR_LIMIT);
    for (size_t first = 0, end = 0; first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        kind_range own = kind_finder_range(finder, instance_group(instance, first));
        raise_for_group(instance, tails, first, end, shared, stride, most_items);
        raise_for_group(instance, tails, first, end, own, 1, most_items);
        limit_by_uses(instance, first, end, own, most_items);
    }
    for (size_t rank = 0; rank < shared.count; rank++)
        most_items[shared.indices[rank]] = most_items[shared.indices[rank - rank % stride]];
    limit_by_uses(instance, 0, instance->size_count, shared, most_items);
}

bool reach_of_kinds(const kind_finder *finder, int64_t *most_items) {
    const instance *instance = finder->instance;
    size_t count = instance->size_count;
    for (size_t kind = 0; kind < instance->kind_count; kind++)
        most_items[kind] = 0;
    if (count == 0)
        return true;
    if (instance->kind_count == 1 && instance->resource_count == 0) {
        most_items[0] = instance_most_that_fit(instance);
        return true;
    }
    tails tails = {array_new(count + 1, sizeof(wide)), array_new(count + 1, sizeof(int64_t))};
    bool fine = tails.volumes != NULL && tails.items != NULL;
    for (size_t index = count; fine && index-- > 0;) {
        tails.volumes[index] = tails.volumes[index + 1] + (wide)instance->sizes[index] * instance->counts[index];
        tails.items[index] = tails.items[index + 1] + instance->counts[index];
    }
    if (fine)
        reach_by_tails(finder, &tails, most_items);
    free(tails.volumes);
    free(tails.items);
    return fine;
}
