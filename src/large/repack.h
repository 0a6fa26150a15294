/* Packings from the LP on a grid, and their improvement.
 *
 * The LP's prices tell what a bin wastes: its cost, less its items' prices. To repack is to empty the most
 * wasteful bins, squeeze the spare room out of the others, and solve the emptied items afresh, together with
 * enough bins drawn at random that they can mix well. That smaller instance is solved in the same way, and so on
 * down.
 */
#ifndef GCBP_LARGE_REPACK_H
#define GCBP_LARGE_REPACK_H

#include "large/grid_lp.h"

/* The fineness beyond which a grid does little for an instance's packings. */
int useful_fineness(const instance *instance);

/* Offers the LP's search a packing made from the LP's solution. `prices` are from grid_lp_read_prices, and the
 * allowance is the work for each further LP. */
void pack_from_lp(const grid_lp *lp, const float *prices, int64_t allowance, uint64_t seed);

typedef struct repacking {
    int64_t bins;       /* about this many are repacked; or with 0, */
    int64_t most_items; /* all those of up to this many items */
    const float *prices;
    int64_t allowance;
    uint64_t seed;
} repacking;

/* Repacks some bins of `current`, keeps the result there unless it costs more, and offers it to the search if it is
 * the best so far. Returns the cost of `current`. */
wide repack_bins(search *search, packing *current, repacking repacking);

#endif
