/* The size and the resources as one vector: dimension 0 is the size, and dimension d is resource d - 1. Some
 * methods add the number of items as one more, after the last. */
#ifndef GCBP_RESOURCES_DIMENSIONS_H
#define GCBP_RESOURCES_DIMENSIONS_H

#include "model/instance.h"

#define DIMENSION_LIMIT (RESOURCE_LIMIT + 2)

/* Without the number of items. */
static inline size_t dimension_count(const instance *instance) {
    return instance->resource_count + 1;
}

static inline int64_t item_extent(const instance *instance, size_t size_index, size_t dimension) {
    if (dimension > instance->resource_count)
        return 1;
    return dimension == 0 ? instance->sizes[size_index]
                          : instance->uses[size_index * instance->resource_count + dimension - 1];
}

/* A bin of one kind at one of its cost levels. */
typedef struct bin_type {
    size_t kind;
    int64_t most, cost;
} bin_type;

static inline int64_t type_extent(const instance *instance, const bin_type *type, size_t dimension) {
    const kind *kind = &instance->kinds[type->kind];
    if (dimension > instance->resource_count)
        return type->most;
    return dimension == 0 ? kind->capacity : kind->limits[dimension - 1];
}

static inline bool kind_is_usable(const kind *kind) {
    return kind->stock > 0 && kind->capacity >= 0;
}

static inline bool kind_serves(const kind *kind, int32_t group) {
    return kind->group == EVERY_GROUP || kind->group == group;
}

/* What the heuristics choose from: each usable kind at its last level and, of many, a sample of the others. The
 * caller frees the list. NULL when memory is short. */
bin_type *list_bin_types(const instance *instance, size_t *count);

/* By dimension, the number of items included: the total over the sizes from `first` up to `end`. */
void total_extents(const instance *instance, size_t first, size_t end, wide *totals);

/* The same for the most that any usable kind holds for a group, or for any with EVERY_GROUP. */
void largest_extents(const instance *instance, int32_t group, int64_t *extents);

#endif
