/* The cheapest mix of bins that could hold the items, by tests that every packing passes. Where the bins are few,
 * it is far stronger than an LP, whose bins come in fractions.
 *
 * - The bins have a place for every item.
 * - Any of them hold no more than the largest items that they have places for, so the others must hold the rest.
 * - The items above a capacity fit, by volume and by count, in the larger bins.
 */
#ifndef GCBP_BOUNDS_MIX_H
#define GCBP_BOUNDS_MIX_H

#include "model/instance.h"

/* Returns a cost that every packing reaches, which is at most `cutoff`. If it is less, `bins_by_level` has a mix of
 * that cost. Returns 0 if there are groups or an allowance, or too many items, levels or mixes. */
wide least_mix(const instance *instance, wide cutoff, int64_t *bins_by_level);

#endif
