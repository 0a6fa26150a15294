/* Adding what a packing leaves out to its bins and to the unused stock, whatever that costs. */
#ifndef GCBP_HEURISTICS_TOP_UP_H
#define GCBP_HEURISTICS_TOP_UP_H

#include "model/packing.h"

/* Appends the fuller packing to `filled`. No item that it leaves out fits anywhere. False when memory is short. */
bool top_up(const instance *instance, const packing *bins, packing *filled);

#endif
