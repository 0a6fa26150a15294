/* Picks the methods for an instance and runs them in order, on one search. */
#ifndef GCBP_RUN_SOLVE_H
#define GCBP_RUN_SOLVE_H

#include "search/search.h"

/* The default solver, or its first step alone if the settings ask for the greedy method. Unless memory is
 * short, the search holds a packing afterwards. Returns the name of the last method that ran.
 *
 * Where the stock is short, `best` leaves out `shortfall`, `cost` is its cost, and `bound` holds for the packings
 * that leave out no more. No packing leaves out less than `least_shortfall`, and no item that is left out would
 * fit. */
const char *solve_search(search *search);

/* The same without the long searches, so that it ends by itself, and soon. */
const char *solve_quickly(search *search);

#endif
