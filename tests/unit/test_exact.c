#include <string.h>

#include "base/random.h"
#include "exact/exact.h"
#include "exact/master/generation.h"

#include "exact/primal/rounding.h"
#include "exact/tree/tree.h"
#include "presolve/dominance.h"
#include "run/solve.h"
#include "support/samples.h"
#include "support/testing.h"

#include "base/tuning.h"
#include "heuristics/completion.h"

/* The worst start: every item alone, and no bound. */
static void open_poorly(search *search, const instance *instance) {
    settings settings = test_settings();
    search_open(search, instance, &settings);
    packing alone = {0};
    for (size_t index = 0; index < instance->size_count; index++)
        assert_true(packing_add(&alone, (entry[]){entry_of(index, 1)}, 1, instance->counts[index]));
    search_offer_packing(search, &alone);
    packing_free(&alone);
}

static void close_at(search *search, wide optimum, uint64_t seed) {
    if (search->cost != optimum || search->bound != optimum)
        fail_msg("seed %d: cost %lld, bound %lld, optimum %lld", (int)seed, (long long)search->cost,
                 (long long)search->bound, (long long)optimum);
    search_close(search);
}

static void every_instance_of_up_to_12_items_is_proven(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        sample sample;
        sample_draw(&sample, seed, 12);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        solve_search(&search);
        close_at(&search, brute_force(&sample.instance), seed);
    }
}

static void patterns_need_no_item_start(void **state) {
    (void)state;
    for (uint64_t seed = 3000; seed < 3200; seed++) {
        sample sample;
        sample_draw(&sample, seed, 12);
        search search;
        open_poorly(&search, &sample.instance);
        exact_solve(&search, EXACT_COMPLETE);
        close_at(&search, brute_force(&sample.instance), seed);
    }
}

/* Items that fill their bins nearly or exactly, which leaves the LP fractional and puts every rule to work. */
static void draw_tight(sample *sample, uint64_t seed, int bins, bool is_flat) {
    uint64_t random = random_mix(seed);
    int64_t capacity = random_between(&random, 24, 90), items[SAMPLE_ROOM] = {0}, table[6] = {20};
    size_t count = 0;
    for (int bin = 0; bin < bins; bin++) {
        int64_t room = capacity - (random_between(&random, 0, 5) == 0);
        for (int64_t parts = random_between(&random, 2, bins > 3 ? 3 : 4); parts > 0; parts--)
            room -= items[count++] = parts == 1 ? room : random_between(&random, room / 5, room * 3 / 5);
    }
    /* Moving a unit keeps the volume, and often spoils the planted packing. */
    items[0]--;
    items[random_between(&random, 0, (int64_t)count - 1)]++;
    for (size_t index = 1; index < 6; index++)
        table[index] =
            table[index - 1] + (is_flat || random_between(&random, 0, 1) == 0 ? 0 : random_between(&random, 1, 9));
    sample_build(sample, items, count, capacity, table, 6);
    if (is_flat)
        sample->levels[0].most = instance_most_that_fit(&sample->instance);
}

// NOLINTNEXTLINE(misc-no-recursion)
static unsigned types_of_splits(const node *node) {
    if (node->children[0] == NULL)
        return 0;
    return 1U << node->children[0]->decision.type | types_of_splits(node->children[0]) |
           types_of_splits(node->children[1]);
}

/* With no dives, every packing comes from a leaf, so a node that is wrongly closed loses the optimum. Returns a bit
 * for each kind of split that was made. */
static unsigned search_tree_alone(search *search) {
    modes modes;
    assert_true(modes_open(&modes, search->instance));
    worker worker;
    node_queue queue;
    assert_true(worker_open(&worker, search, &modes, 0) && queue_open(&queue, 1, 0, true));
    tree_worker tree_worker = {.role = TREE_WHOLE, .queue = &queue, .master = master_new(&worker)};
    assert_non_null(tree_worker.master);
    tree_work(&tree_worker, INT64_MAX);
    unsigned types = types_of_splits(queue.root);
    tree_worker_close(&tree_worker);
    queue_close(&queue);
    master_free(tree_worker.master);
    worker_close(&worker);
    modes_close(&modes);
    return types;
}

static void the_tree_alone_finds_the_optimum(void **state) {
    (void)state;
    int branched = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        sample sample;
        draw_tight(&sample, seed, seed % 3 == 0 ? 3 : 4, seed % 4 == 0);
        search search;
        open_poorly(&search, &sample.instance);
        branched += search_tree_alone(&search) != 0;
        close_at(&search, brute_force(&sample.instance), seed);
    }
    assert_true(branched > 50);
}

static void splits_on_large_items_keep_the_optimum(void **state) {
    (void)state;
    int with_such_splits = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[13], costs[6] = {100};
        for (size_t index = 0; index < 13; index++)
            items[index] = random_between(&random, 5, 28);
        for (int64_t index = 1; index < 6; index++)
            costs[index] = costs[index - 1] + (seed % 2 == 0 ? 48 - 8 * index : 15 * random_between(&random, 0, 3));
        sample sample;
        sample_build(&sample, items, 13, 40, costs, 6);
        search search;
        open_poorly(&search, &sample.instance);
        with_such_splits += (search_tree_alone(&search) & 1U << CONSTRAINT_LARGE) != 0;
        close_at(&search, brute_force(&sample.instance), seed);
    }
    assert_true(with_such_splits > 50);
}

