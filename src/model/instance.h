/* What the solvers see: integer sizes with counts, kinds of bin, and costs as levels. Spacing and trim are already
 * folded into the sizes and capacities.
 *
 * A *plain* instance has no `kinds`: all its bins are alike and unlimited, and it has no groups or resources. Many
 * methods take only those. The others read every instance through instance_kind, which gives a plain one its one
 * kind.
 */
#ifndef GCBP_MODEL_INSTANCE_H
#define GCBP_MODEL_INSTANCE_H

#include <stdbool.h>
#include <stddef.h>

#include "base/wide.h"

/* A bin of at most `most` items, and more than the level before allows, costs `cost`. */
typedef struct level {
    int64_t most;
    int64_t cost;
} level;

/* The first of some levels that admits `items` items, or else the last. */
static inline const level *level_among(const level *levels, size_t count, int64_t items) {
    while (count > 1) {
        size_t half = count / 2;
        levels += levels[half - 1].most < items ? half : 0;
        count -= half;
    }
    return levels;
}

#define UNLIMITED_STOCK INT64_MAX
#define EVERY_GROUP (-1)
#define RESOURCE_LIMIT 16

typedef struct kind {
    int64_t capacity; /* negative if the trim leaves no room even for a size of 0 */
    int64_t stock;    /* from 0 up to ITEM_LIMIT, or UNLIMITED_STOCK */
    int32_t group;    /* the one that it serves, or EVERY_GROUP */
    /* Its part of the instance's levels, never empty. The parts follow each other in the order of the kinds. */
    size_t first_level, level_count;
    const int64_t *limits; /* by resource, from 0 to CAPACITY_LIMIT */
} kind;

/* What a packing leaves out. Less size is better, and then fewer items of size 0. */
typedef struct shortfall {
    wide size; /* in true sizes */
    int64_t zeros;
} shortfall;

/* A view: it owns none of its arrays. A "size" is a class of equal items: equal also in group and in uses. */
typedef struct instance {
    size_t size_count;
    const int64_t *sizes;  /* by rising group, and then falling to possibly 0; strictly so in a plain instance */
    const int64_t *counts; /* positive */
    int64_t capacity;      /* positive, and at least every size and every kind's capacity */
    size_t level_count;    /* at least 1 */
    const level *levels; /* within a kind, `most` and `cost` strictly increase; the last `most` is its item limit */

    /* All that follows is 0 or NULL in a plain instance. */
    size_t kind_count;
    const kind *kinds;
    const int32_t *groups; /* by size, from 0; NULL if all are in group 0 */
    size_t resource_count;
    const int64_t *uses; /* resource_count for each size in turn, from 0 to CAPACITY_LIMIT */

    const int64_t *true_sizes; /* by size, without the spacing and in the caller's units; NULL only if plain */
    shortfall allowance;       /* a packing counts only if it keeps both of these limits; usually 0 */
    const int64_t *forfeits;   /* by size: the cost of leaving one item out; NULL for no cost */
} instance;

/* ---- Any instance ---- */

static inline bool instance_is_plain(const instance *instance) {
    return instance->kind_count == 0;
}

static inline size_t instance_kind_count(const instance *instance) {
    return instance->kind_count + instance_is_plain(instance);
}

static inline kind instance_kind(const instance *instance, size_t index) {
    return instance_is_plain(instance)
               ? (kind){instance->capacity, UNLIMITED_STOCK, EVERY_GROUP, 0, instance->level_count, NULL}
               : instance->kinds[index];
}

static inline int32_t instance_group(const instance *instance, size_t size_index) {
    return instance->groups == NULL ? 0 : instance->groups[size_index];
}

/* NULL if there are no resources. */
static inline const int64_t *instance_uses(const instance *instance, size_t size_index) {
    return instance->resource_count == 0 ? NULL : instance->uses + size_index * instance->resource_count;
}

static inline int64_t instance_kind_item_limit(const instance *instance, size_t kind_index) {
    kind kind = instance_kind(instance, kind_index);
    return instance->levels[kind.first_level + kind.level_count - 1].most;
}

static inline bool instance_allows_shortfall(const instance *instance) {
    return instance->allowance.size > 0 || instance->allowance.zeros > 0;
}

static inline bool shortfall_is_within(shortfall shortfall, struct shortfall allowance) {
    return shortfall.size <= allowance.size && shortfall.zeros <= allowance.zeros;
}

static inline bool shortfall_is_less(shortfall left, shortfall right) {
    return left.size != right.size ? left.size < right.size : left.zeros < right.zeros;
}

int64_t instance_items(const instance *instance);
wide instance_volume(const instance *instance);

/* The index after the last size in the group of this one. */
size_t instance_group_end(const instance *instance, size_t size_index);

/* Whether one item fits in an empty bin of a kind, by its group, size and uses. The stock is not consulted. */
bool instance_fits(const instance *instance, size_t size_index, size_t kind_index);

/* Whether an item of the second size can take the place of one of the first, in any bin. */
bool instance_dominates(const instance *instance, size_t size_index, size_t other_index);

/* The kind's cheapest level that admits `items` items, as an index into all levels, or level_count if none does. */
static inline size_t instance_kind_level(const instance *instance, size_t kind_index, int64_t items) {
    kind kind = instance_kind(instance, kind_index);
    const level *level = level_among(instance->levels + kind.first_level, kind.level_count, items);
    return level->most < items ? instance->level_count : (size_t)(level - instance->levels);
}

/* What a bin of the kind costs with so many items, which it must admit. */
static inline int64_t instance_kind_cost(const instance *instance, size_t kind_index, int64_t items) {
    kind kind = instance_kind(instance, kind_index);
    return level_among(instance->levels + kind.first_level, kind.level_count, items)->cost;
}

/* The most items that fit in the largest bin by size and group alone, whatever the levels allow. */
int64_t instance_most_that_fit(const instance *instance);

/* The greatest common divisor of the costs and forfeits, or 1 if they are all 0. Every packing costs a multiple of
 * it. */
int64_t instance_cost_step(const instance *instance);

/* ---- Plain instances ---- */

static inline int64_t instance_item_limit(const instance *instance) {
    return instance->levels[instance->level_count - 1].most;
}

/* The cheapest level that admits `items` items, or level_count if none does. */
static inline size_t instance_level_of(const instance *instance, int64_t items) {
    return instance_kind_level(instance, 0, items);
}

/* f(items), for 0 to instance_item_limit() items; an empty bin is free. */
static inline int64_t instance_bin_cost(const instance *instance, int64_t items) {
    return items == 0 ? 0 : level_among(instance->levels, instance->level_count, items)->cost;
}

/* The first index whose size is at most `size`, or size_count if there is none. */
size_t instance_first_at_most(const instance *instance, int64_t size);

#endif
