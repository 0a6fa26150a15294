/* How many items a bin of each kind can hold at most, whatever its cost allows. */
#ifndef GCBP_MODEL_REACH_H
#define GCBP_MODEL_REACH_H

#include "model/kind_finder.h"

/* Stores for each kind of the finder's instance a number of items that none of its bins can pass. It is exact but
 * for resources, and for very many groups that share very many kinds. False when memory is short. */
bool reach_of_kinds(const kind_finder *finder, int64_t *most_items);

#endif
