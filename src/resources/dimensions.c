#include "resources/dimensions.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

/* The step between sampled levels grows with the level, since one more item matters most among few. */
static size_t next_sampled_level(size_t level, size_t level_count) {
    size_t next = level + 1 + level / DENSELY_SAMPLED_LEVELS;
    return next >= level_count && level + 1 < level_count ? level_count - 1 : next;
}

bin_type *list_bin_types(const instance *instance, size_t *count) {
    bin_type *types = NULL;
    size_t room = 0;
    *count = 0;
    if (!array_reserve(&types, &room, 1, sizeof *types))
        return NULL;
    for (size_t index = 0; index < instance->kind_count; index++) {
        const kind *kind = &instance->kinds[index];
        for (size_t place = 0; kind_is_usable(kind) && place < kind->level_count;
             place = next_sampled_level(place, kind->level_count)) {
            if (!array_reserve(&types, &room, *count + 1, sizeof *types)) {
                free(types);
                return NULL;
            }
            level level = instance->levels[kind->first_level + place];
            types[(*count)++] = (bin_type){index, level.most, level.cost};
        }
    }
    return types;
}

void total_extents(const instance *instance, size_t first, size_t end, wide *totals) {
    for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++) {
        totals[dimension] = 0;
        for (size_t index = first; index < end; index++)
            totals[dimension] += (wide)item_extent(instance, index, dimension) * instance->counts[index];
    }
}

void largest_extents(const instance *instance, int32_t group, int64_t *extents) {
    for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++)
        extents[dimension] = 0;
    for (size_t index = 0; index < instance->kind_count; index++) {
        const kind *kind = &instance->kinds[index];
        if (!kind_is_usable(kind) || (group != EVERY_GROUP && !kind_serves(kind, group)))
            continue;
        bin_type type = {index, instance_kind_item_limit(instance, index), 0};
        for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++)
            extents[dimension] = larger(extents[dimension], type_extent(instance, &type, dimension));
    }
}
