/* One thread's division of its work between the tree and the primal heuristics. */
#ifndef GCBP_EXACT_PRIMAL_SCHEDULER_H
#define GCBP_EXACT_PRIMAL_SCHEDULER_H

#include "exact/tree/tree.h"

typedef struct scheduler {
    double share; /* of the work that goes to the primal heuristics */
    int64_t first_work, heuristic_work;
    int64_t search_work; /* for the exact search after a dive; it grows while none succeeds */
    size_t repacked_bins;
    int rounds;
    wide known_cost;
    int64_t news_work;     /* when the best packing last changed */
    int64_t rounding_work; /* that found nothing */
    int64_t shrinking_work;
} scheduler;

scheduler scheduler_new(const worker *worker, int thread);

/* Rounds the master's solution, dives from it or repacks the best packing, as is due. Its context is a scheduler.
 */
node_callback schedule_heuristics;

#endif
