/* Quick packings and bounds for instances with resources. docs/resources.md describes them. */
#ifndef GCBP_RESOURCES_RESOURCES_H
#define GCBP_RESOURCES_RESOURCES_H

#include "search/search.h"

/* Offers the bounds, unless items may be left out, and a greedy packing, or with `tries_all` several. The search
 * holds a packing afterwards even if it had stopped before, unless memory is short. */
void resources_greedy(search *search, bool tries_all);

/* Improves the packing: by greedy passes with ever more tries where sizes are many, and by local search. It is
 * brief unless `is_thorough`, for instances on which the exact solver would get nowhere. */
void resources_improve(search *search, bool is_thorough);

#endif
