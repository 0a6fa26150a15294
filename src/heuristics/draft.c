#include "heuristics/draft.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/sort.h"
#include "base/tuning.h"

bool draft_suits(const instance *instance) {
    return instance->resource_count == 0 && instance_items(instance) <= DRAFT_ITEMS &&
           instance_volume(instance) <= INT64_MAX / 4;
}

static void price_bin(const draft *draft, draft_bin *bin) {
    const instance *instance = draft->instance;
    size_t level = instance_kind_level(instance, bin->kind_index, bin->count - 2);
    int64_t limit = instance_kind_item_limit(instance, bin->kind_index);
    for (int count = bin->count - 2; count <= bin->count + 2; count++) {
        level += count <= limit && count > instance->levels[level].most;
        bin->costs[2 + count - bin->count] = count > limit ? OVER_THE_LIMIT
                                             : count <= 0  ? 0
                                                           : instance->levels[level].cost;
    }
}

static void put_in(draft *draft, int item, draft_bin *bin) {
    draft->next_item[item] = bin->first_item;
    bin->first_item = item;
    bin->count++;
    bin->overload += draft_size(draft, item);
}

static void take_out(draft *draft, int item, draft_bin *bin) {
    int *link = &bin->first_item;
    while (*link != item)
        link = &draft->next_item[*link];
    *link = draft->next_item[item];
    bin->count--;
    bin->overload -= draft_size(draft, item);
}

static draft_bin empty_bin(const draft *draft, size_t kind_index, int32_t group) {
    return (draft_bin){NO_ITEM, 0,  -instance_kind(draft->instance, kind_index).capacity, (uint32_t)kind_index,
                       group,   {0}};
}

static void add_bin(draft *draft, const packing *bins, size_t index) {
    const entry *entries = packing_entries(bins, index);
    draft_bin *bin = &draft->bins[draft->bin_count++];
    *bin = empty_bin(draft, packing_kind(bins, index), instance_group(draft->instance, entries->size_index));
    for (size_t place = 0; place < bins->patterns[index].entry_count; place++) {
        for (int64_t held = 0; held < entries[place].count; held++) {
            draft->size_of_item[draft->item_count] = entries[place].size_index;
            put_in(draft, draft->item_count++, bin);
        }
    }
    price_bin(draft, bin);
}

bool draft_open(draft *draft, const instance *instance, const packing *bins) {
    size_t items = 0;
    for (size_t index = 0; index < bins->pattern_count; index++)
        items += (size_t)(bins->patterns[index].copies * packing_pattern_items(bins, index));
    *draft = (struct draft){.instance = instance,
                            .bins = array_new(items, sizeof(draft_bin)),
                            .size_of_item = array_new(items, sizeof(size_t)),
                            .next_item = array_new(items, sizeof(int)),
                            .cost = packing_cost(bins, instance)};
    if (draft->bins == NULL || draft->size_of_item == NULL || draft->next_item == NULL)
        return false;
    for (size_t index = 0; index < bins->pattern_count; index++)
        for (int64_t copy = 0; copy < bins->patterns[index].copies; copy++)
            add_bin(draft, bins, index);
    return true;
}

void draft_close(draft *draft) {
    free(draft->bins);
    free(draft->size_of_item);
    free(draft->next_item);
}

void draft_copy(draft *target, const draft *source) {
    memcpy(target->bins, source->bins, (size_t)source->bin_count * sizeof(draft_bin));
    memcpy(target->next_item, source->next_item, (size_t)source->item_count * sizeof(int));
    target->bin_count = source->bin_count;
    target->cost = source->cost;
}

void draft_move(draft *draft, int item, draft_bin *from, draft_bin *to) {
    take_out(draft, item, from);
    put_in(draft, item, to);
    price_bin(draft, from);
    price_bin(draft, to);
}

/* ---- Recasting ---- */

static int compare_moulds(const void *left_mould, const void *right_mould) {
    const mould *left = left_mould, *right = right_mould;
    if (left->capacity != right->capacity)
        return left->capacity > right->capacity ? -1 : 1;
    if (left->most != right->most)
        return left->most > right->most ? -1 : 1;
    return (left->kind_index > right->kind_index) - (left->kind_index < right->kind_index);
}

