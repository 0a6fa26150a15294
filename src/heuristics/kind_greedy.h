/* Greedy packings with kinds, stock and groups, but no resources. For each bin it fills a few modes on trial, and
 * keeps the one that costs least for what it holds, as often as the items and the stock allow. */
#ifndef GCBP_HEURISTICS_KIND_GREEDY_H
#define GCBP_HEURISTICS_KIND_GREEDY_H

#include "search/search.h"

/* Offers the best of up to `most_plans` packings, which leaves items out where the stock runs out. The first is
 * made even if the search has stopped. If memory is short for that, the search stops with STOP_MEMORY. */
void kind_greedy_solve(search *search, size_t most_plans);

#endif
