/* Two aids that every column generation here uses: smoothing the duals, and ageing the columns. */
#ifndef GCBP_LP_STABILISE_H
#define GCBP_LP_STABILISE_H

#include <stddef.h>

#include "lp/lp.h"

/* Wentges' smoothing: pricing between the LP's dual and the one of the best bound so far damps its swings. */
static inline double smooth_dual(double dual, double centre, double centre_share) {
    return dual + centre_share * (centre - dual);
}

/* Of the `count` columns from `first_column` on, deletes those whose idleness is above the `wanted` lowest ones,
 * and marks the others in `is_kept`. Basic columns stay, and so do those with a negative idleness. `wanted` is
 * below `count`. False when memory is short. */
bool lp_drop_idle_columns(lp *program, int first_column, size_t count, const double *idleness, size_t wanted,
                          bool *is_kept);

#endif