static void rounding_keeps_to_its_cutoff(void **state) {
    (void)state;
    int optimal = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        sample sample;
        draw_tight(&sample, seed, 3, false);
        search search;
        worker worker;
        open_poorly(&search, &sample.instance);
        modes modes;
        assert_true(modes_open(&modes, &sample.instance) && worker_open(&worker, &search, &modes, 0));
        master *master = master_new(&worker);
        assert_true(master != NULL && master_restrict(master, (node_setup){.dual_inequalities = true}));
        assert_int_equal(generate_first_columns(master, (goal){.enough = -1}), OUTCOME_SOLVED);
        wide optimum = brute_force(&sample.instance);
        assert_false(pack_by_rounding(master, optimum / search.cost_step - 1, 1000));
        bool is_found = pack_by_rounding(master, optimum / search.cost_step, 1000);
        assert_true(is_found == (search.cost == optimum) && search.stopped == STOP_NONE);
        optimal += is_found;
        master_free(master);
        worker_close(&worker);
        modes_close(&modes);
        search_close(&search);
    }
    assert_true(optimal > 100);
}

/* Many tiny items under a concave cost, where the LP crowds its bins more than whole ones can be. */
static void cardinality_cuts_keep_the_optimum(void **state) {
    (void)state;
    static const int64_t costs[] = {1000, 1414, 1732, 2000, 2236, 2449, 2449, 2828, 3000, 3162, 3317, 3464};
    int with_cuts = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[12];
        for (size_t index = 0; index < 12; index++)
            items[index] = random_between(&random, 0, 8) * random_between(&random, 1, 8);
        sample sample;
        sample_build(&sample, items, 12, 64, costs, 12);
        search search;
        open_poorly(&search, &sample.instance);
        with_cuts += (search_tree_alone(&search) & 1U << CONSTRAINT_CARDINALITY) != 0;
        close_at(&search, brute_force(&sample.instance), seed);
    }
    assert_true(with_cuts > 20);
}

/* It takes more sizes than brute force can have. So it gets twelve items, and others that fit only alone. */
static void the_benders_master_keeps_the_optimum(void **state) {
    (void)state;
    static const int64_t costs[] = {1000, 1414, 1732, 2000, 2236, 2449, 2646, 2828};
    int64_t benders_nodes = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[12 + BENDERS_FEW_SIZES];
        for (int64_t index = 0; index < 12 + BENDERS_FEW_SIZES; index++)
            items[index] = index < 12 ? random_between(&random, 30, 600) : 1012 - index;
        sample few, all;
        sample_build(&few, items, 12, 1000, costs, 8);
        sample_build(&all, items, 12 + BENDERS_FEW_SIZES, 1000, costs, 8);
        search search;
        open_poorly(&search, &all.instance);
        search_tree_alone(&search);
        benders_nodes += search.statistics->tallies[TALLY_BENDERS_NODES];
        close_at(&search, brute_force(&few.instance) + BENDERS_FEW_SIZES * costs[0], seed);
    }
    assert_in_range(benders_nodes, 20, INT32_MAX);
}

static void forced_bins_keep_a_packing_that_exists(void **state) {
    (void)state;
    int forcing = 0, refuted = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        sample whole, rest;
        draw_tight(&whole, seed, 4, true);
        search search;
        open_poorly(&search, &whole.instance);
        int64_t counts[SAMPLE_ROOM], items[SAMPLE_ROOM], table[SAMPLE_ROOM];
        size_t left = 0;
        for (size_t index = 0; index < whole.instance.size_count; index++)
            counts[index] = whole.counts[index];
        packing dominant = {0};
        assert_true(find_dominant_bins(&search, 4, counts, &dominant));
        for (size_t index = 0; index < whole.instance.size_count; index++)
            for (int64_t copy = 0; copy < counts[index]; copy++) {
                table[left] = 20;
                items[left++] = whole.sizes[index];
            }
        wide cost = packing_cost(&dominant, &whole.instance);
        if (left > 0) {
            sample_build(&rest, items, left, whole.instance.capacity, table, left);
            cost += brute_force(&rest.instance);
        }
        assert_true((cost <= 80) == (brute_force(&whole.instance) <= 80));
        forcing += dominant.pattern_count > 0;
        refuted += dominant.pattern_count > 0 && cost > 80;
        packing_free(&dominant);
        search_close(&search);
    }
    assert_true(forcing > 200 && refuted > 20);
}

