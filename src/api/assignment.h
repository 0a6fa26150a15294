/* From sizes back to rows. The items of one size, in the order of their rows, fill that size's places in the
 * order of the bins, and the last are left out. row_patterns.c and item_bins.c both keep to this rule, and so
 * agree. */
#ifndef GCBP_API_ASSIGNMENT_H
#define GCBP_API_ASSIGNMENT_H

#include "api/result.h"
#include "model/unplaced.h"

static inline gcbp_error refuse_other_problem(gcbp_problem *problem) {
    return fail(&problem->failure, GCBP_ERROR_INPUT, "the problem's items are not the ones that were solved");
}

static inline bool has_same_shape(const rows *rows, const gcbp_result *result) {
    const terms *terms = &result->solved.terms;
    bool is_same = rows->row_count == result->row_count && rows->items == result->items &&
                   rows->sizes.denominator == terms->size_denominator &&
                   rows->resource_count == terms->resource_count &&
                   (rows->group_names.count == 0) == (terms->groups.count == 0);
    for (size_t resource = 0; is_same && resource < rows->resource_count; resource++)
        is_same = rows->uses[resource].denominator == terms->use_denominators[resource];
    return is_same;
}

/* With groups or resources the result knows each row's size, and the finder stays empty. */
static inline bool open_row_finder(size_finder *finder, const gcbp_result *result) {
    const histogram *histogram = &result->solved.histogram;
    return size_finder_open(finder, histogram->sizes, histogram->row_sizes == NULL ? histogram->size_count : 0);
}

/* The index of a row's size, or the number of sizes if the result has no such size. */
static inline size_t index_of_row(const histogram *histogram, const size_finder *finder, const rows *rows,
                                  size_t row) {
    if (histogram->row_sizes != NULL)
        return histogram->size_count > 0 && histogram_describes_row(histogram, histogram->row_sizes[row], rows, row)
                   ? histogram->row_sizes[row]
                   : histogram->size_count;
    size_t index = size_finder_position(finder, rows->sizes.values[row]);
    return index < finder->size_count && finder->sizes[index] == rows->sizes.values[row] ? index
                                                                                         : finder->size_count;
}

#endif
