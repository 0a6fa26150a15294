/* One thread's division of its work between the tree and the hunt for packings. */
#ifndef GCBP_EXACT_PRIMAL_SCHEDULER_H
#define GCBP_EXACT_PRIMAL_SCHEDULER_H

#include "exact/master/solution.h"

typedef struct hunter {
    double share; /* of the work that goes to the hunt */
    int64_t first_work, hunting_work;
    int64_t search_work; /* for the exact search after a dive; it grows as the hunt goes on */
    size_t repacked_bins;
    int rounds;
    int64_t rounding_work; /* that found nothing */
} hunter;

/* What the tree has found at a node. */
typedef struct scent {
    wide bound;
    const amount *level_bins; /* NULL unless the numbers of bins are whole */
    bool is_fresh;            /* they have just become so, and no open node has a lower bound */
} scent;

hunter hunter_new(const worker *worker, int thread);

/* Rounds the master's solution, dives from it or repacks the best packing, as is due. The master stays as it is. */
void hunt(hunter *hunter, const master *master, scent scent);

#endif
