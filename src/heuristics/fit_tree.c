#include "heuristics/fit_tree.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/wide.h"

bool fit_tree_open(fit_tree *tree, size_t count, size_t width) {
    *tree = (fit_tree){width, 1, NULL};
    while (tree->leaf_count < count)
        tree->leaf_count *= 2;
    tree->least = array_new(tree->leaf_count, 2 * width * sizeof *tree->least);
    for (size_t place = 0; tree->least != NULL && place < 2 * tree->leaf_count * width; place++)
        tree->least[place] = INT64_MAX;
    return tree->least != NULL;
}

void fit_tree_close(fit_tree *tree) {
    free(tree->least);
}

void fit_tree_set(fit_tree *tree, size_t index, const int64_t *vector) {
    size_t width = tree->width;
    for (size_t component = 0; component < width; component++) {
        int64_t *least = tree->least + component, value = vector == NULL ? INT64_MAX : vector[component];
        for (size_t node = tree->leaf_count + index; node > 0 && least[node * width] != value; node /= 2) {
            least[node * width] = value;
            value = smaller(value, least[(node ^ 1) * width]);
        }
    }
}

static bool may_fit(const fit_tree *tree, size_t node, const int64_t *limits) {
    for (size_t component = 0; component < tree->width; component++)
        if (tree->least[node * tree->width + component] > limits[component])
            return false;
    return true;
}

size_t fit_tree_next(const fit_tree *tree, size_t first, size_t end, const int64_t *limits) {
    for (size_t node = tree->leaf_count + first, span = 1; first < end;) {
        if (!may_fit(tree, node, limits)) {
            first += span;
            for (node++; node % 2 == 0; node /= 2)
                span *= 2;
        } else if (span > 1) {
            node *= 2;
            span /= 2;
        } else {
            return first;
        }
    }
    return end;
}
