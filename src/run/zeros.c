#include "run/zeros.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"

/* What a bin of this kind costs, or WIDE_MAX if it cannot hold so many. */
static wide cost_of_bin(const instance *instance, size_t kind_index, int64_t items) {
    size_t level = instance_kind_level(instance, kind_index, items);
    return level == instance->level_count ? WIDE_MAX : instance->levels[level].cost;
}

/* The cheapest kind with some stock for so many of one size alone, or the number of kinds. */
static size_t kind_for_all(const instance *instance, size_t size_index, int64_t items) {
    size_t best = instance_kind_count(instance);
    wide least = WIDE_MAX;
    for (size_t kind = 0; kind < instance_kind_count(instance); kind++)
        if (instance_kind(instance, kind).stock > 0 && instance_fits(instance, size_index, kind) &&
            cost_of_bin(instance, kind, items) < least) {
            least = cost_of_bin(instance, kind, items);
            best = kind;
        }
    return best;
}

static bool is_too_many(const instance *instance, size_t size_index) {
    bool takes_room = instance->sizes[size_index] > 0;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        takes_room |= instance_uses(instance, size_index)[resource] > 0;
    int64_t count = instance->counts[size_index];
    return !takes_room && count > MOST_KEPT_ZEROS &&
           kind_for_all(instance, size_index, count) < instance_kind_count(instance);
}

/* Puts the items into the one bin, used or new, where they cost least. False when memory is short. */
static bool add_zeros(const instance *instance, size_t size_index, int64_t count, packing *bins) {
    size_t kind = kind_for_all(instance, size_index, count), host = bins->pattern_count;
    wide least =
        instance_kind(instance, kind).stock == UNLIMITED_STOCK ? cost_of_bin(instance, kind, count) : WIDE_MAX;
    for (size_t index = 0; index < bins->pattern_count; index++) {
        int64_t items = packing_pattern_items(bins, index);
        wide fuller = cost_of_bin(instance, packing_kind(bins, index), items + count);
        if (fuller == WIDE_MAX || bins->patterns[index].copies == 0 ||
            instance_group(instance, packing_entries(bins, index)->size_index) !=
                instance_group(instance, size_index))
            continue;
        wide rise = fuller - cost_of_bin(instance, packing_kind(bins, index), items);
        if (rise < least) {
            least = rise;
            host = index;
        }
    }
    if (host == bins->pattern_count)
        return packing_add_kind(bins, kind, (entry[]){entry_of(size_index, count)}, 1, 1);
    size_t length = bins->patterns[host].entry_count;
    entry *entries = array_new(length + 1, sizeof *entries);
    if (entries == NULL)
        return false;
    memcpy(entries, packing_entries(bins, host), length * sizeof *entries);
    entries[length] = entry_of(size_index, count);
    bins->patterns[host].copies--;
    bool fine = packing_add_kind(bins, packing_kind(bins, host), entries, length + 1, 1);
    free(entries);
    return fine;
}

static void solve_fewer(search *search, const instance *fewer, solver *solver) {
    const instance *instance = search->instance;
    struct search child;
    search_open_child(&child, search, fewer);
    child.settings.gap = search->settings.gap;
    /* The others may not join for free, so the whole instance must keep most of the time. */
    double now = clock_seconds();
    child.deadline = now + FEWER_ZEROS_TIME_SHARE * (search->deadline - now);
    solver(&child);
    bool fine = search_has_packing(&child) && !shortfall_is_less((shortfall){0, 0}, child.shortfall);
    if (fine && !search->settings.certificate)
        search_offer_bound(search, child.bound);
    for (size_t index = 0; fine && index < instance->size_count; index++)
        if (fewer->counts[index] < instance->counts[index])
            fine = add_zeros(instance, index, instance->counts[index] - fewer->counts[index], &child.best);
    packing bins = {0};
    if (fine && packing_append(&bins, &child.best) && packing_normalise(&bins) &&
        packing_is_in_stock(&bins, instance))
        search_offer_packing(search, &bins);
    packing_free(&bins);
    search_close(&child);
}

bool solve_with_fewer_zeros(search *search, solver *solver) {
    const instance *instance = search->instance;
    bool applies = false;
    for (size_t index = 0; index < instance->size_count; index++)
        applies |= is_too_many(instance, index);
    int64_t *counts = applies ? array_new(instance->size_count, sizeof *counts) : NULL;
    struct instance fewer = *instance;
    fewer.counts = counts;
    for (int64_t kept = 1; counts != NULL && kept <= MOST_KEPT_ZEROS && !search_should_stop(search);
         kept *= KEPT_ZEROS_GROWTH) {
        for (size_t index = 0; index < instance->size_count; index++)
            counts[index] = is_too_many(instance, index) ? kept : instance->counts[index];
        solve_fewer(search, &fewer, solver);
    }
    free(counts);
    return applies;
}
