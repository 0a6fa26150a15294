#include "verify/proof/subset_tally.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static bool add_row(subset_tally *tally, const proof_row *row, const entry_stack *entries, int64_t price,
                    bool is_ban) {
    if (!array_reserve(&tally->rows, &tally->row_room, tally->row_count + 1, sizeof(tallied_row)) ||
        !array_reserve(&tally->links, &tally->link_room, tally->link_count + row->length, sizeof(tally_link)))
        return false;
    for (size_t place = 0; place < row->length; place++) {
        entry entry = entries->list[row->first_entry + place];
        tally->links[tally->link_count] =
            (tally_link){tally->row_count, tally->first_links[entry.size_index], entry.count};
        tally->first_links[entry.size_index] = tally->link_count++;
    }
    bool is_halves = row->type == ROW_HALVES;
    tally->rows[tally->row_count++] = (tallied_row){price, is_halves ? 0 : (int64_t)row->length, is_halves, is_ban};
    tally->rewards += larger(0, price);
    return true;
}

bool subset_tally_set(subset_tally *tally, const branch *branch, const valuation *valuation) {
    size_t sizes = branch->claim->items.size_count;
    if (!array_reserve(&tally->first_links, &tally->size_room, sizes + 1, sizeof(size_t)))
        return false;
    memset(tally->first_links, 0, sizes * sizeof(size_t));
    tally->row_count = 0;
    tally->link_count = 1;
    tally->rewards = tally->gain = tally->bans = 0;
    bool fine = true;
    for (size_t place = 0; fine && place < branch->depth; place++)
        if (turn_is_a_ban(&branch->turns[place]))
            fine = add_row(tally, &branch->turns[place].row, &branch->entries, 0, true);
    for (size_t index = 0; fine && index < valuation->row_count; index++) {
        const priced_row *priced = &valuation->rows[index];
        if (priced->row.type == ROW_SUBSET || priced->row.type == ROW_HALVES)
            fine = add_row(tally, &priced->row, &branch->entries, priced->price, false);
    }
    return fine;
}

void subset_tally_free(subset_tally *tally) {
    free(tally->rows);
    free(tally->links);
    free(tally->first_links);
}
