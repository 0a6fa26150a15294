/* A draft is a packing whose bins may be overfull. It holds each item by itself, so that items can change bins. It
 * knows kinds and groups, but no resources. */
#ifndef GCBP_HEURISTICS_DRAFT_H
#define GCBP_HEURISTICS_DRAFT_H

#include "model/packing.h"

#define NO_ITEM (-1)
#define OVER_THE_LIMIT (-1)

typedef struct draft_bin {
    int first_item; /* the others follow by `next_item` */
    int count;
    int64_t overload; /* negative if there is room */
    uint32_t kind_index;
    int32_t group;
    int64_t costs[5]; /* with two items fewer up to two more, or OVER_THE_LIMIT; an empty bin is free */
} draft_bin;

typedef struct draft {
    const instance *instance;
    draft_bin *bins; /* with room for one to each item */
    int bin_count, item_count;
    size_t *size_of_item; /* an index into the instance's sizes */
    int *next_item;
    wide cost; /* of the bins, without any forfeits */
} draft;

/* Whether there are no resources, the items are few enough, and their volume is small enough for any load to fit in
 * 64 bits. */
bool draft_suits(const instance *instance);

/* `bins` keeps the item limits and groups, and its items would suit as an instance. False when memory is short;
 * close the draft in either case. */
bool draft_open(draft *draft, const instance *instance, const packing *bins);
void draft_close(draft *draft);

/* Both were opened on the same bins. */
void draft_copy(draft *target, const draft *source);

static inline int64_t draft_size(const draft *draft, int item) {
    return draft->instance->sizes[draft->size_of_item[item]];
}

static inline int64_t draft_capacity(const draft *draft, const draft_bin *bin) {
    return instance_kind(draft->instance, bin->kind_index).capacity;
}

static inline int64_t draft_bin_cost(const draft_bin *bin) {
    return bin->costs[2];
}

/* What it adds to the cost if one bin gives the other `moved` more items than it gets back, from -2 to 2; or
 * WIDE_MAX if that breaks an item limit. */
static inline wide draft_cost_of_moving(const draft_bin *from, const draft_bin *to, int moved) {
    if (from->costs[2 - moved] == OVER_THE_LIMIT || to->costs[2 + moved] == OVER_THE_LIMIT)
        return WIDE_MAX;
    return (wide)from->costs[2 - moved] - draft_bin_cost(from) + to->costs[2 + moved] - draft_bin_cost(to);
}

/* Moves one item, and leaves it to the caller to update the cost. */
void draft_move(draft *draft, int item, draft_bin *from, draft_bin *to);

/* A bin to be: a kind, at one of its levels. */
typedef struct mould {
    size_t kind_index;
    int64_t capacity, most;
} mould;

/* Replaces the last `count` bins, of one group, by the moulds, which it sorts. The heaviest bin's items go in the
 * largest mould, and so on down. Items beyond the moulds' counts go where they cost least and have most room. False
 * if they find no place, or memory is short; the draft is then spoilt. */
bool draft_recast(draft *draft, int count, mould *moulds, int mould_count);

/* Replaces the packing's bins by the draft's. False when memory is short. */
bool draft_write(const draft *draft, packing *packing);

#endif
