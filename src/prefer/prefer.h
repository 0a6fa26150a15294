/* Chooses among the packings that cost no more than a search's best, and leave out no more. */
#ifndef GCBP_PREFER_PREFER_H
#define GCBP_PREFER_PREFER_H

#include "model/terms.h"
#include "search/search.h"

typedef struct preferred {
    int64_t value;  /* the longest offcut or the largest load, in true units, or the number of patterns */
    bool is_proven; /* no packing of this cost and shortfall has a better value */
} preferred;

/* Before the search runs: shortens its time limit, if its settings have a preference. */
void prefer_reserve_time(search *search);

/* After it has run, with the whole time limit: replaces its best packing by ever better ones. The bound stays, and
 * so does the reason why it stopped, but for a fault or an interrupt. False when memory is too short to start. */
bool prefer_solve(search *search, double time_limit, const terms *terms, preferred *preferred);

#endif
