#include "aptas/rounded.h"

#include <stdlib.h>

#include "base/memory.h"
#include "rounding/grouping.h"

/* The rounded costs only steer the MILP; packings are priced with f. So doubles are exact enough. When f(1) = 0 the
 * powers start from the least positive cost. */
bool rounded_costs_build(rounded_costs *costs, const instance *instance, int64_t q) {
    *costs = (rounded_costs){0};
    size_t room = 0;
    double power = 0;
    for (size_t i = 0; i < instance->level_count; i++) {
        level level = instance->levels[i];
        if (power == 0)
            power = (double)level.cost;
        while (power < (double)level.cost)
            power = power * (double)(q + 1) / (double)q;
        if (level.most <= q * q)
            continue;
        if (costs->level_count == 0 || costs->levels[costs->level_count - 1].cost < power) {
            if (!array_reserve(&costs->levels, &room, costs->level_count + 1, sizeof *costs->levels))
                return false;
            costs->level_count++;
        }
        costs->levels[costs->level_count - 1] = (rounded_level){level.most, power};
    }
    return true;
}

size_t rounded_level_of(const rounded_costs *costs, int64_t items) {
    size_t low = 0;
    size_t high = costs->level_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (costs->levels[middle].most >= items)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Groups the large items into q^3 classes, and sets the first class aside. */
static bool group_large_items(rounded_instance *rounded) {
    const guess *guess = rounded->guess;
    int64_t classes = guess_class_count(guess->q);
    rounded->large_indices = array_new((size_t)smaller((int64_t)rounded->first_small, classes), sizeof(size_t));
    rounded->large_counts = array_new(rounded->first_small, sizeof(int64_t));
    if (!rounded->large_indices || !rounded->large_counts)
        return false;
    grouping_linear(guess->dense, rounded->first_small, classes, rounded->large_counts);
    rounded->first_class_items = (int64_t)ceiling_divide(guess->dense_items - rounded->small_items, classes);
    int64_t to_set_aside = rounded->first_class_items;
    for (size_t i = 0; i < rounded->first_small; i++) {
        int64_t set_aside = smaller(to_set_aside, rounded->large_counts[i]);
        int64_t count = rounded->large_counts[i] - set_aside;
        to_set_aside -= set_aside;
        if (count > 0) {
            rounded->large_indices[rounded->large_count] = i;
            rounded->large_counts[rounded->large_count++] = count;
        }
    }
    return true;
}

static bool add_up_small_items(rounded_instance *rounded) {
    size_t small_count = rounded_small_count(rounded);
    rounded->items_from = array_new(small_count + 1, sizeof *rounded->items_from);
    rounded->volume_from = array_new(small_count + 1, sizeof *rounded->volume_from);
    if (!rounded->items_from || !rounded->volume_from)
        return false;
    wide volume = 0;
    for (size_t small = small_count; small-- > 0;) {
        int64_t count = rounded->guess->dense[rounded->first_small + small];
        volume += (wide)count * rounded_small_size(rounded, small);
        rounded->small_items += count;
        rounded->items_from[small] = rounded->small_items;
        rounded->volume_from[small] = (double)volume;
    }
    return true;
}

bool rounded_instance_build(rounded_instance *rounded, const guess *guess, const rounded_costs *costs) {
    *rounded = (rounded_instance){
        .guess = guess,
        .costs = costs,
        .first_small = instance_first_at_most(guess->instance, (guess->instance->capacity - 1) / guess->q),
    };
    return add_up_small_items(rounded) && group_large_items(rounded);
}

void rounded_instance_free(rounded_instance *rounded) {
    free(rounded->large_indices);
    free(rounded->large_counts);
    free(rounded->items_from);
    free(rounded->volume_from);
}
