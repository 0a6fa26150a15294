/* The volume bound for several dimensions. Any weights turn all dimensions, the number of items among them, into
 * one that every bin must keep too. Covering its total with fractions of bins, cheapest rate first and within the
 * stock, costs no more than any packing. */
#ifndef GCBP_RESOURCES_SURROGATE_H
#define GCBP_RESOURCES_SURROGATE_H

#include "resources/dimensions.h"

typedef struct surrogate {
    int64_t units[DIMENSION_LIMIT];  /* the largest extent of any bin, but at least 1 */
    double weights[DIMENSION_LIMIT]; /* of one such unit; they add up to 1 */
} surrogate;

/* The weights that give the best bound, as far as floating point finds them. */
surrogate surrogate_choose(const instance *instance);

/* An item's weighted extents, in floating point. The largest bin holds at most 1. */
double surrogate_size(const instance *instance, const surrogate *surrogate, size_t size_index);

/* The same in integers, where 1 is 2^50: rounded down for all items together, and up for a bin. */
wide surrogate_total(const instance *instance, const surrogate *surrogate);
int64_t surrogate_capacity(const instance *instance, const surrogate *surrogate, const bin_type *type);

/* Holds for the packings of all items. 0 when memory is short. */
wide surrogate_bound(const instance *instance, const surrogate *surrogate);

#endif
