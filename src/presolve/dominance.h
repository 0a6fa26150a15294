/* Bins that a tight packing can be assumed to have, under a flat cost, with no limit on items.
 *
 * Suppose that B bins leave only W room in all, so that no bin leaves more. Let a + b + c fill a bin exactly, and
 * let every way to fill a's bin to within W use an item of size b or c. If that bin holds b, its other items take
 * at most c, so they can change places with an item of size c; and likewise if it holds c. So if any packing has B
 * bins, one of them has the bin {a, b, c}. The same exchange gives {a, b} whenever a + b fills a bin.
 *
 * The exchange changes how many items a bin holds, so it is false for any other cost.
 */
#ifndef GCBP_PRESOLVE_DOMINANCE_H
#define GCBP_PRESOLVE_DOMINANCE_H

#include "search/search.h"

/* Whether the instance is plain, its cost flat, and so many bins leave next to no room. */
bool is_tight_and_flat(const instance *instance, wide bins);

/* Appends such bins for a packing of `bins` bins, and takes their items out of `counts`, which starts as the
 * instance's, but with no items of size 0. It finds none unless the instance is tight and flat. False when
 * memory is short. */
bool find_dominant_bins(search *search, int64_t bins, int64_t *counts, packing *dominant);

#endif
