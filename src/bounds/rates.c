#include "bounds/rates.h"

#include <stdlib.h>

#include "base/memory.h"

bool rates_open(rates *rates, const instance *instance, size_t kind_index) {
    kind kind = instance_kind(instance, kind_index);
    struct instance narrowed = *instance;
    narrowed.capacity = kind.capacity;
    int64_t most_items =
        larger(1, smaller(instance_most_that_fit(&narrowed), instance_kind_item_limit(instance, kind_index)));
    size_t level_count = instance_kind_level(instance, kind_index, most_items) + 1 - kind.first_level;
    *rates = (struct rates){instance, instance->levels + kind.first_level, most_items, level_count, NULL};
    rates->cheapest = array_new(rates->level_count, sizeof *rates->cheapest);
    if (!rates->cheapest)
        return false;
    for (size_t index = 1; index < rates->level_count; index++) {
        size_t before = rates->cheapest[index - 1];
        bool is_dearer = rate_is_lower(rates_level(rates, before), rates_level(rates, index));
        rates->cheapest[index] = is_dearer ? before : index;
    }
    return true;
}

void rates_close(rates *rates) {
    free(rates->cheapest);
}

level rates_best_up_to(const rates *rates, int64_t items) {
    size_t index = instance_level_of(rates->instance, items);
    level partial = {items, rates->instance->levels[index].cost};
    if (index == 0)
        return partial;
    level full = rates_level(rates, rates->cheapest[index - 1]);
    return rate_is_lower(full, partial) ? full : partial;
}
