/* Kinds, stock, shortage, groups and resources against brute force. GCBP_SEEDS sets the number of problems. */
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "bounds/shortfall.h"
#include "exact/exact.h"
#include "heuristics/fit_tree.h"
#include "heuristics/top_up.h"
#include "model/checker.h"
#include "run/shortage.h"
#include "run/solve.h"
#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

static uint64_t seed_count(uint64_t usual) {
    const char *text = getenv("GCBP_SEEDS");
    return text == NULL ? usual : strtoull(text, NULL, 10);
}

static void expect_optimum(const search *search, uint64_t seed) {
    job_optimum best = job_brute_force(search->instance);
    if (search->stopped == STOP_FAULT)
        fail_msg("seed %d: %s", (int)seed, search->fault.message);
    if (search->cost != best.cost || search->bound != best.cost || search->shortfall.size != best.shortfall.size ||
        search->shortfall.zeros != best.shortfall.zeros || search->least_shortfall.size != best.shortfall.size ||
        search->least_shortfall.zeros != best.shortfall.zeros)
        fail_msg("seed %d: cost %lld, bound %lld, optimum %lld; left out %lld, bound %lld, optimum %lld", (int)seed,
                 (long long)search->cost, (long long)search->bound, (long long)best.cost,
                 (long long)search->shortfall.size, (long long)search->least_shortfall.size,
                 (long long)best.shortfall.size);
}

/* Returns how many of the problems were short of stock. */
static uint64_t check_solver(solver *solve, uint64_t seeds, int most_items, int most_resources) {
    uint64_t short_problems = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, most_items, most_resources);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        solve(&search);
        expect_optimum(&search, seed);
        short_problems += search.shortfall.size > 0;
        search_close(&search);
    }
    return short_problems;
}

static void every_job_of_up_to_9_items_is_proven(void **state) {
    (void)state;
    assert_true(check_solver(solve_search, seed_count(1000), 9, 0) > 100);
    assert_true(check_solver(solve_search, seed_count(1000), 9, 4) > 100);
}

/* Its groups share free bins, of which the LP may take any number. */
static void the_tree_does_not_chase_free_bins(void **state) {
    (void)state;
    job_sample sample;
    job_sample_draw(&sample, 48414, 9, 4);
    settings settings = test_settings();
    search search;
    search_open(&search, &sample.instance, &settings);
    search.polls_left = 100000;
    solve_search(&search);
    expect_optimum(&search, 48414);
    search_close(&search);
}

static const char *solve_exactly(search *search) {
    exact_solve(search, EXACT_COMPLETE);
    return "patterns";
}

/* With no presolve, no splitting and no greedy start. */
static const char *solve_from_nothing(search *search) {
    search_offer_packing(search, &(packing){0});
    return solve_with_shortage(search, solve_exactly);
}

static void the_exact_solver_needs_no_help(void **state) {
    (void)state;
    assert_true(check_solver(solve_from_nothing, seed_count(600), 9, 0) > 60);
    assert_true(check_solver(solve_from_nothing, seed_count(600), 9, 4) > 60);
}

static bool is_sound(const instance *instance, const packing *bins) {
    return check_partial_packing(instance, bins, &(wide){0}, &(shortfall){0}, &(failure){0}) == GCBP_OK;
}

/* The target is a pattern or, past those, a new bin of a kind. */
static bool takes_one_more(const instance *instance, const packing *bins, size_t target, size_t size_index) {
    packing fuller = {0};
    entry bin[2 * JOB_ITEM_LIMIT] = {entry_of(size_index, 1)};
    size_t length = 1, kind_index = target - bins->pattern_count;
    for (size_t index = 0; index < bins->pattern_count; index++) {
        size_t entries = bins->patterns[index].entry_count;
        assert_true(packing_add_kind(&fuller, packing_kind(bins, index), packing_entries(bins, index), entries,
                                     bins->patterns[index].copies - (index == target)));
        for (size_t place = 0; index == target && place < entries; place++)
            bin[length++] = packing_entries(bins, index)[place];
        kind_index = index == target ? packing_kind(bins, index) : kind_index;
    }
    assert_true(packing_add_kind(&fuller, kind_index, bin, length, 1));
    bool takes = is_sound(instance, &fuller);
    packing_free(&fuller);
    return takes;
}

static void topping_up_leaves_out_nothing_that_fits(void **state) {
    (void)state;
    int with_items_left = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 12, 2);
        packing filled = {0};
        assert_true(top_up(&sample.instance, &(packing){0}, &filled));
        assert_true(is_sound(&sample.instance, &filled));
        int64_t left[JOB_ITEM_LIMIT];
        memcpy(left, sample.counts, sizeof left);
        packing_subtract(&filled, left);
        for (size_t index = 0; index < sample.instance.size_count; index++) {
            for (size_t target = 0; left[index] > 0 && target < filled.pattern_count + sample.instance.kind_count;
                 target++)
                assert_false(takes_one_more(&sample.instance, &filled, target, index));
            with_items_left += left[index] > 0;
        }
        packing_free(&filled);
    }
    assert_true(with_items_left > 100);
}

static void counting_proves_most_shortages_and_no_more_than_is_so(void **state) {
    (void)state;
    int short_jobs = 0, proven = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, seed % 2 == 0 ? 0 : 3);
        shortfall least = job_brute_force(&sample.instance).shortfall,
                  bound = shortfall_bound(&sample.instance, NULL);
        assert_false(shortfall_is_less(least, bound));
        short_jobs += shortfall_is_less((shortfall){0, 0}, least);
        proven += shortfall_is_less((shortfall){0, 0}, bound);
    }
    assert_true(short_jobs > 300 && 10 * proven > 8 * short_jobs);
}

static void the_fit_tree_finds_what_a_scan_finds(void **state) {
    (void)state;
    enum { COUNT = 37 };
    int64_t vectors[COUNT][2];
    bool is_in[COUNT] = {false};
    uint64_t random = 1;
    fit_tree tree;
    assert_true(fit_tree_open(&tree, COUNT, 2));
    for (int round = 0; round < 3000; round++) {
        size_t index = (size_t)random_between(&random, 0, COUNT - 1),
               first = (size_t)random_between(&random, 0, COUNT);
        int64_t limits[2];
        for (size_t component = 0; component < 2; component++) {
            vectors[index][component] = random_between(&random, 0, 9);
            limits[component] = random_between(&random, 0, 9);
        }
        is_in[index] = round % 3 > 0;
        fit_tree_set(&tree, index, is_in[index] ? vectors[index] : NULL);
        size_t next = first;
        while (next < COUNT && !(is_in[next] && vectors[next][0] <= limits[0] && vectors[next][1] <= limits[1]))
            next++;
        assert_int_equal(fit_tree_next(&tree, first, COUNT, limits), next);
    }
    fit_tree_close(&tree);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_job_of_up_to_9_items_is_proven),
                                       cmocka_unit_test(the_tree_does_not_chase_free_bins),
                                       cmocka_unit_test(the_exact_solver_needs_no_help),
                                       cmocka_unit_test(topping_up_leaves_out_nothing_that_fits),
                                       cmocka_unit_test(counting_proves_most_shortages_and_no_more_than_is_so),
                                       cmocka_unit_test(the_fit_tree_finds_what_a_scan_finds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
