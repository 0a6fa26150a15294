/* What a gcbp_problem holds, and its translation into an instance for the solvers. */
#ifndef GCBP_API_PROBLEM_H
#define GCBP_API_PROBLEM_H

#include "api/histogram.h"
#include "model/cost.h"
#include "search/search.h"

struct gcbp_problem {
    failure failure;
    settings settings; /* here, 0 threads stands for the usable cores */
    fraction capacity, spacing;
    char *cost; /* NULL for the default */
    int64_t max_items;
    rows rows;
};

/* An instance with the arrays that it views. It has `unit * size - spacing` of the rows' units for each size,
 * and cost levels up to the most items that fit in a bin. */
typedef struct prepared {
    instance instance;
    histogram histogram;
    cost_levels cost;
    int64_t unit;
} prepared;

/* With no items, the cost levels reach up to `most_items_if_empty`. Free `prepared` only after success. */
gcbp_error problem_prepare(gcbp_problem *problem, int64_t most_items_if_empty, prepared *prepared);
void prepared_free(prepared *prepared);

#endif
