/* The cost levels of all kinds, over one denominator. */
#ifndef GCBP_API_KIND_LEVELS_H
#define GCBP_API_KIND_LEVELS_H

#include "api/problem.h"
#include "model/cost.h"
#include "model/kind_finder.h"

/* Each kind's levels reach as far as the items of the finder's instance can fit in it, and at least to 1. Tells
 * `kinds` where their levels are. The caller frees all->levels, also after a failure. */
gcbp_error kind_levels_build(gcbp_problem *problem, const kind_finder *finder, int64_t most_items_if_empty,
                             kind *kinds, cost_levels *all);

#endif
