#include "resources/overload.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

/* Rounding errors stay below the first share, and an overload counts as at least the second, so it is seen. */
#define NOISE 2e-6F
#define LEAST_OVERLOAD 1e-4F

_Static_assert(EXCHANGE_SUBSETS <= SUBSET_LIMIT, "a bin's subsets must fit in its list");

static bool counts_can_bind(const instance *instance) {
    int64_t most = instance_most_that_fit(instance);
    for (size_t index = 0; index < instance->level_count; index++)
        if (instance->levels[index].most < most)
            return true;
    return false;
}

bool overload_open(overload *overload, search *search, uint64_t *random, size_t bin_room, size_t item_room) {
    const instance *instance = search->instance;
    size_t dimensions = dimension_count(instance) + counts_can_bind(instance);
    *overload = (struct overload){.search = search,
                                  .random = random,
                                  .dimensions = dimensions,
                                  .bins = array_new(bin_room, sizeof(loaded_bin)),
                                  .bin_room = bin_room,
                                  .size_indices = array_new(item_room + 1, sizeof(uint32_t)),
                                  .next_items = array_new(item_room + 1, sizeof(uint32_t)),
                                  .shares = array_new(item_room + 1, dimensions * sizeof(float)),
                                  .item_room = item_room,
                                  .overloaded = array_new(bin_room, sizeof(uint32_t)),
                                  .find = exchange_finder_fastest()};
    int64_t units[DIMENSION_LIMIT];
    largest_extents(instance, EVERY_GROUP, units);
    units[dimension_count(instance)] = smaller(units[dimension_count(instance)], instance_most_that_fit(instance));
    for (size_t dimension = 0; dimension < dimensions; dimension++)
        overload->scales[dimension] = 1 / fmax(1, (double)units[dimension]);
    return overload->bins != NULL && overload->size_indices != NULL && overload->next_items != NULL &&
           overload->shares != NULL && overload->overloaded != NULL;
}

void overload_close(overload *overload) {
    free(overload->bins);
    free(overload->size_indices);
    free(overload->next_items);
    free(overload->shares);
    free(overload->overloaded);
}

/* ---- Bins and items ---- */

static void set_overloaded(overload *overload, loaded_bin *bin, bool is_overloaded) {
    if (is_overloaded && bin->overloaded_place == 0) {
        overload->overloaded[overload->overloaded_count++] = (uint32_t)(bin - overload->bins);
        bin->overloaded_place = (uint32_t)overload->overloaded_count;
    } else if (!is_overloaded && bin->overloaded_place > 0) {
        uint32_t last = overload->overloaded[--overload->overloaded_count];
        overload->overloaded[bin->overloaded_place - 1] = last;
        overload->bins[last].overloaded_place = bin->overloaded_place;
        bin->overloaded_place = 0;
    }
}

/* After any change to the bin. */
static void review(overload *overload, loaded_bin *bin) {
    bool is_overloaded = false;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++) {
        wide excess = bin->loads[dimension] - type_extent(overload->search->instance, &bin->type, dimension);
        float share =
            (float)((double)(int64_t)(excess < INT64_MAX ? excess : INT64_MAX) * overload->scales[dimension]);
        bin->excess[dimension] = excess > 0 && share < LEAST_OVERLOAD ? LEAST_OVERLOAD : share;
        is_overloaded |= excess > 0;
    }
    bin->subset_count = 0;
    set_overloaded(overload, bin, is_overloaded);
}

static void link_item(overload *overload, loaded_bin *bin, uint32_t item) {
    overload->next_items[item] = bin->first_item;
    bin->first_item = item;
    bin->item_count++;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
        bin->loads[dimension] += item_extent(overload->search->instance, overload->size_indices[item], dimension);
}

static void move_item(overload *overload, loaded_bin *from, loaded_bin *to, uint32_t item) {
    if (item == 0)
        return;
    uint32_t *link = &from->first_item;
    while (*link != item)
        link = &overload->next_items[*link];
    *link = overload->next_items[item];
    from->item_count--;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
        from->loads[dimension] -= item_extent(overload->search->instance, overload->size_indices[item], dimension);
    link_item(overload, to, item);
}

