/* Greedy packings with resources, one bin at a time. A bin takes the item that best matches its room until none
 * fits, and is repeated while its items last. So the time is near-linear in the sizes, whatever the counts. */
#ifndef GCBP_RESOURCES_FIT_H
#define GCBP_RESOURCES_FIT_H

#include "resources/bin_filler.h"
#include "resources/surrogate.h"
#include "search/search.h"

/* Offers one packing, without the items for which the stock ran out, and returns the work done. If the search
 * stops, it gives up, or hurries if the search has no packing yet. */
int64_t fit_items(search *search, const surrogate *surrogate, fit_plan plan);

#endif
