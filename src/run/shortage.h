/* For a search whose quick methods found no packing of every item. It solves in phases, each an ordinary instance:
 *
 *   1. With free bins, and each item's true size as its forfeit: the least size to leave out.
 *   2. Within that size, and with a forfeit of 1 on each item of size 0: the fewest of those.
 *   3. With the true costs, and those two as the allowance: the least cost.
 *
 * The third is the search's own instance if the first two pack everything after all. Counting (bounds/shortfall.h)
 * gives the first and the third their starting bounds, and often settles them.
 */
#ifndef GCBP_RUN_SHORTAGE_H
#define GCBP_RUN_SHORTAGE_H

#include "search/search.h"

/* The instances of the first two phases. The second's allowance is the caller's to narrow. */
typedef struct shortage_phases {
    instance size, zeros;
    kind *kinds;
    level *levels;
    int64_t *zero_forfeits;
} shortage_phases;

/* False when memory is short; close the phases in either case. */
bool shortage_phases_open(shortage_phases *phases, const instance *whole);
void shortage_phases_close(shortage_phases *phases);

/* `solve` gets searches that hold a packing within their allowance. The search ends as run/solve.h describes. */
const char *solve_with_shortage(search *search, solver *solve);

#endif
