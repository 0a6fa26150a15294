/* One thread's division of its work between the tree and the primal heuristics for packings. */
#ifndef GCBP_EXACT_PRIMAL_SCHEDULER_H
#define GCBP_EXACT_PRIMAL_SCHEDULER_H

#include "exact/master/solution.h"

typedef struct scheduler {
    double share; /* of the work that goes to the primal heuristics */
    int64_t first_work, heuristic_work;
    int64_t search_work; /* for the exact search after a dive; it grows as the primal heuristics goes on */
    size_t repacked_bins;
    int rounds;
    int64_t rounding_work; /* that found nothing */
} scheduler;

/* What the tree has found at a node. */
typedef struct node_report {
    wide bound;
    const amount *level_bins; /* NULL unless the numbers of bins are whole */
    bool is_fresh;            /* they have just become so, and no open node has a lower bound */
} node_report;

scheduler scheduler_new(const worker *worker, int thread);

/* Rounds the master's solution, dives from it or repacks the best packing, as is due. The master stays as it is. */
void schedule_heuristics(scheduler *scheduler, const master *master, node_report node_report);

#endif
