#include "resources/shrink.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/tuning.h"
#include "resources/overload.h"

#define NO_BIN SIZE_MAX
#define MOST_CHANGES 4

typedef struct shrinker {
    search *search;
    const instance *instance;
    uint64_t *random;
    overload overload; /* the bins of the attempt */
    packing rest;      /* the best packing, with the copies that the attempt does not hold */
    int32_t group;
    bool holds_all; /* of the best packing's bins */
    bin_type *types;
    size_t type_count;
    int64_t *stock; /* unused, by kind */
} shrinker;

static size_t draw_below(shrinker *shrinker, size_t limit) {
    return (size_t)random_between(shrinker->random, 0, (int64_t)limit - 1);
}

/* ---- Choosing the bins ---- */

static bin_type type_of_pattern(const shrinker *shrinker, size_t index) {
    size_t kind = packing_kind(&shrinker->rest, index);
    const instance *instance = shrinker->instance;
    level level =
        instance->levels[instance_kind_level(instance, kind, packing_pattern_items(&shrinker->rest, index))];
    return (bin_type){kind, level.most, level.cost};
}

static double room_in_pattern(const shrinker *shrinker, size_t index) {
    const entry *entries = packing_entries(&shrinker->rest, index);
    bin_type type = {packing_kind(&shrinker->rest, index), 0, 0};
    double room = 0;
    for (size_t dimension = 0; dimension < dimension_count(shrinker->instance); dimension++) {
        int64_t left = type_extent(shrinker->instance, &type, dimension);
        for (size_t place = 0; place < shrinker->rest.patterns[index].entry_count; place++)
            left -= entries[place].count * item_extent(shrinker->instance, entries[place].size_index, dimension);
        room += (double)left * shrinker->overload.scales[dimension];
    }
    return room;
}

/* Some room is kept for the bins or the item that the attempt adds. */
static void take_pattern(shrinker *shrinker, size_t index, int64_t most_copies) {
    overload *overload = &shrinker->overload;
    pattern *pattern = &shrinker->rest.patterns[index];
    const entry *entries = packing_entries(&shrinker->rest, index);
    int64_t items = packing_pattern_items(&shrinker->rest, index);
    for (; pattern->copies > 0 && most_copies > 0 && overload->bin_count + MOST_CHANGES < overload->bin_room &&
           items < (int64_t)(overload->item_room - overload->item_count);
         pattern->copies--, most_copies--) {
        size_t bin = overload_add_bin(overload, type_of_pattern(shrinker, index));
        for (size_t place = 0; place < pattern->entry_count; place++)
            for (int64_t copy = 0; copy < entries[place].count; copy++)
                overload_add_item(overload, bin, entries[place].size_index);
    }
}

/* Takes the group's bins, as many as there is room for: by falling room, with some chance. */
static bool take_bins(shrinker *shrinker) {
    const packing *rest = &shrinker->rest;
    keyed *order = array_new(2 * rest->pattern_count, sizeof *order);
    if (order == NULL)
        return false;
    size_t count = 0;
    for (size_t index = 0; index < rest->pattern_count; index++)
        if (instance_group(shrinker->instance, packing_entries(rest, index)->size_index) == shrinker->group)
            order[count++] =
                (keyed){(int64_t)(1e6 * (room_in_pattern(shrinker, index) + 1e-3) * random_share(shrinker->random)),
                        (int64_t)index};
    sort_by_key(order, order + count, count);
    overload_clear(&shrinker->overload);
    for (size_t place = count; place-- > 0;)
        take_pattern(shrinker, (size_t)order[place].value, (int64_t)(1 + shrinker->overload.bin_room / count));
    for (size_t place = count; place-- > 0;)
        take_pattern(shrinker, (size_t)order[place].value, INT64_MAX);
    shrinker->holds_all = packing_bins(rest) == 0;
    shrinker->overload.work += (int64_t)(2 * rest->entry_count + shrinker->instance->kind_count) + 100;
    free(order);
    return shrinker->overload.bin_count > 0;
}

/* ---- Making them cheaper ---- */

/* A bin gets another type, or is dropped with NULL; NO_BIN is a new one. */
typedef struct change {
    size_t bin;
    const bin_type *type;
} change;

typedef struct proposal {
    change changes[MOST_CHANGES];
    size_t count;
} proposal;

/* Mostly one that is in stock. */
static const bin_type *draw_type(shrinker *shrinker) {
    const bin_type *type = NULL;
    for (int draw = 0; draw < FIT_DRAWS && (type == NULL || shrinker->stock[type->kind] == 0); draw++)
        type = &shrinker->types[draw_below(shrinker, shrinker->type_count)];
    return type;
}

static proposal draw_proposal(shrinker *shrinker) {
    proposal proposal = {.count = shrinker->type_count == 1 ? 1 : 1 + draw_below(shrinker, MOST_CHANGES)};
    for (size_t place = 0; place < proposal.count; place++) {
        bool is_dropped = shrinker->type_count == 1 || draw_below(shrinker, 3) == 0;
        bool is_new = place > 0 && !is_dropped && draw_below(shrinker, 2) == 0;
        proposal.changes[place] = (change){is_new ? NO_BIN : draw_below(shrinker, shrinker->overload.bin_count),
                                           is_dropped ? NULL : draw_type(shrinker)};
    }
    return proposal;
}

