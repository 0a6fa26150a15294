/* The best packing of a few items under any preference, by dynamic programming over the sets of items. */
#ifndef GCBP_PREFER_TINY_H
#define GCBP_PREFER_TINY_H

#include "prefer/choice.h"

/* Returns whether the instance was small enough, so that the choice now has the best value. */
bool tiny_solve(choice *choice);

#endif
