/* Puts a node's decisions and the cuts into the master: as rows of the LP, or as restrictions on its columns. */
#ifndef GCBP_EXACT_MASTER_ROWS_H
#define GCBP_EXACT_MASTER_ROWS_H

#include "exact/master/master.h"

/* The cost that artificial columns start with, in bins of one item. */
#define FIRST_PENALTY 4.0

typedef struct node_setup {
    const constraint *decisions;
    size_t decision_count;
    const columns *enumeration;
    bool limits_waste, dual_inequalities;
} node_setup;

/* Replaces the master's decisions, and keeps its cuts. The decisions and the enumeration must stay until the next
 * call. False when memory is short, as for the others. */
bool master_restrict(master *master, node_setup node_setup);

bool master_add_cuts(master *master, const constraint *cuts, size_t count);

/* Removes rows that no longer bind. Call it after a solve. */
bool master_trim_rows(master *master);

/* Tells the LP what remains of each row's limit after the base, divided by `shrink`. */
bool master_apply_base(master *master, double shrink);

/* The upper limit that the node puts on the bins of a level and above, not counting those on lower levels. */
int64_t master_most_bins(const master *master, size_t level);

/* A number that the sum of CONSTRAINT_CARDINALITY on this level, which is not the first, cannot pass. */
int64_t master_most_excess(const master *master, size_t level);

/* A lower bound from the level constraints alone, or WIDE_MAX if they contradict each other or the volume. */
wide master_counted_bound(const master *master);

#endif
