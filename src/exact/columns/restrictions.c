#include "exact/columns/restrictions.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool restrictions_allow(const restrictions *restrictions, const column *column) {
    int64_t room = restrictions->instance->capacity;
    for (size_t place = 0; place < column->length; place++) {
        size_t index = column->entries[place].size_index, partner = restrictions->together_next[index];
        if (partner != index && column_count_of(column, partner) == 0)
            return false;
        room -= column->entries[place].count * restrictions->instance->sizes[index];
    }
    if (room > restrictions->waste)
        return false;
    for (size_t index = 0; index < restrictions->apart_count; index++)
        if (constraint_coefficient(&restrictions->apart[index], column) != 0)
            return false;
    return true;
}

int64_t prices_plain_gain(const prices *prices, const column *column) {
    int64_t gain = -prices->charges[column->level];
    for (size_t place = 0; place < column->length; place++)
        gain += column->entries[place].count * prices->sizes[column->entries[place].size_index];
    return gain;
}

int64_t prices_row_gain(const prices *prices, const column *column) {
    int64_t gain = 0;
    for (size_t index = 0; index < prices->constraint_count; index++) {
        const priced_constraint *priced = &prices->constraints[index];
        if (!is_on_levels(&priced->constraint))
            gain += priced->price * constraint_coefficient(&priced->constraint, column);
    }
    return gain;
}

size_t prices_of_tier(prices *tier, const prices *whole, const instance *instance, size_t first_level) {
    if (!array_reserve(&tier->constraints, &tier->constraint_room, whole->constraint_count + 1,
                       sizeof(priced_constraint)))
        return 0;
    memcpy(tier->sizes, whole->sizes, instance->size_count * sizeof *tier->sizes);
    tier->constraint_count = 0;
    size_t end = instance->level_count;
    for (size_t index = 0; index < whole->constraint_count; index++) {
        const priced_constraint *priced = &whole->constraints[index];
        const column *subject = &priced->constraint.subject;
        if (priced->constraint.type != CONSTRAINT_LARGE)
            tier->constraints[tier->constraint_count++] = *priced;
        else if (subject->level > first_level)
            end = subject->level < end ? subject->level : end;
        else
            for (size_t size_index = 0; size_index <= subject->entries->size_index; size_index++)
                tier->sizes[size_index] += priced->price;
    }
    for (size_t level = 0; level < instance->level_count; level++)
        tier->charges[level] = level >= first_level && level < end ? whole->charges[level] : 4 * PRICE_LIMIT;
    return end;
}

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
