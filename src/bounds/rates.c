#include "bounds/rates.h"

#include <stdlib.h>

#include "base/memory.h"

bool rates_open(rates *rates, const instance *instance) {
    int64_t most_items = larger(1, smaller(instance_most_that_fit(instance), instance_item_limit(instance)));
    *rates = (struct rates){instance, most_items, instance_level_of(instance, most_items) + 1, NULL};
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
