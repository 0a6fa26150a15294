/* Sparse columns or rows on their way into a program. Zero-initialise a batch to start empty. It remembers a lack
 * of memory until it is submitted, so building it needs no checks. */
#ifndef GCBP_LP_BATCH_H
#define GCBP_LP_BATCH_H

#include <stddef.h>

#include "lp/lp.h"

typedef struct lp_batch {
    int count;                  /* of the finished vectors */
    int first_term, term_count; /* the open vector has the terms between these */
    int *starts, *indices;
    double *values, *costs;
    size_t start_room, index_room, value_room, cost_room;
    bool lacked_memory;
} lp_batch;

/* Appends a term to the open vector, unless it is 0. */
void lp_batch_put(lp_batch *batch, size_t index, double value);

/* Finishes the open vector. A row's cost is ignored. */
void lp_batch_end(lp_batch *batch, double cost);

/* Both add the finished vectors, with no bounds but a column's 0, and leave the batch empty and freed. False when
 * memory was short. */
bool lp_batch_add_columns(lp_batch *batch, lp *program);
bool lp_batch_add_rows(lp_batch *batch, lp *program);

void lp_batch_free(lp_batch *batch);

#endif
