/* The sparse knapsack solver (see knapsack.h): for each stage and layer, the choices that no lighter choice
 * matches in worth. It is exact in 64 bits for any capacity, but ignores the limit on waste. */
#ifndef GCBP_EXACT_PRICING_PARETO_KNAPSACK_H
#define GCBP_EXACT_PRICING_PARETO_KNAPSACK_H

#include "exact/pricing/knapsack.h"

typedef struct frontier_point {
    int64_t load, worth;
} frontier_point;

/* Points by rising load and worth; the first has load 0. */
typedef struct frontier_list {
    size_t first, length;
} frontier_list;

typedef struct frontier {
    size_t point_limit;
    int64_t capacity, item_count_layers;
    frontier_point *points;
    size_t point_count, point_room;
    good *steps; /* pieces of goods, from 1 */
    size_t step_count, step_room;
    frontier_list *lists; /* step_count for each layer */
    size_t list_room;
    size_t *step_of_stage;
    size_t stage_room;
} frontier;

/* Both return false if the lists would pass the point limit or memory is short. A failed layer leaves the
 * frontier usable. Set `point_limit` first. */
bool frontier_build(frontier *frontier, const knapsack *knapsack);
bool frontier_add_layer(frontier *frontier);
void frontier_free(frontier *frontier);

int64_t frontier_best(const frontier *frontier, size_t stage, int64_t items, int64_t room);

#endif
