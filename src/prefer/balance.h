/* The smallest largest load. */
#ifndef GCBP_PREFER_BALANCE_H
#define GCBP_PREFER_BALANCE_H

#include "prefer/choice.h"

/* Returns whether the largest load is proven to be the least possible. */
bool balance_loads(choice *choice);

#endif
