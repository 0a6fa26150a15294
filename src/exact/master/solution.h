/* Reading the master LP's solution. */
#ifndef GCBP_EXACT_MASTER_SOLUTION_H
#define GCBP_EXACT_MASTER_SOLUTION_H

#include "exact/master/master.h"

/* A sum over the solution's bins, split so that huge counts keep their fractions. */
typedef struct amount {
    int64_t whole;
    double fraction; /* 0, or between WHOLE_TOLERANCE and 1 - WHOLE_TOLERANCE */
} amount;

amount amount_of(int64_t whole, double more);

typedef struct share {
    const column *column;
    amount copies;
} share;

/* The columns in use. It lives until the master changes. */
typedef struct solution {
    share *shares;
    size_t count;
} solution;

/* False when memory is short. Free `shares` afterwards. */
bool solution_read(solution *solution, const master *master);

amount solution_sum(const solution *solution, const constraint *constraint);

/* Stores by level the number of bins that pay for it or for a higher one. */
void solution_count_bins(const solution *solution, size_t level_count, amount *bins);

/* Takes the patterns of `places` as bins with room for those sizes, gives each place the largest item left that
 * fits, and appends the bins to `filled`. Returns how many items are left over, or -1 when memory is short. */
int64_t fill_places(const instance *instance, const packing *places, packing *filled);

/* Offers the solution as a packing if its bins, told apart by contents alone, come in whole numbers. */
bool solution_offer_if_whole(const solution *solution, const master *master);

#endif
