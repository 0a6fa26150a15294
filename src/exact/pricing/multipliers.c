/* The primal simplex method with bounded variables and a dense inverse. With so few rows it ends before a general
 * solver has loaded the problem. */
#include "exact/pricing/multipliers.h"

#include <math.h>

#include "base/tuning.h"

#define SMALLEST_PIVOT 1e-9
#define SMALLEST_GAIN 1e-13 /* as a share of the highest worth */

typedef struct simplex {
    size_t dimensions;
    split_item slacks[DIMENSION_LIMIT];
    split_item *basis[DIMENSION_LIMIT];
    double values[DIMENSION_LIMIT], inverse[DIMENSION_LIMIT][DIMENSION_LIMIT];
    double *duals;
} simplex;

static double dot(const double *left, const double *right, size_t length) {
    double sum = 0;
    for (size_t index = 0; index < length; index++)
        sum += left[index] * right[index];
    return sum;
}

/* Replaces `*best` by any of the items that gains more. */
static void seek_entering(const simplex *simplex, split_item *items, size_t count, split_item **best,
                          double *gain) {
    for (split_item *item = items; item < items + count; item++) {
        double next = item->direction * (item->worth - dot(simplex->duals, item->shares, simplex->dimensions));
        *best = next > *gain ? item : *best;
        *gain = next > *gain ? next : *gain;
    }
}

static void replace_in_basis(simplex *simplex, size_t leaving, split_item *item, const double *column) {
    size_t dimensions = simplex->dimensions;
    double gain = item->worth - dot(simplex->duals, item->shares, dimensions);
    for (size_t place = 0; place < dimensions; place++) {
        double factor = simplex->inverse[leaving][place] / column[leaving];
        for (size_t row = 0; row < dimensions; row++)
            simplex->inverse[row][place] -= factor * column[row];
        simplex->inverse[leaving][place] = factor;
        simplex->duals[place] += gain * factor;
    }
    simplex->basis[leaving] = item;
}

/* False if nothing stops the item, which only rounding errors can cause. */
static bool enter(simplex *simplex, split_item *item) {
    double column[DIMENSION_LIMIT], step = item->most, direction = item->direction;
    size_t dimensions = simplex->dimensions, leaving = dimensions;
    for (size_t row = 0; row < dimensions; row++) {
        column[row] = dot(simplex->inverse[row], item->shares, dimensions);
        double rate = direction * column[row];
        double distance = rate > 0 ? simplex->values[row] : simplex->basis[row]->most - simplex->values[row];
        if (fabs(rate) > SMALLEST_PIVOT && distance < step * fabs(rate)) {
            step = fmax(0, distance / fabs(rate));
            leaving = row;
        }
    }
    if (!isfinite(step))
        return false;
    for (size_t row = 0; row < dimensions; row++)
        simplex->values[row] -= step * direction * column[row];
    item->direction = leaving == dimensions ? -direction : 0;
    if (leaving < dimensions) {
        simplex->basis[leaving]->direction = direction * column[leaving] > 0 ? 1 : -1;
        simplex->values[leaving] = direction > 0 ? step : item->most - step;
        replace_in_basis(simplex, leaving, item, column);
    }
    return true;
}

/* Scales the item so that its shares add up to 1. Then the largest gain belongs to the best rate. */
static void normalise(split_item *item, size_t dimensions) {
    double sum = 0;
    for (size_t dimension = 0; dimension < dimensions; dimension++)
        sum += item->shares[dimension];
    item->direction = sum > 0;
    for (size_t dimension = 0; dimension < dimensions && sum > 0; dimension++)
        item->shares[dimension] /= sum;
    item->worth = sum > 0 ? item->worth / sum : 0;
    item->most *= sum;
    item->scale = sum;
}

int64_t find_multipliers(split_item *items, size_t count, size_t dimensions, double *multipliers) {
    simplex simplex = {.dimensions = dimensions, .duals = multipliers};
    double highest = 0;
    for (size_t index = 0; index < count; index++) {
        highest = fmax(highest, items[index].worth);
        normalise(&items[index], dimensions);
    }
    for (size_t row = 0; row < dimensions; row++) {
        simplex.slacks[row].shares[row] = simplex.inverse[row][row] = simplex.values[row] = 1;
        simplex.slacks[row].most = INFINITY;
        simplex.basis[row] = &simplex.slacks[row];
        multipliers[row] = 0;
    }
    size_t steps = 0;
    for (; steps < MULTIPLIER_STEPS + 2 * count; steps++) {
        split_item *best = NULL;
        double gain = SMALLEST_GAIN * highest;
        seek_entering(&simplex, items, count, &best, &gain);
        seek_entering(&simplex, simplex.slacks, dimensions, &best, &gain);
        if (best == NULL || !enter(&simplex, best))
            break;
    }
    for (split_item *item = items; item < items + count; item++)
        item->taken = item->direction < 0 ? item->most / item->scale : 0;
    for (size_t row = 0; row < dimensions; row++) {
        multipliers[row] = multipliers[row] > 0 ? multipliers[row] : 0;
        if (simplex.basis[row]->scale > 0)
            simplex.basis[row]->taken = simplex.values[row] / simplex.basis[row]->scale;
    }
    return (int64_t)((steps + 2) * count * (dimensions + 2) / 12);
}
