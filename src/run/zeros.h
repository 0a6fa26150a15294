/* Very many items of size 0, where some bin could hold them all. A pattern with billions of them is too much for
 * the LP. But the instance with only a few of them bounds the cost, and the others often join one of its bins for
 * free.
 */
#ifndef GCBP_RUN_ZEROS_H
#define GCBP_RUN_ZEROS_H

#include "search/search.h"

/* Runs the solver on such instances, with ever more of those items, and offers what follows, but no bound if a
 * certificate is asked for. The search must hold a packing of all items. Returns whether this applied. */
bool solve_with_fewer_zeros(search *search, solver *solver);

#endif
