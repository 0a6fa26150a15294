/* Packings made one bin at a time. Each bin is repeated as often as the set of unplaced items allows, so the work
 * grows with the number of sizes and not with the counts. */
#ifndef GCBP_HEURISTICS_FILL_H
#define GCBP_HEURISTICS_FILL_H

#include "bounds/counting.h"
#include "model/unplaced.h"
#include "search/search.h"

typedef enum fill_rule {
    /* The largest item that fits, again and again: first fit decreasing. */
    FILL_DECREASING,
    /* The same, but the last two items are the pair that fills the bin best. */
    FILL_TIGHT,
    /* The largest item, then the smallest ones up to the count of the lowest rate, traded up to fill the room. */
    FILL_ANCHORED,
    /* The same without the largest item first, so that the most crowded bins come first. */
    FILL_CROWDED,
    /* As FILL_ANCHORED, but up to the limit, which filler_pack takes from a spread. */
    FILL_BALANCED
} fill_rule;

typedef struct fill_plan {
    fill_rule rule;
    int64_t limit; /* of items in a bin; at most the rates' most_items */
    spread spread; /* for FILL_BALANCED */
} fill_plan;

/* Working memory, good for any number of packings. */
typedef struct filler {
    const rates *rates; /* for filler_pack, FILL_ANCHORED and FILL_CROWDED; the caller sets it */
    unplaced unplaced;
    entry *bin, *smallest;
    size_t bin_length, smallest_length;
    int64_t room, items; /* of the bin */
    size_t work;
} filler;

/* For the sizes of one group, in bins of up to `most_items`. False when memory is short. Close the filler in either
 * case. */
bool filler_open(filler *filler, const instance *instance, int64_t most_items);
void filler_close(filler *filler);

/* Moves unplaced items, of which one must fit, into a new bin. */
void filler_fill_bin(filler *filler, fill_rule rule, int64_t capacity, int64_t limit);

/* Gives them back. */
void filler_empty_bin(filler *filler);

/* Packs the instance into `result` and returns the cost. Returns WIDE_MAX when memory is short, when the cost
 * reaches `to_beat`, or when `search` stops or the work is no longer near-linear. With no search, and nothing to
 * beat, only memory ends it. */
wide filler_pack(filler *filler, fill_plan plan, search *search, wide to_beat, packing *result);

#endif
