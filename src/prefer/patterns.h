/* The fewest distinct patterns. */
#ifndef GCBP_PREFER_PATTERNS_H
#define GCBP_PREFER_PATTERNS_H

#include "prefer/choice.h"

/* Returns whether the number of patterns is proven to be the least possible. */
bool patterns_reduce(choice *choice);

#endif
