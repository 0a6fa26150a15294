/* Packs the items of a few lots again at the same cost, in no more patterns. It chooses the bins and the numbers of
 * copies, and leaves the contents to slots.h. */
#ifndef GCBP_PREFER_RECUT_H
#define GCBP_PREFER_RECUT_H

#include "prefer/lots.h"
#include "prefer/slots.h"

#define RECUT_MODE_LIMIT 64

typedef struct recut {
    lots *lots;
    slot_filler *filler;
    lot *taken; /* side by side, and of one group */
    size_t taken_count;
    entry items[SLOT_SIZE_LIMIT];
    size_t size_count;
    wide cost, volume;
    int64_t largest_count;
    slot modes[RECUT_MODE_LIMIT]; /* the bins to choose from; their copies mean nothing */
    size_t mode_count;
} recut;

/* Takes up the lots, with their own modes, and returns false if they have too many sizes or modes. The first two
 * fields must be set. Each search that succeeds replaces the lots, leaving blanks where there are fewer; take them
 * up anew after that. */
bool recut_take(recut *recut, lot *first, size_t count);

/* Adds the other modes that serve the lots' group and are in stock, or some at random if there are more than
 * `most`. Returns whether it has all. */
bool recut_add_modes(recut *recut, size_t most);

/* Tries every choice of bins and copies for `patterns` patterns, in a fixed order. It passes over the first
 * `*tried`, and counts on from there. */
filled recut_in_order(recut *recut, size_t patterns, int64_t *tried, int64_t work);

/* The same in a random order, with little effort for each choice. */
bool recut_at_random(recut *recut, size_t patterns, int64_t work);

/* Tries choices that come from the lots' own by moving copies between them. This suits large numbers of copies. */
bool recut_nearby(recut *recut, int64_t work);

#endif
