/* The sizes, interpolated on a grid. An item between two nodes is split between them so that its count and its
 * size are kept, which loses far less than rounding does. docs/large.md has the reasoning.
 *
 * A bin is `steps` steps long, and a step has GRID_STEP positions. There is a node at every step from
 * `first_whole` on. Below that lies the fluid, whose nodes grow closer in halves towards size 0. Without a fluid,
 * first_whole is the node of size 0.
 */
#ifndef GCBP_LARGE_GRID_H
#define GCBP_LARGE_GRID_H

#include "bounds/rates.h"

#define GRID_STEP_BITS 30
#define GRID_STEP (INT64_C(1) << GRID_STEP_BITS)
#define GRID_WEIGHT_BITS 20

/* The most items in a bin that are placed one by one. If bins are worth more, the smaller items are a fluid. */
#define MOST_WHOLES 30
#define MOST_GRID_LEVELS 96 /* of one kind */
#define MOST_COMPLETE_LEVELS 24

/* A kind at one of its levels. */
typedef struct grid_mode {
    int64_t most, cost;
    int64_t room; /* the kind's capacity in positions, rounded up */
    size_t kind_index;
    int stock_row; /* its kind's number among the limited ones, or -1 */
} grid_mode;

typedef struct grid {
    const instance *instance;
    const rates *rates; /* by kind */
    /* The grid holds the sizes from first_size up to end_size. The `loners` before those fit beside none of them,
     * and have a bin each, of `lone_mode`. Any after them are a few items of size 0, which a lower bound may
     * ignore. */
    size_t first_size, end_size;
    int64_t loners;

    /* An item just above a kind's capacity is partly at a node that fits, so the LP plans for bins that cannot be
     * filled. A cautious grid rounds such items up. That makes better plans, but gives no bound. */
    bool is_cautious;

    int fineness;
    int steps; /* MOST_WHOLES << fineness */
    int node_count, first_whole;
    int least_step;     /* at least 1; no whole item has a node below it, but for the node of size 0 */
    int64_t *positions; /* by node, rising; neighbours differ by a power of two */
    wide *weights;      /* by node: its share of the items, rounded down to units of 2^-GRID_WEIGHT_BITS */
    size_t *cell_ends;  /* by node: the sizes before this index lie at the node or above */

    /* The modes of each kind in stock follow each other. If the levels are complete, which is only ever said of a
     * plain instance, some best packing uses no others. Otherwise an unlimited kind has those whose rate beats
     * every level before, which alone matter to a linear program, and a limited one has all; or a sample of these
     * with the first and the last. */
    grid_mode *modes;
    int mode_count, stock_count;
    size_t mode_room;
    int lone_mode; /* the cheapest unlimited one that holds the largest size, or -1 */
    level top;     /* the most items and the highest cost of any mode */
    bool has_complete_levels;
} grid;

/* The instance has one group and no resources. False when memory is short, or the modes are none or too many. Close
 * the grid in either case. */
bool grid_open(grid *grid, const rates *rates, int fineness, bool is_cautious);
void grid_close(grid *grid);

static inline int64_t grid_capacity(const grid *grid) {
    return grid->steps * GRID_STEP;
}

static inline int64_t grid_stock(const grid *grid, const grid_mode *mode) {
    return instance_kind(grid->instance, mode->kind_index).stock;
}

static inline wide grid_cost_of_loners(const grid *grid) {
    return grid->loners == 0 ? 0 : (wide)grid->loners * grid->modes[grid->lone_mode].cost;
}

static inline int grid_first_whole_step(const grid *grid) {
    return (int)(grid->positions[grid->first_whole] >> GRID_STEP_BITS);
}

static inline int grid_node_at_step(const grid *grid, int step) {
    return grid->first_whole + step - grid_first_whole_step(grid);
}

/* Whether a linear program may need a level: its kind is limited, or its rate is below that of every level before.
 */
bool grid_needs_level(const grid *grid, size_t kind_index, size_t index);

/* The last node at or below a position, but never the last of all; and how far the position is on to the next. */
int grid_locate(const grid *grid, double position, double *share);

/* Stores, for each size of the instance, the value between those of its two nodes. */
void grid_interpolate(const grid *grid, const double *by_node, float *by_size);

#endif
