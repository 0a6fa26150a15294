/* The prices of a leaf or a list.
 *
 * A bin *gains* the prices of its items and of its terms in the rows, less the worth of its cost, and so does an
 * item that is left out. Add that up over a packing. Each row's sum is at least its lower limit and at most its
 * upper one, and the items left out gain at most D, so the packing's bins gain at least
 *
 *     demand = sum of price * count + sum of row price * limit - D - worth of the dearest cost.
 */
#ifndef GCBP_VERIFY_PROOF_VALUATION_H
#define GCBP_VERIFY_PROOF_VALUATION_H

#include "verify/proof/branch.h"

/* No sum of terms in one bin's gain is further from 0. Prices that could pass this are rejected. */
#define GAIN_LIMIT (INT64_C(1) << 59)

/* The dimensions of a bin, after one that is a weighted sum of them. */
enum { EXTENT_WEIGHTED, EXTENT_SIZE, EXTENT_ITEMS, EXTENT_USES, EXTENT_LIMIT = EXTENT_USES + RESOURCE_LIMIT };

typedef struct priced_row {
    proof_row row;
    int64_t price;
} priced_row;

/* Advice on what each whole dimension of a mode's bins is worth to a group. It only speeds the check up. */
typedef struct weighting {
    size_t mode, first_size;
    int64_t weights[EXTENT_LIMIT];
} weighting;

typedef struct valuation {
    int64_t multiplier;
    wide divisor;
    int64_t *size_prices;
    priced_row *rows;
    size_t row_count, row_room;
    weighting *weightings;
    size_t weighting_count, weighting_room;

    int64_t *charges; /* by mode: the worth of its cost, less the prices of the rows that see only modes */
    bool has_group_rows;
    int64_t *tier_prices; /* by size: its price with those of the `large` rows */
    wide *sums;           /* scratch, by size */
} valuation;

/* False when memory is short; close it in either case. */
bool valuation_open(valuation *valuation, const claim *claim);
void valuation_close(valuation *valuation);

/* Reads the rest of the words, and sets the charges. The rows' entries are pushed on the branch's stack. */
verdict valuation_read(valuation *valuation, words *words, branch *branch);

/* The charge on a bin with an item of this size, less the prices of its group's rows. */
int64_t valuation_charge(const valuation *valuation, const branch *branch, size_t mode, size_t size_index);

/* For a surveyed branch. False on overflow. The demand is within PROOF_NUMBER_LIMIT of 0. */
bool valuation_demand(valuation *valuation, const branch *branch, wide *demand);

/* A *tier* is a run of modes with the same `large` rows. Sets the prices of the one from this mode on, and returns
 * its end. */
size_t valuation_enter_tier(valuation *valuation, const claim *claim, const entry_stack *entries,
                            size_t first_mode);

#endif
