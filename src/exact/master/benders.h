/* The Benders master: a small LP that stands in for the master while the tree branches on counters.
 *
 * At any prices for the sizes, let a bin of mode m be worth at most W(m), and all items together P. Then the
 * numbers of bins n(m) obey the Benders cut  sum of W(m) n(m) >= P.  The small LP minimises the cost subject to the
 * stock, the node's constraints on modes, and one such cut for each set of prices that it has learnt.
 *
 * It proves nothing itself. Its duals mix the learnt prices into a guess at the master's duals, and pricing at
 * that guess gives the node a bound like any other, for a small part of the work of solving the master.
 */
#ifndef GCBP_EXACT_MASTER_BENDERS_H
#define GCBP_EXACT_MASTER_BENDERS_H

#include "exact/master/solution.h"

/* The newest cuts of all threads on one tree, so that none solves a master to learn what another knows. */
typedef struct cut_exchange {
    pthread_mutex_t lock;
    int64_t *ring; /* for each cut its prices, then its worths; free it at the end */
    size_t count;  /* so far */
} cut_exchange;

typedef struct benders {
    cut_exchange *exchange; /* NULL for a tree on one thread */
    size_t exchanged;       /* the cuts that it has taken from there */
    lp *lp;                 /* NULL until it has learnt something. Its rows are two for each mode, then the cuts */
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

/* Solves for the master's constraints on modes, and stores the counters. False if it cannot. */
bool benders_solve(benders *benders, master *master, amount *counts);

void benders_free(benders *benders);

#endif
