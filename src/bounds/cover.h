/* Bounds for any instance, from the volume and the number of items that the bins in stock must cover. They ignore
 * resources and forfeits, and hold for every packing that keeps the allowance. */
#ifndef GCBP_BOUNDS_COVER_H
#define GCBP_BOUNDS_COVER_H

#include "model/instance.h"

/* A cost that every such packing reaches; 0 when memory is short. */
wide cover_bound(const instance *instance);

#endif
