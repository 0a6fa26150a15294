/* No k bins hold more than P(k) items, the number of smallest items that fit in k capacities. So the steps
 * P(k) - P(k - 1) majorise the counts of any packing, and by Karamata's inequality a concave g with g(0) = 0 has no
 * smaller sum over the counts than over the steps. For g, take the levels' upper concave hull, scaled down until it
 * lies below f. */
#include "bounds/karamata.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/tuning.h"

#define HEIGHT_BITS 12
#define SCALE_BITS 40

typedef struct hull {
    level *corners; /* from (0, 0) */
    size_t count;
} hull;

static void build_hull(const rates *rates, hull *hull) {
    hull->count = 1;
    for (size_t index = 0; index < rates->level_count; index++) {
        level next = rates_level(rates, index);
        for (; hull->count > 1; hull->count--) {
            level last = hull->corners[hull->count - 1];
            level before = hull->corners[hull->count - 2];
            if ((wide)(last.cost - before.cost) * (next.most - last.most) >
                (wide)(next.cost - last.cost) * (last.most - before.most))
                break;
        }
        hull->corners[hull->count++] = next;
    }
}

/* The hull at 1 to most_items items, rounded down to units of 2^-HEIGHT_BITS. The search starts from `*corner`. */
static wide height_at(const hull *hull, size_t *corner, int64_t items) {
    while (hull->corners[*corner].most < items)
        ++*corner;
    while (hull->corners[*corner - 1].most >= items)
        --*corner;
    level left = hull->corners[*corner - 1];
    level right = hull->corners[*corner];
    return ((wide)left.cost << HEIGHT_BITS) +
           ((wide)(right.cost - left.cost) << HEIGHT_BITS) * (items - left.most) / (right.most - left.most);
}

/* In units of 2^-SCALE_BITS. The hull rises, so within a level it is highest at the level's end. */
static wide scale_below_cost(const rates *rates, const hull *hull) {
    wide scale = (wide)1 << SCALE_BITS;
    size_t corner = 1;
    for (size_t index = 0; index < rates->level_count; index++) {
        level end = rates_level(rates, index);
        wide height = height_at(hull, &corner, end.most);
        if (end.most == hull->corners[corner].most)
            continue;
        wide allowed = ((wide)end.cost << (HEIGHT_BITS + SCALE_BITS)) / (height + 1);
        scale = allowed < scale ? allowed : scale;
    }
    return scale;
}

/* The sum of the hull over the steps, or 0 if they are too many. */
static wide sum_over_steps(const rates *rates, const hull *hull) {
    const instance *instance = rates->instance;
    size_t next = instance->size_count;
    int64_t left = 0; /* of the size at `next` */
    size_t corner = 1;
    wide room = 0;
    wide sum = 0;
    for (size_t step = 0; next > 0 || left > 0; step++) {
        if (step > instance->size_count + KARAMATA_SPARE_STEPS)
            return 0;
        room += instance->capacity;
        int64_t items = 0;
        do {
            if (left == 0)
                left = instance->counts[--next];
            int64_t count = smaller(left, rates->most_items - items);
            if ((wide)count * instance->sizes[next] > room)
                count = (int64_t)(room / instance->sizes[next]);
            room -= (wide)count * instance->sizes[next];
            items += count;
            left -= count;
        } while (left == 0 && next > 0);
        sum += height_at(hull, &corner, items);
    }
    return sum;
}

wide karamata_bound(const rates *rates) {
    hull hull = {.corners = array_new(rates->level_count + 1, sizeof(level))};
    if (hull.corners == NULL)
        return 0;
    build_hull(rates, &hull);
    bool exact = true;
    wide bound = fraction_scaled_up((fraction){sum_over_steps(rates, &hull), (wide)1 << (HEIGHT_BITS + SCALE_BITS)},
                                    scale_below_cost(rates, &hull), (wide)ITEM_LIMIT * COST_LIMIT, &exact);
    free(hull.corners);
    return bound < 0 ? 0 : bound;
}
