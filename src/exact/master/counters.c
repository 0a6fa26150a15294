#include "exact/master/counters.h"

#include <stdlib.h>

#include "base/memory.h"

bool counters_open(counters *counters, const modes *modes, const instance *instance) {
    *counters = (struct counters){modes, instance, array_new(modes->count, sizeof(int64_t)),
                                  array_new(modes->count, sizeof(int64_t)), false};
    return counters->fewest != NULL && counters->most != NULL;
}

void counters_close(counters *counters) {
    free(counters->fewest);
    free(counters->most);
}

/* No kind has more bins in use than there can be items. */
static int64_t stock_of(const counters *counters, size_t mode) {
    return smaller(ITEM_LIMIT, instance_kind(counters->instance, counters->modes->list[mode].kind_index).stock);
}

/* No bin is empty, and all but the free ones cost at least the lowest price. */
void counters_reset(counters *counters, wide cutoff) {
    const modes *modes = counters->modes;
    wide bins = 0;
    int64_t lowest = INT64_MAX, items = instance_items(counters->instance);
    counters->is_impossible = false;
    for (size_t mode = 0; mode < modes->count; mode = modes->list[mode].kind_end) {
        counters->is_impossible |= stock_of(counters, mode) < 0;
        if (modes->list[mode].cost == 0)
            bins += stock_of(counters, mode);
        else if (stock_of(counters, mode) > 0)
            lowest = smaller(lowest, modes->list[mode].cost);
    }
    bins += cutoff < 0 ? 0 : cutoff / lowest < items ? cutoff / lowest : items;
    for (size_t mode = 0; mode < modes->count; mode++) {
        counters->fewest[mode] = 0;
        counters->most[mode] = bins < items ? (int64_t)bins : items;
    }
}

void counters_impose(counters *counters, const constraint *constraint) {
    size_t mode = constraint->subject.mode;
    if (constraint->type == CONSTRAINT_CARDINALITY)
        counters->is_impossible |= !constraint->is_upper && constraint->limit > cardinality_limit(counters, mode);
    else if (is_a_counter(counters->modes, constraint) && constraint->is_upper)
        counters->most[mode] = smaller(counters->most[mode], constraint->limit);
    else if (is_a_counter(counters->modes, constraint))
        counters->fewest[mode] = larger(counters->fewest[mode], constraint->limit);
}

/* A kind's bins are the difference between its first counter and the next kind's. They are at least its second
 * counter, and at most its stock. Within a kind, the counters never rise. */
void counters_propagate(counters *counters) {
    const modes *modes = counters->modes;
    int64_t *fewest = counters->fewest, *most = counters->most;
    for (size_t mode = modes->count; mode-- > 0;) {
        size_t end = modes->list[mode].kind_end;
        bool is_first = mode == modes->list[mode].kind_first, has_next = is_first && end < modes->count;
        fewest[mode] = larger(fewest[mode], (mode + 1 < end ? fewest[mode + 1] : 0) + (has_next ? fewest[end] : 0));
        fewest[mode] = smaller(fewest[mode], ITEM_LIMIT + 1);
        most[mode] = smaller(most[mode], stock_of(counters, mode) + (has_next ? most[end] : 0));
    }
    for (size_t mode = 0; mode < modes->count; mode++) {
        size_t end = modes->list[mode].kind_end;
        bool has_next = mode == modes->list[mode].kind_first && end < modes->count;
        if (has_next) {
            most[end] = smaller(most[end], most[mode] - (mode + 1 < end ? fewest[mode + 1] : 0));
            fewest[end] = larger(fewest[end], fewest[mode] - stock_of(counters, mode));
        }
        if (mode + 1 < end)
            most[mode + 1] = smaller(most[mode + 1], most[mode] - (has_next ? fewest[end] : 0));
        if ((counters->is_impossible |= fewest[mode] > most[mode]))
            return;
    }
}

