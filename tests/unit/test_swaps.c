#include "support/samples.h"
#include "support/testing.h"

#include "base/random.h"
#include "heuristics/fewer_bins.h"
#include "heuristics/greedy.h"
#include "heuristics/swaps.h"
#include "model/checker.h"

/* Bins of `count` items each but the last, in the order of the sizes, which makes the first ones overfull. */
static void deal_in_order(const instance *instance, int64_t count, packing *bins) {
    entry entries[SAMPLE_ROOM];
    size_t length = 0;
    for (size_t index = 0; index < instance->size_count; index++) {
        for (int64_t copy = 0; copy < instance->counts[index]; copy++) {
            entries[length++] = entry_of(index, 1);
            if ((int64_t)length == count) {
                assert_true(packing_add(bins, entries, length, 1));
                length = 0;
            }
        }
    }
    assert_true(packing_add(bins, entries, length, 1));
}

static void what_fits_passes_the_checker_within_the_ceiling(void **state) {
    (void)state;
    int mended = 0, given_up = 0;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 12);
        const instance *instance = &sample.instance;
        if (!draft_suits(instance))
            continue;
        uint64_t random = seed;
        settings settings = test_settings();
        search search;
        packing bins = {0};
        draft draft;
        failure failure;
        wide cost = 0;
        search_open(&search, instance, &settings);
        deal_in_order(instance, random_between(&random, 1, instance_item_limit(instance)), &bins);
        bool was_overfull = check_packing(instance, &bins, &cost, &failure) != GCBP_OK;
        assert_true(draft_open(&draft, instance, &bins));
        wide ceiling = draft.cost + (seed % 2 == 0 ? 0 : draft.cost / 8);
        bool fits = swaps_make_fit(&draft, ceiling, &search, &random, &(int64_t){2000});
        assert_true(draft_write(&draft, &bins));
        assert_true(draft.cost == packing_cost(&bins, instance) && draft.cost <= ceiling);
        assert_true(!fits || check_packing(instance, &bins, &cost, &failure) == GCBP_OK);
        mended += fits && was_overfull;
        given_up += !fits;
        draft_close(&draft);
        packing_free(&bins);
        search_close(&search);
    }
    assert_true(mended > 100 && given_up > 100);
}

/* Six items fill each of 20 bins exactly, which the greedy packings mostly miss. */
static void fewer_bins_finds_planted_bins(void **state) {
    (void)state;
    enum { BINS = 20, EACH = 6, CAPACITY = 6000 };
    int missed_by_greedy = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[BINS * EACH], room = 0;
        for (int item = 0; item < BINS * EACH; item++) {
            room += item % EACH == 0 ? CAPACITY : 0;
            items[item] = item % EACH == EACH - 1 ? room : random_between(&random, 900, 1100);
            room -= items[item];
        }
        sample sample;
        sample_build(&sample, items, (size_t)BINS * EACH, CAPACITY, (int64_t[]){1, 1, 1, 1, 1, 1, 1}, 7);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        greedy_solve(&search);
        missed_by_greedy += search.cost > BINS;
        try_fewer_bins(&search);
        assert_int_equal(search.stopped, STOP_PROVED);
        assert_true(search.cost == BINS);
        search_close(&search);
    }
    assert_true(missed_by_greedy > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(what_fits_passes_the_checker_within_the_ceiling),
                                       cmocka_unit_test(fewer_bins_finds_planted_bins)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
