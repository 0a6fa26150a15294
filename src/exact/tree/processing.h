/* The work on one node of the tree: bound it, and close it or choose a split. */
#ifndef GCBP_EXACT_TREE_PROCESSING_H
#define GCBP_EXACT_TREE_PROCESSING_H

#include "exact/tree/tree.h"

typedef struct finding {
    node_fate fate;
    wide bound;
    split split; /* valid until the tree worker's master changes */
} finding;

void process_node(tree_worker *tree_worker, node *node, finding *found);

#endif
