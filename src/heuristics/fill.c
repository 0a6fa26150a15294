#include "heuristics/fill.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

bool filler_open(filler *filler, const instance *instance, int64_t most_items) {
    *filler = (struct filler){0};
    size_t most_entries = (size_t)smaller((int64_t)instance->size_count, most_items);
    filler->bin = array_new(2 * most_entries, sizeof *filler->bin);
    if (!filler->bin)
        return false;
    filler->smallest = filler->bin + most_entries;
    return unplaced_open(&filler->unplaced, instance);
}

void filler_close(filler *filler) {
    free(filler->bin);
    unplaced_close(&filler->unplaced);
}

/* Items join a bin from the largest to the smallest, so equal sizes follow each other. */
static void record(filler *filler, size_t index, int64_t count) {
    if (filler->bin_length > 0 && filler->bin[filler->bin_length - 1].size_index == index)
        filler->bin[filler->bin_length - 1].count += count;
    else
        filler->bin[filler->bin_length++] = entry_of(index, count);
}

/* Takes as many items of a size as the room and the limit allow, and returns how many. */
static int64_t take(filler *filler, size_t index, int64_t limit) {
    int64_t size = filler->unplaced.sizes[index];
    int64_t most = smaller(limit - filler->items, filler->unplaced.counts[index]);
    int64_t count = copies_that_fit(size, filler->room, most);
    unplaced_take(&filler->unplaced, index, count);
    filler->room -= count * size;
    filler->items += count;
    filler->work++;
    return count;
}

static void fill_decreasing(filler *filler, int64_t limit) {
    const unplaced *unplaced = &filler->unplaced;
    while (filler->items < limit) {
        size_t index = unplaced_largest_within(unplaced, filler->room);
        if (index == unplaced->size_count)
            return;
        record(filler, index, take(filler, index, limit));
    }
}

/* The larger item of the pair that fills the room best, from the size `first` down. */
static size_t best_pair(filler *filler, size_t first) {
    const unplaced *unplaced = &filler->unplaced;
    size_t best = first, index = first;
    int64_t least = filler->room;
    for (int tries = 0; tries < PAIR_TRIALS && index < unplaced->size_count && least > 0; tries++) {
        int64_t room = filler->room - unplaced->sizes[index];
        if (room - unplaced->sizes[index] >= least)
            break;
        size_t other = unplaced_largest_within(unplaced, smaller(room, unplaced->sizes[index]));
        other = other == index && unplaced->counts[index] == 1 ? unplaced_next(unplaced, index) : other;
        room -= other < unplaced->size_count ? unplaced->sizes[other] : 0;
        best = room < least ? index : best;
        least = smaller(least, room);
        /* A first item that leaves too little for any second is no better than a larger one. */
        int64_t next =
            smaller(unplaced->sizes[index] - 1, filler->room - unplaced->sizes[unplaced_smallest(unplaced)]);
        index = unplaced_largest_within(unplaced, next);
    }
    return best;
}

/* Takes the largest items while more than two of them fit, and then the larger one of the best pair. */
static void fill_up_to_pair(filler *filler, int64_t limit) {
    const unplaced *unplaced = &filler->unplaced;
    while (limit - filler->items >= 2) {
        size_t index = unplaced_largest_within(unplaced, filler->room);
        if (index == unplaced->size_count || unplaced->sizes[index] == 0)
            return;
        int64_t count = smaller((filler->room - 1) / unplaced->sizes[index] - 1, limit - filler->items - 2);
        index = count > 0 ? index : best_pair(filler, index);
        record(filler, index, take(filler, index, filler->items + larger(count, 1)));
        if (count <= 0)
            return;
    }
}

/* Takes the smallest items that fit, and holds them apart for trade_up. */
static void take_smallest(filler *filler, int64_t limit) {
    const unplaced *unplaced = &filler->unplaced;
    filler->smallest_length = 0;
    size_t index = unplaced_smallest(unplaced);
    while (filler->items < limit && index < unplaced->size_count && unplaced->sizes[index] <= filler->room) {
        filler->smallest[filler->smallest_length++] = entry_of(index, take(filler, index, limit));
        index = index_set_before(&unplaced->present, index);
    }
}

