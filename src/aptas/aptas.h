/* The paper's approximation scheme (sections 3 to 5). docs/paper.md maps its sections to the files here.
 *
 *     guess.c       the guess that splits the items into a sparse and a dense instance
 *     sparse.c      stage 1: the sparse instance, by an integer program
 *     dense.c       stage 2: the dense instance, by rounded.c, configurations.c and milp.c
 *     guided.c      reads guesses off good packings
 *     exhaustive.c  tries them all
 *
 * Throughout, q stands for 1/epsilon. A bin is sparse with up to q^2 items, and dense with more. With the right
 * guess the cost is at most (1 + 8/q + 10/q^2) OPT + (2 + q) f(1). */
#ifndef GCBP_APTAS_APTAS_H
#define GCBP_APTAS_APTAS_H

#include "aptas/guarantee.h"
#include "search/search.h"

/* Offers the scheme's own packings and a lower bound to a search that holds no packing yet. Unless memory is
 * short it holds one afterwards. The only error is an exhaustive run that cannot finish. */
gcbp_error aptas_solve(search *search, aptas_report *report, failure *failure);

#endif
