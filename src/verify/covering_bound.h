/* Bounds for an instance with kinds, worked out from the instance alone. */
#ifndef GCBP_VERIFY_COVERING_BOUND_H
#define GCBP_VERIFY_COVERING_BOUND_H

#include "model/terms.h"

typedef struct covering_bounds {
    wide cost;          /* of the packings that leave out no more than was asked */
    wide unpacked_size; /* that every packing leaves out */
} covering_bounds;

/* False when memory is short. */
bool verify_covering_bounds(const instance *instance, const terms *terms, shortfall left_out,
                            covering_bounds *bounds);

#endif
