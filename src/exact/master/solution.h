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

static inline int64_t amount_rounded(amount amount) {
    return amount.whole + (amount.fraction > 0.5);
}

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

/* Stores each mode's counter (see modes.h). */
void solution_count_bins(const solution *solution, const modes *modes, amount *counts);

/* Turns the bins in each mode into the counters. */
void counts_accumulate(const modes *modes, amount *counts);

/* Offers the solution as a packing, and returns true, if its bins, told apart by contents alone, come in whole
 * numbers and can be given kinds that are in stock. */
bool solution_offer_if_whole(const solution *solution, const master *master);

#endif
