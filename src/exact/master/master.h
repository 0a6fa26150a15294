/* The master LP, over the columns found so far:
 *
 *     minimise  sum of cost(c) x(c)   such that each size is covered at least as often as it occurs,
 *                                     and the node's constraints hold.
 *
 * Costs here are in steps, the greatest common divisor of the levels' costs, so every packing costs a whole
 * number. Artificial columns at a high cost keep the LP feasible.
 *
 * A master stands either for the whole instance or for what remains of it after some bins are fixed.
 */
#ifndef GCBP_EXACT_MASTER_MASTER_H
#define GCBP_EXACT_MASTER_MASTER_H

#include "exact/pricing/pricer.h"
#include "lp/lp.h"

/* LP values closer than this to a whole number count as whole. */
#define WHOLE_TOLERANCE 1e-6

/* What the masters of one thread share. */
typedef struct worker {
    search *search;
    pricer pricer;
    uint64_t random;
    wide aim; /* only packings that cost at most this are of interest */
} worker;

typedef struct column_state {
    int64_t base; /* the LP counts copies from here, up or down, which keeps huge counts out of it */
    bool is_allowed;
} column_state;

typedef struct constraint_row {
    constraint constraint;
    entry *entries; /* the subject's, owned by the row */
    int64_t in_base;
    bool is_active;
    int idle_rounds;
} constraint_row;

typedef struct master {
    worker *worker;
    instance instance;
    int64_t *sizes, *counts;
    size_t *origins; /* by size: its index in the search's instance */
    packing fixed;   /* in those indices */
    wide fixed_cost;
    constraint *standing; /* constraints that hold in every node */
    size_t standing_count;
    entry *standing_entries; /* of their subjects */

    lp *lp;
    double cost_unit;    /* the LP's costs are in this unit */
    double penalty;      /* the cost of an artificial column, in the LP */
    int first_column;    /* the LP's index of columns.list[0] */
    bool only_tightened; /* since the last solve, so that the basis is still dual feasible */
    columns columns;
    column_state *states;
    size_t state_room;
    constraint_row *rows; /* the LP's rows after the sizes' */
    size_t row_count, row_room;
    wide base_cost;
    bool has_huge_counts; /* too large for the LP without a base */
    bool has_base, has_dual_inequalities;

    restrictions restrictions;
    int64_t bin_limit; /* no packing of interest in this node has more bins */

    wide dearest; /* and none costs more */

    wide bound;      /* the best of the last generate_columns, or -1 */
    wide lagrangian; /* that bound before rounding, in the units of `prices` */
    int64_t most_gain;
    prices prices; /* that gave the bound; valid until the constraint rows change */
} master;

/* Functions that return bool or a pointer fail only for lack of memory. */

bool worker_open(worker *worker, search *search, int number);
void worker_close(worker *worker);

/* The whole instance, with no columns yet. `levels` are its levels in steps, and outlive the master. */
master *master_new(worker *worker, const level *levels);

/* What remains after `fixing`, which is in the parent's size indices. The new master starts
 * with the parent's columns and basis, cut down to fit, and if `keeps_levels`, with those of its constraints that
 * bear dual inequalities. */
master *master_derive(const master *parent, worker *worker, const packing *fixing, bool keeps_levels);
void master_free(master *master);

/* The highest cost of interest for this master's items: below the best packing, and within the aim. */
wide master_cutoff(const master *master);

/* The same, within the node: a bound above this restrictions the node out. */
static inline wide master_node_cutoff(const master *master) {
    wide cutoff = master_cutoff(master);
    return master->dearest < cutoff ? master->dearest : cutoff;
}

/* Adds the set's columns that the master lacks, and returns how many, or -1. */
int master_add_columns(master *master, const columns *added);
bool master_add_patterns(master *master, const packing *patterns);

/* Drops columns that the LP has little use for, if there are many. */
bool master_trim_columns(master *master);

/* Exchanges are columns that let an item take the place of the next larger one. That keeps a bin's count, so it
 * is sound under any cost, and it steadies the duals by ordering them. But the LP's patterns then only show
 * places, not contents, so nothing may branch on those. No exchange crosses the size at which an active
 * CONSTRAINT_LARGE divides the items. */
void master_use_dual_inequalities(master *master, bool allowed);

void master_set_penalty(master *master, double penalty);
bool master_uses_artificials(const master *master);

/* The LP's value of each of `columns`, not counting the base. */
static inline const double *master_values(const master *master) {
    return lp_values(master->lp) + master->first_column;
}

/* The LP's objective in steps, not counting the base. */
static inline double master_objective(const master *master) {
    return lp_objective(master->lp) * master->cost_unit;
}

/* Completes the fixed bins with `rest`, in this master's size indices, and offers
 * the whole to the search. */
bool master_offer(const master *master, const packing *rest);

#endif
