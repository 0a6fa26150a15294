/* What short stock must leave out, by counting alone. */
#ifndef GCBP_BOUNDS_SHORTFALL_H
#define GCBP_BOUNDS_SHORTFALL_H

#include "model/instance.h"

/* No packing leaves out less, whatever the allowance. The instance must not be plain. Unless `kept` is NULL, it
 * gets by size the items that the best argument keeps, which are a good choice to pack first. */
shortfall shortfall_bound(const instance *instance, int64_t *kept);

#endif
