#include "heuristics/room_order.h"

#include "base/random.h"

void order_by_room(const instance *instance, const packing *bins, uint64_t *random, keyed *order) {
    size_t count = bins->pattern_count;
    uint64_t factor = random_next(random) | 1, offset = random_next(random);
    for (size_t index = 0; index < count; index++) {
        double capacity = (double)larger(1, instance_kind(instance, packing_kind(bins, index)).capacity);
        double waste = (1 - (double)packing_pattern_load(bins, index, instance) / capacity) * random_share(random);
        uint64_t group = (uint64_t)instance_group(instance, packing_entries(bins, index)->size_index);
        int64_t place = (int64_t)((group * factor + offset) & INT32_MAX);
        order[index] = (keyed){(place << ROOM_RANK_BITS) + (int64_t)((1 - waste) * 0x1p30), (int64_t)index};
    }
    sort_by_key(order, order + count, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        int64_t place = order[first].key >> ROOM_RANK_BITS;
        while (end < count && order[end].key >> ROOM_RANK_BITS == place)
            end++;
        int64_t last = smaller((int64_t)(end - first), INT32_MAX);
        for (size_t rank = first; rank < end; rank++)
            order[rank].key =
                (place << ROOM_RANK_BITS) + smaller((int64_t)(rank - first), random_between(random, 0, last));
    }
    sort_by_key(order, order + count, count);
}
