/* A draft is a packing whose bins may be overfull. It holds each item by itself, so that items can change bins. */
#ifndef GCBP_HEURISTICS_DRAFT_H
#define GCBP_HEURISTICS_DRAFT_H

#include "model/packing.h"

#define NO_ITEM (-1)

typedef struct draft_bin {
    int first_item; /* the others follow by `next_item` */
    int count;
    int64_t overload; /* negative if there is room */
} draft_bin;

typedef struct draft {
    const instance *instance;
    draft_bin *bins;
    int bin_count;
    size_t *size_of_item; /* an index into the instance's sizes */
    int *next_item;
    int item_limit;
    int64_t *costs; /* by count, up to the item limit */
    wide cost;
} draft;

/* Whether the items are few enough, and their volume small enough for any load to fit in 64 bits. */
bool draft_suits(const instance *instance);

/* `bins` holds every item and keeps the item limit. False when memory is short; close the draft in either case. */
bool draft_open(draft *draft, const instance *instance, const packing *bins);
void draft_close(draft *draft);

static inline int64_t draft_size(const draft *draft, int item) {
    return draft->instance->sizes[draft->size_of_item[item]];
}

/* What it adds to the cost if one bin gives the other `moved` more items than it gets back, or WIDE_MAX if that
 * breaks the item limit. */
static inline wide draft_cost_of_moving(const draft *draft, const draft_bin *from, const draft_bin *to, int moved) {
    if (from->count - moved > draft->item_limit || to->count + moved > draft->item_limit)
        return WIDE_MAX;
    const int64_t *costs = draft->costs;
    return (wide)costs[from->count - moved] - costs[from->count] + costs[to->count + moved] - costs[to->count];
}

/* Moves one item, and leaves it to the caller to update the cost. */
void draft_move(draft *draft, int item, draft_bin *from, draft_bin *to);

/* Replaces the packing's bins by the draft's. False when memory is short. */
bool draft_write(const draft *draft, packing *packing);

#endif
