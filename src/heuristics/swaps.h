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
 * that it does off `*work`, and gives up when none is left or memory is short. */
bool swaps_make_fit(draft *draft, wide cutoff, search *search, uint64_t *random, int64_t *work);

/* The same after giving the draft just so many bins of each of the instance's levels, whose cost is the cutoff. The
 * bins that it has keep their items where they can. False at once if it has several groups. */
bool swaps_fit_into(draft *draft, const int64_t *bins_by_level, search *search, uint64_t *random, int64_t *work);

/* In a draft of one group whose bins fit, swaps items so that the room gathers in few bins, and in none that is
 * free. The cost does not rise. Each round finds a partner for every bin. */
void swaps_gather_room(draft *draft, int rounds, uint64_t *random, int64_t *work);

#endif
