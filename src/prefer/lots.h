/* A packing that can be changed in place. A *lot* is a pattern with its copies. */
#ifndef GCBP_PREFER_LOTS_H
#define GCBP_PREFER_LOTS_H

#include "prefer/choice.h"

typedef struct lot {
    entry *entries; /* its own, by rising size index */
    uint32_t entry_count, kind;
    int32_t group;
    int64_t copies, load, items;
    int64_t measure; /* 0 when the preference is for few patterns */
} lot;

typedef struct lots {
    choice *choice;
    lot *lots;
    size_t count, room;
    int64_t *stock; /* by kind: what is left */
} lots;

/* Starts from the chosen packing. False when memory is short; close the lots in either case. */
bool lots_open(lots *lots, choice *choice);
void lots_close(lots *lots);

/* Makes a lot from entries in rising order, some of which may have a count of 0. An empty one has no copies. False
 * when memory is short. */
bool lot_make(lot *lot, const choice *choice, size_t kind_index, const entry *entries, size_t entry_count,
              int64_t copies);

/* Of one of its bins. */
int64_t lot_cost(const lot *lot, const instance *instance);

/* The bins of a kind that are unused, or in these lots. */
int64_t lots_available(const lots *lots, const lot *first, size_t count, size_t kind_index);

/* Puts at most as many patterns, with entries in rising order, in the place of these lots, and blanks in the rest.
 * False, with nothing changed, when memory is short. */
bool lots_replace(lots *lots, lot *first, size_t count, const packing *patterns);

/* Merges equal lots, drops those without copies, and returns how many remain. They are then by group, and within
 * it by falling measure. */
size_t lots_tidy_range(lot *first, size_t count);

static inline void lots_tidy(lots *lots) {
    lots->count = lots_tidy_range(lots->lots, lots->count);
}

/* The index after the last of the tidy lots in the group of this one. */
size_t lots_group_end(const lots *lots, size_t index);

/* Offers the lots to their choice. */
void lots_offer(const lots *lots);

#endif
