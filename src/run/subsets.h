/* The optimum for a handful of items of one group, by a dynamic program over their subsets. Where there are
 * thousands of such groups, this is far quicker than an LP for each. */
#ifndef GCBP_RUN_SUBSETS_H
#define GCBP_RUN_SUBSETS_H

#include "search/search.h"

/* Returns whether it applied, and then the search is proven. Every stock must be empty or have a bin for each item,
 * and there must be no allowance. */
bool subsets_solve(search *search);

#endif
