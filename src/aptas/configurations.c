#include "aptas/configurations.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "rounding/grouping.h"

configuration configuration_at(const rounded_instance *rounded, const packing *configurations, size_t index) {
    const entry *entries = packing_entries(configurations, index);
    size_t large_count = configurations->patterns[index].entry_count - 1;
    size_t level = rounded_level_of(rounded->costs, packing_pattern_items(configurations, index));
    int64_t room = rounded->guess->instance->capacity;
    for (size_t i = 0; i < large_count; i++)
        room -= entries[i].count * rounded_large_size(rounded, entries[i].size_index);
    return (configuration){entries, large_count, rounded->costs->levels[level].cost,
                           smaller(entries[large_count].count, rounded->small_items), room};
}

/* cost > phi * omega, with phi = 1 / (q^2 (q + 1)^(q^3 - 1)). From q = 7 on, phi is too small for a double. */
bool configuration_is_expensive(double cost, double omega, int64_t q) {
    double log_phi = -2 * log((double)q) - (double)(guess_class_count(q) - 1) * log((double)(q + 1));
    return cost > 0 && log(cost / omega) > log_phi;
}

/* ---- Listing ---- */

typedef struct listing {
    const rounded_instance *rounded;
    size_t top_level;
    int64_t most_large;
    entry *entries;
    packing *found;
} listing;

/* Lists the first `depth` entries at every level, and then each way to add smaller large items to them. */
static bool list_from(listing *listing, size_t depth, int64_t items, int64_t room) {
    const rounded_instance *rounded = listing->rounded;
    for (size_t level = 0; level <= listing->top_level; level++) {
        listing->entries[depth] = entry_of(rounded->large_count, rounded->costs->levels[level].most - items);
        if (!packing_add(listing->found, listing->entries, depth + 1, 1))
            return false;
    }
    size_t first = depth == 0 ? 0 : listing->entries[depth - 1].size_index + 1;
    for (size_t large = first; items < listing->most_large && large < rounded->large_count; large++) {
        int64_t size = rounded_large_size(rounded, large);
        int64_t most = smaller(smaller(room / size, rounded->large_counts[large]), listing->most_large - items);
        for (int64_t count = 1; count <= most; count++) {
            listing->entries[depth] = entry_of(large, count);
            if (!list_from(listing, depth + 1, items + count, room - count * size))
                return false;
        }
    }
    return true;
}

bool configurations_list(const rounded_instance *rounded, size_t top_level, int64_t most_large, packing *found) {
    listing listing = {rounded, top_level, most_large, array_new((size_t)most_large + 1, sizeof(entry)), found};
    bool fine = listing.entries && list_from(&listing, 0, 0, rounded->guess->instance->capacity);
    free(listing.entries);
    return fine;
}

/* ---- Reading off a packing ---- */

/* Gives each bin every place that its level pays for. A dense bin has more items than it can have large ones. */
static bool widen_to_levels(const rounded_instance *rounded, packing *bins) {
    if (!packing_normalise(bins))
        return false;
    for (size_t i = 0; i < bins->pattern_count; i++) {
        int64_t items = packing_pattern_items(bins, i);
        entry *places = bins->entries + bins->patterns[i].first_entry + bins->patterns[i].entry_count - 1;
        places->count += rounded->costs->levels[rounded_level_of(rounded->costs, items)].most - items;
    }
    return packing_normalise(bins);
}

/* Rank for rank, the dense instance is no larger than the items in the guide's dense bins. So the rounded large
 * items fit in the places of the largest of those, each class one class early, and the other places take the small
 * items. */
bool configurations_read_off(const rounded_instance *rounded, const packing *guide_bins, packing *found) {
    int64_t *counts = array_new(rounded->large_count + 1, sizeof *counts);
    if (!counts)
        return false;
    memcpy(counts, rounded->large_counts, rounded->large_count * sizeof *counts);
    counts[rounded->large_count] = rounded->first_class_items + rounded->small_items;
    packing bins = {0};
    bool fine = grouping_by_rank(guide_bins, rounded->guess->instance->size_count, counts, rounded->large_count + 1,
                                 &bins) &&
                widen_to_levels(rounded, &bins) && packing_append(found, &bins);
    packing_free(&bins);
    free(counts);
    return fine;
}
