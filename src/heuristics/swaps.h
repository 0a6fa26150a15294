/* Local search that makes a draft's bins fit, within a cutoff on the cost.
 *
 * Each step takes an overfull bin, and swaps one or two of its items for up to two of another bin's, whichever
 * lowers the weighted overload most. A bin that no swap helps gains weight, until it pays to push its overload
 * into another bin (guided local search). The weights only steer: loads and costs are kept in integers.
 */
#ifndef GCBP_HEURISTICS_SWAPS_H
#define GCBP_HEURISTICS_SWAPS_H

#include "heuristics/draft.h"
#include "search/search.h"

/* Returns whether every bin came to fit. The draft costs at most `cutoff`, before and after. It takes the work
 * that it does off `*work`, and gives up when none is left or memory is short; a unit is some ten nanoseconds. */
bool swaps_make_fit(draft *draft, wide cutoff, search *search, uint64_t *random, int64_t *work);

#endif
