/* Upper bounds for pricing one mode with resources. Its dimensions are the size, the resources and the number of
 * items. Each bound but that of plane.h relaxes them to a single one:
 *
 * - The *surrogate* weighs them by their multipliers, so that an item's surrogate size is what its room is worth.
 *   Sizes are rounded down and the bin up, so a pattern that fits also fits the surrogate.
 * - The *linear* bound is the surrogate's room, plus all that items are worth beyond their surrogate sizes. It has
 * no rounding to speak of, which matters when prices are in proportion to the extents.
 * - A dense table solves the surrogate's knapsack and, if they are few, one more that of each dimension.
 *
 * As in knapsack.h, the bounds speak of the items before a stage. The items are in an order of their own here.
 */
#ifndef GCBP_EXACT_PRICING_VECTOR_KNAPSACK_H
#define GCBP_EXACT_PRICING_VECTOR_KNAPSACK_H

#include "base/sort.h"
#include "exact/pricing/multipliers.h"
#include "exact/pricing/plane.h"

#define FIT_LEVELS 256

typedef struct vector_item {
    size_t index; /* in the subproblem */
    int64_t most, worth;
    double taken;           /* its copies in the fractional knapsack */
    int64_t surplus_before; /* what the items before it are worth beyond their surrogate sizes */
    /* The surrogate size, and then the dimensions. A room is laid out alike. */
    int64_t extents[DIMENSION_LIMIT + 1];
} vector_item;

typedef struct vector_knapsack {
    size_t extent_count;
    int64_t room[DIMENSION_LIMIT + 1]; /* of the empty bin */
    vector_item *items;                /* those that fit, and one more for its `surplus_before` */
    size_t item_count;
    table tables[DIMENSION_LIMIT + 1]; /* by extent */
    size_t table_count;
    const plane *plane; /* NULL unless its owner has filled one for the same subproblem */
    /* For each dimension and each level of room in it, a set of bits that includes the items that fit. */
    uint64_t *fits;
    size_t word_count;
    int level_shifts[DIMENSION_LIMIT + 1];
    int64_t work;

    vector_item *unordered;
    split_item *split_items;
    item *table_items;
    keyed *order;
} vector_knapsack;

/* For up to so many items. False when memory is short; close it in either case. */
bool vector_knapsack_open(vector_knapsack *knapsack, size_t size_count, size_t resource_count);
void vector_knapsack_close(vector_knapsack *knapsack);

/* Lays out the subproblem's items for a mode, and returns the linear bound on a bin's worth. */
int64_t vector_knapsack_set(vector_knapsack *knapsack, const subproblem *subproblem, const mode *mode);

/* Then fills the tables and the sets. False when memory is short. */
bool vector_knapsack_solve(vector_knapsack *knapsack, int64_t surrogate_width);

/* Whether the items before `stage` might be worth more than `worth` in the room. */
static inline bool vector_knapsack_may_beat(const vector_knapsack *knapsack, size_t stage, const int64_t *room,
                                            int64_t worth) {
    if (room[0] + knapsack->items[stage].surplus_before <= worth)
        return false;
    for (size_t extent = 0; extent < knapsack->table_count; extent++)
        if (table_best(&knapsack->tables[extent], stage, INT64_MAX, room[extent]) <= worth)
            return false;
    return knapsack->plane == NULL || plane_best(knapsack->plane, room[1], room[2]) > worth;
}

/* The least of the bounds. */
int64_t vector_knapsack_best(const vector_knapsack *knapsack, size_t stage, const int64_t *room);

static inline const uint64_t *vector_knapsack_fits(const vector_knapsack *knapsack, size_t extent, int64_t room) {
    size_t level = (size_t)(room >> knapsack->level_shifts[extent]);
    return knapsack->fits + ((extent - 1) * FIT_LEVELS + level) * knapsack->word_count;
}

#endif