/* Each counter is taken at `raising` where its rise is positive, and else at `lowering`. WIDE_MAX on overflow. */
static wide cost_at(const modes *modes, const int64_t *raising, const int64_t *lowering) {
    wide cost = 0;
    for (size_t mode = 0; mode < modes->count; mode++)
        if (__builtin_add_overflow(
                cost, (wide)modes->list[mode].rise * (modes->list[mode].rise > 0 ? raising : lowering)[mode],
                &cost))
            return WIDE_MAX;
    return cost;
}

wide counters_least_cost(const counters *counters) {
    if (counters->is_impossible || counters_spare_room(counters, WIDE_MAX) < 0)
        return WIDE_MAX;
    wide cost = cost_at(counters->modes, counters->fewest, counters->most);
    return cost < 0 || cost == WIDE_MAX ? 0 : cost;
}

wide counters_most_cost(const counters *counters) {
    return counters->is_impossible || counters->instance->forfeits != NULL
               ? WIDE_MAX
               : cost_at(counters->modes, counters->most, counters->fewest);
}

/* The capacities rise with the kinds, so their sum is highest with every counter at its most. It is also at most
 * what the cutoff buys at the best rate, beside all the free bins. */
wide counters_spare_room(const counters *counters, wide cutoff) {
    const modes *modes = counters->modes;
    if (counters->is_impossible || instance_allows_shortfall(counters->instance))
        return WIDE_MAX;
    wide counted = 0, free_room = 0, bought = 0;
    int64_t before = 0;
    for (size_t index = 0; index < modes->count; index = modes->list[index].kind_end) {
        const mode *mode = &modes->list[index];
        int64_t capacity = larger(0, mode->capacity),
                bins = smaller(stock_of(counters, index), counters->most[index]);
        wide room = 0;
        counted += (wide)(capacity - before) * counters->most[index];
        before = capacity;
        if (mode->cost == 0)
            free_room += free_room > (WIDE_MAX >> 2) ? 0 : (wide)bins * capacity;
        else if (bins > 0 && __builtin_mul_overflow(cutoff, (wide)capacity, &room))
            bought = WIDE_MAX;
        else if (room / mode->cost > bought)
            bought = room / mode->cost;
    }
    return (bought < counted - free_room ? bought + free_room : counted) - instance_volume(counters->instance);
}

/* ---- The cardinality cut ---- */

bool cardinality_applies(const counters *counters) {
    return modes_have_one_kind(counters->modes) && counters->instance->groups == NULL;
}

static int64_t smallest_that_fit(const instance *instance, wide room) {
    int64_t items = 0;
    for (size_t index = instance->size_count; index-- > 0;) {
        wide volume = (wide)instance->counts[index] * instance->sizes[index];
        if (volume > room)
            return items + (int64_t)(room / instance->sizes[index]);
        room -= volume;
        items += instance->counts[index];
    }
    return items;
}

/* Let the levels below this one allow t items. A bin of n > t items counts at most n - t, so k such bins count at
 * most K(k) - k t, where K(k) of the smallest items fit in k capacities. Before K is rounded down, that rises with
 * k while the next item is below a t-th of the capacity, and then falls. So the two k around that point suffice. */
int64_t cardinality_limit(const counters *counters, size_t mode) {
    const instance *instance = counters->instance;
    int64_t allowed = counters->modes->list[mode - 1].most;
    wide volume = 0, most = 0;
    for (size_t index = instance->size_count;
         index-- > 0 && (wide)instance->sizes[index] * allowed < instance->capacity;)
        volume += (wide)instance->counts[index] * instance->sizes[index];
    for (wide first = volume / instance->capacity, bins = first + (first == 0); bins <= first + 1; bins++) {
        wide excess = smallest_that_fit(instance, bins * instance->capacity) - bins * allowed;
        most = excess > most ? excess : most;
    }
    return (int64_t)most;
}
