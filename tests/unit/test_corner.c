/* The corner relaxation and its tree, against brute force and on huge counts. GCBP_SEEDS sets the number of
 * problems. */
#include <stdlib.h>

#include "base/random.h"
#include "exact/corner/corner_tree.h"
#include "exact/corner/relaxation.h"
#include "exact/master/generation.h"
#include "run/shortage.h"
#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

static uint64_t seed_count(uint64_t usual) {
    const char *text = getenv("GCBP_SEEDS");
    return text == NULL ? usual : strtoull(text, NULL, 10);
}

/* ---- Three sizes with counts of dozens ---- */

#define MOST_COUNT 20
#define SIDE (MOST_COUNT + 1)

static void draw_order(sample *sample, uint64_t seed) {
    uint64_t random = random_mix(seed);
    int64_t items[3 * MOST_COUNT], table[8], capacity = random_between(&random, 12, 60), size = capacity / 2;
    size_t item_count = 0, length = (size_t)random_between(&random, 3, 8);
    for (int64_t row = 2; row >= 0; row--, size--) {
        size = random_between(&random, row, size);
        int64_t count = random_between(&random, 1, random_between(&random, 0, 3) == 0 ? 4 : MOST_COUNT);
        while (count-- > 0)
            items[item_count++] = size;
    }
    for (size_t index = 0; index < length; index++)
        table[index] = (index == 0 ? 0 : table[index - 1]) + random_between(&random, 1, seed % 2 == 0 ? 7 : 900) +
                       (index == 0 && seed % 2 == 1 ? 900 : 0);
    sample_build(sample, items, item_count, capacity, table, length);
}

/* By dynamic programming over the items left. */
static int64_t least_cost(const instance *instance) {
    static int64_t least[SIDE * SIDE * SIDE];
    const int64_t *counts = instance->counts, *sizes = instance->sizes;
    for (int index = 0; index < SIDE * SIDE * SIDE; index++)
        least[index] = index == 0 ? 0 : INT32_MAX;
    for (int bin = 1; bin < SIDE * SIDE * SIDE; bin++) {
        int held[] = {bin / SIDE / SIDE, bin / SIDE % SIDE, bin % SIDE}, items = held[0] + held[1] + held[2];
        if (items > instance_item_limit(instance) ||
            held[0] * sizes[0] + held[1] * sizes[1] + held[2] * sizes[2] > instance->capacity)
            continue;
        int64_t cost = instance_bin_cost(instance, items);
        for (int first = held[0]; first <= counts[0]; first++)
            for (int second = held[1]; second <= counts[1]; second++)
                for (int third = held[2]; third <= counts[2]; third++) {
                    int index = (first * SIDE + second) * SIDE + third;
                    least[index] = smaller(least[index], least[index - bin] + cost);
                }
    }
    return least[(counts[0] * SIDE + counts[1]) * SIDE + counts[2]];
}

/* Stores the bounds of the LP and of its corner. */
static void relax_root(search *search, wide *of_lp, wide *of_corner) {
    packing singles = {0};
    for (size_t index = 0; index < search->instance->size_count; index++)
        assert_true(packing_add(&singles, (entry[]){entry_of(index, 1)}, 1, search->instance->counts[index]));
    search_offer_packing(search, &singles);
    packing_free(&singles);
    modes modes;
    worker worker;
    assert_true(modes_open(&modes, search->instance) && worker_open(&worker, search, &modes, 0));
    master *master = master_new(&worker);
    assert_true(master_restrict(master, (node_setup){0}));
    wide bound = 0;
    if (generate_first_columns(master, (goal){.enough = -1, .converges = true}) == OUTCOME_SOLVED)
        corner_relax(master, 10000000, &bound);
    *of_lp = master->bound.value * search->cost_step;
    *of_corner = bound * search->cost_step;
    master_free(master);
    worker_close(&worker);
    modes_close(&modes);
}

static void the_corner_never_passes_the_optimum_and_mostly_finds_it(void **state) {
    (void)state;
    uint64_t seeds = seed_count(400), with_a_gap = 0, closed = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        sample sample;
        draw_order(&sample, seed);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        wide of_lp = 0, of_corner = 0, optimum = least_cost(&sample.instance);
        relax_root(&search, &of_lp, &of_corner);
        if (of_corner > optimum || search.stopped == STOP_FAULT)
            fail_msg("seed %d: bound %lld, optimum %lld", (int)seed, (long long)of_corner, (long long)optimum);
        with_a_gap += of_lp < optimum;
        closed += of_lp < optimum && of_corner == optimum && search.cost == optimum;
        search_close(&search);
    }
    assert_true(with_a_gap > seeds / 3);
    assert_true(closed > with_a_gap * 9 / 10);
}

/* ---- Kinds, stock, shortage, groups and resources ---- */

static const char *solve_by_corners(search *search) {
    modes modes;
    worker worker;
    assert_true(modes_open(&modes, search->instance) && worker_open(&worker, search, &modes, 0));
    corner_tree tree = {.worker = &worker};
    if (search->instance->size_count > 0)
        assert_false(corner_tree_work(&tree, INT64_MAX / 2) && !search_should_stop(search));
    corner_tree_close(&tree);
    worker_close(&worker);
    modes_close(&modes);
    return "patterns";
}

