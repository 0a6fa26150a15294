#include "resources/item_tree.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"

/* Leaf i holds the points from LEAF_POINTS * i on; the last leaves may be empty. */
#define LEAF_POINTS 8
#define SPREAD_SAMPLES 32

static size_t leaves_for(size_t points) {
    size_t leaves = 1;
    while (leaves * LEAF_POINTS < points)
        leaves *= 2;
    return leaves;
}

bool item_tree_open(item_tree *tree, const instance *instance) {
    size_t points = instance->size_count, dimensions = dimension_count(instance);
    *tree = (item_tree){.dimensions = dimensions,
                        .extents = array_new(points, dimensions * sizeof(int64_t)),
                        .size_indices = array_new(points, sizeof(uint32_t)),
                        .left = array_new(points, sizeof(int64_t)),
                        .boxes = array_new(2 * leaves_for(points), 2 * dimensions * sizeof(int64_t)),
                        .living = array_new(points, sizeof(uint32_t)),
                        .living_places = array_new(points, sizeof(uint32_t))};
    return tree->extents != NULL && tree->size_indices != NULL && tree->left != NULL && tree->boxes != NULL &&
           tree->living != NULL && tree->living_places != NULL;
}

void item_tree_close(item_tree *tree) {
    free(tree->extents);
    free(tree->size_indices);
    free(tree->left);
    free(tree->boxes);
    free(tree->living);
    free(tree->living_places);
}

/* ---- Building ---- */

static void swap_points(item_tree *tree, size_t left, size_t right) {
    int64_t *first = tree->extents + left * tree->dimensions, *second = tree->extents + right * tree->dimensions;
    for (size_t dimension = 0; dimension < tree->dimensions; dimension++) {
        int64_t extent = first[dimension];
        first[dimension] = second[dimension];
        second[dimension] = extent;
    }
    uint32_t index = tree->size_indices[left];
    tree->size_indices[left] = tree->size_indices[right];
    tree->size_indices[right] = index;
}

/* Hoare's selection: afterwards no point before `middle` is larger in the dimension than any from there on. */
static void split_points(item_tree *tree, int64_t low, int64_t high, int64_t middle, size_t dimension) {
    const int64_t *keys = tree->extents + dimension;
    int64_t stride = (int64_t)tree->dimensions;
    uint64_t random = (uint64_t)middle;
    while (low < high) {
        int64_t pivot = keys[random_between(&random, low, high) * stride], left = low, right = high;
        while (left <= right) {
            while (keys[left * stride] < pivot)
                left++;
            while (keys[right * stride] > pivot)
                right--;
            if (left <= right)
                swap_points(tree, (size_t)left++, (size_t)right--);
        }
        low = right < middle ? left : low;
        high = middle < left ? right : high;
    }
}

static size_t widest_dimension(const item_tree *tree, size_t first, size_t end, const int64_t *units) {
    size_t widest = 0;
    double most = 0;
    for (size_t dimension = 0; dimension < tree->dimensions; dimension++) {
        int64_t low = INT64_MAX, high = 0;
        for (size_t point = first; point < end; point += 1 + (end - first) / SPREAD_SAMPLES) {
            low = smaller(low, item_tree_extents(tree, point)[dimension]);
            high = larger(high, item_tree_extents(tree, point)[dimension]);
        }
        double spread = (double)(high - low) / (double)units[dimension];
        widest = spread > most ? dimension : widest;
        most = spread > most ? spread : most;
    }
    return widest;
}

static void arrange(item_tree *tree, size_t first, size_t span, const int64_t *units) {
    size_t middle = first + span / 2, end = first + span < tree->point_count ? first + span : tree->point_count;
    if (span <= LEAF_POINTS || first >= end)
        return;
    if (middle < end)
        split_points(tree, (int64_t)first, (int64_t)end - 1, (int64_t)middle,
                     widest_dimension(tree, first, end, units));
    arrange(tree, first, span / 2, units);
    arrange(tree, middle, span / 2, units);
}

