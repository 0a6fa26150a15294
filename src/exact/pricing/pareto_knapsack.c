#include "exact/pricing/pareto_knapsack.h"

#include <stdlib.h>

#include "base/memory.h"

/* Merges the choices without a piece and those with it, and drops the ones that are beaten. */
static bool merge(frontier *frontier, frontier_list without, frontier_list with, const good *piece,
                  frontier_list *merged) {
    size_t needed = frontier->point_count + without.length + with.length;
    if (needed > frontier->point_limit ||
        !array_reserve(&frontier->points, &frontier->point_room, needed, sizeof(frontier_point)))
        return false;
    const frontier_point *plain = frontier->points + without.first, *plain_end = plain + without.length;
    const frontier_point *taken = frontier->points + with.first, *taken_end = taken + with.length;
    while (taken < taken_end && taken_end[-1].load + piece->size > frontier->capacity)
        taken_end--;
    frontier_point *start = frontier->points + frontier->point_count, *end = start;
    bool changed = false;
    while (plain < plain_end || taken < taken_end) {
        bool takes = taken < taken_end && (plain == plain_end || taken->load + piece->size < plain->load);
        frontier_point next = takes ? *taken++ : *plain++;
        if (takes)
            next = (frontier_point){next.load + piece->size, next.worth + piece->worth};
        if (end > start && next.worth <= end[-1].worth)
            continue;
        end -= end > start && next.load == end[-1].load;
        *end++ = next;
        changed |= takes;
    }
    *merged = changed ? (frontier_list){frontier->point_count, (size_t)(end - start)} : without;
    frontier->point_count += changed ? merged->length : 0;
    return true;
}

static bool fill_layer(frontier *frontier, int64_t layer) {
    size_t steps = frontier->step_count, first = (size_t)layer * steps;
    if (first > frontier->point_limit ||
        !array_reserve(&frontier->lists, &frontier->list_room, first + steps, sizeof(frontier_list)))
        return false;
    frontier_list *lists = frontier->lists, nothing = {0, 1};
    lists[first] = nothing;
    for (size_t step = 1; step < steps; step++) {
        const good *piece = &frontier->steps[step];
        frontier_list without = lists[first + step - 1], with = without;
        if (layer > 0)
            with = layer > piece->items ? lists[(size_t)(layer - piece->items) * steps + step - 1] : nothing;
        if (layer > 0 && layer < piece->items)
            lists[first + step] = without;
        else if (!merge(frontier, without, with, piece, &lists[first + step]))
            return false;
    }
    frontier->item_count_layers = layer;
    return true;
}

bool frontier_build(frontier *frontier, const knapsack *knapsack) {
    if (!array_reserve(&frontier->step_of_stage, &frontier->stage_room, knapsack->good_count + 1, sizeof(size_t)) ||
        !array_reserve(&frontier->points, &frontier->point_room, 1, sizeof(frontier_point)))
        return false;
    frontier->capacity = knapsack->capacity;
    frontier->points[0] = (frontier_point){0, 0};
    frontier->point_count = frontier->step_count = 1;
    frontier->step_of_stage[0] = 0;
    for (size_t index = 0; index < knapsack->good_count; index++) {
        const good *whole = &knapsack->goods[index];
        for (int64_t taken = 0, copies = 0; taken < whole->most; taken += copies) {
            copies = next_piece(taken, whole->most);
            if (!array_reserve(&frontier->steps, &frontier->step_room, frontier->step_count + 1, sizeof(good)))
                return false;
            frontier->steps[frontier->step_count++] =
                (good){copies * whole->size, copies * whole->items, 1, copies * whole->worth};
        }
        frontier->step_of_stage[index + 1] = frontier->step_count - 1;
    }
    return fill_layer(frontier, 0);
}

bool frontier_add_layer(frontier *frontier) {
    return fill_layer(frontier, frontier->item_count_layers + 1);
}

int64_t frontier_best(const frontier *frontier, size_t stage, int64_t items, int64_t room) {
    if (items == 0)
        return 0;
    size_t layer = items <= frontier->item_count_layers ? (size_t)items : 0;
    frontier_list list = frontier->lists[layer * frontier->step_count + frontier->step_of_stage[stage]];
    const frontier_point *point = frontier->points + list.first;
    for (size_t length = list.length; length > 1; length -= length / 2)
        point += point[length / 2].load <= room ? length / 2 : 0;
    return point->worth;
}

void frontier_free(frontier *frontier) {
    free(frontier->points);
    free(frontier->steps);
    free(frontier->lists);
    free(frontier->step_of_stage);
}
