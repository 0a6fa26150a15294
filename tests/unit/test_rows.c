/* From rows to sizes and back: sorting, finding a size, and each item's bin. */
#include "support/testing.h"

#include "base/random.h"
#include "base/size_finder.h"
#include "base/sort.h"
#include "model/instance.h"

enum { MOST_ROWS = 3000, MOST_COUNT = 5 };

/* Spread over many powers of two, with ties. */
static int64_t draw_skewed(uint64_t *random, int bits) {
    return random_between(random, 0, (INT64_C(1) << random_between(random, 0, bits)) - 1);
}

static void sorting_is_stable_and_keeps_every_item(void **state) {
    (void)state;
    static keyed items[MOST_ROWS];
    static keyed scratch[MOST_ROWS];
    static int64_t keys[MOST_ROWS];
    for (uint64_t seed = 0; seed < 200; seed++) {
        uint64_t random = seed;
        size_t length = (size_t)random_between(&random, 0, MOST_ROWS);
        for (size_t index = 0; index < length; index++) {
            keys[index] =
                seed % 4 == 0 ? (int64_t)random_next(&random) : draw_skewed(&random, (int)(seed % 62)) - 9;
            items[index] = (keyed){keys[index], (int64_t)index};
        }
        sort_by_key(items, scratch, length);
        for (size_t rank = 0; rank < length; rank++) {
            assert_true(items[rank].key == keys[items[rank].value]);
            assert_true(rank == 0 || items[rank - 1].key < items[rank].key ||
                        (items[rank - 1].key == items[rank].key && items[rank - 1].value < items[rank].value));
        }
    }
}

static void the_finder_agrees_with_bisection(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        uint64_t random = seed;
        int64_t sizes[200];
        instance view = {.sizes = sizes};
        for (int64_t size = draw_skewed(&random, 62); size >= 0 && view.size_count < seed % 200;
             size -= 1 + (size >> random_between(&random, 1, 62)))
            sizes[view.size_count++] = size;
        size_finder finder;
        assert_true(size_finder_open(&finder, sizes, view.size_count));
        for (size_t index = 0; index < 600; index++) {
            int64_t size = index / 3 < view.size_count ? sizes[index / 3] : draw_skewed(&random, 62);
            size += (int64_t)(index % 3) - 1;
            assert_int_equal(size_finder_position(&finder, size), instance_first_at_most(&view, size));
        }
        size_finder_close(&finder);
    }
}

typedef struct labels {
    int64_t sizes[MOST_ROWS], counts[MOST_ROWS];
    size_t next_item[MOST_ROWS];
    int64_t bins[MOST_ROWS * MOST_COUNT];
    size_t seen;
} labels;

static int compare_with_labels(void *user, const gcbp_pattern *pattern) {
    labels *labels = user;
    for (size_t place = 0; place < pattern->entries; place++) {
        int64_t row = pattern->rows[place];
        assert_int_equal(pattern->sizes[place], labels->sizes[row]);
        for (int64_t item = 0; item < pattern->copies * pattern->counts[place]; item++, labels->seen++)
            assert_int_equal(labels->bins[labels->next_item[row]++],
                             pattern->first_bin + item / pattern->counts[place]);
    }
    return 0;
}

static gcbp_problem *problem_with(const char *capacity, size_t rows, const int64_t *sizes, const int64_t *counts) {
    gcbp_problem *problem = gcbp_problem_new();
    assert_int_equal(gcbp_set(problem, "capacity", capacity), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "method", "greedy"), GCBP_OK);
    assert_int_equal(gcbp_add_sizes(problem, rows, sizes, 1, counts), GCBP_OK);
    return problem;
}

static void item_bins_agree_with_row_patterns(void **state) {
    (void)state;
    static labels labels;
    for (uint64_t seed = 0; seed < 100; seed++) {
        uint64_t random = seed;
        size_t rows = (size_t)draw_skewed(&random, 11);
        size_t items = 0;
        for (size_t row = 0; row < rows; row++) {
            labels.sizes[row] = draw_skewed(&random, seed % 2 == 0 ? 6 : 40);
            labels.counts[row] = seed % 3 == 0 ? random_between(&random, 0, MOST_COUNT) : 1;
            labels.next_item[row] = items;
            items += (size_t)labels.counts[row];
        }
        gcbp_problem *problem = problem_with(seed % 2 == 0 ? "100" : "2e12", rows, labels.sizes, labels.counts);
        gcbp_result *result = NULL;
        labels.seen = 0;
        assert_int_equal(gcbp_solve(problem, &result), GCBP_OK);
        assert_int_equal(gcbp_result_item_bins(result, problem, labels.bins, items), GCBP_OK);
        assert_int_equal(gcbp_result_row_patterns(result, problem, compare_with_labels, &labels), GCBP_OK);
        assert_int_equal(labels.seen, items);
        gcbp_result_free(result);
        gcbp_problem_free(problem);
    }
}

static void each_of_very_many_sizes_gets_a_bin_that_it_fits(void **state) {
    (void)state;
    enum { ROWS = 2 * CACHED_SIZES };
    static int64_t sizes[ROWS];
    static int64_t bins[ROWS];
    static int64_t loads[ROWS];
    uint64_t random = 0;
    for (size_t row = 0; row < ROWS; row++)
        sizes[row] = random_between(&random, 0, 700000000);
    gcbp_problem *problem = problem_with("1e9", ROWS, sizes, NULL);
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_solve(problem, &result), GCBP_OK);
    assert_int_equal(gcbp_result_item_bins(result, problem, bins, ROWS), GCBP_OK);
    int64_t bin_count = (int64_t)gcbp_result_number(result, "bins");
    for (size_t row = 0; row < ROWS; row++) {
        assert_in_range(bins[row], 0, bin_count - 1);
        loads[bins[row]] += sizes[row];
        assert_true(loads[bins[row]] <= 1000000000);
    }
    gcbp_result_free(result);
    gcbp_problem_free(problem);
}

static void other_rows_are_refused(void **state) {
    (void)state;
    static const int64_t others[][3] = {{6, 6, 4}, {6, 5, 4}, {6, 4, 0}, {9, 4, 4}};
    gcbp_problem *solved = problem_with("10", 3, (int64_t[]){6, 4, 4}, NULL);
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_solve(solved, &result), GCBP_OK);
    for (size_t index = 0; index < 4; index++) {
        gcbp_problem *other = problem_with("10", 3, others[index], NULL);
        assert_int_equal(gcbp_result_item_bins(result, other, (int64_t[3]){0}, 3), GCBP_ERROR_INPUT);
        assert_int_equal(gcbp_result_row_patterns(result, other, compare_with_labels, NULL), GCBP_ERROR_INPUT);
        gcbp_problem_free(other);
    }
    gcbp_result_free(result);
    gcbp_problem_free(solved);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sorting_is_stable_and_keeps_every_item),
        cmocka_unit_test(the_finder_agrees_with_bisection),
        cmocka_unit_test(item_bins_agree_with_row_patterns),
        cmocka_unit_test(each_of_very_many_sizes_gets_a_bin_that_it_fits),
        cmocka_unit_test(other_rows_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
