/* Finds contents for a few patterns whose bins and numbers of copies are given, so that they hold exactly the
 * items. A *slot* is such a pattern that is still to be filled. */
#ifndef GCBP_PREFER_SLOTS_H
#define GCBP_PREFER_SLOTS_H

#include "model/packing.h"

#define SLOT_LIMIT 12
#define SLOT_SIZE_LIMIT 96

typedef struct slot {
    size_t kind, level;
    int64_t copies;
} slot;

typedef enum filled { FILLED_YES, FILLED_NO, FILLED_UNKNOWN } filled;

typedef struct slot_filler slot_filler;

/* NULL when memory is short. */
slot_filler *slot_filler_new(const instance *instance);
void slot_filler_free(slot_filler *filler);

/* Sets the items: from 1 to SLOT_SIZE_LIMIT sizes of one group, by rising index. */
void slot_filler_set_items(slot_filler *filler, const entry *items, size_t size_count);

/* The slots must be by falling copies. Their kinds' groups and stock are not consulted. Adds to `*work`, and gives
 * up when that reaches `most_work`. With `random`, the search takes its options in a random order. */
filled slots_fill(slot_filler *filler, const slot *slots, size_t slot_count, uint64_t *random, int64_t *work,
                  int64_t most_work);

/* After FILLED_YES: a slot's contents, with an entry for each size. Counts may be 0, even all of them. */
void slot_contents(const slot_filler *filler, size_t slot_index, entry *entries);

#endif
