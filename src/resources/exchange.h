/* The best exchange of up to two items for up to two between two bins that may be overloaded. A bin's penalty is
 * the weighted sum of its overloads. All is in floating point, in shares of the largest bin, and only steers. */
#ifndef GCBP_RESOURCES_EXCHANGE_H
#define GCBP_RESOURCES_EXCHANGE_H

#include "resources/dimensions.h"

#define SUBSET_LIMIT 64 /* a multiple of the lanes of a vector */

/* Up to two items. Item 0 stands for none, and has shares of 0. */
typedef struct subset {
    uint32_t first, second;
} subset;

typedef struct exchange_side {
    const subset *subsets;
    size_t subset_count;
    const float *excess, *weights; /* by dimension; the excess is negative where there is room */
} exchange_side;

/* One bin, laid out to be compared with many. */
typedef struct exchange_table {
    size_t dimensions;
    const float *shares; /* by item and dimension */
    exchange_side side;
    _Alignas(32) float sums[DIMENSION_LIMIT][SUBSET_LIMIT];
} exchange_table;

typedef struct exchange {
    float penalty; /* of both bins afterwards */
    subset given, taken;
} exchange;

void exchange_table_set(exchange_table *table, exchange_side side);

typedef exchange exchange_finder(const exchange_table *table, const exchange_side *other);

/* For this processor. All give the same answers. */
exchange_finder *exchange_finder_fastest(void);

#endif
