/* Let M(l) bins be on level l or higher, so that a packing costs the sum of (cost(l) - cost(l - 1)) M(l).
 *
 * A leaf gives a scale S, a price p >= 0 for each size, and a price q(l) for some levels. A bin earns its items'
 * prices and q(l) for each level that it reaches. Its gain is that less S times its cost, rounded down. If no bin
 * gains more than G >= 0, and there are at most B bins, then
 *
 *     S * cost >= sum of p over all items + sum of q(l) M(l) - B G,
 *
 * where M(l) may be replaced by its lower limit if q(l) > 0, and by its upper limit if q(l) < 0.
 */
#include "verify/leaf_check.h"

#include <stdlib.h>

#include "base/memory.h"
#include "verify/bin_worth.h"
#include "verify/counting_bound.h"

/* On each price, and on the magnitudes of the level prices together. Every sum here then stays below 2^125. */
#define PRICE_LIMIT INT64_C(999999999999999999)
#define COUNT_LIMIT 100000

size_t level_starting_at(const instance *instance, json_object *value) {
    int64_t items = 0;
    if (!read_integer(value, 1, instance_item_limit(instance), &items))
        return instance->level_count;
    size_t level = instance_level_of(instance, items);
    return items == (level == 0 ? 1 : instance->levels[level - 1].most + 1) ? level : instance->level_count;
}

/* The most bins of a packing that is in the region and within its ceiling. */
static int64_t most_bins(const instance *instance, const region *region) {
    int64_t first_cost = instance->levels[0].cost / region->step;
    return first_cost > 0 && region->ceiling / first_cost < region->most[0]
               ? (int64_t)(region->ceiling / first_cost)
               : region->most[0];
}

static bool is_ruled_out_by_counting(const instance *instance, const region *region) {
    wide cost = 0;
    int64_t bins = 0;
    for (size_t level = instance->level_count; level-- > 0;) {
        bins = larger(bins, region->fewest[level]);
        if (bins > region->most[level])
            return true;
        cost += (wide)bins * (instance->levels[level].cost - (level == 0 ? 0 : instance->levels[level - 1].cost));
    }
    return cost / region->step > region->ceiling || verify_fewest_bins(instance) > most_bins(instance, region);
}

typedef struct leaf_prices {
    int64_t multiplier, divisor; /* the scale */
    int64_t *sizes, *levels;
    wide total; /* the two sums above */
} leaf_prices;

static bool read_prices(const instance *instance, const region *region, json_object *leaf, leaf_prices *prices) {
    json_object *scale = member_of(leaf, "scale"), *sizes = member_of(leaf, "size_prices");
    json_object *counts = member_of(leaf, "count_prices");
    if (length_of(scale) != 2 || length_of(sizes) != (int64_t)instance->size_count || length_of(counts) < 0 ||
        !read_integer(json_object_array_get_idx(scale, 0), 1, PRICE_LIMIT, &prices->multiplier) ||
        !read_integer(json_object_array_get_idx(scale, 1), 1, PRICE_LIMIT, &prices->divisor))
        return false;
    for (size_t index = 0; index < instance->size_count; index++) {
        if (!read_integer(json_object_array_get_idx(sizes, index), 0, PRICE_LIMIT, &prices->sizes[index]))
            return false;
        prices->total += (wide)prices->sizes[index] * instance->counts[index];
    }
    for (int64_t index = 0, room = PRICE_LIMIT; index < length_of(counts); index++) {
        json_object *pair = json_object_array_get_idx(counts, (size_t)index);
        int64_t price = 0;
        if (length_of(pair) != 2 || !read_integer(json_object_array_get_idx(pair, 1), -room, room, &price))
            return false;
        size_t level = level_starting_at(instance, json_object_array_get_idx(pair, 0));
        if (level == instance->level_count)
            return false;
        room -= llabs(price);
        prices->levels[level] += price;
        prices->total += (wide)price * (price > 0 ? region->fewest[level] : region->most[level]);
    }
    return true;
}

/* The last level on which a bin may gain more than `allowed`, plus 1. A bin of n items is worth at most
 * worths[n] if n <= counted, and at most `any` otherwise. */
static size_t levels_in_doubt(const instance *instance, const region *region, const leaf_prices *prices,
                              wide allowed, wide any, const wide *worths, int64_t counted) {
    size_t in_doubt = 0;
    wide earned = 0;
    for (size_t index = 0; index < instance->level_count; index++) {
        level level = instance->levels[index];
        earned += prices->levels[index];
        wide charge = (wide)(level.cost / region->step) * prices->multiplier / prices->divisor;
        if ((level.most <= counted ? worths[level.most] : any) + earned - charge > allowed)
            in_doubt = index + 1;
    }
    return in_doubt;
}

/* Whether no bin gains more than `allowed`. Items are counted only as far as that needs. */
static verdict check_gains(check *check, const region *region, const leaf_prices *prices, wide allowed) {
    const instance *instance = check->instance;
    wide any = 0;
    if (best_worth(check, prices->sizes, &any) != VERDICT_HOLDS)
        return VERDICT_UNDECIDED;
    size_t in_doubt = levels_in_doubt(instance, region, prices, allowed, any, NULL, 0);
    if (in_doubt == 0)
        return VERDICT_HOLDS;
    int64_t counted = instance->levels[in_doubt - 1].most;
    if (counted >= instance_most_that_fit(instance))
        return VERDICT_FALSE;
    wide *worths = counted > COUNT_LIMIT ? NULL : array_new((size_t)counted + 1, sizeof *worths);
    verdict verdict =
        worths == NULL ? VERDICT_UNDECIDED : best_worths_by_count(check, prices->sizes, counted, worths);
    if (verdict == VERDICT_HOLDS && levels_in_doubt(instance, region, prices, allowed, any, worths, counted) > 0)
        verdict = VERDICT_FALSE;
    free(worths);
    return verdict;
}

verdict check_leaf(check *check, const region *region, json_object *leaf) {
    const instance *instance = check->instance;
    if (is_ruled_out_by_counting(instance, region))
        return VERDICT_HOLDS;
    leaf_prices prices = {.sizes = array_new(instance->size_count, sizeof(int64_t)),
                          .levels = array_new(instance->level_count, sizeof(int64_t))};
    verdict verdict = VERDICT_FALSE;
    wide affordable = 0;
    if (prices.sizes == NULL || prices.levels == NULL) {
        verdict = VERDICT_NO_MEMORY;
    } else if (read_prices(instance, region, leaf, &prices) &&
               !__builtin_mul_overflow(region->ceiling, (wide)prices.multiplier, &affordable) &&
               prices.total > affordable / prices.divisor) {
        wide spare = prices.total - affordable / prices.divisor - 1;
        verdict = check_gains(check, region, &prices, spare / larger(1, most_bins(instance, region)));
    }
    free(prices.sizes);
    free(prices.levels);
    return verdict;
}
