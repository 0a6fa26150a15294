#include "verify/proof/branch.h"

#include <stdlib.h>

#include "base/memory.h"
#include "verify/proof/counting.h"

bool branch_open(branch *branch, const claim *claim) {
    *branch = (struct branch){.claim = claim,
                              .fewest = array_new(claim->mode_count, sizeof(int64_t)),
                              .most = array_new(claim->mode_count, sizeof(int64_t)),
                              .companions = array_new(claim->items.size_count, sizeof(size_t)),
                              .is_packed = array_new(claim->items.size_count, sizeof(bool))};
    return branch->fewest != NULL && branch->most != NULL && branch->companions != NULL &&
           branch->is_packed != NULL;
}

void branch_close(branch *branch) {
    free(branch->turns);
    free(branch->entries.list);
    free(branch->fewest);
    free(branch->most);
    free(branch->companions);
    free(branch->is_packed);
}

/* Exchanging the successors of two members of different cycles makes one cycle of them. */
static void join(size_t *companions, size_t one, size_t other) {
    size_t member = one;
    while (member != other && companions[member] != one)
        member = companions[member];
    if (member == other)
        return;
    size_t successor = companions[one];
    companions[one] = companions[other];
    companions[other] = successor;
}

/* Some bin holds the row's entries. If they are single items, no other bin holds any of them. */
static void require_subset(branch *branch, const proof_row *row) {
    const entry *entries = branch->entries.list + row->first_entry;
    for (size_t place = 0; place < row->length; place++)
        if (branch->claim->items.counts[entries[place].size_index] > 1)
            return;
    for (size_t place = 0; place < row->length; place++) {
        branch->is_packed[entries[place].size_index] = true;
        join(branch->companions, entries[0].size_index, entries[place].size_index);
    }
}

/* False if no packing can keep the turn's limit. */
static bool follow_turn(branch *branch, const branch_turn *turn) {
    const claim *claim = branch->claim;
    const proof_row *row = &turn->row;
    size_t mode = row->first_mode;
    if (row->type == ROW_BINS && row->end_mode == counter_end(claim, mode)) {
        int64_t limit = turn->limit > ITEM_LIMIT ? ITEM_LIMIT + 1 : (int64_t)turn->limit;
        if (turn->is_lower)
            branch->fewest[mode] = larger(branch->fewest[mode], limit);
        else
            branch->most[mode] = smaller(branch->most[mode], limit);
    }
    if (row->type == ROW_SUBSET && turn->is_lower && turn->limit > 0)
        require_subset(branch, row);
    return row->type != ROW_CARDINALITY || !turn->is_lower || turn->limit <= most_cardinality(claim, mode);
}

bool branch_survey(branch *branch) {
    const claim *claim = branch->claim;
    if (claim->cutoff < 0)
        return false;
    int64_t bins = most_bins_bought(claim);
    for (size_t mode = 0; mode < claim->mode_count; mode++) {
        branch->fewest[mode] = 0;
        branch->most[mode] = bins;
    }
    bool packs_all = true;
    for (size_t index = 0; index < claim->items.size_count; index++) {
        branch->companions[index] = index;
        packs_all &= branch->is_packed[index] = !claim_may_leave_out(claim, index);
    }
    for (size_t place = 0; place < branch->depth; place++)
        if (!branch->turns[place].is_list && !follow_turn(branch, &branch->turns[place]))
            return false;
    if (!tighten_counters(claim, branch->fewest, branch->most))
        return false;
    wide least = cost_of_counters(claim, branch->fewest, branch->most, 0);
    wide most =
        claim->subject == ON_COST ? cost_of_counters(claim, branch->most, branch->fewest, WIDE_MAX) : WIDE_MAX;
    wide spare = packs_all ? most_room_bought(claim, branch->most) - instance_volume(&claim->items) : WIDE_MAX;
    branch->dearest = most < claim->cutoff ? most : claim->cutoff;
    branch->waste = spare >= 0 && spare < CAPACITY_LIMIT ? (int64_t)spare : CAPACITY_LIMIT;
    return least <= claim->cutoff && branch->dearest >= 0 && spare >= 0;
}

wide branch_limit(const branch *branch, const proof_row *row, bool is_lower) {
    wide limit = is_lower ? 0 : proof_row_most(row, branch->claim, &branch->entries);
    for (size_t place = 0; place < branch->depth; place++) {
        const branch_turn *turn = &branch->turns[place];
        if (!turn->is_list && turn->is_lower == is_lower && is_lower == (turn->limit > limit) &&
            proof_rows_match(&turn->row, row, &branch->entries))
            limit = turn->limit;
    }
    return limit;
}