static void the_tree_alone_agrees_with_brute_force(void **state) {
    (void)state;
    uint64_t seeds = seed_count(600), proven = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 10, seed % 2 == 0 ? 0 : 3);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        search_offer_packing(&search, &(packing){0});
        solve_with_shortage(&search, solve_by_corners);
        job_optimum best = job_brute_force(&sample.instance);
        bool is_least = !shortfall_is_less(best.shortfall, search.shortfall);
        if (search.stopped == STOP_FAULT || shortfall_is_less(best.shortfall, search.least_shortfall) ||
            (is_least && search.bound > best.cost))
            fail_msg("seed %d: bound %lld, optimum %lld", (int)seed, (long long)search.bound, (long long)best.cost);
        proven += is_least && search.bound == search.cost;
        search_close(&search);
    }
    assert_true(proven > seeds * 95 / 100);
}

/* ---- Huge counts ---- */

/* Frees the problem, and returns its cost, which must be proven. */
static double optimum_of(gcbp_problem *problem) {
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_set(problem, "threads", "1"), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "time_limit", "100"), GCBP_OK);
    assert_int_equal(gcbp_solve(problem, &result), GCBP_OK);
    assert_string_equal(gcbp_result_text(result, "status"), "optimal");
    double cost = gcbp_result_number(result, "cost");
    gcbp_result_free(result);
    gcbp_problem_free(problem);
    return cost;
}

/* Bins of four or six items cost 4 an item, and an odd bin at least 2 more. */
static void an_odd_count_needs_one_odd_bin(void **state) {
    (void)state;
    for (int64_t zeros = INT64_C(103431744950); zeros < INT64_C(103431744956); zeros++) {
        gcbp_problem *problem = gcbp_problem_new();
        assert_int_equal(gcbp_set(problem, "capacity", "10"), GCBP_OK);
        assert_int_equal(gcbp_set(problem, "spacing", "1"), GCBP_OK);
        assert_int_equal(gcbp_set(problem, "cost", "6,12,15,16,23,24,31"), GCBP_OK);
        assert_int_equal(gcbp_add_sizes(problem, 2, (int64_t[]){1, 0}, 1, (int64_t[]){4, zeros}), GCBP_OK);
        assert_int_equal((int64_t)optimum_of(problem), 4 * (4 + zeros) + 2 * (zeros % 2));
    }
}

/* The bins of 12 and 14 cost 1 a unit, so an odd volume costs 1 more. The zeros go anywhere. */
static void billions_of_zeros_share_one_bin(void **state) {
    (void)state;
    gcbp_problem *problem = gcbp_problem_new();
    assert_int_equal(gcbp_add_kind(problem, "12"), GCBP_OK);
    assert_int_equal(gcbp_add_kind(problem, "14"), GCBP_OK);
    assert_int_equal(gcbp_add_kind(problem, "6"), GCBP_OK);
    assert_int_equal(gcbp_set_kind(problem, 2, "cost", "7"), GCBP_OK);
    assert_int_equal(gcbp_add_sizes(problem, 2, (int64_t[]){1, 0}, 1, (int64_t[]){1651164519, 1541388241}),
                     GCBP_OK);
    assert_int_equal((int64_t)optimum_of(problem), 1651164520);
}

/* One dear bin takes the zeros and five of the 20s, and the others go by threes. */
static void zeros_may_need_a_dearer_bin(void **state) {
    (void)state;
    gcbp_problem *problem = gcbp_problem_new();
    assert_int_equal(gcbp_set(problem, "capacity", "100"), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "cost", "3:10,inf:500"), GCBP_OK);
    int64_t counts[] = {INT64_C(3000000005), INT64_C(100000000000)};
    assert_int_equal(gcbp_add_sizes(problem, 2, (int64_t[]){20, 0}, 1, counts), GCBP_OK);
    assert_int_equal((int64_t)optimum_of(problem), INT64_C(10000000500));
}

static void huge_orders_under_the_square_root_are_proven(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(6); seed++) {
        uint64_t random = random_mix(seed);
        int64_t sizes[7], counts[7];
        for (size_t row = 0; row < 7; row++) {
            sizes[row] = random_between(&random, 200, 1500);
            counts[row] = random_between(&random, INT64_C(500000000000), INT64_C(2000000000000));
        }
        gcbp_problem *problem = gcbp_problem_new();
        assert_int_equal(gcbp_set(problem, "capacity", "6000"), GCBP_OK);
        assert_int_equal(gcbp_set(problem, "cost", "10*sqrt(n)"), GCBP_OK);
        assert_int_equal(gcbp_add_sizes(problem, 7, sizes, 1, counts), GCBP_OK);
        optimum_of(problem);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_corner_never_passes_the_optimum_and_mostly_finds_it),
                                       cmocka_unit_test(the_tree_alone_agrees_with_brute_force),
                                       cmocka_unit_test(an_odd_count_needs_one_odd_bin),
                                       cmocka_unit_test(billions_of_zeros_share_one_bin),
                                       cmocka_unit_test(zeros_may_need_a_dearer_bin),
                                       cmocka_unit_test(huge_orders_under_the_square_root_are_proven)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
