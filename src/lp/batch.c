#include "lp/batch.h"

#include <stdlib.h>

#include "base/memory.h"

void lp_batch_put(lp_batch *batch, size_t index, double value) {
    size_t needed = (size_t)batch->term_count + 1;
    if (needed > batch->value_room)
        batch->lacked_memory |= !array_reserve(&batch->indices, &batch->index_room, needed, sizeof(int)) ||
                                !array_reserve(&batch->values, &batch->value_room, needed, sizeof(double));
    if (value == 0 || batch->lacked_memory)
        return;
    batch->indices[batch->term_count] = (int)index;
    batch->values[batch->term_count++] = value;
}

void lp_batch_end(lp_batch *batch, double cost) {
    size_t needed = (size_t)batch->count + 2;
    lp_batch_put(batch, 0, 0); /* even an empty vector needs the arrays */
    batch->lacked_memory |= !array_reserve(&batch->starts, &batch->start_room, needed, sizeof(int)) ||
                            !array_reserve(&batch->costs, &batch->cost_room, needed, sizeof(double));
    if (batch->lacked_memory)
        return;
    batch->costs[batch->count] = cost;
    batch->starts[batch->count] = batch->first_term;
    batch->starts[++batch->count] = batch->first_term = batch->term_count;
}

static lp_vectors vectors_of(const lp_batch *batch) {
    return (lp_vectors){batch->count, batch->starts, batch->indices, batch->values};
}

bool lp_batch_add_columns(lp_batch *batch, lp *program) {
    bool added = !batch->lacked_memory && lp_add_columns(program, vectors_of(batch), batch->costs, NULL);
    lp_batch_free(batch);
    return added;
}

bool lp_batch_add_rows(lp_batch *batch, lp *program) {
    bool added = !batch->lacked_memory && lp_add_rows(program, vectors_of(batch), NULL, NULL);
    lp_batch_free(batch);
    return added;
}

void lp_batch_free(lp_batch *batch) {
    free(batch->starts);
    free(batch->indices);
    free(batch->values);
    free(batch->costs);
    *batch = (lp_batch){0};
}
