/* Local search over kinds: exchange a few bins for cheaper ones that still have room for the items in all, and swap
 * items until they fit. It needs no LP, and takes a large packing in portions. */
#ifndef GCBP_HEURISTICS_CHEAPER_BINS_H
#define GCBP_HEURISTICS_CHEAPER_BINS_H

#include "search/search.h"

/* Improves the search's packing for about `work`, or until `patience` of work in a row has not helped. The instance
 * has kinds and no resources. What the packing leaves out stays out. */
void try_cheaper_bins(search *search, int64_t work, int64_t patience);

#endif
