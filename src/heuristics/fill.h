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
    /* The largest item, then the smallest ones up to the count of the lowest rate, traded up to fill the room. */
    FILL_ANCHORED,
    /* The same without the largest item first, so that the most crowded bins come first. */
    FILL_CROWDED,
    /* As FILL_ANCHORED, but with the counts of a spread. */
    FILL_BALANCED
} fill_rule;

typedef struct fill_plan {
    fill_rule rule;
    int64_t limit; /* of items in a bin; at most the rates' most_items */
    spread spread; /* for FILL_BALANCED */
} fill_plan;

/* Working memory, good for any number of packings. */
typedef struct filler {
    const rates *rates;
    unplaced unplaced;
    entry *bin, *smallest;
    size_t bin_length, smallest_length;
    int64_t room, items; /* of the bin */
    size_t work;
} filler;

/* False when memory is short. Close the filler in either case. */
bool filler_open(filler *filler, const rates *rates);
void filler_close(filler *filler);

/* Packs the instance into `result` and returns the cost. Returns WIDE_MAX when memory is short, when the cost
 * reaches `to_beat`, or when `search` stops or the work is no longer near-linear. With no search, and nothing to
 * beat, only memory ends it. */
wide filler_pack(filler *filler, fill_plan plan, search *search, wide to_beat, packing *result);

#endif
