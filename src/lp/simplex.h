/* The simplex method on a dense inverse, with steepest edges and Harris's ratio test in both its primal and dual
 * form.
 *
 * It runs in rounds. Each works out the values and reduced costs afresh. If some value is out of bounds, the dual
 * method runs, on reduced costs that are pushed to their right side; otherwise the primal method does, and pushes
 * values off their bounds if it stalls. The next round forgets those pushes, so there is no first phase.
 */
#ifndef GCBP_LP_SIMPLEX_H
#define GCBP_LP_SIMPLEX_H

#include "lp/inverse.h"

/* LP_FAILED stands also for a program that seems infeasible or unbounded. */
lp_status simplex_solve(program *program, inverse *inverse);

#endif