static uint32_t new_item(overload *overload, size_t size_index) {
    size_t item = ++overload->item_count;
    overload->size_indices[item] = (uint32_t)size_index;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
        overload->shares[item * overload->dimensions + dimension] =
            (float)((double)item_extent(overload->search->instance, size_index, dimension) *
                    overload->scales[dimension]);
    overload->work += (int64_t)overload->dimensions;
    return (uint32_t)item;
}

void overload_clear(overload *overload) {
    overload->bin_count = overload->item_count = overload->overloaded_count = 0;
}

size_t overload_add_bin(overload *overload, bin_type type) {
    loaded_bin *bin = &overload->bins[overload->bin_count];
    bin->first_item = bin->item_count = bin->overloaded_place = 0;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++) {
        bin->loads[dimension] = 0;
        bin->weights[dimension] = 1;
    }
    overload_set_type(overload, overload->bin_count, type);
    return overload->bin_count++;
}

void overload_add_item(overload *overload, size_t bin_index, size_t size_index) {
    link_item(overload, &overload->bins[bin_index], new_item(overload, size_index));
    review(overload, &overload->bins[bin_index]);
}

void overload_set_type(overload *overload, size_t bin_index, bin_type type) {
    overload->bins[bin_index].type = type;
    review(overload, &overload->bins[bin_index]);
}

static inline float positive_part(float value) {
    return value > 0 ? value : 0;
}

static void insert(overload *overload, uint32_t item) {
    const float *shares = overload->shares + item * overload->dimensions;
    loaded_bin *best = overload->bins;
    float least = INFINITY;
    for (loaded_bin *bin = overload->bins; bin < overload->bins + overload->bin_count && least > 0; bin++) {
        float added = 0;
        for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
            added += positive_part(bin->excess[dimension] + shares[dimension]);
        best = added < least ? bin : best;
        least = added < least ? added : least;
        overload->work++;
    }
    link_item(overload, best, item);
    review(overload, best);
}

void overload_insert_item(overload *overload, size_t size_index) {
    insert(overload, new_item(overload, size_index));
}

void overload_drop_bin(overload *overload, size_t bin_index) {
    loaded_bin *bin = &overload->bins[bin_index], *last = &overload->bins[--overload->bin_count];
    uint32_t item = bin->first_item;
    set_overloaded(overload, bin, false);
    set_overloaded(overload, last, false);
    if (bin != last) {
        *bin = *last;
        review(overload, bin);
    }
    for (uint32_t next = 0; item != 0; item = next) {
        next = overload->next_items[item];
        insert(overload, item);
    }
}

bool overload_append(const overload *overload, packing *packing) {
    entry *entries = array_new(overload->item_count, sizeof *entries);
    bool is_sound = entries != NULL;
    for (const loaded_bin *bin = overload->bins; bin < overload->bins + overload->bin_count && is_sound; bin++) {
        size_t count = 0;
        for (uint32_t item = bin->first_item; item != 0; item = overload->next_items[item])
            entries[count++] = entry_of(overload->size_indices[item], 1);
        is_sound = packing_add_kind(packing, bin->type.kind, entries, count, 1);
    }
    free(entries);
    return is_sound;
}

/* ---- Exchanges ---- */

/* The empty set, and the single items and pairs: all of them if they are few, and otherwise a sample. */
static void list_subsets(overload *overload, loaded_bin *bin) {
    uint32_t items[SUBSET_LIMIT / 2];
    size_t count = 0, length = 0;
    int64_t seen = 0;
    for (uint32_t item = bin->first_item; item != 0; item = overload->next_items[item], seen++) {
        size_t place = count < SUBSET_LIMIT / 2 ? count++ : (size_t)random_between(overload->random, 0, seen);
        if (place < count)
            items[place] = item;
    }
    bin->subsets[length++] = (subset){0, 0};
    for (size_t place = 0; place < count; place++)
        bin->subsets[length++] = (subset){items[place], 0};
    if (length + count * (count - 1) / 2 <= EXCHANGE_SUBSETS) {
        for (size_t second = 1; second < count; second++)
            for (size_t first = 0; first < second; first++)
                bin->subsets[length++] = (subset){items[first], items[second]};
    } else {
        while (length < EXCHANGE_SUBSETS) {
            size_t first = (size_t)random_between(overload->random, 0, (int64_t)count - 1);
            size_t second = (first + (size_t)random_between(overload->random, 1, (int64_t)count - 1)) % count;
            bin->subsets[length++] = (subset){items[first], items[second]};
        }
    }
    bin->subset_count = (uint32_t)length;
    overload->work += seen / 2 + (int64_t)length / 4;
}

