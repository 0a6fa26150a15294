/* Where most bins of a packing within a target cost are dominant (see presolve/dominance.h), the rest is a far
 * smaller instance. Sizes of 0 are no part of it: under a flat cost they go into any bin. */
#ifndef GCBP_EXACT_RESIDUAL_H
#define GCBP_EXACT_RESIDUAL_H

#include "model/part.h"
#include "search/search.h"

/* It points into itself, so do not copy it. */
typedef struct residual {
    packing fixed;
    part rest;
    search search; /* a child of the whole's, with a greedy packing */
    wide target;
    wide refuting_bound; /* on the rest; it shows that the whole costs more than the target */
} residual;

/* False if too few bins are dominant, or memory is short. Close the residual only after success. */
bool residual_open(residual *residual, search *whole, wide target);

/* The same for bins that are only likely, which this copies. They give no bound. */
bool residual_open_likely(residual *residual, search *whole, const packing *bins);

/* Offers the whole what follows from the residual's search: a packing, a bound and a proof. */
void residual_close(residual *residual);

#endif