/* Of the group's bins, the one where another item costs least, and of those the roomiest. In a bin from `first` on,
 * the places of its mould count as paid for. NULL if all are at their item limits. */
static draft_bin *best_place(const draft *draft, int32_t group, int first, const mould *moulds) {
    draft_bin *best = NULL;
    int64_t least = INT64_MAX;
    for (int index = 0; index < draft->bin_count; index++) {
        draft_bin *bin = &draft->bins[index];
        if (bin->group != group || bin->costs[3] == OVER_THE_LIMIT)
            continue;
        int64_t cost =
            index >= first && bin->count < moulds[index - first].most ? 0 : bin->costs[3] - draft_bin_cost(bin);
        if (best == NULL || cost < least || (cost == least && bin->overload < best->overload)) {
            best = bin;
            least = cost;
        }
    }
    return best;
}

/* Moves the items of a chain into a bin, the largest first, as far as they fit it. Lists the others as homeless. */
static size_t pour(draft *draft, int item, draft_bin *bin, int64_t most, keyed *homeless) {
    size_t count = 0, left = 0;
    for (; item != NO_ITEM; item = draft->next_item[item])
        homeless[count++] = (keyed){-draft_size(draft, item), item};
    sort_by_key(homeless, homeless + count, count);
    for (size_t rank = 0; rank < count; rank++) {
        if (bin->count < most && bin->overload <= homeless[rank].key)
            put_in(draft, (int)homeless[rank].value, bin);
        else
            homeless[left++] = homeless[rank];
    }
    return left;
}

bool draft_recast(draft *draft, int count, mould *moulds, int mould_count) {
    int first = draft->bin_count - count;
    int32_t group = draft->bins[draft->bin_count - 1].group;
    keyed *chains =
        first + mould_count > draft->item_count ? NULL : array_new(3 * (size_t)draft->item_count, sizeof *chains);
    if (chains == NULL)
        return false;
    for (int index = 0; index < count; index++) {
        const draft_bin *bin = &draft->bins[first + index];
        chains[index] = (keyed){-(bin->overload + draft_capacity(draft, bin)), bin->first_item};
    }
    keyed *homeless = chains + count;
    size_t length = 0;
    sort_by_key(chains, homeless, (size_t)count);
    qsort(moulds, (size_t)mould_count, sizeof *moulds, compare_moulds);
    draft->bin_count = first + mould_count;
    for (int index = 0; index < mould_count; index++) {
        draft_bin *bin = &draft->bins[first + index];
        *bin = empty_bin(draft, moulds[index].kind_index, group);
        if (index < count)
            length += pour(draft, (int)chains[index].value, bin, moulds[index].most, homeless + length);
        price_bin(draft, bin);
    }
    for (int index = mould_count; index < count; index++)
        length += pour(draft, (int)chains[index].value, &(draft_bin){0}, 0, homeless + length);
    sort_by_key(homeless, homeless + length, length);
    size_t placed = 0;
    for (draft_bin *bin; placed < length && (bin = best_place(draft, group, first, moulds)) != NULL; placed++) {
        put_in(draft, (int)homeless[placed].value, bin);
        price_bin(draft, bin);
    }
    free(chains);
    draft->cost = 0;
    for (int index = 0; index < draft->bin_count; index++)
        draft->cost += draft_bin_cost(&draft->bins[index]);
    return placed == length;
}

bool draft_write(const draft *draft, packing *packing) {
    entry *entries = array_new((size_t)draft->item_count, sizeof *entries);
    bool fine = entries != NULL;
    packing_clear(packing);
    for (const draft_bin *bin = draft->bins; fine && bin < draft->bins + draft->bin_count; bin++) {
        size_t length = 0;
        for (int item = bin->first_item; item != NO_ITEM; item = draft->next_item[item])
            entries[length++] = entry_of(draft->size_of_item[item], 1);
        fine = packing_add_kind(packing, bin->kind_index, entries, length, 1);
    }
    free(entries);
    return fine && packing_normalise(packing);
}
