#include "prefer/lots.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

bool lot_make(lot *lot, const choice *choice, size_t kind_index, const entry *entries, size_t entry_count,
              int64_t copies) {
    size_t present = 0;
    for (size_t index = 0; index < entry_count; index++)
        present += entries[index].count > 0;
    *lot = (struct lot){.kind = (uint32_t)kind_index};
    if (present == 0)
        return true;
    if ((lot->entries = array_new(present, sizeof *entries)) == NULL)
        return false;
    for (size_t index = 0; index < entry_count; index++) {
        if (entries[index].count == 0)
            continue;
        lot->entries[lot->entry_count++] = entries[index];
        lot->items += entries[index].count;
        lot->load += entries[index].count * choice->instance->sizes[entries[index].size_index];
    }
    lot->copies = copies;
    lot->group = instance_group(choice->instance, lot->entries[0].size_index);
    lot->measure = choice->preference == PREFER_PATTERNS ? 0 : choice_measure(choice, kind_index, lot->load);
    return true;
}

int64_t lot_cost(const lot *lot, const instance *instance) {
    return lot->items == 0 ? 0 : instance->levels[instance_kind_level(instance, lot->kind, lot->items)].cost;
}

bool lots_open(lots *lots, choice *choice) {
    const packing *best = &choice->search->best;
    size_t kinds = instance_kind_count(choice->instance);
    *lots = (struct lots){choice, array_new(best->pattern_count, sizeof(lot)), 0, best->pattern_count,
                          array_new(kinds, sizeof(int64_t))};
    if (lots->lots == NULL || lots->stock == NULL)
        return false;
    for (size_t index = 0; index < kinds; index++)
        lots->stock[index] = smaller(instance_kind(choice->instance, index).stock, 2 * ITEM_LIMIT);
    for (size_t index = 0; index < best->pattern_count; index++) {
        const pattern *pattern = &best->patterns[index];
        if (!lot_make(&lots->lots[lots->count++], choice, packing_kind(best, index), packing_entries(best, index),
                      pattern->entry_count, pattern->copies))
            return false;
        lots->stock[packing_kind(best, index)] -= pattern->copies;
    }
    return true;
}

void lots_close(lots *lots) {
    for (size_t index = 0; index < lots->count; index++)
        free(lots->lots[index].entries);
    free(lots->lots);
    free(lots->stock);
}

int64_t lots_available(const lots *lots, const lot *first, size_t count, size_t kind_index) {
    int64_t stock = lots->stock[kind_index];
    for (const lot *lot = first; lot < first + count; lot++)
        stock += lot->kind == kind_index ? lot->copies : 0;
    return stock;
}

bool lots_replace(lots *lots, lot *first, size_t count, const packing *patterns) {
    lot *made = array_new(count, sizeof *made);
    bool fine = made != NULL;
    for (size_t index = 0; fine && index < patterns->pattern_count; index++)
        fine = lot_make(&made[index], lots->choice, packing_kind(patterns, index), packing_entries(patterns, index),
                        patterns->patterns[index].entry_count, patterns->patterns[index].copies);
    for (size_t index = 0; made != NULL && index < count; index++) {
        free(fine ? first[index].entries : made[index].entries);
        if (fine) {
            lots->stock[first[index].kind] += first[index].copies;
            lots->stock[made[index].kind] -= made[index].copies;
            first[index] = made[index];
        }
    }
    free(made);
    return fine;
}

/* For lots with copies. */
static int compare_lots(const void *left_lot, const void *right_lot) {
    const lot *left = left_lot, *right = right_lot;
    if (left->group != right->group)
        return left->group < right->group ? -1 : 1;
    if (left->measure != right->measure)
        return left->measure > right->measure ? -1 : 1;
    if (left->kind != right->kind)
        return left->kind < right->kind ? -1 : 1;
    if (left->entry_count != right->entry_count)
        return left->entry_count < right->entry_count ? -1 : 1;
    return memcmp(left->entries, right->entries, left->entry_count * sizeof(entry));
}

/* Moves the lots with copies to the front, and leaves blanks behind them. */
static size_t drop_unused(lot *first, size_t count) {
    size_t kept = 0;
    for (size_t index = 0; index < count; index++) {
        lot moved = first[index];
        first[index] = (lot){0};
        if (moved.copies > 0)
            first[kept++] = moved;
        else
            free(moved.entries);
    }
    return kept;
}

size_t lots_tidy_range(lot *first, size_t count) {
    count = drop_unused(first, count);
    qsort(first, count, sizeof *first, compare_lots);
    for (size_t index = 1; index < count; index++)
        if (compare_lots(&first[index - 1], &first[index]) == 0) {
            first[index].copies += first[index - 1].copies;
            first[index - 1].copies = 0;
        }
    return drop_unused(first, count);
}

size_t lots_group_end(const lots *lots, size_t index) {
    size_t end = index + 1;
    while (end < lots->count && lots->lots[end].group == lots->lots[index].group)
        end++;
    return end;
}

void lots_offer(const lots *lots) {
    packing packing = {0};
    bool fine = true;
    for (const lot *lot = lots->lots; fine && lot < lots->lots + lots->count; lot++)
        fine = packing_add_kind(&packing, lot->kind, lot->entries, lot->entry_count, lot->copies);
    if (fine)
        choice_offer(lots->choice, &packing);
    packing_free(&packing);
}
