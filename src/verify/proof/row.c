#include "verify/proof/row.h"

#include "base/memory.h"

static bool has_its_shape(const proof_row *row, size_t modes) {
    switch (row->type) {
    case ROW_BINS:
    case ROW_CARDINALITY:
        return row->length == 0 && row->end_mode <= modes;
    case ROW_GROUP:
        return row->length == 1 && row->end_mode <= modes;
    case ROW_LARGE:
        return row->length == 1;
    case ROW_SUBSET:
    case ROW_HALVES:
        return row->length > 0 && row->first_mode == 0 && row->end_mode == modes;
    default:
        return row->length == 0 && row->first_mode == modes;
    }
}

verdict proof_row_read(proof_row *row, words *words, const claim *claim, entry_stack *entries) {
    static const char *const names[ROW_TYPES] = {"bins",   "cardinality", "group",     "large",
                                                 "subset", "subset-row",  "left-size", "left-zeros"};
    *row = (proof_row){.first_entry = entries->count};
    while (row->type < ROW_TYPES && !words_take(words, names[row->type]))
        row->type++;
    row->first_mode = (size_t)words_number(words, 0, claim->mode_count);
    row->end_mode = (size_t)words_number(words, row->first_mode + 1, claim->mode_count + 1);
    row->length = (size_t)words_number(words, 0, claim->items.size_count);
    if (row->type == ROW_TYPES || words->is_broken || !has_its_shape(row, claim->mode_count))
        return VERDICT_FALSE;
    if (!array_reserve(&entries->list, &entries->room, entries->count + row->length + 1, sizeof(entry)))
        return VERDICT_NO_MEMORY;
    for (size_t place = 0, least = 0; place < row->length; place++) {
        size_t index = (size_t)words_number(words, least, (wide)claim->items.size_count - 1);
        entries->list[entries->count++] = entry_of(index, (int64_t)words_number(words, 1, ITEM_LIMIT));
        least = index + 1;
    }
    return words->is_broken ? VERDICT_FALSE : VERDICT_HOLDS;
}

bool proof_rows_match(const proof_row *left, const proof_row *right, const entry_stack *entries) {
    bool match = left->type == right->type && left->first_mode == right->first_mode &&
                 left->end_mode == right->end_mode && left->length == right->length;
    for (size_t place = 0; match && place < left->length; place++) {
        entry one = entries->list[left->first_entry + place], other = entries->list[right->first_entry + place];
        match = one.size_index == other.size_index && one.count == other.count;
    }
    return match;
}

wide proof_row_most(const proof_row *row, const claim *claim, const entry_stack *entries) {
    wide items = 0;
    switch (row->type) {
    case ROW_BINS:
        return row->end_mode <= claim->modes[row->first_mode].kind_end ? claim->modes[row->first_mode].stock
                                                                       : ITEM_LIMIT;
    case ROW_HALVES:
        for (size_t place = 0; place < row->length; place++)
            items += claim->items.counts[entries->list[row->first_entry + place].size_index];
        return items / 2;
    case ROW_LEFT_SIZE:
        return claim->size_allowance;
    case ROW_LEFT_ZEROS:
        return claim->zeros_allowance < ITEM_LIMIT ? claim->zeros_allowance : ITEM_LIMIT;
    default:
        return WIDE_MAX;
    }
}
