/* Column generation: solve the master, price at its duals, add the columns that gain, and repeat. Every pass
 * gives a proven bound (see duals.h); the best is left in the master. */
#ifndef GCBP_EXACT_MASTER_GENERATION_H
#define GCBP_EXACT_MASTER_GENERATION_H

#include "exact/master/master.h"

typedef struct goal {
    wide enough;         /* stop once the LP costs no more than this; -1 for no such limit */
    bool converges;      /* go on to the LP's optimum even when the rounded bound can rise no further */
    const double *guess; /* unless NULL, duals that may be near the optimum, one for each row */
    bool is_root;        /* the bound holds for the search's instance, so offer it there */
    int64_t work_limit;  /* unless 0, settle for the LP as it is once the worker's work has passed this */
    void (*interlude)(const master *master); /* unless NULL, called on the solved LP at ever longer intervals */
} goal;

typedef enum outcome {
    OUTCOME_SOLVED, /* the LP has a solution, with artificial columns only if no penalty drives them out */
    OUTCOME_PRUNED, /* the bound is above the cutoff */
    OUTCOME_FAILED, /* the LP solver could not cope, and nothing is known */
    OUTCOME_STOPPED /* the search has stopped, perhaps for lack of memory here */
} outcome;

/* Stops the search for that reason. */
outcome run_out_of_memory(const master *master);

outcome generate_columns(master *master, goal goal);

/* Only prices at a guess, for a bound, which is expected near `objective`. False when memory is short. */
bool price_guess(master *master, const double *guess, double objective);

/* The first solve of a master for the whole instance. It sets the base if the counts are huge. */
outcome generate_first_columns(master *master, goal goal);

#endif
