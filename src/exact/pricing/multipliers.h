/* The dual values of a knapsack with several dimensions whose items may be split. They are floating point, and only
 * say how to weigh the dimensions: any weights give a valid bound. */
#ifndef GCBP_EXACT_PRICING_MULTIPLIERS_H
#define GCBP_EXACT_PRICING_MULTIPLIERS_H

#include "resources/dimensions.h"

/* An item, with all its copies. */
typedef struct split_item {
    double shares[DIMENSION_LIMIT]; /* of the bin, for one copy */
    double worth, most;
    double taken;     /* the copies in the solution */
    double scale;     /* scratch */
    double direction; /* scratch: 1 while none is taken, -1 while all is, and 0 in between */
} split_item;

/* Stores what the whole of each dimension is worth, at least 0, and returns the work done. Of the items' fields,
 * only `taken` has a meaning afterwards. */
int64_t find_multipliers(split_item *items, size_t count, size_t dimensions, double *multipliers);

#endif
