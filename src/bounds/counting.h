/* Lower bounds that take one pass over the sizes, in integer arithmetic. */
#ifndef GCBP_BOUNDS_COUNTING_H
#define GCBP_BOUNDS_COUNTING_H

#include "bounds/rates.h"

/* The cheapest way to spread the items over enough bins if any item could go anywhere: `bins` bins, each with
 * `low` or `high` items. */
typedef struct spread {
    int64_t bins;
    int64_t low, high;
} spread;

/* A number of bins that every packing needs. */
int64_t fewest_bins(const instance *instance);

/* A cost that every packing reaches. Also stores the spread on which it rests. */
wide cheap_bound(const rates *rates, spread *spread);

#endif
