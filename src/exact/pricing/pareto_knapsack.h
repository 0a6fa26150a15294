/* The sparse knapsack solver (see knapsack.h): for each stage and layer, the choices that no lighter choice
 * matches in worth. It is exact in 64 bits for any capacity, but ignores the limit on waste. */
#ifndef GCBP_EXACT_PRICING_PARETO_KNAPSACK_H
#define GCBP_EXACT_PRICING_PARETO_KNAPSACK_H

#include "exact/pricing/knapsack.h"

typedef struct pareto_point {
    int64_t load, worth;
} pareto_point;

/* Points by rising load and worth; the first has load 0. */
typedef struct pareto_list {
    size_t first, length;
} pareto_list;

typedef struct pareto {
    size_t point_limit;
    int64_t capacity, item_count_layers;
    pareto_point *points;
    size_t point_count, point_room;
    item *steps; /* pieces of items, from 1 */
    size_t step_count, step_room;
    pareto_list *lists; /* step_count for each layer */
    size_t list_room;
    size_t *step_of_stage;
    size_t stage_room;
} pareto;

/* Both return false if the lists would pass the point limit or memory is short. A failed layer leaves the
 * lists usable. Set `point_limit` first. */
bool pareto_build(pareto *pareto, const knapsack *knapsack);
bool pareto_add_layer(pareto *pareto);
void pareto_free(pareto *pareto);

int64_t pareto_best(const pareto *pareto, size_t stage, int64_t items, int64_t room);

#endif