/* Puts back `count` of the largest size that is held apart. */
static void put_back(filler *filler, int64_t count) {
    entry *top = &filler->smallest[filler->smallest_length - 1];
    unplaced_return(&filler->unplaced, top->size_index, count);
    filler->room += count * filler->unplaced.sizes[top->size_index];
    filler->items -= count;
    if ((top->count -= count) == 0)
        filler->smallest_length--;
}

static void trim_to_lowest_rate(filler *filler) {
    int64_t best = rates_best_up_to(filler->rates, filler->items).most;
    while (filler->items > best)
        put_back(filler, smaller(filler->items - best, filler->smallest[filler->smallest_length - 1].count));
}

/* Trades the items held apart, the largest first, for the largest unplaced ones that the room allows. */
static void trade_up(filler *filler) {
    const unplaced *unplaced = &filler->unplaced;
    while (filler->smallest_length > 0) {
        entry held = filler->smallest[filler->smallest_length - 1];
        int64_t size = unplaced->sizes[held.size_index];
        size_t index = unplaced_largest_within(unplaced, size + filler->room);
        if (index >= held.size_index) {
            record(filler, held.size_index, held.count);
            filler->smallest_length--;
            continue;
        }
        int64_t most = smaller(held.count, unplaced->counts[index]);
        int64_t count = copies_that_fit(unplaced->sizes[index] - size, filler->room, most);
        put_back(filler, count);
        record(filler, index, take(filler, index, filler->items + count));
    }
}

void filler_fill_bin(filler *filler, fill_rule rule, int64_t capacity, int64_t limit) {
    filler->bin_length = 0;
    filler->room = capacity;
    filler->items = 0;
    if (rule != FILL_CROWDED && rule != FILL_DECREASING) {
        size_t largest = unplaced_largest_within(&filler->unplaced, capacity);
        record(filler, largest, take(filler, largest, 1));
    }
    if (rule == FILL_TIGHT)
        fill_up_to_pair(filler, limit);
    if (rule == FILL_DECREASING || rule == FILL_TIGHT) {
        fill_decreasing(filler, limit);
        return;
    }
    take_smallest(filler, limit);
    if (rule != FILL_BALANCED)
        trim_to_lowest_rate(filler);
    trade_up(filler);
}

void filler_empty_bin(filler *filler) {
    for (size_t place = 0; place < filler->bin_length; place++)
        unplaced_return(&filler->unplaced, filler->bin[place].size_index, filler->bin[place].count);
}

/* The items beyond what the spread's remaining bins hold at its low count. */
static wide surplus_of(const spread *spread, int64_t items) {
    return items - (wide)spread->bins * spread->low;
}

/* Fills a bin, takes its copies from the unplaced items too, and returns their number. */
static int64_t fill_copies(filler *filler, fill_plan *plan) {
    int64_t most = filler->unplaced.items, capacity = filler->rates->instance->capacity;
    if (plan->rule == FILL_BALANCED) {
        wide surplus = surplus_of(&plan->spread, filler->unplaced.items);
        filler_fill_bin(filler, plan->rule, capacity, surplus > 0 ? plan->spread.high : plan->spread.low);
        if (filler->items > plan->spread.low)
            most = (int64_t)ceiling_divide(surplus, filler->items - plan->spread.low);
    } else {
        filler_fill_bin(filler, plan->rule, capacity, plan->limit);
    }
    int64_t copies = 1 + unplaced_take_copies(&filler->unplaced, filler->bin, filler->bin_length, most - 1);
    plan->spread.bins = larger(0, plan->spread.bins - copies);
    return copies;
}

wide filler_pack(filler *filler, fill_plan plan, search *search, wide to_beat, packing *result) {
    const instance *instance = filler->rates->instance;
    packing_clear(result);
    unplaced_fill(&filler->unplaced, instance->counts);
    filler->work = 0;
    size_t next_poll = FILL_STEPS_BETWEEN_POLLS;
    wide cost = 0;
    while (filler->unplaced.items > 0) {
        int64_t copies = fill_copies(filler, &plan);
        cost += (wide)copies * instance_bin_cost(instance, filler->items);
        if (cost >= to_beat || !packing_add(result, filler->bin, filler->bin_length, copies))
            return WIDE_MAX;
        if (search && filler->work >= next_poll) {
            if (filler->work / FILL_STEPS_PER_SIZE > instance->size_count || search_should_stop(search))
                return WIDE_MAX;
            next_poll = filler->work + FILL_STEPS_BETWEEN_POLLS;
        }
    }
    return cost;
}
