/* The master LP, over the columns found so far:
 *
 *     minimise  sum of cost(c) x(c)   such that each size is covered at least as often as it occurs,
 *                                     and the stock and the node's constraints hold.
 *
 * Costs are in steps (see modes.h). Artificial columns at a high cost keep the LP feasible. Where the instance
 * allows a shortfall, each size also has a column that leaves one item out.
 *
 * A master stands either for the whole instance or for what remains of it after some bins are fixed. Anyone may
 * read it, but only the functions of this header change it: master.c has its columns, rows.c its rows, and derive.c
 * makes it.
 */
#ifndef GCBP_EXACT_MASTER_MASTER_H
#define GCBP_EXACT_MASTER_MASTER_H

#include "exact/master/counters.h"
#include "exact/pricing/pricer.h"
#include "lp/lp.h"
#include "model/part.h"

/* LP values closer than this to a whole number count as whole. */
#define WHOLE_TOLERANCE 1e-6

/* What the masters of one thread share. */
typedef struct worker {
    search *search;
    const modes *modes;
    pricer pricer;
    uint64_t random;
    wide aim;    /* only packings that cost at most this are of interest */
    phase phase; /* that its packings are credited to */
} worker;

typedef struct column_state {
    int64_t base; /* the LP counts copies from here, up or down, which keeps huge counts out of it */
    bool is_allowed;
} column_state;

typedef struct constraint_row {
    constraint constraint;
    entry *entries; /* the subject's, owned by the row */
    double scale;   /* the LP's row is the constraint times this */
    wide in_base;
    bool is_active;
    int idle_rounds;
} constraint_row;

/* A proven bound, with the prices that gave it (see duals.h). They are valid until the rows change. */
typedef struct dual_bound {
    wide value;      /* or -1 for none */
    wide lagrangian; /* the value before rounding, in the units of the prices */
    int64_t most_gain;
    prices prices;
} dual_bound;

typedef struct master {
    worker *worker;
    const modes *modes;
    part part;         /* its origins are the search's size indices */
    instance instance; /* the part's */
    packing fixed;     /* in the search's size indices */
    wide fixed_cost;
    constraint *standing; /* constraints that hold in every node */
    size_t standing_count, standing_room;
    entry *standing_entries; /* of their subjects */

    lp *lp;
    double cost_unit;    /* the LP's costs are in this unit */
    double penalty;      /* the cost of an artificial column, in the LP */
    int first_column;    /* the LP's index of columns.list[0] */
    bool only_tightened; /* since the last solve, so that the basis is still dual feasible */
    columns columns;     /* those that leave an item out come first, by size */
    column_state *states;
    size_t state_room;
    constraint_row *rows; /* the LP's rows after the sizes' */
    size_t row_count, row_room;
    wide base_cost;
    bool has_huge_counts; /* too large for the LP without a base */
    bool has_base, has_dual_inequalities;

    restrictions restrictions;
    counters counters; /* of the packings of interest in this node */
    wide dearest;      /* none of those costs more */
    dual_bound bound;  /* the best since master_forget_bound */
} master;

/* Functions that return bool or a pointer fail only for lack of memory. */

/* ---- Making masters ---- */

bool worker_open(worker *worker, search *search, const modes *modes, int number);
void worker_close(worker *worker);

/* Credits the worker's time and packings to a phase, until leave_phase is given the time that this returns. */
static inline double enter_phase(worker *worker, phase phase) {
    worker->phase = phase;
    return clock_seconds();
}

static inline void leave_phase(worker *worker, double start) {
    statistics_time(worker->search->statistics, worker->phase, clock_seconds() - start);
    worker->phase = PHASE_EXACT;
}

/* The whole instance, with no bins among its columns yet. */
master *master_new(worker *worker);

/* What remains after `fixing`, which is in the parent's size indices. The new master starts with the parent's
 * columns and basis, cut down to fit, and if `keeps_decisions`, with those of its constraints that bear dual
 * inequalities. */
master *master_derive(const master *parent, worker *worker, const packing *fixing, bool keeps_decisions);
void master_free(master *master);

