/* Local search for long offcuts or even loads: pairs of bins share their items out again. A pair whose measures get
 * better makes the whole profile better, and moves that change no measure let the search wander. */
#ifndef GCBP_PREFER_EXCHANGE_H
#define GCBP_PREFER_EXCHANGE_H

#include "prefer/choice.h"

/* It wanders until the value reaches `goal`, or `patience` work has not improved it. */
void exchange_items(choice *choice, int64_t goal, int64_t patience);

#endif
