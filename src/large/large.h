/* The route for instances with too many sizes, or bins too crowded, for the exact solver. See docs/large.md. */
#ifndef GCBP_LARGE_LARGE_H
#define GCBP_LARGE_LARGE_H

#include "search/search.h"

typedef enum large_effort {
    LARGE_BRIEF,   /* one coarse grid and one packing from it */
    LARGE_OPENING, /* finer grids and repacking, while they are much cheaper than an LP with a row for each size */
    LARGE_THOROUGH /* the same until nothing helps any more */
} large_effort;

/* Whether there is one group, and no resource, allowance, forfeit or free unlimited bin. */
bool large_applies(const instance *instance);

/* Improves the search's packing and bound. The search must hold a packing already, unless it is plain and has more
 * than MOST_PACKED_SIZES sizes. */
void large_solve(search *search, large_effort effort);

#endif
