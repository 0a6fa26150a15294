#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

#include <stdlib.h>

#include "base/random.h"
#include "base/tuning.h"
#include "bounds/mix.h"
#include "heuristics/cheaper_bins.h"
#include "heuristics/greedy.h"
#include "heuristics/swaps.h"

static void greedy_packings_and_bounds_enclose_the_optimum(void **state) {
    (void)state;
    int optimal = 0, proven = 0;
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
        optimal += search.cost == optimum.cost;
        proven += search.stopped == STOP_PROVED;
        search_close(&search);
    }
    assert_true(optimal > 3000 && proven > 1000);
}

static void the_least_mix_is_seldom_below_the_optimum_and_never_above(void **state) {
    (void)state;
    int tried = 0, reached = 0;
    for (uint64_t seed = 0; seed < 8000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, seed % 4 == 0);
        if (sample.instance.groups != NULL)
            continue;
        job_optimum optimum = job_brute_force(&sample.instance);
        if (optimum.shortfall.size > 0 || optimum.shortfall.zeros > 0)
            continue;
        int64_t bins_by_level[MIX_LEVELS];
        wide bound = least_mix(&sample.instance, optimum.cost + 10, bins_by_level);
        assert_true(bound <= optimum.cost);
        tried++;
        reached += bound == optimum.cost;
    }
    assert_true(tried > 2000 && reached > tried / 4 * 3);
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

static void local_search_keeps_every_limit_and_gains(void **state) {
    (void)state;
    int missed = 0, mended = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 12, 0);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        greedy_start(&search);
        wide before = search.partial_cost;
        shortfall shortfall = search.shortfall;
        try_cheaper_bins(&search, 10000, 10000);
        assert_int_not_equal(search.stopped, STOP_FAULT);
        assert_true(search.partial_cost <= before && search.shortfall.size == shortfall.size);
        missed += search.stopped != STOP_PROVED;
        mended += search.partial_cost < before;
        search_close(&search);
    }
    assert_true(mended > missed / 10);
}

static int compare_falling(const void *left, const void *right) {
    return (int)(*(const int64_t *)right - *(const int64_t *)left);
}

static void swaps_fill_the_bins_that_the_items_were_cut_from(void **state) {
    (void)state;
    enum { BINS = 12, EACH = 4 };
    level levels[] = {{9, 500}, {9, 700}, {9, 1000}};
    kind kinds[] = {{500, BINS, EVERY_GROUP, 0, 1, NULL},
                    {700, BINS, EVERY_GROUP, 1, 1, NULL},
                    {1000, BINS, EVERY_GROUP, 2, 1, NULL}};
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint64_t random = seed;
        int64_t sizes[BINS * EACH], counts[BINS * EACH], bins_by_level[3] = {0}, work = 10000000;
        for (int bin = 0, item = 0; bin < BINS; bin++) {
            int64_t index = random_between(&random, 0, 2), room = kinds[index].capacity;
            bins_by_level[index]++;
            for (int place = 1; place <= EACH; room -= sizes[item], counts[item++] = 1, place++)
                sizes[item] = place == EACH ? room : random_between(&random, 1, room / 2);
        }
        qsort(sizes, (size_t)BINS * EACH, sizeof *sizes, compare_falling);
        instance instance = {(size_t)BINS * EACH, sizes, counts, 1000, 3, levels, 3, kinds, .true_sizes = sizes};
        settings settings = test_settings();
        search search;
        search_open(&search, &instance, &settings);
        greedy_start(&search);
        draft draft;
        packing bins = {0};
        assert_true(draft_open(&draft, &instance, &search.best));
        assert_true(swaps_fit_into(&draft, bins_by_level, &search, &random, &work) && draft_write(&draft, &bins));
        search_offer_packing(&search, &bins);
        assert_true(search.stopped == STOP_PROVED && search.cost == instance_volume(&instance));
        packing_free(&bins);
        draft_close(&draft);
        search_close(&search);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(greedy_packings_and_bounds_enclose_the_optimum),
                                       cmocka_unit_test(the_least_mix_is_seldom_below_the_optimum_and_never_above),
                                       cmocka_unit_test(huge_counts_take_few_patterns),
                                       cmocka_unit_test(local_search_keeps_every_limit_and_gains),
                                       cmocka_unit_test(swaps_fill_the_bins_that_the_items_were_cut_from)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
