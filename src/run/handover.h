/* From searches on an equivalent instance, or on its independent parts, back to the search on the whole. */
#ifndef GCBP_RUN_HANDOVER_H
#define GCBP_RUN_HANDOVER_H

#include "search/search.h"

/* Gives the search a packing, the bound that holds for its shortfall, and the least shortfall, and so leaves it as
 * solve_search would. The packing is left empty. */
void hand_over(search *search, packing *bins, wide bound, shortfall least_shortfall);

/* The same for a search that has its packing already. */
void hand_over_bounds(search *search, wide bound, shortfall least_shortfall);

/* Runs the solver on the simplified instance, with live progress. Returns NULL, and does nothing, if there is
 * nothing to simplify. */
const char *solve_simplified(search *search, solver *solver);

#endif