/* Whether it is cheaper, changes no bin twice, keeps one, and stays within the stock and the room for bins. */
static bool is_sound(const shrinker *shrinker, const proposal *proposal) {
    const loaded_bin *bins = shrinker->overload.bins;
    const change *changes = proposal->changes, *end = changes + proposal->count;
    wide saving = 0;
    size_t remaining = shrinker->overload.bin_count, additions = 0;
    for (const change *change = changes; change < end; change++) {
        int64_t stock = change->type == NULL ? 0 : smaller(shrinker->stock[change->type->kind], MOST_CHANGES);
        for (const struct change *other = changes; other < end; other++) {
            if (other != change && other->bin == change->bin && other->bin != NO_BIN)
                return false;
            if (change->type != NULL)
                stock += (other->bin != NO_BIN && bins[other->bin].type.kind == change->type->kind) -
                         (other->type != NULL && other->type->kind == change->type->kind);
        }
        if (stock < 0 ||
            (change->type != NULL && !kind_serves(&shrinker->instance->kinds[change->type->kind], shrinker->group)))
            return false;
        saving += (change->bin == NO_BIN ? 0 : bins[change->bin].type.cost) -
                  (change->type == NULL ? 0 : change->type->cost);
        additions += change->bin == NO_BIN;
        remaining += (size_t)(change->bin == NO_BIN) - (change->type == NULL);
    }
    return saving > 0 && remaining > 0 && shrinker->overload.bin_count + additions <= shrinker->overload.bin_room;
}

/* The overload that it makes at once, over the room that all the bins then have in their tightest dimension.
 * INFINITY if they cannot hold the items. */
static double difficulty(const shrinker *shrinker, const proposal *proposal, const wide *rooms) {
    const overload *overload = &shrinker->overload;
    double excess = 0, least_room = INFINITY;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++) {
        wide room = rooms[dimension];
        for (const change *change = proposal->changes; change < proposal->changes + proposal->count; change++) {
            int64_t extent = change->type == NULL ? 0 : type_extent(shrinker->instance, change->type, dimension);
            room += extent;
            if (change->bin == NO_BIN)
                continue;
            const loaded_bin *bin = &overload->bins[change->bin];
            room -= type_extent(shrinker->instance, &bin->type, dimension);
            excess += fmax(0, (double)(bin->loads[dimension] - extent)) * overload->scales[dimension];
        }
        if (room < 0)
            return INFINITY;
        least_room = fmin(least_room, (double)(room + 1) * overload->scales[dimension]);
    }
    return excess == 0 ? 0 : (1 + excess) / least_room;
}

/* Bins are dropped last, and the highest first, since that renumbers them. */
static void carry_out(shrinker *shrinker, const proposal *proposal) {
    overload *overload = &shrinker->overload;
    const change *end = proposal->changes + proposal->count;
    for (const change *change = proposal->changes; change < end; change++) {
        if (change->bin != NO_BIN)
            shrinker->stock[overload->bins[change->bin].type.kind]++;
        if (change->type == NULL)
            continue;
        shrinker->stock[change->type->kind]--;
        if (change->bin == NO_BIN)
            overload_add_bin(overload, *change->type);
        else
            overload_set_type(overload, change->bin, *change->type);
    }
    for (size_t bin = overload->bin_count; bin-- > 0;)
        for (const change *change = proposal->changes; change < end; change++)
            if (change->bin == bin && change->type == NULL)
                overload_drop_bin(overload, bin);
}

static bool make_cheaper(shrinker *shrinker) {
    overload *overload = &shrinker->overload;
    wide rooms[DIMENSION_LIMIT] = {0};
    for (const loaded_bin *bin = overload->bins; bin < overload->bins + overload->bin_count; bin++)
        for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
            rooms[dimension] += type_extent(shrinker->instance, &bin->type, dimension) - bin->loads[dimension];
    proposal best = {0};
    double least = INFINITY;
    size_t draws = shrinker->type_count == 1 ? 2 * overload->bin_count : 1 + draw_below(shrinker, SHRINK_PROPOSALS);
    for (size_t draw = 0; draw < draws; draw++) {
        proposal proposal = draw_proposal(shrinker);
        double next = is_sound(shrinker, &proposal) ? difficulty(shrinker, &proposal, rooms) : INFINITY;
        best = next < least ? proposal : best;
        least = fmin(least, next);
    }
    overload->work += 6 * (int64_t)draws;
    carry_out(shrinker, &best);
    return best.count > 0;
}

/* ---- Attempts ---- */

