/* Bin completion with propagation, for packings that can waste next to nothing and whose bins mostly hold an
 * *anchor*: an item above half the capacity.
 *
 * One or two items fill an anchor's bin exactly far more rarely than many do. So where an anchor has just one such
 * completion, that is likely to be its bin, and taking it leaves other anchors with fewer. The propagation goes
 * wrong, or stalls, on the items whose bins in fact hold more. A best-first search looks for the few items or bins
 * to set aside so that it runs to the end. Nothing here is proven: see presolve/dominance.h for what can be.
 */
#ifndef GCBP_HEURISTICS_COMPLETION_H
#define GCBP_HEURISTICS_COMPLETION_H

#include "search/search.h"

/* Gets bins, the surest first, that leave few items. Returns whether the search can end. */
typedef bool completion_visitor(void *context, const packing *bins);

/* Looks for all but a few of the `bins` bins of a plain instance, for about `work`. */
void complete_bins(search *search, int64_t bins, int64_t work, completion_visitor *visit, void *context);

#endif
