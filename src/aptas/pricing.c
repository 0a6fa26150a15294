/* Column generation for the dense MILP: a knapsack over the large items, by their number and their load.
 *
 * A configuration is worth the prices of its large items, plus what its room and its places are worth to the small
 * ones. The second part depends only on the number of large items, their load and the level. So for each number,
 * and each of some hundreds of ranges of load, it is enough to keep the most valuable set of large items. */
#include <stdlib.h>

#include "aptas/configurations.h"
#include "base/memory.h"
#include "base/tuning.h"

/* A set of large items: the set in range `parent` with one item fewer, and one of the size `large`. */
typedef struct item_set {
    bool exists;
    int64_t load;
    double value;
    size_t large, parent;
} item_set;

typedef struct candidate {
    double gain; /* worth over cost */
    int64_t items;
    size_t range, level;
} candidate;

typedef struct pricing {
    const rounded_instance *rounded;
    const configuration_prices *prices;
    size_t top_level;
    item_set (*sets)[SCHEME_LOAD_RANGES]; /* by the number of items, then by load */
    candidate *candidates;
    size_t candidate_count, candidate_room;
    int64_t steps;
} pricing;

static int64_t copies_in_set(const pricing *pricing, int64_t items, size_t range, size_t large) {
    int64_t copies = 0;
    for (; items > 0; range = pricing->sets[items--][range].parent)
        copies += pricing->sets[items][range].large == large;
    return copies;
}

/* Offers the next layer this set with each large item that still fits. */
static void extend_set(pricing *pricing, int64_t items, size_t range) {
    const rounded_instance *rounded = pricing->rounded;
    const item_set *set = &pricing->sets[items][range];
    int64_t capacity = rounded->guess->instance->capacity;
    int64_t range_width = capacity / SCHEME_LOAD_RANGES + 1;
    for (size_t large = rounded->large_count; large-- > 0;) {
        int64_t load = set->load + rounded_large_size(rounded, large);
        if (load > capacity)
            break;
        double value = set->value + pricing->prices->large_prices[large];
        item_set *next = &pricing->sets[items + 1][load / range_width];
        if (value > set->value && (!next->exists || value > next->value) &&
            (double)copies_in_set(pricing, items, range, large) < pricing->prices->large_demands[large])
            *next = (item_set){true, load, value, large, range};
        pricing->steps++;
    }
}

/* The level at which the set gains most. */
static candidate appraise_set(pricing *pricing, int64_t items, size_t range) {
    const rounded_instance *rounded = pricing->rounded;
    const configuration_prices *prices = pricing->prices;
    const item_set *set = &pricing->sets[items][range];
    candidate best = {.items = items, .range = range};
    for (size_t level = 0; level <= pricing->top_level; level++) {
        rounded_level paid = rounded->costs->levels[level];
        configuration configuration = {.places = smaller(paid.most - items, rounded->small_items),
                                       .room = rounded->guess->instance->capacity - set->load};
        double worth = set->value;
        for (size_t i = 0; i < prices->threshold_count; i++)
            worth += prices->threshold_prices[i] * configuration_supply(configuration, prices->thresholds[i]);
        double gain = worth / (paid.cost > 1 ? paid.cost : 1);
        if (gain > best.gain) {
            best.gain = gain;
            best.level = level;
        }
    }
    pricing->steps += (int64_t)((pricing->top_level + 1) * prices->threshold_count);
    return best;
}

/* Visits the sets of one layer, but for those that a lighter set of the layer beats. */
static bool visit_layer(search *search, pricing *pricing, int64_t items) {
    double lighter_value = -1;
    for (size_t range = 0; range < SCHEME_LOAD_RANGES; range++) {
        const item_set *set = &pricing->sets[items][range];
        if (!set->exists || set->value <= lighter_value || search_should_stop(search))
            continue;
        lighter_value = set->value;
        extend_set(pricing, items, range);
        candidate candidate = appraise_set(pricing, items, range);
        if (candidate.gain <= 1 + negligible_gap(pricing->rounded->guess->q) / 4)
            continue;
        if (!array_reserve(&pricing->candidates, &pricing->candidate_room, pricing->candidate_count + 1,
                           sizeof candidate))
            return false;
        pricing->candidates[pricing->candidate_count++] = candidate;
    }
    return true;
}

static int compare_gains(const void *left, const void *right) {
    double first = ((const candidate *)left)->gain;
    double second = ((const candidate *)right)->gain;
    return (first < second) - (first > second);
}

static bool add_best_candidates(pricing *pricing, packing *found) {
    if (pricing->candidate_count == 0)
        return true;
    qsort(pricing->candidates, pricing->candidate_count, sizeof(candidate), compare_gains);
    const rounded_instance *rounded = pricing->rounded;
    entry *entries = array_new((size_t)rounded->guess->q + 1, sizeof *entries);
    bool fine = entries != NULL;
    for (size_t i = 0; fine && i < pricing->candidate_count && i < SCHEME_COLUMNS_PER_ROUND; i++) {
        candidate candidate = pricing->candidates[i];
        size_t range = candidate.range;
        for (int64_t items = candidate.items; items > 0; range = pricing->sets[items--][range].parent)
            entries[items - 1] = entry_of(pricing->sets[items][range].large, 1);
        int64_t places = rounded->costs->levels[candidate.level].most - candidate.items;
        entries[candidate.items] = entry_of(rounded->large_count, places);
        fine = packing_add(found, entries, (size_t)candidate.items + 1, 1);
    }
    free(entries);
    return fine && packing_normalise(found);
}

bool configurations_price(search *search, const rounded_instance *rounded, size_t top_level,
                          const configuration_prices *prices, packing *found, int64_t *work) {
    int64_t most_large = rounded->guess->q;
    pricing pricing = {.rounded = rounded, .prices = prices, .top_level = top_level};
    pricing.sets = array_new((size_t)most_large + 1, sizeof *pricing.sets);
    bool fine = pricing.sets != NULL;
    if (fine)
        pricing.sets[0][0].exists = true;
    for (int64_t items = 0; fine && items <= most_large; items++)
        fine = visit_layer(search, &pricing, items);
    fine = fine && add_best_candidates(&pricing, found);
    *work += (4 * pricing.steps + (most_large + 1) * SCHEME_LOAD_RANGES) / 10;
    free(pricing.sets);
    free(pricing.candidates);
    return fine;
}
