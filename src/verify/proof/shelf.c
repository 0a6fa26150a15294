#include "verify/proof/shelf.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define NO_PLACE SIZE_MAX
#define BULK_DIVISOR 8 /* among lots of about the same surplus, the bulky ones are tried first */

bool shelf_open(shelf *shelf, size_t size_count) {
    *shelf = (struct shelf){.lots = array_new(size_count + 1, sizeof(lot)),
                            .unordered = array_new(size_count, sizeof(lot)),
                            .order = array_new(size_count, 2 * sizeof(keyed)),
                            .places = array_new(size_count, sizeof(size_t))};
    return shelf->lots != NULL && shelf->unordered != NULL && shelf->order != NULL && shelf->places != NULL;
}

void shelf_close(shelf *shelf) {
    free(shelf->lots);
    free(shelf->unordered);
    free(shelf->order);
    free(shelf->places);
}

/* False unless the size is the first of its companions, and they are of one group and fit. */
static bool gather_lot(const shelf *shelf, const bin_question *question, size_t first, lot *lot) {
    const instance *items = &question->branch->claim->items;
    *lot = (struct lot){.most = items->counts[first], .size_index = first};
    size_t index = first;
    do {
        if (index < first || instance_group(items, index) != instance_group(items, first))
            return false;
        lot->price += question->valuation->tier_prices[index];
        for (size_t extent = EXTENT_SIZE; extent < shelf->extent_count; extent++) {
            lot->extents[extent] += extent == EXTENT_SIZE    ? items->sizes[index]
                                    : extent == EXTENT_ITEMS ? 1
                                                             : instance_uses(items, index)[extent - EXTENT_USES];
            if (lot->extents[extent] > shelf->room[extent])
                return false;
        }
    } while ((index = question->branch->companions[index]) != first);
    for (size_t extent = EXTENT_SIZE; extent < shelf->extent_count && lot->most > 1; extent++)
        if (lot->extents[extent] > 0)
            lot->most = smaller(lot->most, shelf->room[extent] / lot->extents[extent]);
    lot->worth = lot->price;
    return true;
}

/* With no advice, only size has a weight: the rate of the lot at which the best ones overflow the bin. */
static void weigh_by_size(shelf *shelf) {
    wide room = shelf->room[EXTENT_SIZE];
    for (size_t index = 0; index < shelf->lot_count; index++) {
        const lot *lot = &shelf->unordered[index];
        wide rate = ceiling_divide(larger(0, lot->price) * room, larger(1, lot->extents[EXTENT_SIZE]));
        shelf->order[index] = (keyed){rate < GAIN_LIMIT ? (int64_t)rate : GAIN_LIMIT, (int64_t)index};
    }
    sort_by_key(shelf->order, shelf->order + shelf->lot_count, shelf->lot_count);
    memset(shelf->weights, 0, sizeof shelf->weights);
    for (size_t rank = shelf->lot_count; rank-- > 0 && room >= 0;) {
        const lot *lot = &shelf->unordered[shelf->order[rank].value];
        if ((room -= (wide)lot->most * lot->extents[EXTENT_SIZE]) < 0)
            shelf->weights[EXTENT_SIZE] = shelf->order[rank].key;
    }
}

int64_t shelf_weigh(const shelf *shelf, const int64_t *extents) {
    int64_t sum = 0;
    for (size_t extent = EXTENT_SIZE; extent < shelf->extent_count; extent++)
        if (shelf->weights[extent] > 0 && extents[extent] > 0)
            sum += (int64_t)((wide)shelf->weights[extent] * extents[extent] / shelf->room[extent]);
    return sum;
}

/* By size alone, the large lots come first, as few of them fit in a bin. With resources, the poor ones do. */
static void order_lots(shelf *shelf, const size_t *companions) {
    for (size_t index = 0; index < shelf->lot_count; index++) {
        lot *lot = &shelf->unordered[index];
        int64_t weighted = lot->extents[EXTENT_WEIGHTED] = shelf_weigh(shelf, lot->extents);
        shelf->order[index] =
            (keyed){shelf->extent_count > EXTENT_USES ? lot->price - weighted + weighted / BULK_DIVISOR
                                                      : -(lot->extents[EXTENT_SIZE] / lot->extents[EXTENT_ITEMS]),
                    (int64_t)index};
    }
    sort_by_key(shelf->order, shelf->order + shelf->lot_count, shelf->lot_count);
    for (size_t place = 0; place < shelf->lot_count; place++) {
        shelf->lots[place] = shelf->unordered[shelf->order[place].value];
        size_t index = shelf->lots[place].size_index;
        do
            shelf->places[index] = place;
        while ((index = companions[index]) != shelf->lots[place].size_index);
    }
}

/* The reward goes to the earliest of the subset's lots, in shares for the copies that it needs. */
static void credit_reward(shelf *shelf, const priced_row *priced, const entry *entries, size_t first, size_t end) {
    size_t earliest = NO_PLACE;
    int64_t needed = 1;
    for (const entry *entry = entries; entry < entries + priced->row.length; entry++) {
        if (entry->size_index < first || entry->size_index >= end || shelf->places[entry->size_index] == NO_PLACE)
            return;
        if (shelf->places[entry->size_index] < earliest) {
            earliest = shelf->places[entry->size_index];
            needed = entry->count;
        }
    }
    shelf->lots[earliest].worth += (priced->price + needed - 1) / needed;
}

void shelf_fill(shelf *shelf, const bin_question *question, const weighting *weighting) {
    const branch *branch = question->branch;
    size_t first_size = shelf->first_size, end = instance_group_end(&branch->claim->items, first_size);
    shelf->lot_count = 0;
    for (size_t index = first_size; index < end; index++) {
        lot *lot = &shelf->unordered[shelf->lot_count];
        shelf->lot_count += gather_lot(shelf, question, index, lot) && (shelf->takes_all || lot->price > 0);
        shelf->places[index] = NO_PLACE;
    }
    if (weighting == NULL)
        weigh_by_size(shelf);
    else
        memcpy(shelf->weights, weighting->weights, sizeof shelf->weights);
    shelf->room[EXTENT_WEIGHTED] = shelf_weigh(shelf, shelf->room);
    order_lots(shelf, branch->companions);
    for (size_t index = 0; index < question->valuation->row_count; index++) {
        const priced_row *priced = &question->valuation->rows[index];
        if (priced->row.type == ROW_SUBSET && priced->price > 0)
            credit_reward(shelf, priced, branch->entries.list + priced->row.first_entry, first_size, end);
    }
    shelf->lots[0].surplus_before = 0;
    for (lot *lot = shelf->lots; lot < shelf->lots + shelf->lot_count; lot++)
        lot[1].surplus_before =
            lot->surplus_before + lot->most * larger(0, lot->worth - lot->extents[EXTENT_WEIGHTED]);
}
