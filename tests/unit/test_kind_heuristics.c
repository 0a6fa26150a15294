#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

#include "bounds/cover.h"
#include "heuristics/greedy.h"

static void greedy_packings_and_bounds_enclose_the_optimum(void **state) {
    (void)state;
    int optimal = 0, proven = 0, short_proven = 0;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, 0);
        job_optimum optimum = job_brute_force(&sample.instance);
        sample.instance.allowance = optimum.shortfall;
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        greedy_solve(&search);
        assert_true(search_has_packing(&search));
        assert_int_not_equal(search.stopped, STOP_FAULT);
        assert_true(search.bound <= optimum.cost && optimum.cost <= search.cost);
        wide left_out = cover_shortfall(&sample.instance);
        assert_true(left_out <= optimum.shortfall.size);
        optimal += search.cost == optimum.cost;
        proven += search.stopped == STOP_PROVED;
        short_proven += left_out > 0;
        search_close(&search);
    }
    assert_true(optimal > 3000 && proven > 1000 && short_proven > 100);
}

static void huge_counts_take_few_patterns(void **state) {
    (void)state;
    int64_t sizes[] = {7, 5, 3}, counts[] = {ITEM_LIMIT / 4, ITEM_LIMIT / 4, ITEM_LIMIT / 4};
    level levels[] = {{100, 10}, {100, 24}};
    kind kinds[] = {{10, ITEM_LIMIT / 4, EVERY_GROUP, 0, 1, NULL}, {20, UNLIMITED_STOCK, EVERY_GROUP, 1, 1, NULL}};
    instance instance = {3, sizes, counts, 20, 2, levels, 2, kinds, .true_sizes = sizes};
    settings settings = test_settings();
    search search;
    search_open(&search, &instance, &settings);
    greedy_solve(&search);
    assert_int_equal(search.stopped, STOP_PROVED);
    assert_true(search.cost == (wide)ITEM_LIMIT / 4 * 10 + (wide)ITEM_LIMIT / 16 * 24);
    search_close(&search);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(greedy_packings_and_bounds_enclose_the_optimum),
                                       cmocka_unit_test(huge_counts_take_few_patterns)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
