#include "verify/proof/fixing.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define WORD_LIMIT ((wide)1 << 24)
#define WORDS_PER_STEP 8
#define STEPS_PER_POLL 65536

verdict fixing_begin(fixing *fixing, claim *claim) {
    instance *items = &claim->items;
    size_t count = items->size_count;
    if (!instance_is_plain(items) || claim->mode_count > 1 || claim->modes->cost != 1 ||
        claim->size_allowance > 0 || claim->zeros_allowance > 0 ||
        claim->modes->most < instance_most_that_fit(items))
        return VERDICT_FALSE;
    if (fixing->sizes == NULL) {
        fixing->sizes = array_new(count, sizeof(int64_t));
        fixing->counts = array_new(count, sizeof(int64_t));
        if ((fixing->choice = array_new(count, sizeof(entry))) == NULL || fixing->sizes == NULL ||
            fixing->counts == NULL)
            return VERDICT_NO_MEMORY;
        for (size_t index = 0; index < count; index++) {
            fixing->sizes[index] = items->sizes[index];
            fixing->counts[index] = items->sizes[index] == 0 ? 0 : items->counts[index];
        }
        items->sizes = fixing->sizes;
        items->counts = fixing->counts;
        items->true_sizes = NULL;
    }
    fixing->waste =
        (claim->cutoff < ITEM_LIMIT ? claim->cutoff : ITEM_LIMIT) * items->capacity - instance_volume(items);
    return VERDICT_HOLDS;
}

static void merge_shifted(uint64_t *row, size_t word_count, int64_t distance) {
    size_t words = (size_t)(distance / 64);
    int bits = (int)(distance % 64);
    for (size_t word = word_count; word-- > words + 1;)
        row[word] |= row[word - words] << bits | row[word - words - 1] >> 1 >> (63 - bits);
    row[words] |= row[0] << bits;
}

/* The rows stay true as items leave. Without the memory for them, the search just takes longer. */
static void refresh_fillable(fixing *fixing, const instance *items) {
    if ((wide)(items->capacity / 64 + 1) * (items->size_count + 1) > WORD_LIMIT)
        return;
    size_t words = fixing->word_count = (size_t)(items->capacity / 64 + 1);
    if (fixing->fillable == NULL &&
        (fixing->fillable = array_new(words * (items->size_count + 1), sizeof(uint64_t))) == NULL)
        return;
    uint64_t *row = fixing->fillable + items->size_count * words;
    for (int64_t room = 0; room <= fixing->waste && room <= items->capacity; room++)
        row[room / 64] |= UINT64_C(1) << room % 64;
    for (size_t index = items->size_count; index-- > 0;) {
        row = memcpy(row - words, row, words * sizeof *row);
        int64_t left = smaller(fixing->counts[index], items->capacity / larger(1, items->sizes[index]));
        for (int64_t copies = 1; left > 0; left -= copies, copies = smaller(2 * copies, left))
            merge_shifted(row, words, copies * items->sizes[index]);
    }
}

static bool may_fill(const fixing *fixing, size_t first, int64_t room) {
    return fixing->fillable == NULL ||
           (fixing->fillable[first * fixing->word_count + (size_t)(room / 64)] >> room % 64 & 1) != 0;
}

/* Holds if no choice of the items fills the room to within the waste. */
static verdict search_fillings(fixing *fixing, const claim *claim, int64_t room, int64_t step_limit) {
    const instance *items = &claim->items;
    size_t depth = 0, index = 0;
    for (int64_t steps = 1; room > fixing->waste; steps++) {
        if (steps > step_limit || (steps % STEPS_PER_POLL == 0 && claim_is_stopped(claim)))
            return VERDICT_UNDECIDED;
        if (index < items->size_count && may_fill(fixing, index, room)) {
            if (items->sizes[index] > room) {
                index = instance_first_at_most(items, room);
            } else if (fixing->counts[index++] > 0) {
                int64_t size = items->sizes[index - 1], copies = smaller(fixing->counts[index - 1], room / size);
                fixing->choice[depth++] = entry_of(index - 1, copies);
                room -= copies * size;
            }
        } else if (depth > 0) {
            entry *last = &fixing->choice[depth - 1];
            room += items->sizes[last->size_index];
            index = last->size_index + 1;
            depth -= --last->count == 0;
        } else {
            return VERDICT_HOLDS;
        }
    }
    return VERDICT_FALSE;
}

/* Holds if every way to fill the first size's bin uses one of the other two. The rows are refreshed when the search
 * takes longer than that does. */
static verdict check_triple(fixing *fixing, const claim *claim, const size_t *indices) {
    const instance *items = &claim->items;
    int64_t *counts = fixing->counts, before[] = {counts[indices[0]], counts[indices[1]], counts[indices[2]]};
    wide words = (wide)(items->capacity / 64 + 1) * items->size_count;
    int64_t step_limit = (int64_t)(words < WORD_LIMIT ? words : WORD_LIMIT) / WORDS_PER_STEP;
    verdict verdict = VERDICT_UNDECIDED;
    for (int attempt = fixing->fillable == NULL; attempt < 2 && verdict == VERDICT_UNDECIDED; attempt++) {
        if (attempt > 0)
            refresh_fillable(fixing, items);
        counts[indices[0]]--;
        counts[indices[1]] = counts[indices[2]] = 0;
        verdict = search_fillings(fixing, claim, items->capacity - items->sizes[indices[0]],
                                  attempt > 0 ? INT64_MAX : step_limit);
        for (size_t place = 0; place < 3; place++)
            counts[indices[place]] = before[place];
    }
    return verdict;
}

verdict fixing_take(fixing *fixing, claim *claim, words *words) {
    const instance *items = &claim->items;
    int64_t copies = (int64_t)words_number(words, 1, ITEM_LIMIT);
    size_t length = (size_t)words_number(words, 2, 3), indices[3] = {0};
    for (size_t place = 0; place < length; place++)
        indices[place] = (size_t)words_number(words, 0, (wide)items->size_count - 1);
    if (!words_are_done(words))
        return VERDICT_FALSE;
    wide load = 0;
    for (size_t place = 0; place < length; place++) {
        int64_t needed = 0;
        for (size_t other = 0; other < length; other++)
            needed += indices[other] == indices[place] ? copies : 0;
        if (needed > fixing->counts[indices[place]])
            return VERDICT_FALSE;
        load += items->sizes[indices[place]];
    }
    if (load != items->capacity)
        return VERDICT_FALSE;
    verdict verdict = length == 2 || fixing->waste < 0 ? VERDICT_HOLDS : check_triple(fixing, claim, indices);
    for (size_t place = 0; place < length; place++)
        fixing->counts[indices[place]] -= copies;
    claim->cutoff -= copies;
    return verdict;
}

void fixing_end(fixing *fixing, claim *claim) {
    size_t kept = 0;
    for (size_t index = 0; index < claim->items.size_count; index++) {
        fixing->sizes[kept] = fixing->sizes[index];
        fixing->counts[kept] = fixing->counts[index];
        kept += fixing->counts[kept] > 0;
    }
    claim->items.size_count = kept;
    free(fixing->fillable);
    fixing->fillable = NULL;
}

void fixing_free(fixing *fixing) {
    free(fixing->sizes);
    free(fixing->counts);
    free(fixing->fillable);
    free(fixing->choice);
}
