/* What the solvers see: integer sizes with counts, and the cost as levels. Spacing is already folded in. */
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

/* A view: it owns none of its arrays. */
typedef struct instance {
    size_t size_count;
    const int64_t *sizes;  /* strictly decreasing, from at most the capacity down to possibly 0 */
    const int64_t *counts; /* positive */
    int64_t capacity;      /* positive */
    size_t level_count;    /* at least 1 */
    const level *levels;   /* `most` and `cost` both strictly increase; the last `most` is the item limit */
} instance;

int64_t instance_items(const instance *instance);
wide instance_volume(const instance *instance);

/* The most items that fit in one bin by size alone, whatever the levels allow. */
int64_t instance_most_that_fit(const instance *instance);

static inline int64_t instance_item_limit(const instance *instance) {
    return instance->levels[instance->level_count - 1].most;
}

/* The cheapest level that admits `items` items, or level_count if none does. */
size_t instance_level_of(const instance *instance, int64_t items);

/* f(items), for 0 to instance_item_limit() items; an empty bin is free. */
int64_t instance_bin_cost(const instance *instance, int64_t items);

/* The first index whose size is at most `size`, or size_count if there is none. */
size_t instance_first_at_most(const instance *instance, int64_t size);

/* The greatest common divisor of the costs, or 1 if they are all 0. Every packing costs a multiple of it. */
int64_t instance_cost_step(const instance *instance);

#endif
