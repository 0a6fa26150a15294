/* A tree of its own for few sizes with large counts. It tries its splits first, and bounds and solves its nodes
 * by the corner relaxation.
 *
 * Each needs the other. A fractional counter is a wide gap among the residues, which a split crosses at once, and
 * paths only by very many small moves. Splits in turn never find out that a count is odd and all good bins even.
 */
#ifndef GCBP_EXACT_CORNER_CORNER_TREE_H
#define GCBP_EXACT_CORNER_CORNER_TREE_H

#include "exact/tree/nodes.h"

/* Start with all but the worker zeroed. Its search must have a packing. */
typedef struct corner_tree {
    worker *worker;
    master *master;
    node_queue queue;
    constraint *decisions;
    size_t decision_room;
    double *activity;      /* all 0 */
    int64_t work, granted; /* done so far, and asked for */
} corner_tree;

bool corner_tree_suits(const instance *instance);

/* Offers packings and bounds to the search. A certificate has no step for such a bound, so they are then kept back.
 * Work beyond `work` is taken off the next call. Returns whether there is more to do. */
bool corner_tree_work(corner_tree *tree, int64_t work);

void corner_tree_close(corner_tree *tree);

#endif
