#include "model/kind_finder.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"

bool kind_finder_open(kind_finder *finder, const instance *instance) {
    size_t count = instance->kind_count;
    *finder = (kind_finder){instance, array_new(count, sizeof(size_t)), 0};
    keyed *sorted = array_new(2 * count, sizeof *sorted);
    bool fine = finder->order != NULL && sorted != NULL;
    if (fine) {
        for (size_t index = 0; index < count; index++)
            sorted[index] = (keyed){instance->capacity - instance->kinds[index].capacity, (int64_t)index};
        sort_by_key(sorted, sorted + count, count);
        for (size_t rank = 0; rank < count; rank++)
            sorted[rank].key = instance->kinds[sorted[rank].value].group - EVERY_GROUP;
        sort_by_key(sorted, sorted + count, count);
        for (size_t rank = 0; rank < count; rank++)
            finder->order[rank] = (size_t)sorted[rank].value;
    }
    free(sorted);
    return fine;
}

void kind_finder_close(kind_finder *finder) {
    free(finder->order);
}

static size_t first_rank_from(const kind_finder *finder, int32_t group) {
    size_t low = 0, high = finder->instance->kind_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (finder->instance->kinds[finder->order[middle]].group >= group)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

kind_range kind_finder_range(const kind_finder *finder, int32_t group) {
    size_t first = first_rank_from(finder, group);
    return (kind_range){finder->order + first, first_rank_from(finder, group + 1) - first};
}

static bool find_among(kind_finder *finder, int32_t group, size_t size_index) {
    const instance *instance = finder->instance;
    kind_range range = kind_finder_range(finder, group);
    for (size_t rank = 0;
         rank < range.count && instance->kinds[range.indices[rank]].capacity >= instance->sizes[size_index]; rank++)
        if (instance_fits(instance, size_index, range.indices[rank])) {
            finder->last_found = range.indices[rank];
            return true;
        }
    return false;
}

/* Only with resources can a kind that is large enough fail. The kind that took the last item mostly takes the next.
 */
size_t kind_finder_find(kind_finder *finder, size_t size_index) {
    const instance *instance = finder->instance;
    bool is_found = instance_fits(instance, size_index, finder->last_found) ||
                    find_among(finder, instance_group(instance, size_index), size_index) ||
                    find_among(finder, EVERY_GROUP, size_index);
    return is_found ? finder->last_found : instance->kind_count;
}
