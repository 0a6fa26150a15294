#include "exact/pricing/pareto_knapsack.h"

#include <stdlib.h>

#include "base/memory.h"

/* Merges the choices without a piece and those with it, and drops the ones that are beaten. */
static bool merge(pareto *pareto, pareto_list without, pareto_list with, const item *piece, pareto_list *merged) {
    size_t needed = pareto->point_count + without.length + with.length;
    if (needed > pareto->point_limit ||
        !array_reserve(&pareto->points, &pareto->point_room, needed, sizeof(pareto_point)))
        return false;
    const pareto_point *plain = pareto->points + without.first, *plain_end = plain + without.length;
    const pareto_point *taken = pareto->points + with.first, *taken_end = taken + with.length;
    while (taken < taken_end && taken_end[-1].load + piece->size > pareto->capacity)
        taken_end--;
    pareto_point *start = pareto->points + pareto->point_count, *end = start;
    bool changed = false;
    while (plain < plain_end || taken < taken_end) {
        bool takes = taken < taken_end && (plain == plain_end || taken->load + piece->size < plain->load);
        pareto_point next = takes ? *taken++ : *plain++;
        if (takes)
            next = (pareto_point){next.load + piece->size, next.worth + piece->worth};
        if (end > start && next.worth <= end[-1].worth)
            continue;
        end -= end > start && next.load == end[-1].load;
        *end++ = next;
        changed |= takes;
    }
    *merged = changed ? (pareto_list){pareto->point_count, (size_t)(end - start)} : without;
    pareto->point_count += changed ? merged->length : 0;
    return true;
}

static bool fill_layer(pareto *pareto, int64_t layer) {
    size_t steps = pareto->step_count, first = (size_t)layer * steps;
    if (first > pareto->point_limit ||
        !array_reserve(&pareto->lists, &pareto->list_room, first + steps, sizeof(pareto_list)))
        return false;
    pareto_list *lists = pareto->lists, nothing = {0, 1};
    lists[first] = nothing;
    for (size_t step = 1; step < steps; step++) {
        const item *piece = &pareto->steps[step];
        pareto_list without = lists[first + step - 1], with = without;
        if (layer > 0)
            with = layer > piece->members ? lists[(size_t)(layer - piece->members) * steps + step - 1] : nothing;
        if (layer > 0 && layer < piece->members)
            lists[first + step] = without;
        else if (!merge(pareto, without, with, piece, &lists[first + step]))
            return false;
    }
    pareto->item_count_layers = layer;
    return true;
}

bool pareto_build(pareto *pareto, const knapsack *knapsack) {
    if (!array_reserve(&pareto->step_of_stage, &pareto->stage_room, knapsack->item_count + 1, sizeof(size_t)) ||
        !array_reserve(&pareto->points, &pareto->point_room, 1, sizeof(pareto_point)))
        return false;
    pareto->capacity = knapsack->capacity;
    pareto->points[0] = (pareto_point){0, 0};
    pareto->point_count = pareto->step_count = 1;
    pareto->step_of_stage[0] = 0;
    for (size_t index = 0; index < knapsack->item_count; index++) {
        const item *whole = &knapsack->items[index];
        for (int64_t taken = 0, copies = 0; taken < whole->most; taken += copies) {
            copies = next_piece(taken, whole->most);
            if (!array_reserve(&pareto->steps, &pareto->step_room, pareto->step_count + 1, sizeof(item)))
                return false;
            pareto->steps[pareto->step_count++] =
                (item){copies * whole->size, copies * whole->members, 1, copies * whole->worth};
        }
        pareto->step_of_stage[index + 1] = pareto->step_count - 1;
    }
    return fill_layer(pareto, 0);
}

bool pareto_add_layer(pareto *pareto) {
    return fill_layer(pareto, pareto->item_count_layers + 1);
}

int64_t pareto_best(const pareto *pareto, size_t stage, int64_t items, int64_t room) {
    if (items == 0)
        return 0;
    size_t layer = items <= pareto->item_count_layers ? (size_t)items : 0;
    pareto_list list = pareto->lists[layer * pareto->step_count + pareto->step_of_stage[stage]];
    const pareto_point *point = pareto->points + list.first;
    for (size_t length = list.length; length > 1; length -= length / 2)
        point += point[length / 2].load <= room ? length / 2 : 0;
    return point->worth;
}

void pareto_free(pareto *pareto) {
    free(pareto->points);
    free(pareto->steps);
    free(pareto->lists);
    free(pareto->step_of_stage);
}
