/* From the LP's floating-point duals to integer prices, and from those to a proven bound.
 *
 * Take any prices p(s) >= 0 for the sizes and q(r) for the constraints, with q >= 0 on lower limits and q <= 0
 * on upper ones, and let no allowed bin gain more than G >= 0. A packing of at most B bins that keeps the
 * constraints has
 *
 *     cost = sum over its bins of (prices earned - gain) >= sum p(s) count(s) + sum q(r) limit(r) - B G.
 *
 * Where items may be left out, each size also takes off its count times the gain from leaving one out, if positive.
 *
 * Nothing here rests on the LP's accuracy: poor duals only give a poor bound.
 */
#ifndef GCBP_EXACT_MASTER_DUALS_H
#define GCBP_EXACT_MASTER_DUALS_H

#include "exact/master/master.h"

/* `duals` has a value for each row of the LP. If `snaps`, it looks for the small common denominator that exact
 * duals have, which matters once counts are in the billions. False when memory is short. */
bool prices_from_duals(prices *prices, const master *master, const double *duals, bool snaps);

/* Works out the bound from its prices and its `most_gain`: the right-hand side above, and the least cost in steps
 * that this leaves possible. */
void dual_bound_evaluate(dual_bound *bound, const master *master);

#endif
