#include "exact/proof/weights.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "exact/pricing/multipliers.h"

/* The dimensions in the certificate's order: the size, the number of items, and the resources. */
static void lay_out(int64_t size, int64_t items, const int64_t *uses, size_t resources, int64_t *extents) {
    extents[0] = size;
    extents[1] = items;
    for (size_t resource = 0; resource < resources; resource++)
        extents[2 + resource] = uses[resource];
}

static void weigh_mode(text *text, const master *master, const int64_t *prices, size_t mode_index,
                       size_t first_size, split_item *items) {
    const instance *instance = &master->instance;
    const mode *mode = &master->modes->list[mode_index];
    size_t dimensions = instance->resource_count + 2, count = 0, end = instance_group_end(instance, first_size);
    int64_t room[DIMENSION_LIMIT], extents[DIMENSION_LIMIT];
    lay_out(mode->capacity, mode->most, mode->limits, instance->resource_count, room);
    for (size_t index = first_size; index < end; index++) {
        int64_t most = instance->counts[index];
        lay_out(instance->sizes[index], 1, instance_uses(instance, index), instance->resource_count, extents);
        for (size_t dimension = 0; dimension < dimensions; dimension++) {
            most = extents[dimension] == 0 ? most : smaller(most, room[dimension] / extents[dimension]);
            items[count].shares[dimension] = (double)extents[dimension] / fmax(1, (double)room[dimension]);
        }
        items[count].worth = (double)prices[index];
        items[count].most = (double)most;
        count += most > 0 && prices[index] > 0;
    }
    double multipliers[DIMENSION_LIMIT];
    find_multipliers(items, count, dimensions, multipliers);
    text_append(text, " weights ");
    text_append_number(text, mode_index, 1);
    text_append(text, " ");
    text_append_number(text, first_size, 1);
    int64_t left = PRICE_LIMIT;
    for (size_t dimension = 0; dimension < dimensions; dimension++) {
        int64_t weight = smaller(left, (int64_t)fmin(ceil(multipliers[dimension]), (double)PRICE_LIMIT));
        left -= weight;
        text_append(text, " ");
        text_append_number(text, weight, 1);
    }
}

/* Without the memory, the advice is left out. */
void append_weights(text *text, const master *master) {
    const instance *instance = &master->instance;
    if (instance->resource_count == 0)
        return;
    prices tier;
    split_item *items = array_new(instance->size_count, sizeof *items);
    bool fine = prices_open(&tier, instance) && items != NULL;
    for (size_t index = 0, end = 0; fine && index < master->modes->count; index++) {
        const mode *mode = &master->modes->list[index];
        fine = index < end || (end = prices_of_tier(&tier, &master->bound.prices, instance, index)) > 0;
        for (size_t first = 0; fine && first < instance->size_count; first = instance_group_end(instance, first))
            if (mode->capacity >= 0 &&
                (mode->group == EVERY_GROUP || mode->group == instance_group(instance, first)))
                weigh_mode(text, master, tier.sizes, index, first, items);
    }
    prices_close(&tier);
    free(items);
}
