/* The exact solver: column generation over patterns, inside a search tree. Its LP has a row for each size, so
 * it suits up to a few thousand sizes. It takes any instance, with counts and capacities of any magnitude. */
#ifndef GCBP_EXACT_EXACT_H
#define GCBP_EXACT_EXACT_H

#include "base/text.h"
#include "search/search.h"

typedef enum exact_effort {
    EXACT_DIVE,    /* the root LP and one dive: a bound, and a packing within a few bins of it */
    EXACT_COMPLETE /* until the search stops */
} exact_effort;

/* Improves the search's packing and bound. The search must hold a packing within the allowance already. */
void exact_solve(search *search, exact_effort effort);

/* Builds a tree over bin counts that proves as much of the search's bound as such a tree can, until the search
 * stops, and appends it to `nodes` in the certificate's format. Returns the bound that it proves. */
wide exact_prove(search *search, text *nodes);

#endif
