/* The step `cover`: no packing costs less than the cheapest whole bins in stock whose capacities add up to its
 * volume, each at its first level. */
#ifndef GCBP_VERIFY_PROOF_WHOLE_BINS_H
#define GCBP_VERIFY_PROOF_WHOLE_BINS_H

#include "model/instance.h"

/* A lower bound on that cost, with the kinds that serve the group, or all with EVERY_GROUP. It is exact unless the
 * search for it runs long, and does not depend on the order of the kinds. -1 when memory is short. */
wide whole_bins_bound(const instance *instance, int32_t group, wide volume);

#endif
