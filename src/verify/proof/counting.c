#include "verify/proof/counting.h"

static wide lesser(wide left, wide right) {
    return left < right ? left : right;
}

/* There are no more bins than items, nor than the free ones in stock and what the cutoff buys at the lowest price.
 */
int64_t most_bins_bought(const claim *claim) {
    wide free_bins = 0, bought = 0;
    for (size_t index = 0; index < claim->mode_count; index = claim->modes[index].kind_end) {
        const claim_mode *mode = &claim->modes[index];
        if (mode->cost == 0)
            free_bins += mode->stock;
        else if (mode->stock > 0 && claim->cutoff / mode->cost > bought)
            bought = claim->cutoff / mode->cost;
    }
    return (int64_t)lesser(free_bins + bought, instance_items(&claim->items));
}

/* A kind's own bins are its first counter less the next kind's. They are at most its stock, and at least each of
 * its other counters, which never rise from one level to the next. */
bool tighten_counters(const claim *claim, int64_t *fewest, int64_t *most) {
    size_t count = claim->mode_count;
    for (size_t mode = count; mode-- > 0;) {
        size_t next = claim->modes[mode].kind_end;
        bool takes_later = next < counter_end(claim, mode);
        int64_t above = mode + 1 < next ? fewest[mode + 1] : 0;
        fewest[mode] = larger(fewest[mode], above + (takes_later ? fewest[next] : 0));
        most[mode] = smaller(most[mode], claim->modes[mode].stock + (takes_later ? most[next] : 0));
        if (fewest[mode] > most[mode])
            return false;
    }
    for (size_t mode = 0; mode < count; mode++) {
        size_t next = claim->modes[mode].kind_end;
        bool takes_later = next < counter_end(claim, mode), has_above = mode + 1 < next;
        if (fewest[mode] > most[mode])
            return false;
        if (takes_later) {
            most[next] = smaller(most[next], most[mode] - (has_above ? fewest[mode + 1] : 0));
            fewest[next] = larger(fewest[next], fewest[mode] - claim->modes[mode].stock);
        }
        if (has_above)
            most[mode + 1] = smaller(most[mode + 1], most[mode] - (takes_later ? fewest[next] : 0));
    }
    return true;
}

/* Each bin that a counter takes pays the rise from the level below, or from the first level of the kind before. */
wide cost_of_counters(const claim *claim, const int64_t *if_dearer, const int64_t *if_cheaper, wide on_overflow) {
    const claim_mode *modes = claim->modes;
    wide cost = 0;
    for (size_t mode = 0; mode < claim->mode_count; mode++) {
        int64_t rise = modes[mode].cost;
        if (mode > 0)
            rise -= modes[mode == modes[mode].kind_first ? modes[mode - 1].kind_first : mode - 1].cost;
        if (__builtin_add_overflow(cost, (wide)rise * (rise > 0 ? if_dearer : if_cheaper)[mode], &cost))
            return on_overflow;
    }
    return cost;
}

/* The capacities rise, so their sum is highest with every counter at its most. It is also at most that of the free
 * bins and what the cutoff buys at the best rate. */
wide most_room_bought(const claim *claim, const int64_t *most) {
    wide counted = 0, free_room = 0, bought = 0;
    int64_t below = 0;
    for (size_t index = 0; index < claim->mode_count; index = claim->modes[index].kind_end) {
        const claim_mode *mode = &claim->modes[index];
        int64_t capacity = larger(0, mode->capacity), bins = smaller(mode->stock, most[index]);
        wide room = 0;
        counted += (wide)(capacity - below) * most[index];
        below = capacity;
        if (mode->cost == 0)
            free_room = lesser(free_room + (wide)bins * capacity, (wide)ITEM_LIMIT * CAPACITY_LIMIT);
        else if (bins > 0)
            room = __builtin_mul_overflow(claim->cutoff, (wide)capacity, &room) ? WIDE_MAX : room / mode->cost;
        bought = room > bought ? room : bought;
    }
    return lesser(counted, lesser(bought, counted) + free_room);
}

/* How many of the smallest items fit in so much room. */
static wide smallest_within(const instance *items, wide room) {
    wide count = 0;
    for (size_t index = items->size_count; index-- > 0;) {
        wide volume = (wide)items->counts[index] * items->sizes[index];
        if (volume > room)
            return count + room / items->sizes[index];
        count += items->counts[index];
        room -= volume;
    }
    return count;
}

/* For one kind and one group. If the mode before the row's first admits t items, a bin of n items counts at most
 * n - t. So k bins count at most K(k) - k t, where K(k) of the smallest items fit in k capacities. Before K is
 * rounded down that is concave, and it stops rising once the items below a t-th of the capacity are in. */
wide most_cardinality(const claim *claim, size_t first_mode) {
    const instance *items = &claim->items;
    if (first_mode == 0 || claim->modes[0].kind_end < claim->mode_count ||
        (items->size_count > 0 && instance_group_end(items, 0) < items->size_count))
        return WIDE_MAX;
    int64_t admitted = claim->modes[first_mode - 1].most, capacity = larger(1, claim->modes[0].capacity);
    wide volume = 0, most = 0;
    for (size_t index = items->size_count; index-- > 0 && (wide)items->sizes[index] * admitted < capacity;)
        volume += (wide)items->counts[index] * items->sizes[index];
    for (wide bins = volume < capacity ? 1 : volume / capacity; bins <= volume / capacity + 1; bins++) {
        wide sum = smallest_within(items, bins * capacity) - bins * admitted;
        most = sum > most ? sum : most;
    }
    return most;
}