/* Returns whether the box changed. Nothing fits the least extents of an empty one. */
static bool refit(item_tree *tree, size_t node) {
    size_t dimensions = tree->dimensions;
    int64_t *box = tree->boxes + node * 2 * dimensions;
    bool has_changed = false;
    for (size_t dimension = 0; dimension < dimensions; dimension++) {
        int64_t low = INT64_MAX, high = 0;
        if (node < tree->leaf_count) {
            const int64_t *left = tree->boxes + 4 * node * dimensions + dimension, *right = left + 2 * dimensions;
            low = smaller(*left, *right);
            high = larger(left[dimensions], right[dimensions]);
        } else {
            size_t first = (node - tree->leaf_count) * LEAF_POINTS;
            for (size_t point = first; point < first + LEAF_POINTS && point < tree->point_count; point++) {
                low = tree->left[point] > 0 ? smaller(low, item_tree_extents(tree, point)[dimension]) : low;
                high = tree->left[point] > 0 ? larger(high, item_tree_extents(tree, point)[dimension]) : high;
            }
        }
        has_changed |= box[dimension] != low || box[dimensions + dimension] != high;
        box[dimension] = low;
        box[dimensions + dimension] = high;
    }
    return has_changed;
}

void item_tree_plant(item_tree *tree, const instance *instance, size_t first, size_t end, const int64_t *units) {
    tree->point_count = tree->living_count = end - first;
    tree->leaf_count = leaves_for(tree->point_count);
    for (size_t point = 0; point < tree->point_count; point++) {
        tree->size_indices[point] = (uint32_t)(first + point);
        tree->living[point] = tree->living_places[point] = (uint32_t)point;
        for (size_t dimension = 0; dimension < tree->dimensions; dimension++)
            tree->extents[point * tree->dimensions + dimension] = item_extent(instance, first + point, dimension);
    }
    arrange(tree, 0, tree->leaf_count * LEAF_POINTS, units);
    for (size_t point = 0; point < tree->point_count; point++)
        tree->left[point] = instance->counts[tree->size_indices[point]];
    for (size_t node = 2 * tree->leaf_count - 1; node > 0; node--)
        refit(tree, node);
}

void item_tree_remove(item_tree *tree, size_t point) {
    uint32_t last = tree->living[--tree->living_count];
    tree->living[tree->living_places[point]] = last;
    tree->living_places[last] = tree->living_places[point];
    size_t node = tree->leaf_count + point / LEAF_POINTS;
    while (node > 0 && refit(tree, node))
        node /= 2;
}

/* ---- Finding ---- */

typedef struct finder {
    const item_tree *tree;
    const item_query *query;
    size_t best;
    double score; /* of the best, or -1 */
    int64_t leaves, nodes;
} finder;

/* The most that an item between the two corners scores, or -1 if none fits. */
static inline double best_score(const finder *finder, const int64_t *least, const int64_t *largest) {
    const item_query *query = finder->query;
    double score = 0;
    for (size_t dimension = 0; dimension < finder->tree->dimensions; dimension++) {
        if (least[dimension] > query->room[dimension])
            return -1;
        double extent = (double)smaller(largest[dimension], query->room[dimension]);
        score += extent * (query->linear[dimension] - query->square[dimension] * extent);
    }
    return score;
}

static void look_into(finder *finder, size_t node) {
    const item_tree *tree = finder->tree;
    if (finder->leaves >= finder->query->patience && (finder->best != NO_POINT || !finder->query->must_find))
        return;
    if (node >= tree->leaf_count) {
        size_t first = (node - tree->leaf_count) * LEAF_POINTS;
        finder->leaves++;
        for (size_t point = first; point < first + LEAF_POINTS && point < tree->point_count; point++) {
            const int64_t *extents = item_tree_extents(tree, point);
            double score = tree->left[point] > 0 ? best_score(finder, extents, extents) : -1;
            finder->best = score > finder->score ? point : finder->best;
            finder->score = score > finder->score ? score : finder->score;
        }
        return;
    }
    size_t dimensions = tree->dimensions;
    const int64_t *box = tree->boxes + 4 * node * dimensions;
    double scores[2] = {best_score(finder, box, box + dimensions),
                        best_score(finder, box + 2 * dimensions, box + 3 * dimensions)};
    size_t first = scores[1] >= scores[0];
    finder->nodes++;
    if (scores[first] > finder->score)
        look_into(finder, 2 * node + first);
    if (scores[1 - first] > finder->score)
        look_into(finder, 2 * node + 1 - first);
}

size_t item_tree_find(item_tree *tree, const item_query *query) {
    finder finder = {tree, query, NO_POINT, -1, 0, 0};
    if (extents_fit(item_tree_least(tree), query->room, tree->dimensions))
        look_into(&finder, 1);
    tree->work += 1 + (finder.nodes + 3 * finder.leaves) * (int64_t)(tree->dimensions + 2) / 3;
    return finder.best;
}
