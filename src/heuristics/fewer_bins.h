/* Improving a greedy packing with no LP: empty its lightest bin into the others, and swap items until they fit.
 * Where the cheap bounds are tight, this often ends the search. */
#ifndef GCBP_HEURISTICS_FEWER_BINS_H
#define GCBP_HEURISTICS_FEWER_BINS_H

#include "search/search.h"

/* Repeats that while it lowers the cost, for a small share of the work of a first LP. The search must hold a
 * packing, and have no resources. With kinds, this is try_least_mix and try_cheaper_bins. */
void try_fewer_bins(search *search);

/* Offers the bound of bounds/mix.h, and tries briefly to pack just that mix of bins. */
void try_least_mix(search *search);

#endif
