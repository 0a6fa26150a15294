/* The walks by row: the rows of each bin, and of what is left out. */
#include <stdlib.h>

#include "api/assignment.h"
#include "api/pattern_view.h"
#include "base/memory.h"

typedef struct dealer {
    const rows *rows;
    const histogram *histogram;
    size_finder finder;
    size_t *sorted_rows; /* by size, and then in their own order */
    size_t *current;     /* by size: its place in sorted_rows */
    int64_t *dealt;      /* by size: the items already taken from its current row */
    pattern_view view;
} dealer;

/* Sorts the rows, and checks that they have exactly the packing's items. */
static bool sort_rows(dealer *dealer, const packing *packing) {
    const rows *rows = dealer->rows;
    size_t size_count = dealer->histogram->size_count;
    for (size_t row = 0; row < rows->row_count; row++) {
        if (rows_count(rows, row) == 0)
            continue;
        size_t index = index_of_row(dealer->histogram, &dealer->finder, rows, row);
        if (index == size_count)
            return false;
        dealer->current[index]++;
        dealer->dealt[index] += rows_count(rows, row);
    }
    for (size_t index = 0; index < packing->pattern_count; index++) {
        const entry *entries = packing_entries(packing, index);
        for (size_t place = 0; place < packing->patterns[index].entry_count; place++)
            dealer->dealt[entries[place].size_index] -= entries[place].count * packing->patterns[index].copies;
    }
    for (size_t index = 0; index < size_count; index++) {
        if (dealer->dealt[index] != 0)
            return false;
        dealer->current[index] += index > 0 ? dealer->current[index - 1] : 0;
    }
    for (size_t row = rows->row_count; row-- > 0;)
        if (rows_count(rows, row) > 0)
            dealer->sorted_rows[--dealer->current[index_of_row(dealer->histogram, &dealer->finder, rows, row)]] =
                row;
    return true;
}

static int64_t left_in_row(const dealer *dealer, size_t size_index) {
    return rows_count(dealer->rows, dealer->sorted_rows[dealer->current[size_index]]) - dealer->dealt[size_index];
}

/* Takes `count` items for each of `copies` bins from the size's current row. */
static bool deal(dealer *dealer, size_t size_index, int64_t count, int64_t copies) {
    if (!pattern_view_add(&dealer->view, size_index, count,
                          (int64_t)dealer->sorted_rows[dealer->current[size_index]]))
        return false;
    dealer->dealt[size_index] += count * copies;
    if (left_in_row(dealer, size_index) == 0) {
        dealer->current[size_index]++;
        dealer->dealt[size_index] = 0;
    }
    return true;
}

/* Deals as many of `copies` bins as can draw on the same rows, and returns how many, or 0 for lack of memory. */
static int64_t deal_bins(dealer *dealer, const entry *entries, size_t entry_count, int64_t copies) {
    for (size_t place = 0; place < entry_count && copies > 1; place++)
        copies = larger(
            1, copies_that_fit(entries[place].count, left_in_row(dealer, entries[place].size_index), copies));
    dealer->view.pattern.entries = 0;
    for (size_t place = 0; place < entry_count; place++) {
        for (int64_t wanted = entries[place].count; wanted > 0;) {
            int64_t count = smaller(wanted, left_in_row(dealer, entries[place].size_index));
            if (!deal(dealer, entries[place].size_index, count, copies))
                return 0;
            wanted -= count;
        }
    }
    return copies;
}

/* The bins are dealt first also for a walk over what is left out. */
static bool visit_dealt_bins(dealer *dealer, const gcbp_result *result, bool is_unpacked,
                             gcbp_pattern_visitor visitor, void *user) {
    const packing *packing = &result->packing;
    gcbp_pattern *pattern = &dealer->view.pattern;
    int64_t bin = 0;
    for (size_t index = 0; index < (is_unpacked ? packing->pattern_count : result->bin_patterns); index++) {
        if (!pattern_view_show(&dealer->view, index))
            return false;
        for (int64_t end = bin + packing->patterns[index].copies; bin < end; bin += pattern->copies) {
            pattern->first_bin = index < result->bin_patterns ? bin : -1;
            pattern->copies =
                deal_bins(dealer, packing_entries(packing, index), packing->patterns[index].entry_count, end - bin);
            if (pattern->copies == 0)
                return false;
            if (is_unpacked == (index >= result->bin_patterns) && visitor(user, pattern) != 0)
                return true;
        }
    }
    return true;
}

static gcbp_error walk_by_row(const gcbp_result *result, gcbp_problem *problem, bool is_unpacked,
                              gcbp_pattern_visitor visitor, void *user) {
    if (problem == NULL)
        return GCBP_ERROR_INPUT;
    if (result == NULL || visitor == NULL)
        return fail(&problem->failure, GCBP_ERROR_INPUT, "the result or the visitor is NULL");
    if (!has_same_shape(&problem->rows, result))
        return refuse_other_problem(problem);
    if (is_unpacked && result->bin_patterns == result->packing.pattern_count)
        return GCBP_OK;
    const histogram *histogram = &result->solved.histogram;
    dealer dealer = {.rows = &problem->rows,
                     .histogram = histogram,
                     .sorted_rows = array_new(problem->rows.row_count, sizeof(size_t)),
                     .current = array_new(histogram->size_count, sizeof(size_t)),
                     .dealt = array_new(histogram->size_count, sizeof(int64_t)),
                     .view = {.result = result, .has_rows = true}};
    bool has_memory = open_row_finder(&dealer.finder, result) && dealer.sorted_rows != NULL &&
                      dealer.current != NULL && dealer.dealt != NULL;
    gcbp_error error = GCBP_OK;
    if (has_memory && !sort_rows(&dealer, &result->packing))
        error = refuse_other_problem(problem);
    else if (!has_memory || !visit_dealt_bins(&dealer, result, is_unpacked, visitor, user))
        error = fail_for_memory(&problem->failure);
    size_finder_close(&dealer.finder);
    free(dealer.sorted_rows);
    free(dealer.current);
    free(dealer.dealt);
    pattern_view_free(&dealer.view);
    return error;
}

gcbp_error gcbp_result_row_patterns(const gcbp_result *result, gcbp_problem *problem, gcbp_pattern_visitor visitor,
                                    void *user) {
    return walk_by_row(result, problem, false, visitor, user);
}

gcbp_error gcbp_result_row_unpacked(const gcbp_result *result, gcbp_problem *problem, gcbp_pattern_visitor visitor,
                                    void *user) {
    return walk_by_row(result, problem, true, visitor, user);
}
