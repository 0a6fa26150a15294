/* The exact solver: column generation over patterns, inside a search tree. Its LP has a row for each size, so
 * it suits up to a few thousand sizes. It takes any instance, with counts and capacities of any magnitude. */
#ifndef GCBP_EXACT_EXACT_H
#define GCBP_EXACT_EXACT_H

#include "search/search.h"

typedef enum exact_effort {
    EXACT_DIVE,     /* the root LP and one dive: a bound, and a packing within a few bins of it */
    EXACT_COMPLETE, /* until the search stops */
    EXACT_BOUND     /* the same with no heuristics */
} exact_effort;

/* Improves the search's packing and bound. The search must hold a packing within the allowance already.
 * With settings.certificate, it logs its work as the search's proof. */
void exact_solve(search *search, exact_effort effort);

/* The same search without its heuristics, for a bound that came from elsewhere: it gives `search` a proof of as
 * much of `target` as it can before the deadline. `search` may have stopped, and is otherwise left as it is. */
void exact_prove(search *search, wide target);

#endif
