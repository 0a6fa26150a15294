/* Grouping: from many sizes to few, and from a packing of the few back to the true items. All of it works on
 * arrays of counts by size index, largest size first, which may hold zeros. */
#ifndef GCBP_ROUNDING_GROUPING_H
#define GCBP_ROUNDING_GROUPING_H

#include "model/packing.h"

/* Linear grouping. Cuts the n items, largest first, into `classes` classes of ceil(n / classes) and then of
 * floor(n / classes) items, and stores the counts that result when each item takes the size of its class's first.
 */
void grouping_linear(const int64_t *counts, size_t size_count, int64_t classes, int64_t *rounded);

/* A packing of rounded sizes is a packing of slots. A dealer gives the r-th largest item to the r-th largest
 * slot, so every item fits if the slots came from rounding up. Surplus slots, the smallest, stay empty. */
typedef struct rank_dealer {
    const int64_t *counts;
    size_t size_count;
    struct rank_cursor *cursors; /* by slot size */
    entry *bin;                  /* the last bin dealt; a size may repeat */
    size_t bin_length, bin_room;
} rank_dealer;

/* False when memory is short. Close the dealer in either case. */
bool rank_dealer_open(rank_dealer *dealer, const packing *slots, size_t slot_size_count, const int64_t *counts,
                      size_t size_count);
void rank_dealer_close(rank_dealer *dealer);

/* Fills up to `copies` bins of one pattern of slots alike, and returns how many, or 0 when memory is short. */
int64_t rank_dealer_deal(rank_dealer *dealer, const entry *slots, size_t slot_count, int64_t copies);

/* Deals every bin of `slots` and appends them to `result`. With more items than slots, the smallest are left
 * out. False when memory is short. */
bool grouping_by_rank(const packing *slots, size_t slot_size_count, const int64_t *counts, size_t size_count,
                      packing *result);

/* The same where each slot size stands for a class of class_counts[slot] items that follow each other. An item only
 * takes a slot of its own class, so the slots may be fewer than the items. */
bool grouping_by_class(const packing *slots, const int64_t *class_counts, size_t class_count, const int64_t *counts,
                       size_t size_count, packing *result);

#endif
