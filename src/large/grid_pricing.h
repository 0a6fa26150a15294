/* The most valuable bins under prices on a grid, and the lower bound that follows. All of it is in integers.
 *
 * An item's price lies on the line between those of its two nodes. No true bin is then worth more than the best
 * bin of nodes: round each whole item to one of its nodes at random, keeping its mean, in such a way that the load
 * goes to one of the two nearest steps. The fluid's prices are made concave, so w small items in a room r are
 * worth at most w times the price at r / w.
 */
#ifndef GCBP_LARGE_GRID_PRICING_H
#define GCBP_LARGE_GRID_PRICING_H

#include "large/grid.h"

/* A pattern on the grid. Its whole items are a mixture of two lists, whose loads are at most one step apart. */
typedef struct grid_column {
    int mode;
    int whole_count;
    uint16_t steps[2][MOST_WHOLES];
    double second_share;
    double fluid_room; /* in positions; the fluid takes the mode's other places */
} grid_column;

/* A bin that pricing came across: `whole_count` items within `load` positions, one of them at the step `forced`
 * unless that is 0. */
typedef struct grid_find {
    double gain; /* its value over its cost */
    int mode, whole_count, forced;
    int64_t load;
} grid_find;

typedef struct grid_pricer {
    const grid *grid;
    double unit;     /* of the integer prices, in cost units */
    int64_t *prices; /* by node */
    int layers;
    int64_t *table;   /* by count and load: the most that so many whole items are worth */
    int64_t *values;  /* by mode: no bin of it is worth more */
    grid_find *finds; /* the best for each load, each forced step, each node of the fluid and each mode */
    int find_count;
} grid_pricer;

/* False when memory is short. Close the pricer in either case. */
bool grid_pricer_open(grid_pricer *pricer, const grid *grid);
void grid_pricer_close(grid_pricer *pricer);

/* Takes any prices by node, in cost units, and fills the values and the finds. `mode_costs` serve the gains. */
void grid_price(grid_pricer *pricer, const double *prices, const double *mode_costs);

grid_column grid_pricer_column(const grid_pricer *pricer, const grid_find *find);

/* A proven lower bound on the cost of the grid's instance, from the last prices. */
wide grid_pricer_bound(const grid_pricer *pricer);

/* Limits on the number of bins that are of a level or a dearer one, not counting the loners. */
typedef struct bin_range {
    int64_t low, high;
} bin_range;

/* The same for the packings within a range for each level, or WIDE_MAX if the ranges contradict each other. The
 * grid's levels must be complete. */
wide grid_pricer_bound_within(const grid_pricer *pricer, const bin_range *ranges);

#endif
