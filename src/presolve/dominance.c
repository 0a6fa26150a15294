#include "presolve/dominance.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

typedef struct finder {
    const instance *instance;
    int64_t *counts;
    int64_t waste;
    size_t words;   /* in a row */
    uint64_t *rows; /* row i has bit r set if the sizes from i on may fill the room r to within the waste */
    int64_t steps, step_limit;
    bool has_given_up; /* on some item, in this pass */
} finder;

static bool may_fill(const finder *finder, size_t first, int64_t room) {
    return finder->rows[first * finder->words + (size_t)room / 64] >> (room % 64) & 1;
}

static void add_shifted(uint64_t *row, size_t words, int64_t shift) {
    size_t skipped = (size_t)shift / 64;
    int bits = (int)(shift % 64);
    for (size_t word = words; word-- > skipped;)
        row[word] |=
            row[word - skipped] << bits | (word > skipped ? row[word - skipped - 1] >> 1 >> (63 - bits) : 0);
}

/* The rows stay true when items leave, as they only say what may be possible. */
static void fill_rows(finder *finder) {
    const instance *instance = finder->instance;
    uint64_t *row = finder->rows + instance->size_count * finder->words;
    for (int64_t room = 0; room <= finder->waste; room++)
        row[room / 64] |= UINT64_C(1) << (room % 64);
    for (size_t index = instance->size_count; index-- > 0;) {
        row -= finder->words;
        for (size_t word = 0; word < finder->words; word++)
            row[word] = row[word + finder->words];
        int64_t size = instance->sizes[index];
        int64_t left = size == 0 ? 0 : smaller(finder->counts[index], instance->capacity / size);
        for (int64_t copies = 1; left > 0; left -= copies, copies = smaller(2 * copies, left))
            add_shifted(row, finder->words, copies * size);
    }
}

/* False only if the sizes from `first` on cannot fill the room to within the waste. */
static bool can_fill(finder *finder, size_t first, int64_t room) {
    const instance *instance = finder->instance;
    if (room <= finder->waste)
        return true;
    size_t index = (size_t)larger((int64_t)first, (int64_t)instance_first_at_most(instance, room));
    for (; index < instance->size_count && may_fill(finder, index, room); index++) {
        int64_t rest = room - instance->sizes[index];
        for (int64_t left = finder->counts[index]; left > 0 && rest >= 0; left--, rest -= instance->sizes[index])
            if (++finder->steps > finder->step_limit ||
                (may_fill(finder, index + 1, rest) && can_fill(finder, index + 1, rest)))
                return true;
    }
    return false;
}

/* Two sizes of items at hand that add up to the room, or one and the number of sizes. False if there are none. */
static bool find_partners(const finder *finder, int64_t room, size_t *first, size_t *second) {
    const instance *instance = finder->instance;
    *first = instance_first_at_most(instance, room);
    *second = instance->size_count;
    if (*first < instance->size_count && instance->sizes[*first] == room && finder->counts[*first] > 0)
        return true;
    for (--*second; *first <= *second && *second < instance->size_count;) {
        int64_t sum = instance->sizes[*first] + instance->sizes[*second];
        if (sum > room || finder->counts[*first] == 0)
            ++*first;
        else if (sum < room || finder->counts[*second] <= (*first == *second))
            --*second;
        else
            return true;
    }
    return false;
}

static bool needs_either(finder *finder, int64_t room, size_t first, size_t second) {
    int64_t *counts = finder->counts, first_count = counts[first], second_count = counts[second];
    counts[first] = counts[second] = 0;
    finder->steps = 0;
    bool is_needed = !can_fill(finder, 0, room);
    finder->has_given_up |= finder->steps > finder->step_limit;
    counts[first] = first_count;
    counts[second] = second_count;
    return is_needed;
}

/* If a bin around an item is dominant, takes as many copies of it as there are items for: fewer items leave no
 * more ways to fill a bin. False when memory is short. */
static bool take_bins_around(finder *finder, size_t anchor, packing *dominant) {
    int64_t room = finder->instance->capacity - finder->instance->sizes[anchor], *counts = finder->counts;
    size_t first = 0, second = 0, none = finder->instance->size_count;
    counts[anchor]--;
    bool is_dominant = find_partners(finder, room, &first, &second) &&
                       (second == none || needs_either(finder, room, first, second));
    counts[anchor]++;
    if (!is_dominant)
        return true;
    entry entries[] = {entry_of(anchor, 1), entry_of(first, 1), entry_of(second, 1)};
    size_t length = second == none ? 2 : 3;
    int64_t copies = INT64_MAX;
    for (size_t place = 0; place < length; place++) {
        size_t index = entries[place].size_index;
        copies = smaller(copies, counts[index] / ((index == anchor) + (index == first) + (index == second)));
    }
    for (size_t place = 0; place < length; place++)
        counts[entries[place].size_index] -= copies;
    return packing_add(dominant, entries, length, copies);
}

bool is_tight_and_flat(const instance *instance, wide bins) {
    if (!instance_is_plain(instance) || instance->level_count > 1 || instance->size_count == 0 ||
        instance->size_count > DOMINANCE_SIZE_LIMIT || bins <= 0 || bins > ITEM_LIMIT)
        return false;
    wide waste = bins * instance->capacity - instance_volume(instance);
    return waste >= 0 && waste <= instance->capacity / TIGHT_WASTE_DIVISOR &&
           instance_item_limit(instance) >= instance_most_that_fit(instance);
}

bool find_dominant_bins(search *search, int64_t bins, int64_t *counts, packing *dominant) {
    const instance *instance = search->instance;
    wide waste = (wide)bins * instance->capacity - instance_volume(instance);
    size_t words = (size_t)instance->capacity / 64 + 1;
    if (!is_tight_and_flat(instance, bins) || (wide)words * (wide)(instance->size_count + 1) > DOMINANCE_WORD_LIMIT)
        return true;
    finder finder = {instance,
                     counts,
                     (int64_t)waste,
                     words,
                     array_new(words * (instance->size_count + 1), sizeof(uint64_t)),
                     0,
                     DOMINANCE_STEP_LIMIT,
                     false};
    bool fine = finder.rows != NULL;
    for (bool goes_on = fine; goes_on && !search_should_stop(search);) {
        size_t known = dominant->pattern_count;
        finder.has_given_up = false;
        fill_rows(&finder);
        for (size_t anchor = 0; fine && anchor < instance->size_count && !search_should_stop(search); anchor++)
            fine = counts[anchor] == 0 || take_bins_around(&finder, anchor, dominant);
        bool tries_harder = known == dominant->pattern_count && finder.has_given_up &&
                            finder.step_limit < DOMINANCE_LAST_STEP_LIMIT && known > 0;
        finder.step_limit *= tries_harder ? 16 : 1;
        goes_on = fine && (tries_harder || known < dominant->pattern_count);
    }
    free(finder.rows);
    return fine;
}
