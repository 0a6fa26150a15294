/* Finding a packing in one step from the LP: round its solution to bins that may be overfull, and swap items until
 * they fit (see heuristics/swaps.h). */
#ifndef GCBP_EXACT_PRIMAL_ROUNDING_H
#define GCBP_EXACT_PRIMAL_ROUNDING_H

#include "exact/master/solution.h"

/* Offers a packing that costs at most `cutoff`, if it finds one within that much work, and returns whether it did.
 * The master's instance must suit a draft. */
bool pack_by_rounding(const master *master, wide cutoff, int64_t work);

#endif
