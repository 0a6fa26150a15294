/* A row of vectors, with a quick answer to "which is the next one within these limits?". Each node of a binary tree
 * keeps the least of each component below it. */
#ifndef GCBP_HEURISTICS_FIT_TREE_H
#define GCBP_HEURISTICS_FIT_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct fit_tree {
    size_t width, leaf_count;
    int64_t *least; /* by node, from the root at 1, and component */
} fit_tree;

/* Starts with no vectors, and places for `count`. False when memory is short; close the tree in either case. */
bool fit_tree_open(fit_tree *tree, size_t count, size_t width);
void fit_tree_close(fit_tree *tree);

/* NULL takes the vector out. */
void fit_tree_set(fit_tree *tree, size_t index, const int64_t *vector);

/* The first index from `first` on and below `end` with a vector within the limits, or `end`. Limits lie below
 * INT64_MAX. */
size_t fit_tree_next(const fit_tree *tree, size_t first, size_t end, const int64_t *limits);

#endif
