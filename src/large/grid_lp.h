/* The pattern LP on a grid, by column generation. It has a row for each node and each limited kind. In a plain
 * instance it has two for each level: one counts its bins, and one limits the bins of that level and above. Each
 * grid starts from the answer on the one before, which is half as fine. */
#ifndef GCBP_LARGE_GRID_LP_H
#define GCBP_LARGE_GRID_LP_H

#include "large/grid_pricing.h"
#include "lp/lp.h"
#include "search/search.h"

#define FINEST_GRID 7

typedef struct grid_lp {
    search *search;
    rates *rates;     /* by kind */
    bool is_cautious; /* see the grid; set it before the first one */
    grid grid;
    grid_pricer pricer;
    lp *program;
    int helper_count; /* the program's first columns, which are not bins; `columns` follow */
    grid_column *columns;
    size_t column_count, column_room;
    double item_unit, cost_unit; /* of the program */
    double *row_scales;          /* by node */
    double *prices;              /* by node, in cost units: those of the best bound */
    double *trial;               /* by node: the prices of one round */
    double *mode_costs;          /* with what the duals of its rows add */
    double objective, estimate;  /* the LP's value lies between these */
    int64_t work;                /* on this grid */
    int64_t root_work;           /* of its first solve */
} grid_lp;

/* The search's instance must have items, one group, no resources, and no unlimited bin that is free. False when
 * memory is short. Close the LP in either case. */
bool grid_lp_open(grid_lp *lp, search *search);
void grid_lp_close(grid_lp *lp);

/* Solves ever finer grids up to `fineness`, while the next is likely to take less work than `allowance`, and offers
 * their bounds to the search. False if the search stopped, or memory or the LP solver failed; then only
 * grid_lp_close may follow. */
bool grid_lp_refine(grid_lp *lp, int fineness, int64_t allowance);

/* Limits the numbers of bins, with a range for each level, and solves again. The LP may exceed a range at a high
 * cost. False as above. */
bool grid_lp_restrict(grid_lp *lp, const bin_range *ranges);

/* How many bins the LP uses of a level and of the dearer ones. */
double grid_lp_bins_from(const grid_lp *lp, int level_index);

/* How many bins of a column the LP uses. */
double grid_lp_bins(const grid_lp *lp, size_t column);

/* Whether the LP leaves items out, for want of stock. */
bool grid_lp_is_short(const grid_lp *lp);

/* Stores the price of each size, and then by kind what one bin more in stock would save. */
void grid_lp_read_prices(const grid_lp *lp, float *prices);

#endif
