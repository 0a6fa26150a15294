#include "verify/proof/bin_list.h"

#include "base/memory.h"

#define LISTED_ENTRY_LIMIT ((size_t)1 << 23)

verdict bin_list_append(bin_list *list, size_t mode, size_t length) {
    if (list->entries.count > LISTED_ENTRY_LIMIT)
        return VERDICT_UNDECIDED;
    if (!array_reserve(&list->bins, &list->room, list->count + 1, sizeof(listed_bin)))
        return VERDICT_NO_MEMORY;
    list->bins[list->count++] = (listed_bin){mode, list->entries.count - length, length};
    return VERDICT_HOLDS;
}

static bool holds_size(const entry *entries, size_t length, size_t size_index) {
    for (size_t place = 0; place < length; place++)
        if (entries[place].size_index == size_index)
            return true;
    return false;
}

/* The bin's gain, or less than the question's least if that is so or the bin is not allowed. */
static int64_t gain_of(const bin_question *question, const listed_bin *bin, const entry *entries) {
    const branch *branch = question->branch;
    subset_tally *tally = question->tally;
    int64_t gain = -valuation_charge(question->valuation, branch, bin->mode, entries->size_index);
    int64_t room = branch->claim->modes[bin->mode].capacity;
    for (size_t place = 0; place < bin->length; place++)
        gain += entries[place].count * question->valuation->tier_prices[entries[place].size_index];
    if (gain + tally->rewards < question->least)
        return INT64_MIN;
    for (size_t place = 0; place < bin->length; place++) {
        size_t index = entries[place].size_index, companion = branch->companions[index];
        if (companion != index && !holds_size(entries, bin->length, companion))
            return INT64_MIN;
        room -= entries[place].count * branch->claim->items.sizes[index];
    }
    for (size_t place = 0; place < bin->length; place++)
        subset_tally_move(tally, entries[place].size_index, entries[place].count, 1);
    gain = tally->bans > 0 || room > branch->waste ? INT64_MIN : gain + tally->gain;
    for (size_t place = 0; place < bin->length; place++)
        subset_tally_move(tally, entries[place].size_index, entries[place].count, -1);
    return gain;
}

verdict bin_list_scan(bin_list *list, const bin_question *question, size_t *kept) {
    const branch *branch = question->branch;
    *kept = 0;
    for (size_t first = 0, end = 0; first < branch->claim->mode_count; first = end) {
        end = valuation_enter_tier(question->valuation, branch->claim, &branch->entries, first);
        for (size_t place = *kept; place < list->count; place++) {
            listed_bin bin = list->bins[place];
            if (place % 4096 == 0 && claim_is_stopped(branch->claim))
                return VERDICT_UNDECIDED;
            if (bin.mode < first || bin.mode >= end)
                continue;
            int64_t gain = gain_of(question, &bin, list->entries.list + bin.first_entry);
            if (gain > question->most)
                return VERDICT_FALSE;
            if (gain >= question->least) {
                list->bins[place] = list->bins[*kept];
                list->bins[(*kept)++] = bin;
            }
        }
    }
    return VERDICT_HOLDS;
}
