/* From a problem to an instance for the solvers. */
#ifndef GCBP_API_PREPARE_H
#define GCBP_API_PREPARE_H

#include "api/histogram.h"
#include "api/problem.h"
#include "model/terms.h"

/* An instance with the arrays that it views. It is plain if there is one kind, in unlimited stock, and no group or
 * resource. */
typedef struct prepared {
    instance instance;
    terms terms;
    histogram histogram;
    kind *kinds;
    level *levels;
    int64_t *limits, *true_sizes;
} prepared;

/* With no items, the cost levels reach up to `most_items_if_empty`. Free `prepared` only after success. */
gcbp_error problem_prepare(gcbp_problem *problem, int64_t most_items_if_empty, prepared *prepared);
void prepared_free(prepared *prepared);

/* The index of the size of a row that has items. */
size_t prepared_size_of_row(const prepared *prepared, const rows *rows, size_t row);

#endif
