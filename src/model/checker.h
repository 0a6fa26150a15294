/* The check that every packing passes before it is kept or returned. It calls no solver code. */
#ifndef GCBP_MODEL_CHECKER_H
#define GCBP_MODEL_CHECKER_H

#include "base/failure.h"
#include "model/packing.h"

/* GCBP_OK, with the cost, if every bin is within the capacity and the item limit and every item is packed
 * exactly once. Otherwise GCBP_ERROR_INTERNAL with the reason, or GCBP_ERROR_MEMORY. */
gcbp_error check_packing(const instance *instance, const packing *packing, wide *cost, failure *failure);

#endif
