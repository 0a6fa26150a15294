/* Where most bins of a packing at the bound are dominant (see presolve/dominance.h), the rest is a far smaller
 * instance. */
#ifndef GCBP_EXACT_RESIDUAL_H
#define GCBP_EXACT_RESIDUAL_H

#include "search/search.h"

/* Gives that rest to `solve`, if there is one, and offers what follows for the whole. */
void solve_after_dominance(search *search, solver *solve);

#endif