/* A size of which the best packing leaves an item out, or SIZE_MAX. */
static size_t draw_left_out(shrinker *shrinker) {
    const instance *instance = shrinker->instance;
    int64_t *packed = array_new(instance->size_count, sizeof *packed);
    size_t chosen = SIZE_MAX, seen = 0;
    if (packed == NULL)
        return chosen;
    packing_subtract(&shrinker->rest, packed);
    for (size_t index = 0; index < instance->size_count; index++)
        if (instance->counts[index] + packed[index] > 0 && draw_below(shrinker, ++seen) == 0)
            chosen = index;
    shrinker->overload.work += (int64_t)instance->size_count;
    free(packed);
    return chosen;
}

static void squeeze_in(shrinker *shrinker, size_t size_index) {
    overload *overload = &shrinker->overload;
    for (size_t bin = 0; bin < overload->bin_count; bin++) {
        bin_type type = overload->bins[bin].type;
        type.most = instance_kind_item_limit(shrinker->instance, type.kind);
        overload_set_type(overload, bin, type);
    }
    overload_insert_item(overload, size_index);
}

static bool set_out_attempt(shrinker *shrinker) {
    const instance *instance = shrinker->instance;
    packing *rest = &shrinker->rest;
    bool lacks_items = search_cost(shrinker->search) == WIDE_MAX;
    packing_clear(rest);
    if (!search_copy_best(shrinker->search, rest) || rest->pattern_count == 0)
        return false;
    size_t size_index = lacks_items ? draw_left_out(shrinker)
                                    : packing_entries(rest, draw_below(shrinker, rest->pattern_count))->size_index;
    if (size_index == SIZE_MAX)
        return false;
    shrinker->group = instance_group(instance, size_index);
    for (size_t index = 0; index < instance->kind_count; index++)
        shrinker->stock[index] = smaller(instance->kinds[index].stock, 2 * ITEM_LIMIT);
    for (size_t index = 0; index < rest->pattern_count; index++)
        shrinker->stock[packing_kind(rest, index)] -= rest->patterns[index].copies;
    if (!take_bins(shrinker))
        return false;
    if (lacks_items)
        squeeze_in(shrinker, size_index);
    return lacks_items || make_cheaper(shrinker);
}

/* Adds the bins that the attempt left alone. */
static bool offer(shrinker *shrinker, packing *bins) {
    const packing *rest = &shrinker->rest;
    bool is_whole = true;
    for (size_t index = 0; index < rest->pattern_count && is_whole; index++)
        is_whole = packing_add_kind(bins, packing_kind(rest, index), packing_entries(rest, index),
                                    rest->patterns[index].entry_count, rest->patterns[index].copies);
    shrinker->overload.work += 3 * (int64_t)bins->entry_count;
    return is_whole && search_offer_packing_from(shrinker->search, bins, PHASE_SWAPS);
}

/* An offer costs as much as the whole packing is long. So an attempt on a part of it goes on while that is easy. */
static bool pursue_attempt(shrinker *shrinker, int64_t work_limit) {
    overload *overload = &shrinker->overload;
    packing bins = {0};
    bool has_bins = false, goes_on = !shrinker->holds_all && search_cost(shrinker->search) < WIDE_MAX;
    while (overload_dissolve(overload, work_limit)) {
        packing_clear(&bins);
        has_bins = overload_append(overload, &bins);
        overload->work += (int64_t)overload->item_count;
        if (!has_bins || !goes_on || !make_cheaper(shrinker))
            break;
        work_limit = overload->work + SHRINK_STEP_WORK;
    }
    bool is_best = has_bins && offer(shrinker, &bins);
    packing_free(&bins);
    return is_best;
}

/* Where there is only one way to be cheaper, it gets all the patience. */
static void make_attempts(shrinker *shrinker, int64_t patience) {
    overload *overload = &shrinker->overload;
    size_t failures = 0;
    for (int64_t limit = patience; overload->work < limit && overload->work / SHRINK_PATIENCES < patience &&
                                   failures < SHRINK_FAILURES + shrinker->type_count &&
                                   !search_should_stop(shrinker->search);) {
        if (!set_out_attempt(shrinker)) {
            failures++;
            continue;
        }
        bool is_only_way = shrinker->type_count == 1 && shrinker->holds_all;
        if (pursue_attempt(shrinker, is_only_way ? limit : overload->work + patience / SHRINK_ATTEMPTS)) {
            limit = overload->work + patience;
            failures = 0;
        }
    }
}

int64_t shrink_packing(search *search, int64_t patience, uint64_t *random) {
    const instance *instance = search->instance;
    shrinker shrinker = {search, instance, random, .stock = array_new(instance->kind_count, sizeof(int64_t))};
    int64_t items = smaller(instance_items(instance), SHRINK_ITEMS);
    shrinker.types = list_bin_types(instance, &shrinker.type_count);
    if (overload_open(&shrinker.overload, search, random, (size_t)smaller(items, SHRINK_BINS) + MOST_CHANGES,
                      (size_t)items + 1) &&
        shrinker.stock != NULL && shrinker.type_count > 0 && shrinker.types != NULL)
        make_attempts(&shrinker, patience);
    overload_close(&shrinker.overload);
    packing_free(&shrinker.rest);
    free(shrinker.types);
    free(shrinker.stock);
    return shrinker.overload.work;
}
