/* The first step of every solve: greedy packings that mind the cost, and cheap bounds. The time is near-linear
 * in the number of sizes, whatever the counts. */
#ifndef GCBP_HEURISTICS_GREEDY_H
#define GCBP_HEURISTICS_GREEDY_H

#include "search/search.h"

/* Offers a bound and a packing, and returns early once they meet. The search holds a packing afterwards even if
 * it had stopped before, unless memory is short; then it stops with STOP_MEMORY. Where the stock runs out, the
 * packing leaves items out. */
void greedy_solve(search *search);

/* The same with only the first of the packings. */
void greedy_start(search *search);

/* The bound alone. */
void greedy_offer_bound(search *search);

#endif
