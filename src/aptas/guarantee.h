/* The scheme's guarantee, and the figures that an answer reports beside it. */
#ifndef GCBP_APTAS_GUARANTEE_H
#define GCBP_APTAS_GUARANTEE_H

#include "model/instance.h"

typedef enum aptas_guarantee {
    GUARANTEE_UNPROVEN,
    GUARANTEE_BOUND,     /* the inequality holds with the search's lower bound in place of OPT */
    GUARANTEE_EXHAUSTIVE /* every guess was solved to optimality */
} aptas_guarantee;

/* All but `guarantee` and `guesses` speak of the search's best packing. */
typedef struct aptas_report {
    aptas_guarantee guarantee;
    int64_t guesses;
    int64_t sparse_items, dense_items;
    wide sparse_cost, dense_cost;
    int64_t supplementary_bins, leftover_bins;
} aptas_report;

/* The guarantee's ratio, times q^2. */
static inline int64_t aptas_scaled_ratio(int64_t q) {
    return q * q + 8 * q + 10;
}

static inline wide aptas_additive_term(const instance *instance, int64_t q) {
    return (wide)(2 + q) * instance_bin_cost(instance, 1);
}

#endif
