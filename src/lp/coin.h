/* Clp and Cbc. */
#ifndef GCBP_LP_COIN_H
#define GCBP_LP_COIN_H

#include "lp/program.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The simplex method, from the program's basis. */
lp_status coin_solve(program *program, bool is_dual);

/* See lp_solve_integer. The program has been solved. */
lp_status coin_solve_integer(const program *program, const bool *is_integer, int node_limit, double *values,
                             bool *found);

#ifdef __cplusplus
}
#endif

#endif
