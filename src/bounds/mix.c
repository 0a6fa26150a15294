#include "bounds/mix.h"

#include <stdlib.h>

#include "base/tuning.h"

typedef struct mix_mode {
    size_t kind_index, level;
    int64_t cost, capacity;
    int64_t most, load;              /* that it can hold of these items */
    int64_t items_above, load_above; /* that are too large for it */
    int64_t best_cost, best_load;    /* of the lowest rate from this mode on */
    int64_t bins;
} mix_mode;

typedef struct mixer {
    const instance *instance;
    int64_t items, largest[MIX_ITEMS + 1]; /* the sum of so many of the largest */
    mix_mode modes[MIX_LEVELS];            /* those whose count binds soonest come first */
    int mode_count;
    int64_t used[MIX_LEVELS]; /* by kind */
    int64_t steps_left;
    wide best;
    int64_t *bins_by_level;
} mixer;

static int compare_modes(const void *left_mode, const void *right_mode) {
    const mix_mode *left = left_mode, *right = right_mode;
    wide difference = (wide)right->load * left->most - (wide)left->load * right->most;
    return difference != 0 ? (difference > 0) - (difference < 0)
                           : (left->level > right->level) - (left->level < right->level);
}

static void add_modes(mixer *mixer, size_t kind_index) {
    const instance *instance = mixer->instance;
    kind kind = instance_kind(instance, kind_index);
    const int64_t *largest = mixer->largest;
    int64_t above = 0, fit = 0;
    while (above < mixer->items && largest[above + 1] - largest[above] > kind.capacity)
        above++;
    while (above + fit < mixer->items && largest[mixer->items] - largest[mixer->items - fit - 1] <= kind.capacity)
        fit++;
    int64_t most = 0;
    for (size_t level = kind.first_level; level < kind.first_level + kind.level_count && most < fit; level++) {
        most = smaller(instance->levels[level].most, fit);
        int64_t load = smaller(kind.capacity, largest[above + most] - largest[above]);
        mixer->modes[mixer->mode_count++] = (mix_mode){
            kind_index, level, instance->levels[level].cost, kind.capacity, most, load, above, largest[above], 0,
            0,          0};
    }
}

static bool holds_large_items(mixer *mixer) {
    const mix_mode *end = mixer->modes + mixer->mode_count;
    for (const mix_mode *small = mixer->modes; small < end; small++) {
        wide load = 0, places = 0;
        for (const mix_mode *large = mixer->modes; small->bins > 0 && large < end; large++, mixer->steps_left--) {
            load += large->capacity > small->capacity ? (wide)large->bins * large->load : 0;
            places += large->capacity > small->capacity ? large->bins * large->most : 0;
        }
        if (small->bins > 0 && (load < small->load_above || places < small->items_above))
            return false;
    }
    return true;
}

/* The modes before `index` have `places` and cost `spent`, and leave at least `need` of the load to the others. */
// NOLINTNEXTLINE(misc-no-recursion): once for each mode.
static void search_mixes(mixer *mixer, int index, int64_t places, int64_t need, wide spent) {
    need = larger(need, mixer->largest[mixer->items] - mixer->largest[smaller(places, mixer->items)]);
    if (index == mixer->mode_count) {
        if (need > 0 || places < mixer->items || !holds_large_items(mixer))
            return;
        mixer->best = spent;
        for (const mix_mode *mode = mixer->modes; mode < mixer->modes + mixer->mode_count; mode++)
            mixer->bins_by_level[mode->level] = mode->bins;
        return;
    }
    mix_mode *mode = &mixer->modes[index];
    if (need > 0 && (mode->best_load == 0 ||
                     spent + ceiling_divide((wide)need * mode->best_cost, mode->best_load) >= mixer->best))
        return;
    int64_t used = mixer->used[mode->kind_index];
    int64_t most = smaller(mixer->items, instance_kind(mixer->instance, mode->kind_index).stock - used);
    for (int64_t bins = 0; bins <= most && spent < mixer->best && mixer->steps_left-- > 0; bins++) {
        mode->bins = bins;
        mixer->used[mode->kind_index] = used + bins;
        search_mixes(mixer, index + 1, places, need, spent);
        places += mode->most;
        need = larger(0, need - mode->load);
        spent += mode->cost;
    }
    mode->bins = 0;
    mixer->used[mode->kind_index] = used;
}

wide least_mix(const instance *instance, wide cutoff, int64_t *bins_by_level) {
    if (instance->level_count > MIX_LEVELS || instance->size_count > MIX_ITEMS ||
        instance_items(instance) > MIX_ITEMS || instance_volume(instance) > CAPACITY_LIMIT ||
        instance_group_end(instance, 0) < instance->size_count || instance_allows_shortfall(instance))
        return 0;
    mixer mixer = {instance, .steps_left = MIX_STEPS, .best = cutoff, .bins_by_level = bins_by_level};
    for (size_t index = 0; index < instance->size_count; index++)
        for (int64_t copy = 0; copy < instance->counts[index]; copy++, mixer.items++)
            mixer.largest[mixer.items + 1] = mixer.largest[mixer.items] + instance->sizes[index];
    for (size_t index = 0; index < instance->level_count; index++)
        bins_by_level[index] = 0;
    for (size_t index = 0; mixer.items > 0 && index < instance_kind_count(instance); index++)
        if (instance_kind(instance, index).group == EVERY_GROUP ||
            instance_kind(instance, index).group == instance_group(instance, 0))
            add_modes(&mixer, index);
    qsort(mixer.modes, (size_t)mixer.mode_count, sizeof(mix_mode), compare_modes);
    int64_t best_cost = 1, best_load = 0;
    for (int index = mixer.mode_count - 1; index >= 0; index--) {
        mix_mode *mode = &mixer.modes[index];
        bool is_better = (wide)mode->cost * best_load < (wide)best_cost * mode->load;
        mode->best_cost = best_cost = is_better ? mode->cost : best_cost;
        mode->best_load = best_load = is_better ? mode->load : best_load;
    }
    search_mixes(&mixer, 0, 0, 0, 0);
    return mixer.steps_left > 0 ? mixer.best : 0;
}
