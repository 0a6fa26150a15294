#include "bounds/counting.h"

#include "model/unplaced.h"

/* Rates are summed in units of 2^-RATE_BITS, rounded down. A total cost is below 2^112, so the sum fits. */
#define RATE_BITS 12

/* Martello and Toth's bound L2. For a threshold t up to half the capacity, ignore the items below t. An item
 * above half the capacity has a bin to itself among such items, and if it leaves less than t it takes the whole
 * bin. The others need their volume. */
static int64_t bins_by_volume(const instance *instance) {
    int64_t capacity = instance->capacity;
    size_t first_small = instance_first_at_most(instance, capacity / 2);
    int64_t large_items = 0;
    for (size_t i = 0; i < first_small; i++)
        large_items += instance->counts[i];

    wide excess = 0; /* the small items from t up, less the room that they can use beside large ones */
    wide most_excess = 0;
    size_t shared = first_small;
    for (size_t i = first_small; i < instance->size_count; i++) {
        for (; shared > 0 && capacity - instance->sizes[shared - 1] >= instance->sizes[i]; shared--)
            excess -= (wide)instance->counts[shared - 1] * (capacity - instance->sizes[shared - 1]);
        excess += (wide)instance->counts[i] * instance->sizes[i];
        if (excess > most_excess)
            most_excess = excess;
    }
    return large_items + (int64_t)ceiling_divide(most_excess, capacity);
}

/* A bin holds at most capacity / s items of size s or more, and never more than the item limit. */
static int64_t bins_by_count(const instance *instance) {
    int64_t limit = instance_item_limit(instance);
    int64_t bins = 0;
    int64_t items = 0;
    for (size_t i = 0; i < instance->size_count;) {
        int64_t per_bin = copies_that_fit(instance->sizes[i], instance->capacity, limit);
        int64_t threshold = per_bin == limit ? -1 : instance->capacity / (per_bin + 1);
        for (; i < instance->size_count && instance->sizes[i] > threshold; i++)
            items += instance->counts[i];
        bins = larger(bins, (items - 1) / per_bin + 1);
    }
    return bins;
}

int64_t fewest_bins(const instance *instance) {
    return larger(bins_by_volume(instance), bins_by_count(instance));
}

/* Whether `point` lies below the line through two levels of different counts. */
static bool is_below_line(level point, level left, level right) {
    return (wide)(point.cost - left.cost) * (right.most - left.most) <
           (wide)(right.cost - left.cost) * (point.most - left.most);
}

/* Moves `left` among the levels before `split`, and `right` among the others, until no level lies below the line
 * through them. That line is an edge of the lower convex hull. */
static void find_hull_edge(const rates *rates, size_t split, level *left, level *right) {
    *left = rates_level(rates, split - 1);
    *right = rates_level(rates, split);
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t index = 0; index < rates->level_count; index++) {
            level point = rates_level(rates, index);
            if (is_below_line(point, *left, *right)) {
                *(index < split ? left : right) = point;
                moved = true;
            }
        }
    }
}

/* The least cost of exactly `bins` bins that hold `items`. A rising line on or below every level is below f, so
 * the bins cost at least `bins` times its height at the mean count. */
static wide spread_cost(const rates *rates, int64_t items, int64_t bins, spread *spread) {
    size_t split = instance_level_of(rates->instance, (items - 1) / bins + 1);
    level left = rates_level(rates, 0);
    level right = left;
    wide cost = (wide)bins * left.cost;
    if (split > 0) {
        find_hull_edge(rates, split, &left, &right);
        cost = (wide)bins * left.cost +
               ceiling_divide((wide)(items - bins * left.most) * (right.cost - left.cost), right.most - left.most);
    }
    *spread = (struct spread){bins, left.most, right.most};
    return cost;
}

/* spread_cost is convex in the number of bins and least where bins hold the count k of the lowest rate. So the
 * best whole number of bins is next to items / k, unless more are needed. */
static wide bound_by_bins(const rates *rates, const instance *instance, spread *spread) {
    int64_t items = instance_items(instance);
    if (items == 0) {
        *spread = (struct spread){0, 1, 1};
        return 0;
    }
    int64_t best_count = rates_best_up_to(rates, rates->most_items).most;
    int64_t fewest = larger(fewest_bins(instance), (items - 1) / rates->most_items + 1);
    int64_t bins = larger(fewest, items / best_count);
    wide cost = spread_cost(rates, items, bins, spread);
    if ((wide)bins * best_count < items) {
        struct spread wider;
        wide wider_cost = spread_cost(rates, items, bins + 1, &wider);
        if (wider_cost < cost) {
            *spread = wider;
            return wider_cost;
        }
    }
    return cost;
}

/* Share each bin's cost equally among its items. An item has at most as many neighbours as there are smallest
 * items that fit beside it, so its share is at least the lowest rate up to that count. */
static wide bound_by_shares(const rates *rates) {
    const instance *instance = rates->instance;
    size_t next = instance->size_count; /* the sizes from here on fit beside the item, all of them */
    int64_t neighbours = 0;
    int64_t load = 0;
    wide total = 0;
    for (size_t i = 0; i < instance->size_count;) {
        int64_t room = instance->capacity - instance->sizes[i];
        for (; next > 0 && (wide)instance->sizes[next - 1] * instance->counts[next - 1] <= room - load; next--) {
            load += instance->sizes[next - 1] * instance->counts[next - 1];
            neighbours += instance->counts[next - 1];
        }
        int64_t more = next > 0 ? (room - load) / instance->sizes[next - 1] : 0;
        int64_t most = smaller(1 + neighbours + more, rates->most_items);
        /* Smaller items have the same count until there is room for one more neighbour. */
        int64_t threshold =
            most == rates->most_items ? -1 : instance->capacity - load - (more + 1) * instance->sizes[next - 1];
        int64_t items = 0;
        for (; i < instance->size_count && instance->sizes[i] > threshold; i++)
            items += instance->counts[i];
        level best = rates_best_up_to(rates, most);
        total += ((wide)items * best.cost << RATE_BITS) / best.most;
    }
    return ceiling_divide(total, 1 << RATE_BITS);
}

wide cheap_bound(const rates *rates, spread *spread) {
    /* An item that does not fit beside the smallest size is alone in its bin. */
    instance rest = *rates->instance;
    int64_t loners = 0;
    for (; rest.size_count > 0 && rest.sizes[0] + rest.sizes[rest.size_count - 1] > rest.capacity;
         rest.size_count--, rest.sizes++, rest.counts++)
        loners += rest.counts[0];

    wide bound = (wide)loners * rest.levels[0].cost + bound_by_bins(rates, &rest, spread);
    spread->bins += loners;
    wide shares = bound_by_shares(rates);
    return shares > bound ? shares : bound;
}
