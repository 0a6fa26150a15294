#include "heuristics/draft.h"

#include <stdlib.h>

#include "base/memory.h"

#define MOST_ITEMS 5000

bool draft_suits(const instance *instance) {
    return instance_items(instance) <= MOST_ITEMS && instance_volume(instance) <= INT64_MAX / 4;
}

static void put_in(draft *draft, int item, draft_bin *bin) {
    draft->next_item[item] = bin->first_item;
    bin->first_item = item;
    bin->count++;
    bin->overload += draft_size(draft, item);
}

/* Numbers the bin's items from `item` on, and returns the next number. */
static int add_bin(draft *draft, const entry *entries, size_t entry_count, int item) {
    draft_bin *bin = &draft->bins[draft->bin_count++];
    *bin = (draft_bin){NO_ITEM, 0, -draft->instance->capacity};
    for (size_t place = 0; place < entry_count; place++) {
        for (int64_t held = 0; held < entries[place].count; held++) {
            draft->size_of_item[item] = entries[place].size_index;
            put_in(draft, item++, bin);
        }
    }
    return item;
}

bool draft_open(draft *draft, const instance *instance, const packing *bins) {
    int64_t items = instance_items(instance), item_limit = smaller(items, instance_item_limit(instance));
    *draft = (struct draft){.instance = instance,
                            .bins = array_new((size_t)packing_bins(bins), sizeof(draft_bin)),
                            .size_of_item = array_new((size_t)items, sizeof(size_t)),
                            .next_item = array_new((size_t)items, sizeof(int)),
                            .item_limit = (int)item_limit,
                            .costs = array_new((size_t)item_limit + 1, sizeof(int64_t)),
                            .cost = packing_cost(bins, instance)};
    if (draft->bins == NULL || draft->size_of_item == NULL || draft->next_item == NULL || draft->costs == NULL)
        return false;
    int item = 0;
    for (size_t index = 0; index < bins->pattern_count; index++)
        for (int64_t copy = 0; copy < bins->patterns[index].copies; copy++)
            item = add_bin(draft, packing_entries(bins, index), bins->patterns[index].entry_count, item);
    for (int64_t count = 0; count <= item_limit; count++)
        draft->costs[count] = instance_bin_cost(instance, count);
    return true;
}

void draft_close(draft *draft) {
    free(draft->bins);
    free(draft->size_of_item);
    free(draft->next_item);
    free(draft->costs);
}

void draft_move(draft *draft, int item, draft_bin *from, draft_bin *to) {
    int *link = &from->first_item;
    while (*link != item)
        link = &draft->next_item[*link];
    *link = draft->next_item[item];
    from->count--;
    from->overload -= draft_size(draft, item);
    put_in(draft, item, to);
}

bool draft_write(const draft *draft, packing *packing) {
    entry *entries = array_new((size_t)draft->item_limit, sizeof *entries);
    bool fine = entries != NULL;
    packing_clear(packing);
    for (const draft_bin *bin = draft->bins; fine && bin < draft->bins + draft->bin_count; bin++) {
        size_t length = 0;
        for (int item = bin->first_item; item != NO_ITEM; item = draft->next_item[item])
            entries[length++] = entry_of(draft->size_of_item[item], 1);
        fine = packing_add(packing, entries, length, 1);
    }
    free(entries);
    return fine && packing_normalise(packing);
}
