/* Improves the best packing by local search. Each attempt takes some of its bins, of one group, makes them cheaper
 * by dropping one or changing their types, and tries to dissolve the overload. While too many items are left out,
 * an attempt squeezes one of them in instead. */
#ifndef GCBP_RESOURCES_SHRINK_H
#define GCBP_RESOURCES_SHRINK_H

#include "search/search.h"

/* Goes on until `patience` work has brought nothing, or for a few times as long in all, and returns the work done.
 */
int64_t shrink_packing(search *search, int64_t patience, uint64_t *random);

#endif
