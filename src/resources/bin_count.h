/* Lower bounds on the number of bins, which treat each bin as the largest in every dimension. */
#ifndef GCBP_RESOURCES_BIN_COUNT_H
#define GCBP_RESOURCES_BIN_COUNT_H

#include "model/instance.h"

/* The least that so many of the cheapest bins in stock cost. It holds for the packings of all items. */
wide bin_count_bound(const instance *instance);

#endif
