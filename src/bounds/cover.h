/* Bounds for any instance, from the volume and the number of items that the bins in stock must cover. They ignore
 * resources and forfeits, and hold for every packing that keeps the allowance. */
#ifndef GCBP_BOUNDS_COVER_H
#define GCBP_BOUNDS_COVER_H

#include "model/instance.h"

/* A cost that every such packing reaches; 0 when memory is short. */
wide cover_bound(const instance *instance);

/* A true size that every packing leaves out, whatever the allowance. The instance must not be plain. */
wide cover_shortfall(const instance *instance);

#endif
