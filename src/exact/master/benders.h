/* A small LP that stands in for the master while the tree branches on levels.
 *
 * At any prices for the sizes, let a bin of level l be worth at most W(l), and all items together P. Then the
 * numbers of bins n(l) obey  sum of W(l) n(l) >= P.  The Benders master minimises the cost subject to the node's
 * level constraints and one such row for each set of prices that it has learnt: Benders' decomposition.
 *
 * It proves nothing itself. Its duals mix the learnt prices into a guess at the master's duals, and pricing at
 * that guess gives the node a bound like any other, for a small part of the work of solving the master.
 */
#ifndef GCBP_EXACT_MASTER_BENDERS_H
#define GCBP_EXACT_MASTER_BENDERS_H

#include "exact/master/solution.h"

typedef struct benders {
    lp *lp; /* NULL until it has learnt something. Its rows are two for each level, then the cuts */
    size_t cut_count;
    double *cuts; /* the prices of each cut, on the scale of its row */
    size_t cut_room;
    int *idle_rounds; /* by cut */
    size_t idle_room;

    /* Of the last solve: */
    double objective; /* in steps */
    double *guess;    /* a dual for each row of the master */
    size_t guess_room;
} benders;

bool benders_suits(const master *master);

/* Learns from the master's best prices. Its restrictions must allow every column. False when memory is short. */
bool benders_add_cut(benders *benders, master *master);

/* Solves for the master's level constraints, and stores by level the bins on it or above. False if it cannot. */
bool benders_solve(benders *benders, master *master, amount *bins);

void benders_free(benders *benders);

#endif