/* 40 full bins of a large item and two others, and one whose large item is better left to three. */
static void draw_triples(sample *sample, uint64_t seed, bool has_zero) {
    uint64_t random = random_mix(seed);
    int64_t items[SAMPLE_ROOM] = {0}, table[SAMPLE_ROOM];
    size_t count = has_zero;
    for (int bin = 0; bin <= 40; bin++) {
        int64_t room = 5000 - (items[count++] = random_between(&random, 2501, 4500));
        for (int parts = bin == 40 ? 3 : 2; parts > 0; parts--)
            room -= items[count++] = parts == 1 ? room : random_between(&random, 1, room / 2);
    }
    for (size_t index = 0; index < count; index++)
        table[index] = 1;
    sample_build(sample, items, count, 5000, table, count);
}

static bool note_full_bins(void *context, const packing *bins) {
    const instance *instance = ((search *)context)->instance;
    int64_t left[SAMPLE_ROOM];
    memcpy(left, instance->counts, instance->size_count * sizeof *left);
    packing_subtract(bins, left);
    for (size_t index = 0; index < instance->size_count; index++)
        assert_true(left[index] >= 0);
    for (size_t index = 0; index < bins->pattern_count; index++)
        assert_int_equal(packing_pattern_load(bins, index, instance), instance->capacity);
    search_stop(context, STOP_INTERRUPT);
    return true;
}

static void bin_completion_finds_most_full_bins(void **state) {
    (void)state;
    int found = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        sample sample;
        draw_triples(&sample, seed, false);
        search search;
        open_poorly(&search, &sample.instance);
        complete_bins(&search, 41, 1000000, note_full_bins, &search);
        found += search.stopped == STOP_INTERRUPT;
        search_close(&search);
    }
    assert_in_range(found, 15, 20);
}

static void a_size_of_0_leaves_the_reductions_at_work(void **state) {
    (void)state;
    int reduced = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        sample sample;
        draw_triples(&sample, seed, true);
        search search;
        open_poorly(&search, &sample.instance);
        search_offer_bound(&search, 41);
        exact_solve(&search, EXACT_COMPLETE);
        reduced += search.statistics->last_finder == PHASE_DOMINANCE;
        close_at(&search, 41, seed);
    }
    assert_in_range(reduced, 10, 20);
}

static void no_bin_is_forced_under_a_cost_by_count(void **state) {
    (void)state;
    sample sample;
    sample_build(&sample, (int64_t[]){6, 4, 4, 2, 2, 2}, 6, 10, (int64_t[]){5, 5, 5, 9}, 4);
    search search;
    open_poorly(&search, &sample.instance);
    packing dominant = {0};
    assert_true(find_dominant_bins(&search, 2, (int64_t[]){1, 2, 3}, &dominant));
    assert_int_equal(dominant.pattern_count, 0);
    exact_solve(&search, EXACT_COMPLETE);
    close_at(&search, 10, 0);
}

static void counts_near_a_trillion_are_proven(void **state) {
    (void)state;
    static const int64_t tables[][8] = {
        {1, 1, 1, 1, 1, 1, 1, 1}, {10, 14, 17, 19, 20, 22, 25, 29}, {10, 10, 14, 14, 14, 30, 30, 30}};
    for (uint64_t seed = 0; seed < 15; seed++) {
        uint64_t random = random_mix(seed);
        int64_t items[56];
        for (size_t index = 0; index < 56; index++)
            items[index] = index < 7 ? random_between(&random, 300, 3000) : items[index % 7];
        sample sample;
        sample_build(&sample, items, 56, 6000, tables[seed % 3], 8);
        for (size_t index = 0; index < sample.instance.size_count; index++)
            sample.counts[index] = random_between(&random, 900000000000, 1100000000000);
        settings settings = test_settings();
        search search;
        search_open(&search, &sample.instance, &settings);
        solve_search(&search);
        assert_int_equal(search.stopped, STOP_PROVED);
        search_close(&search);
    }
}

static void one_thread_and_one_seed_repeat(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 4; seed++) {
        sample sample;
        draw_tight(&sample, seed, 16, seed == 0);
        search first, second;
        open_poorly(&first, &sample.instance);
        open_poorly(&second, &sample.instance);
        solve_search(&first);
        solve_search(&second);
        assert_int_equal(first.best.entry_count, second.best.entry_count);
        assert_memory_equal(first.best.entries, second.best.entries, first.best.entry_count * sizeof(entry));
        search_close(&first);
        search_close(&second);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_instance_of_up_to_12_items_is_proven),
                                       cmocka_unit_test(patterns_need_no_item_start),
                                       cmocka_unit_test(the_tree_alone_finds_the_optimum),
                                       cmocka_unit_test(splits_on_large_items_keep_the_optimum),
                                       cmocka_unit_test(rounding_keeps_to_its_cutoff),
                                       cmocka_unit_test(cardinality_cuts_keep_the_optimum),
                                       cmocka_unit_test(the_benders_master_keeps_the_optimum),
                                       cmocka_unit_test(forced_bins_keep_a_packing_that_exists),
                                       cmocka_unit_test(no_bin_is_forced_under_a_cost_by_count),
                                       cmocka_unit_test(bin_completion_finds_most_full_bins),
                                       cmocka_unit_test(a_size_of_0_leaves_the_reductions_at_work),
                                       cmocka_unit_test(counts_near_a_trillion_are_proven),
                                       cmocka_unit_test(one_thread_and_one_seed_repeat)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