/* Adds a constraint for every node from the next master_restrict on. Its entries must outlive the master. */
bool master_add_standing(master *master, constraint constraint);

/* ---- Columns ---- */

static inline bool master_leaves_out(const master *master, const column *column) {
    return column->mode == master->modes->count;
}

static inline int64_t master_column_cost(const master *master, const column *column) {
    if (!master_leaves_out(master, column))
        return master->modes->list[column->mode].cost;
    return master->instance.forfeits == NULL ? 0 : master->instance.forfeits[column->entries->size_index];
}

/* The LP's limit on an allowed column. Leaving items out may be free, and the tree must not chase it upwards. */
static inline double master_column_limit(const master *master, const column *column) {
    return master_leaves_out(master, column) && !master->has_huge_counts
               ? (double)master->instance.counts[column->entries->size_index]
               : LP_INFINITY;
}

/* Adds the set's columns that the master lacks, and returns how many, or -1. */
int master_add_columns(master *master, const columns *added);
bool master_add_patterns(master *master, const packing *patterns);

/* Drops columns that the LP has little use for, if there are many. */
bool master_trim_columns(master *master);

/* Dual inequalities order the prices of two neighbouring sizes, where the first dominates the second. That steadies
 * the duals. In the LP they are columns that let an item take the larger one's place, which keeps a bin's count,
 * and so is sound under any cost. But the LP's patterns then only show places, not contents, so nothing may branch
 * on those. None crosses the size at which an active CONSTRAINT_LARGE divides the items. */
void master_use_dual_inequalities(master *master, bool allowed);

void master_set_penalty(master *master, double penalty);

/* ---- Rows ---- */

typedef struct node_setup {
    const constraint *decisions;
    size_t decision_count;
    const columns *enumeration;
    bool limits_waste, dual_inequalities;
    bool is_a_jump; /* the node is no child of the one that was solved last */
} node_setup;

/* Replaces the master's decisions, and keeps its cuts. The decisions and the enumeration must stay until the next
 * call. */
bool master_restrict(master *master, node_setup setup);

bool master_add_cuts(master *master, const constraint *cuts, size_t count);

/* Removes rows that no longer bind. Call it after a solve. */
bool master_trim_rows(master *master);

/* Gives the LP what the base leaves of each row's limit, divided by `shrink`. */
bool master_apply_base(master *master, double shrink);

/* Moves the base to the LP's solution times `shrink`. */
bool master_move_base(master *master, double shrink);

/* ---- Solving ---- */

/* The simplex method, on the columns at hand. */
lp_status master_solve(master *master);

bool master_uses_artificials(const master *master);

/* The LP's value of each of `columns`, not counting the base. */
static inline const double *master_values(const master *master) {
    return lp_values(master->lp) + master->first_column;
}

/* The LP's objective in steps, not counting the base. */
static inline double master_objective(const master *master) {
    return lp_objective(master->lp) * master->cost_unit;
}

static inline void master_forget_bound(master *master) {
    master->bound.value = -1;
}

/* Keeps a bound, and gives the former one back in its place. */
void master_swap_bound(master *master, dual_bound *bound);

/* ---- Packings ---- */

/* The highest cost of interest for this master's items: below the best packing, and within the aim. */
wide master_cutoff(const master *master);

/* The same, within the node: a bound above this rules the node out. */
static inline wide master_node_cutoff(const master *master) {
    wide cutoff = master_cutoff(master);
    return master->dearest < cutoff ? master->dearest : cutoff;
}

/* Appends copies of a column to a packing, unless it leaves its item out. */
static inline bool master_add_bins(const master *master, const column *column, int64_t copies, packing *bins) {
    return master_leaves_out(master, column) || packing_add_kind(bins, master->modes->list[column->mode].kind_index,
                                                                 column->entries, column->length, copies);
}

/* Completes the fixed bins with `rest`, in this master's size indices, and offers the whole to the search. */
bool master_offer(const master *master, const packing *rest);

#endif
