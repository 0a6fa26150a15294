#include "rounding/grouping.h"

#include <stdlib.h>

#include "base/memory.h"

/* The first rank from `rank` on at which a class starts; `items` counts as one. */
static int64_t next_class_start(int64_t rank, int64_t items, int64_t classes) {
    int64_t length = items / classes;
    int64_t in_longer_classes = items % classes * (length + 1);
    if (rank <= in_longer_classes)
        return (rank + length) / (length + 1) * (length + 1);
    return in_longer_classes + (rank - in_longer_classes + length - 1) / length * length;
}

void grouping_linear(const int64_t *counts, size_t size_count, int64_t classes, int64_t *rounded) {
    int64_t items = 0;
    for (size_t index = 0; index < size_count; index++)
        items += counts[index];
    int64_t rank = 0;
    int64_t start = 0;
    for (size_t index = 0; index < size_count; index++) {
        rank += counts[index];
        int64_t end = rank <= start ? start : next_class_start(rank, items, classes);
        rounded[index] = end - start;
        start = end;
    }
}

/* Where a slot size has got to among the items. */
typedef struct rank_cursor {
    size_t index;
    int64_t left;   /* of that size */
    int64_t wanted; /* a tally of slots; 0 between calls */
} rank_cursor;

/* Passes over `items` items, and stops at a size that has some left, or at the end. */
static void advance(const rank_dealer *dealer, rank_cursor *cursor, wide items) {
    while (cursor->index < dealer->size_count && items >= cursor->left) {
        items -= cursor->left;
        cursor->left = ++cursor->index < dealer->size_count ? dealer->counts[cursor->index] : 0;
    }
    if (cursor->index < dealer->size_count)
        cursor->left -= (int64_t)items;
}

/* Starts each cursor after the items that those before it want. */
static void spread_cursors(rank_dealer *dealer, size_t slot_size_count) {
    rank_cursor cursor = {.left = dealer->size_count > 0 ? dealer->counts[0] : 0};
    advance(dealer, &cursor, 0);
    for (size_t slot = 0; slot < slot_size_count; slot++) {
        int64_t wanted = dealer->cursors[slot].wanted;
        dealer->cursors[slot] = cursor;
        advance(dealer, &cursor, wanted);
    }
}

bool rank_dealer_open(rank_dealer *dealer, const packing *slots, size_t slot_size_count, const int64_t *counts,
                      size_t size_count) {
    *dealer = (rank_dealer){.counts = counts, .size_count = size_count};
    dealer->cursors = array_new(slot_size_count, sizeof *dealer->cursors);
    if (dealer->cursors == NULL)
        return false;
    for (size_t index = 0; index < slots->pattern_count; index++) {
        const entry *entries = packing_entries(slots, index);
        for (size_t place = 0; place < slots->patterns[index].entry_count; place++) {
            int64_t *wanted = &dealer->cursors[entries[place].size_index].wanted;
            wide total = *wanted + (wide)entries[place].count * slots->patterns[index].copies;
            *wanted = total > ITEM_LIMIT ? ITEM_LIMIT : (int64_t)total;
        }
    }
    spread_cursors(dealer, slot_size_count);
    return true;
}

void rank_dealer_close(rank_dealer *dealer) {
    free(dealer->cursors);
    free(dealer->bin);
}

/* How many of `copies` bins can draw on the same sizes. */
static int64_t copies_alike(rank_dealer *dealer, const entry *slots, size_t slot_count, int64_t copies) {
    for (size_t place = 0; place < slot_count; place++) {
        rank_cursor *cursor = &dealer->cursors[slots[place].size_index];
        cursor->wanted += slots[place].count;
        if (cursor->index < dealer->size_count && (wide)cursor->wanted * copies > cursor->left)
            copies = cursor->left < 2 * cursor->wanted ? 1 : cursor->left / cursor->wanted;
    }
    for (size_t place = 0; place < slot_count; place++)
        dealer->cursors[slots[place].size_index].wanted = 0;
    return copies;
}

int64_t rank_dealer_deal(rank_dealer *dealer, const entry *slots, size_t slot_count, int64_t copies) {
    copies = copies_alike(dealer, slots, slot_count, copies);
    dealer->bin_length = 0;
    for (size_t place = 0; place < slot_count; place++) {
        rank_cursor *cursor = &dealer->cursors[slots[place].size_index];
        for (int64_t wanted = slots[place].count; wanted > 0 && cursor->index < dealer->size_count;) {
            if (!array_reserve(&dealer->bin, &dealer->bin_room, dealer->bin_length + 1, sizeof *dealer->bin))
                return 0;
            int64_t count = smaller(wanted, cursor->left);
            dealer->bin[dealer->bin_length++] = entry_of(cursor->index, count);
            advance(dealer, cursor, (wide)count * copies);
            wanted -= count;
        }
    }
    return copies;
}

static bool deal_all(rank_dealer *dealer, const packing *slots, packing *result) {
    for (size_t index = 0; index < slots->pattern_count; index++) {
        const pattern *pattern = &slots->patterns[index];
        for (int64_t left = pattern->copies, copies = 0; left > 0; left -= copies) {
            copies = rank_dealer_deal(dealer, packing_entries(slots, index), pattern->entry_count, left);
            if (copies == 0 ||
                !packing_add_kind(result, packing_kind(slots, index), dealer->bin, dealer->bin_length, copies))
                return false;
        }
    }
    return true;
}

bool grouping_by_rank(const packing *slots, size_t slot_size_count, const int64_t *counts, size_t size_count,
                      packing *result) {
    rank_dealer dealer;
    bool fine =
        rank_dealer_open(&dealer, slots, slot_size_count, counts, size_count) && deal_all(&dealer, slots, result);
    rank_dealer_close(&dealer);
    return fine;
}

bool grouping_by_class(const packing *slots, const int64_t *class_counts, size_t class_count, const int64_t *counts,
                       size_t size_count, packing *result) {
    rank_dealer dealer;
    bool fine = rank_dealer_open(&dealer, &(packing){0}, class_count, counts, size_count);
    for (size_t slot = 0; fine && slot < class_count; slot++)
        dealer.cursors[slot].wanted = class_counts[slot];
    if (fine)
        spread_cursors(&dealer, class_count);
    fine = fine && deal_all(&dealer, slots, result);
    rank_dealer_close(&dealer);
    return fine;
}
