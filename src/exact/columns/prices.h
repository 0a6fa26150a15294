/* What columns are worth at a set of integer prices. */
#ifndef GCBP_EXACT_COLUMNS_PRICES_H
#define GCBP_EXACT_COLUMNS_PRICES_H

#include "exact/columns/constraint.h"

typedef struct priced_constraint {
    constraint constraint;
    int64_t price; /* at least 0 for a lower limit, at most 0 for an upper one */
} priced_constraint;

/* Dual values as integers, in units of divisor / multiplier of a step. A column's *gain* is its negated reduced
 * cost: the sum of its items' prices and of its constraints' prices times its coefficients, less its cost. */
typedef struct prices {
    int64_t multiplier;
    wide divisor;
    int64_t *sizes;   /* at least 0, but for those of a tier */
    int64_t *charges; /* by mode: its cost, rounded down, less the prices of the constraints on modes */
    priced_constraint *constraints;
    size_t constraint_count, constraint_room;
    bool rewards_group; /* the charges hold a reward that an empty bin would not earn, so pricing must pass those
                           over */
} prices;

/* Prices are scaled so that no part of a column's gain passes this. */
#define PRICE_LIMIT (INT64_C(1) << 58)

/* A charge at which no column gains. */
#define PROHIBITIVE_CHARGE (4 * PRICE_LIMIT)

/* Close the prices even if opening them fails for lack of memory. */
bool prices_open(prices *prices, const instance *instance);
void prices_close(prices *prices);

/* A constraint on large items changes their prices within its range. So the modes fall into tiers, each with plain
 * prices of its own. Stores those of the tier that starts at `first_mode`, with the constraints on subsets and a
 * prohibitive charge on all other modes, and returns the mode after it, or 0 when memory is short. */
size_t prices_of_tier(prices *tier, const prices *whole, const instance *instance, size_t first_mode);

/* Makes a tier's charges those of the group that starts at `first_size`. */
void prices_for_group(prices *tier, const prices *whole, const instance *instance, size_t first_size);

/* A bin's gain from its items and its mode alone, and the rest of it. */
int64_t prices_plain_gain(const prices *prices, const column *column);
int64_t prices_row_gain(const prices *prices, const column *column);

#endif
