#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

#include "heuristics/greedy.h"
#include "model/checker.h"
#include "presolve/group.h"
#include "presolve/simplify.h"
#include "run/shared_stock.h"
#include "run/split.h"
#include "run/subsets.h"

static bool is_same_optimum(job_optimum left, job_optimum right) {
    return left.cost == right.cost && left.shortfall.size == right.shortfall.size &&
           left.shortfall.zeros == right.shortfall.zeros;
}

static void simplifying_keeps_the_optimum_and_the_packings(void **state) {
    (void)state;
    int plain = 0, fewer_kinds = 0, fewer_resources = 0, fewer_sizes = 0;
    for (uint64_t seed = 0; seed < 6000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 6, 2);
        const instance *original = &sample.instance;
        if (seed % 4 == 0 && original->kind_count > 1) {
            sample.kinds[1] = sample.kinds[0];
            sample.kinds[1].stock = (int64_t)(seed % 3);
        }
        simplified simplified;
        assert_true(simplified_open(&simplified, original));
        if (simplified.differs) {
            instance reduced = simplified.instance;
            plain += instance_is_plain(&reduced);
            fewer_kinds += instance_kind_count(&reduced) < original->kind_count;
            fewer_resources += reduced.resource_count < original->resource_count;
            fewer_sizes += reduced.size_count < original->size_count;
            kind only = instance_kind(&reduced, 0);
            if (instance_is_plain(&reduced)) {
                reduced.kind_count = 1;
                reduced.kinds = &only;
                reduced.true_sizes = reduced.sizes;
            }
            assert_true(is_same_optimum(job_brute_force(&reduced), job_brute_force(original)));

            settings settings = test_settings();
            search search;
            search_open(&search, &simplified.instance, &settings);
            greedy_solve(&search);
            wide cost = 0;
            shortfall shortfall;
            failure failure;
            assert_true(search_has_packing(&search) && simplified_restore(&simplified, &search.best));
            assert_int_equal(check_partial_packing(original, &search.best, &cost, &shortfall, &failure), GCBP_OK);
            assert_true(cost == search.partial_cost && shortfall.size == search.shortfall.size);
            search_close(&search);
        }
        simplified_close(&simplified);
    }
    assert_true(plain > 100 && fewer_kinds > 100 && fewer_resources > 100 && fewer_sizes > 10);
}

static void subsets_find_the_optimum(void **state) {
    (void)state;
    int solved = 0;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 8, 2);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        if (sample.instance.groups == NULL && subsets_solve(&search)) {
            solved++;
            assert_int_equal(search.stopped, STOP_PROVED);
            assert_true(search.cost == job_brute_force(&sample.instance).cost);
        }
        search_close(&search);
    }
    assert_true(solved > 500);
}

/* Settles for the greedy packing, with the best bounds that hold for it. */
static const char *solve_with_oracle(search *search) {
    job_optimum optimum = job_brute_force(search->instance);
    greedy_solve(search);
    search->least_shortfall = optimum.shortfall;
    search->cost = search->partial_cost;
    search->bound = shortfall_is_less(optimum.shortfall, search->shortfall) ? 0 : optimum.cost;
    return "oracle";
}

static void the_groups_add_up(void **state) {
    (void)state;
    int complete = 0, short_and_proven = 0;
    for (uint64_t seed = 0; seed < 6000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 7, 1);
        if (sample.instance.groups == NULL || !groups_are_independent(&sample.instance))
            continue;
        job_optimum optimum = job_brute_force(&sample.instance);
        settings settings = test_settings();
        settings.threads = 1 + (seed % 16 == 0);
        search search;
        search_open(&search, &sample.instance, &settings);
        greedy_start(&search);
        assert_non_null(solve_groups(&search, solve_with_oracle));
        assert_int_not_equal(search.stopped, STOP_FAULT);
        assert_true(search.least_shortfall.size == optimum.shortfall.size);
        if (!shortfall_is_less(optimum.shortfall, search.shortfall)) {
            assert_true(search.bound == optimum.cost && optimum.cost <= search.cost && search.cost < WIDE_MAX);
            complete += optimum.shortfall.size == 0;
            short_and_proven += optimum.shortfall.size > 0 && search.stopped == STOP_PROVED;
        }
        search_close(&search);
    }
    assert_true(complete > 200 && short_and_proven > 20);
}

static void prices_on_shared_stock_give_a_valid_bound(void **state) {
    (void)state;
    int raised = 0, lowered = 0;
    for (uint64_t seed = 0; seed < 6000; seed++) {
        job_sample sample;
        job_sample_draw(&sample, seed, 6, 1);
        if (sample.instance.groups == NULL || groups_are_independent(&sample.instance))
            continue;
        job_optimum optimum = job_brute_force(&sample.instance);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        greedy_start(&search);
        wide cost = search.cost;
        solve_with_shared_stock(&search, solve_with_oracle, NULL, false);
        wide unpriced = search.bound;
        solve_with_shared_stock(&search, solve_with_oracle, solve_with_oracle, true);
        assert_int_not_equal(search.stopped, STOP_FAULT);
        if (optimum.shortfall.size == 0 && optimum.shortfall.zeros == 0) {
            assert_true(search.bound <= optimum.cost);
            raised += search.bound > unpriced;
            lowered += search.cost < cost;
        }
        search_close(&search);
    }
    assert_true(raised > 30 && lowered > 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(simplifying_keeps_the_optimum_and_the_packings),
                                       cmocka_unit_test(subsets_find_the_optimum),
                                       cmocka_unit_test(the_groups_add_up),
                                       cmocka_unit_test(prices_on_shared_stock_give_a_valid_bound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
