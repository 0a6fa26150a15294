/* The knapsack with one resource beside the size, solved by dynamic programming over both. It suits coarse units,
 * such as cores and gigabytes. One table of all the items serves every mode and every stage as an upper bound, and
 * worths are rounded up to fit its cells. */
#ifndef GCBP_EXACT_PRICING_PLANE_H
#define GCBP_EXACT_PRICING_PLANE_H

#include "exact/pricing/subproblem.h"

typedef struct plane {
    int64_t grains[2]; /* divide every item's size and use */
    int64_t rows, width;
    int worth_shift;
    int64_t free_worth; /* of the items that take no room */
    int32_t *cells;
    size_t cell_room;
} plane;

/* Measures the table, and returns the work of filling it, or INT64_MAX if it does not suit. */
int64_t plane_measure(plane *plane, const subproblem *subproblem);

/* After that. False when memory is short. */
bool plane_fill(plane *plane, const subproblem *subproblem);
void plane_free(plane *plane);

static inline int64_t plane_best(const plane *plane, int64_t size, int64_t use) {
    int64_t cell = size / plane->grains[0] * plane->width + use / plane->grains[1];
    return plane->free_worth + ((int64_t)plane->cells[cell] << plane->worth_shift);
}

#endif
