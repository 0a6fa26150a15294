/* The user's cost function: from its text to levels. */
#ifndef GCBP_MODEL_COST_H
#define GCBP_MODEL_COST_H

#include "base/failure.h"
#include "model/instance.h"

/* The most counts at which a formula is evaluated. */
#define FORMULA_COUNT_LIMIT INT64_C(10000000)

typedef struct cost_levels {
    level *levels; /* for the caller to free; as in `instance` */
    size_t level_count;
    wide denominator; /* a level costs cost / denominator in the user's units */
} cost_levels;

/* Reads a number, a table, tiers or a formula, and gives the levels for bins of 1 to `most_items` items, or
 * up to the cost's own limit if that is lower. */
gcbp_error cost_levels_from_text(const char *text, int64_t most_items, cost_levels *result, failure *failure);

#endif
