/* Costs written as a formula in n, such as 10+3*sqrt(n). */
#ifndef GCBP_MODEL_FORMULA_H
#define GCBP_MODEL_FORMULA_H

#include "base/failure.h"
#include "model/cost_levels.h"

/* The most counts at which a formula is evaluated. */
#define FORMULA_COUNT_LIMIT INT64_C(10000000)

/* Evaluates the formula at n = 1 to `most_items`, rounded to 6 decimals, and merges equal values. Refuses a
 * value that is negative, undefined, too large or below the one before. */
gcbp_error formula_levels(const char *text, int64_t most_items, cost_levels *result, failure *failure);

#endif
