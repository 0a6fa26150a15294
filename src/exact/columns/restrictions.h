/* Which columns a node of the tree allows, and what they are worth at a set of integer prices. */
#ifndef GCBP_EXACT_COLUMNS_RESTRICTIONS_H
#define GCBP_EXACT_COLUMNS_RESTRICTIONS_H

#include "exact/columns/constraint.h"

typedef struct restrictions {
    const instance *instance;
    size_t *together_next; /* by size: the next in a ring of sizes that go together, or itself */
    constraint *apart;     /* subsets that no bin may hold */
    size_t apart_count, apart_room;
    int64_t waste;              /* the most room that a bin may leave unused */
    const columns *enumeration; /* if not NULL, no other columns are allowed */
} restrictions;

/* Whether the column keeps the bundles, the bans and the limit on waste. The enumeration is not consulted. */
bool restrictions_allow(const restrictions *restrictions, const column *column);

typedef struct priced_constraint {
    constraint constraint;
    int64_t price; /* at least 0 for a lower limit, at most 0 for an upper one */
} priced_constraint;

/* Dual values as integers, in units of divisor / multiplier of a cost. A column's gain is the sum of its items'
 * prices and of its constraints' prices times its coefficients, less its cost. */
typedef struct prices {
    int64_t multiplier;
    wide divisor;
    int64_t *sizes;   /* at least 0, but for those of a tier */
    int64_t *charges; /* by level: its cost, rounded down, less the prices of the level constraints */
    priced_constraint *constraints;
    size_t constraint_count, constraint_room;
} prices;

/* Prices are scaled so that no part of a column's gain passes this. */
#define PRICE_LIMIT (INT64_C(1) << 58)

/* Close the prices even if opening them fails for lack of memory. */
bool prices_open(prices *prices, const instance *instance);
void prices_close(prices *prices);

/* A constraint on large items changes their prices from its level up. So the levels fall into tiers, each with
 * plain prices of its own. Stores those of the tier that starts at `first_level`, with a prohibitive charge on all
 * other levels, and returns the level after it, or 0 when memory is short. */
size_t prices_of_tier(prices *tier, const prices *whole, const instance *instance, size_t first_level);

/* The gain from the items and the level alone, and the rest of it. */
int64_t prices_plain_gain(const prices *prices, const column *column);
int64_t prices_row_gain(const prices *prices, const column *column);

#endif
