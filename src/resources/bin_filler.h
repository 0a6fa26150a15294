/* Fills one bin from the unpacked items of a group. Each dimension counts by how scarce it is among them. */
#ifndef GCBP_RESOURCES_BIN_FILLER_H
#define GCBP_RESOURCES_BIN_FILLER_H

#include "model/packing.h"
#include "resources/item_tree.h"

typedef enum fit_rule {
    FIT_NORM,          /* leave the shortest vector of room */
    FIT_DOT_PRODUCT,   /* of the item and the room */
    FIT_IN_PROPORTION, /* an even share of every size first, and then the norm */
    FIT_BY_COUNT       /* the norm, but keep room for as many items as the bins must hold on average */
} fit_rule;

typedef struct fit_plan {
    fit_rule rule;
    int64_t tries; /* how often each bin's last items are chosen anew, starting with a random one */
} fit_plan;

typedef struct bin_filler {
    const instance *instance;
    fit_plan plan;
    item_tree tree;
    wide totals[DIMENSION_LIMIT]; /* of the unpacked items */
    uint64_t random;
    bool is_hurried, lacked_memory;

    /* The bin being filled. Its entries name points of the tree, in the order taken. */
    entry *path;
    size_t path_length, path_room;
    int64_t room[DIMENSION_LIMIT];   /* the last is for items */
    double scales[DIMENSION_LIMIT];  /* the scarcity of one unit */
    double squares[DIMENSION_LIMIT]; /* its weight in the norm */
    int64_t spare_items;             /* so many of its places need not be filled */
    int64_t *held;                   /* by point; 0 between calls */
} bin_filler;

/* False when memory is short; close the filler in either case. */
bool bin_filler_open(bin_filler *filler, const instance *instance, fit_plan plan, uint64_t seed);
void bin_filler_close(bin_filler *filler);

/* Turns to the group with the sizes from `first` up to `end`. */
void bin_filler_start(bin_filler *filler, size_t first, size_t end, const int64_t *units);

/* Gives up any bin not committed, and fills a new one. False if no item fits. */
bool bin_filler_fill(bin_filler *filler, const bin_type *type);

/* Spends the plan's tries on the bin. */
void bin_filler_improve(bin_filler *filler);

/* Appends as many copies of the bin as the items allow, up to `stock`, and returns their number. */
int64_t bin_filler_commit(bin_filler *filler, size_t kind_index, int64_t stock, packing *packing);

#endif
