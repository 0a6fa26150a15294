/* Section 2 of the paper (see docs/paper.md): which costs make the problem easy.
 *
 * An item in a bin of j costs f(j)/j. Let k be the smallest j at which that is least, among the counts that can
 * fit in a bin. With k = 1 or k = 2 the problem is polynomial; with k >= 3 it is strongly NP-hard. */
#ifndef GCBP_CLASSES_CLASSES_H
#define GCBP_CLASSES_CLASSES_H

#include "search/search.h"

/* k over the counts from 1 to `most_items`, or to the last level's limit if that is lower. */
int64_t classes_cheapest_count(const level *levels, size_t level_count, int64_t most_items);

/* When k <= 2, offers an optimal packing and its cost as the bound, and returns true. Also true if memory ran
 * out on the way, which stops the search. */
bool classes_solve(search *search);

#endif
