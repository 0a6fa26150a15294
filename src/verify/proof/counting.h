/* What counting says of the packings that cost at most a claim's cutoff, which must not be negative. The counters
 * are those of branch.h; their limits are from -1 to ITEM_LIMIT + 1. */
#ifndef GCBP_VERIFY_PROOF_COUNTING_H
#define GCBP_VERIFY_PROOF_COUNTING_H

#include "verify/proof/claim.h"

/* A mode's counter takes the modes from it up to this one. */
static inline size_t counter_end(const claim *claim, size_t mode) {
    return mode == claim->modes[mode].kind_first ? claim->mode_count : claim->modes[mode].kind_end;
}

int64_t most_bins_bought(const claim *claim);

/* Passes the limits between the counters. False if they contradict each other. */
bool tighten_counters(const claim *claim, int64_t *fewest, int64_t *most);

/* The bins' cost with each counter at `if_dearer` where it raises the cost, and at `if_cheaper` where it lowers it.
 */
wide cost_of_counters(const claim *claim, const int64_t *if_dearer, const int64_t *if_cheaper, wide on_overflow);

/* At least the sum of all the bins' capacities. */
wide most_room_bought(const claim *claim, const int64_t *most);

/* At least the sum of any cardinality row that starts at this mode. */
wide most_cardinality(const claim *claim, size_t first_mode);

#endif
