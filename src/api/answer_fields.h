/* The fields of a solve's result, and the figures of its kinds. */
#ifndef GCBP_API_ANSWER_FIELDS_H
#define GCBP_API_ANSWER_FIELDS_H

#include "api/result.h"

/* The checked figures of the best packing, and what is proven. */
typedef struct outcome {
    wide cost, bound;
    shortfall shortfall, least_shortfall;
} outcome;

static inline bool outcome_leaves_items_out(const outcome *outcome) {
    return outcome->shortfall.size > 0 || outcome->shortfall.zeros > 0;
}

void answer_fields_set(gcbp_result *result, const rows *rows, const search *search, const outcome *outcome);

const char *name_of_phase(phase phase);

#endif
