#include "exact/columns/prices.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool prices_open(prices *prices, const instance *instance) {
    *prices = (struct prices){.sizes = array_new(instance->size_count, sizeof(int64_t)),
                              .charges = array_new(instance->level_count, sizeof(int64_t))};
    return prices->sizes != NULL && prices->charges != NULL;
}

void prices_close(prices *prices) {
    free(prices->sizes);
    free(prices->charges);
    free(prices->constraints);
}

size_t prices_of_tier(prices *tier, const prices *whole, const instance *instance, size_t first_mode) {
    if (!array_reserve(&tier->constraints, &tier->constraint_room, whole->constraint_count + 1,
                       sizeof(priced_constraint)))
        return 0;
    memcpy(tier->sizes, whole->sizes, instance->size_count * sizeof *tier->sizes);
    tier->constraint_count = 0;
    size_t end = instance->level_count;
    for (size_t index = 0; index < whole->constraint_count; index++) {
        const priced_constraint *priced = &whole->constraints[index];
        const constraint *constraint = &priced->constraint;
        if (constraint->type == CONSTRAINT_SUBSET || constraint->type == CONSTRAINT_SUBSET_ROW)
            tier->constraints[tier->constraint_count++] = *priced;
        if (constraint->type != CONSTRAINT_LARGE || constraint->end_mode <= first_mode)
            continue;
        bool covers = constraint_covers(constraint, first_mode);
        end = (size_t)smaller((int64_t)end, (int64_t)(covers ? constraint->end_mode : constraint->subject.mode));
        for (size_t size_index = 0; covers && size_index <= constraint->subject.entries->size_index; size_index++)
            tier->sizes[size_index] += priced->price;
    }
    for (size_t mode = 0; mode < instance->level_count; mode++)
        tier->charges[mode] = mode >= first_mode && mode < end ? whole->charges[mode] : PROHIBITIVE_CHARGE;
    return end;
}

void prices_for_group(prices *tier, const prices *whole, const instance *instance, size_t first_size) {
    tier->rewards_group = false;
    for (size_t mode = 0; instance->groups != NULL && mode < instance->level_count; mode++)
        if (tier->charges[mode] != PROHIBITIVE_CHARGE)
            tier->charges[mode] = whole->charges[mode];
    for (size_t index = 0; instance->groups != NULL && index < whole->constraint_count; index++) {
        const priced_constraint *priced = &whole->constraints[index];
        const constraint *constraint = &priced->constraint;
        if (constraint->type != CONSTRAINT_GROUP || !group_holds(constraint->subject.entries[0], first_size))
            continue;
        tier->rewards_group |= priced->price > 0;
        for (size_t mode = constraint->subject.mode; mode < constraint->end_mode; mode++)
            if (tier->charges[mode] != PROHIBITIVE_CHARGE)
                tier->charges[mode] -= priced->price;
    }
}

int64_t prices_plain_gain(const prices *prices, const column *column) {
    int64_t gain = -prices->charges[column->mode];
    for (size_t place = 0; place < column->length; place++)
        gain += column->entries[place].count * prices->sizes[column->entries[place].size_index];
    return gain;
}

int64_t prices_row_gain(const prices *prices, const column *column) {
    int64_t gain = 0;
    for (size_t index = 0; index < prices->constraint_count; index++) {
        const priced_constraint *priced = &prices->constraints[index];
        if (!is_on_modes(&priced->constraint))
            gain += priced->price * constraint_coefficient(&priced->constraint, column);
    }
    return gain;
}
