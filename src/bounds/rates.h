/* What a kind charges for each item, f(t) / t, over the counts that fit in a bin. */
#ifndef GCBP_BOUNDS_RATES_H
#define GCBP_BOUNDS_RATES_H

#include "model/instance.h"

typedef struct rates {
    const instance *instance;
    const level *levels; /* of the kind */
    int64_t most_items;  /* in one bin, by size and by the item limit; at least 1 */
    size_t level_count;  /* the levels up to that of most_items */
    size_t *cheapest;    /* of the levels up to each one, the last with the lowest rate when full */
} rates;

/* False when memory is short. Close the rates in either case. */
bool rates_open(rates *rates, const instance *instance, size_t kind_index);
void rates_close(rates *rates);

/* A level, with its count cut down to what fits in a bin. */
static inline level rates_level(const rates *rates, size_t index) {
    level found = rates->levels[index];
    return (level){smaller(found.most, rates->most_items), found.cost};
}

static inline bool rate_is_lower(level left, level right) {
    return (wide)left.cost * right.most < (wide)right.cost * left.most;
}

/* Of the counts from 1 to `items`, which is at most most_items, one with the lowest rate; and its cost. The
 * instance must be plain. */
level rates_best_up_to(const rates *rates, int64_t items);

#endif
