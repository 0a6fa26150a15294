/* The check that every packing passes before it is kept or returned. It calls no solver code. */
#ifndef GCBP_MODEL_CHECKER_H
#define GCBP_MODEL_CHECKER_H

#include "base/failure.h"
#include "model/packing.h"

/* GCBP_OK, with the cost and what is left out, if every bin keeps its kind's capacity, limits and group, the stock
 * suffices and no item is packed twice. The cost includes any forfeits. Otherwise GCBP_ERROR_INTERNAL with the
 * reason, or GCBP_ERROR_MEMORY. In a plain instance every item must be packed. */
gcbp_error check_partial_packing(const instance *instance, const packing *packing, wide *cost, shortfall *shortfall,
                                 failure *failure);

/* The same, where leaving out more than the allowance is an error too. */
gcbp_error check_packing(const instance *instance, const packing *packing, wide *cost, failure *failure);

#endif
