/* Depth-first search over the patterns of one mode without resources, with exact gains and every restriction
 * applied. The subproblem's upper bounds cut off each branch that cannot gain more than the threshold. */
#ifndef GCBP_EXACT_PRICING_DEPTH_FIRST_H
#define GCBP_EXACT_PRICING_DEPTH_FIRST_H

#include "exact/pricing/trail.h"

#define ANY_ITEM SIZE_MAX

/* Searches all patterns of a mode. */
void depth_first_mode(trail *trail, size_t mode);

/* Searches those that hold a given item, which must fit, or all if it is ANY_ITEM, in SEEK_ONE, and adds the best
 * to `found`. */
void depth_first_from_item(trail *trail, size_t mode, size_t item_index);

#endif
