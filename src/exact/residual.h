/* Where most bins of a packing at the bound are forced (see forced.h), the rest is a far smaller instance. */
#ifndef GCBP_EXACT_RESIDUAL_H
#define GCBP_EXACT_RESIDUAL_H

#include "exact/exact.h"

/* Solves that rest, if there is one, and offers what follows for the whole. */
void solve_around_forced_bins(search *search, patterns_effort effort);

#endif
