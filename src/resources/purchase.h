/* The volume bound with whole bins. Any packing buys bins that together hold each dimension's total, and the
 * surrogate's. With few levels in all, a short search finds the cheapest such purchase. */
#ifndef GCBP_RESOURCES_PURCHASE_H
#define GCBP_RESOURCES_PURCHASE_H

#include "resources/surrogate.h"

/* No packing of all items costs less than this, which is at most `known`; 0 if the search is too long. */
wide purchase_bound(const instance *instance, const surrogate *surrogate, wide known);

#endif