static exchange_side side_of(overload *overload, loaded_bin *bin) {
    if (bin->subset_count == 0)
        list_subsets(overload, bin);
    return (exchange_side){bin->subsets, bin->subset_count, bin->excess, bin->weights};
}

/* What an exchange must beat to be an improvement, and the least that any can reach: the overload of both bins
 * together, at the lower weight. */
static void penalty_range(const overload *overload, const loaded_bin *bin, const loaded_bin *other, float *now,
                          float *least) {
    *now = *least = 0;
    for (size_t dimension = 0; dimension < overload->dimensions; dimension++) {
        float weight = bin->weights[dimension], other_weight = other->weights[dimension];
        *now += weight * positive_part(bin->excess[dimension] - NOISE) +
                other_weight * positive_part(other->excess[dimension] - NOISE);
        *least += (weight < other_weight ? weight : other_weight) *
                  positive_part(bin->excess[dimension] + other->excess[dimension]);
    }
}

/* Makes the best exchange with the partners looked at, if it improves. */
static bool relieve(overload *overload, loaded_bin *bin) {
    exchange_table table;
    table.dimensions = overload->dimensions;
    table.shares = overload->shares;
    exchange_table_set(&table, side_of(overload, bin));
    exchange best = {0};
    loaded_bin *partner = NULL;
    float best_gain = 0;
    size_t index = (size_t)random_between(overload->random, 0, (int64_t)overload->bin_count - 1);
    for (size_t turn = 0;
         turn < overload->bin_count && turn < (partner == NULL ? EXCHANGE_PARTNERS : EXCHANGE_EAGER_PARTNERS);
         turn++) {
        index = index + 1 < overload->bin_count ? index + 1 : 0;
        loaded_bin *other = &overload->bins[index];
        float now, least;
        penalty_range(overload, bin, other, &now, &least);
        overload->work++;
        if (other == bin || now - least <= best_gain)
            continue;
        exchange_side side = side_of(overload, other);
        exchange exchange = overload->find(&table, &side);
        overload->work +=
            2 + (int64_t)(side.subset_count * ((bin->subset_count + 7) / 8) * (overload->dimensions + 1) / 8);
        if (now - exchange.penalty > best_gain) {
            best_gain = now - exchange.penalty;
            best = exchange;
            partner = other;
        }
    }
    if (partner == NULL)
        return false;
    move_item(overload, bin, partner, best.given.first);
    move_item(overload, bin, partner, best.given.second);
    move_item(overload, partner, bin, best.taken.first);
    move_item(overload, partner, bin, best.taken.second);
    review(overload, bin);
    review(overload, partner);
    return true;
}

/* All weights sink towards 1, so that the search forgets. */
static void fade_weights(overload *overload) {
    for (loaded_bin *bin = overload->bins; bin < overload->bins + overload->bin_count; bin++)
        for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
            bin->weights[dimension] = 1 + (bin->weights[dimension] - 1) * WEIGHT_MEMORY;
}

bool overload_dissolve(overload *overload, int64_t work_limit) {
    size_t raises = 0;
    for (int64_t next_poll = 0; overload->overloaded_count > 0;) {
        if (overload->work >= next_poll) {
            if (overload->work >= work_limit || search_should_stop(overload->search))
                return false;
            next_poll = smaller(work_limit, overload->work + RESOURCES_POLL_WORK);
        }
        int64_t place = random_between(overload->random, 0, (int64_t)overload->overloaded_count - 1);
        loaded_bin *bin = &overload->bins[overload->overloaded[place]];
        overload->work += 10;
        if (relieve(overload, bin))
            continue;
        for (size_t dimension = 0; dimension < overload->dimensions; dimension++)
            if (bin->excess[dimension] > 0)
                bin->weights[dimension] = fminf(bin->weights[dimension] * WEIGHT_GROWTH, 1e9F);
        bin->subset_count = 0;
        if (++raises >= overload->bin_count) {
            raises = 0;
            fade_weights(overload);
        }
    }
    return true;
}
