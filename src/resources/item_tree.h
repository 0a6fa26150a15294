/* The unpacked items of one group in a k-d tree, which finds the best one that fits a bin's room. Each node keeps
 * the box around its items, so whole subtrees are passed over if nothing in them fits or scores enough. */
#ifndef GCBP_RESOURCES_ITEM_TREE_H
#define GCBP_RESOURCES_ITEM_TREE_H

#include "resources/dimensions.h"

#define NO_POINT SIZE_MAX

/* A point is a size, numbered by its place in the tree. */
typedef struct item_tree {
    size_t dimensions, point_count, leaf_count;
    int64_t *extents; /* by point and dimension */
    uint32_t *size_indices;
    int64_t *left;                    /* by point; it may be lowered and restored at will, until item_tree_remove */
    int64_t *boxes;                   /* by node, from the root at 1: the least extents, then the largest */
    uint32_t *living, *living_places; /* the points not removed, and the place of each among them */
    size_t living_count;
    int64_t work;
} item_tree;

/* The score of an item x is the sum of x * (linear - square * x) over the dimensions, and must rise up to `room`.
 */
typedef struct item_query {
    int64_t room[DIMENSION_LIMIT];
    double linear[DIMENSION_LIMIT], square[DIMENSION_LIMIT];
    int64_t patience; /* the leaves to look into */
    bool must_find;   /* go on past them until an item fits */
} item_query;

/* With room for any group of the instance. False when memory is short; close the tree in either case. */
bool item_tree_open(item_tree *tree, const instance *instance);
void item_tree_close(item_tree *tree);

/* Takes the sizes from `first` up to `end`. `units` makes the dimensions comparable. */
void item_tree_plant(item_tree *tree, const instance *instance, size_t first, size_t end, const int64_t *units);

/* The best point found that fits and has items left, or NO_POINT. */
size_t item_tree_find(item_tree *tree, const item_query *query);

/* For a point with no items left. */
void item_tree_remove(item_tree *tree, size_t point);

static inline const int64_t *item_tree_extents(const item_tree *tree, size_t point) {
    return tree->extents + point * tree->dimensions;
}

/* The least extent in each dimension, while any point lives. */
static inline const int64_t *item_tree_least(const item_tree *tree) {
    return tree->boxes + 2 * tree->dimensions;
}

static inline bool extents_fit(const int64_t *extents, const int64_t *room, size_t dimensions) {
    for (size_t dimension = 0; dimension < dimensions; dimension++)
        if (extents[dimension] > room[dimension])
            return false;
    return true;
}

#endif
