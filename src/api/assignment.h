/* From sizes back to rows. The items of one size, in the order of their rows, fill that size's places in the
 * order of the bins. row_patterns.c and item_bins.c both keep to this rule, and so agree. */
#ifndef GCBP_API_ASSIGNMENT_H
#define GCBP_API_ASSIGNMENT_H

#include "api/result.h"
#include "model/unplaced.h"

static inline gcbp_error refuse_other_problem(gcbp_problem *problem) {
    return fail(&problem->failure, GCBP_ERROR_INPUT, "the problem's items are not the ones that were solved");
}

static inline bool has_same_shape(const rows *rows, const gcbp_result *result) {
    return rows->row_count == result->row_count && rows->items == result->items &&
           rows->denominator == result->size_denominator;
}

/* The index of a row's size, or the number of sizes if the result has no such size. */
static inline size_t index_of_row(const size_finder *finder, const rows *rows, size_t row) {
    size_t index = size_finder_position(finder, rows->sizes[row]);
    return index < finder->size_count && finder->sizes[index] == rows->sizes[row] ? index : finder->size_count;
}

#endif
