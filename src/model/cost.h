/* The user's cost function: from its text to levels. */
#ifndef GCBP_MODEL_COST_H
#define GCBP_MODEL_COST_H

#include "base/failure.h"
#include "model/cost_levels.h"

/* Reads a number, a table, tiers or a formula, and gives the levels for bins of 1 to `most_items` items, or
 * up to the cost's own limit if that is lower. */
gcbp_error cost_levels_from_text(const char *text, int64_t most_items, cost_levels *result, failure *failure);

#endif
