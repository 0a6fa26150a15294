/* What a run did, over all its threads and child searches. */
#ifndef GCBP_SEARCH_STATISTICS_H
#define GCBP_SEARCH_STATISTICS_H

#include <stdatomic.h>
#include <stdint.h>

typedef enum phase {
    PHASE_CLASSES,
    PHASE_GREEDY,
    PHASE_SWAPS,
    PHASE_GRID,
    PHASE_EXACT,
    PHASE_PREFERENCE,
    /* Parts of the exact solver. The last two also serve the three before them. */
    PHASE_DOMINANCE,
    PHASE_DIVE,
    PHASE_REPACKING,
    PHASE_ROUNDING,
    PHASE_SIMPLEX,
    PHASE_PRICING,
    PHASE_COUNT
} phase;

typedef enum tally {
    TALLY_NODES,
    TALLY_COLUMNS,
    TALLY_PIVOTS,
    TALLY_SUBSET_ROW_CUTS,
    TALLY_CARDINALITY_CUTS,
    TALLY_BENDERS_NODES, /* split or closed without solving the master */
    TALLY_ENUMERATIONS,
    TALLY_COUNT
} tally;

typedef struct statistics {
    _Atomic int64_t tallies[TALLY_COUNT];
    _Atomic int64_t nanoseconds[PHASE_COUNT]; /* added over threads */
    _Atomic phase last_finder;                /* of a packing */
} statistics;

static inline void statistics_count(statistics *statistics, tally tally, int64_t more) {
    atomic_fetch_add_explicit(&statistics->tallies[tally], more, memory_order_relaxed);
}

static inline void statistics_time(statistics *statistics, phase phase, double seconds) {
    atomic_fetch_add_explicit(&statistics->nanoseconds[phase], (int64_t)(1e9 * seconds), memory_order_relaxed);
}

#endif
