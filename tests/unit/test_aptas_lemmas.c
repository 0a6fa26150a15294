/* The scheme's overall guarantee is too loose to catch a fault, so each lemma's own bound is checked here: on
 * guesses read off random packings, and on every guess of small instances. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "aptas/dense.h"
#include "aptas/sparse.h"
#include "base/random.h"
#include "lp/lp.h"
#include "model/checker.h"
#include "rounding/grouping.h"
#include "support/samples.h"
#include "support/testing.h"

#define SLACK (1 + 1e-6) /* for the rounded costs, which are doubles */

/* An instance with a search, a guess and the rounded costs. */
typedef struct trial {
    const instance *instance;
    int64_t q;
    search search;
    guess guess;
    rounded_costs costs;
} trial;

/* How often the steps had anything to do. */
typedef struct usage {
    int rounded_sparse, rounded_large, supplementary, leftovers, mixed, beat_guide;
} usage;

static void trial_open(trial *trial, const instance *instance, int64_t q) {
    settings settings = test_settings();
    *trial = (struct trial){.instance = instance, .q = q};
    search_open(&trial->search, instance, &settings);
    assert_true(guess_open(&trial->guess, instance, q));
    assert_true(rounded_costs_build(&trial->costs, instance, q));
}

static void trial_close(trial *trial) {
    assert_int_equal(trial->search.stopped, STOP_NONE);
    search_close(&trial->search);
    guess_close(&trial->guess);
    free(trial->costs.levels);
}

/* Asserts that the bins are a packing of exactly these items, and returns its cost. */
static wide checked_cost(const trial *trial, const int64_t *counts, const packing *bins) {
    instance part = *trial->instance;
    part.counts = counts;
    wide cost = 0;
    failure failure;
    assert_int_equal(check_packing(&part, bins, &cost, &failure), GCBP_OK);
    return cost;
}

/* Lemmas 1 and 3. `reference` is the cost of some sparse bins that have this guess's breakpoints. */
static wide check_stage_one(trial *trial, const packing *guide_bins, wide reference, usage *usage) {
    sparse_result sparse;
    assert_true(sparse_pack(&trial->search, &trial->guess, guide_bins, &sparse));
    assert_true(checked_cost(trial, trial->guess.sparse, &sparse.bins) == sparse.cost);
    for (size_t i = 0; i < sparse.bins.pattern_count; i++)
        assert_true(packing_pattern_items(&sparse.bins, i) <= trial->q * trial->q);
    assert_true(trial->q * (sparse.cost - instance_bin_cost(trial->instance, 1)) <= (trial->q + 1) * reference);
    assert_true(guide_bins != NULL || sparse.is_optimal);
    usage->rounded_sparse += sparse.cost > reference;
    packing_free(&sparse.bins);
    return sparse.cost;
}

/* Lemmas 4, 5 and 8 to 11. `reference` is the cost of some dense bins, none above the level, that hold the items.
 */
static void check_stage_two(trial *trial, size_t top_level, const packing *guide_bins, wide reference,
                            usage *usage) {
    rounded_instance rounded;
    dense_result dense;
    assert_true(rounded_instance_build(&rounded, &trial->guess, &trial->costs));
    assert_true(dense_pack(&trial->search, &rounded, top_level, guide_bins, &dense));
    assert_true(checked_cost(trial, trial->guess.dense, &dense.bins) == dense.cost);
    assert_true(guide_bins != NULL || dense.milp.is_optimal);

    milp_figures milp = dense.milp;
    double epsilon = 1 / (double)trial->q;
    int64_t single = instance_bin_cost(trial->instance, 1);
    double rounded_up = milp.objective + milp.supplementary_cost;
    assert_true((int64_t)rounded.large_count < guess_class_count(trial->q));
    assert_true(trial->q * (dense.first_class_cost - single) <= reference);
    assert_true(milp.objective <= (1 + epsilon) * (double)reference * SLACK);
    assert_true(milp.supplementary_cost <= 2 * epsilon * trial->costs.levels[top_level].cost * SLACK);
    assert_true((double)dense.configuration_cost <= rounded_up * SLACK);
    assert_true(dense.leftover_items <= 2 * (milp.cheap_bins + milp.expensive_bins));
    assert_true((double)(dense.leftover_cost - (wide)trial->q * single) <= 2 * epsilon * rounded_up * SLACK);

    usage->rounded_large += rounded.first_class_items > 1;
    usage->supplementary += milp.supplementary_bins > 0;
    usage->leftovers += dense.leftover_bins > 0;
    usage->mixed += milp.cheap_bins > 0 && milp.expensive_bins > 0;
    usage->beat_guide += milp.objective < (double)reference;
    packing_free(&dense.bins);
    rounded_instance_free(&rounded);
}

/* ---- Guesses read off a packing ---- */

#define PLANTED_CAPACITY 240

/* An instance made from its own packing. */
typedef struct planted {
    instance instance;
    int64_t sizes[PLANTED_CAPACITY + 1], counts[PLANTED_CAPACITY + 1];
    level levels[8];
    packing bins;
} planted;

/* A few large items and then small ones; entry i is of size capacity - i. */
static void plant_bin(planted *planted, uint64_t *random, int64_t items, int64_t copies) {
    entry entries[SAMPLE_ROOM];
    int64_t room = PLANTED_CAPACITY;
    int64_t large_items = random_between(random, 0, 3);
    for (int64_t i = 0; i < items; i++) {
        int64_t most = i < large_items ? room : smaller(room, 2 * room / (items - i));
        int64_t size = random_between(random, i < large_items ? most / 4 : 0, most);
        entries[i] = entry_of((size_t)(PLANTED_CAPACITY - size), 1);
        planted->counts[PLANTED_CAPACITY - size] += copies;
        room -= size;
    }
    assert_true(packing_add(&planted->bins, entries, (size_t)items, copies));
}

static void plant(planted *planted, uint64_t seed, int64_t q) {
    uint64_t random = random_mix(seed);
    *planted =
        (struct planted){.instance = {0, planted->sizes, planted->counts, PLANTED_CAPACITY, 8, planted->levels}};
    int64_t steepness = random_between(&random, 0, 2) == 0 ? 40 : 1;
    level level = {0, 10};
    for (size_t i = 0; i < 8; i++) {
        level.most += random_between(&random, 1, i < 3 ? q * q : 2 * q + 4);
        level.cost += random_between(&random, 1, level.cost * steepness);
        planted->levels[i] = level;
    }
    int64_t most_copies = (int64_t[]){1, 5, 1000, INT64_C(10000000000)}[seed % 4];
    for (int64_t bins = random_between(&random, 1, 25); bins > 0; bins--)
        plant_bin(planted, &random, random_between(&random, 1, random_between(&random, 0, 1) ? 4 : level.most),
                  random_between(&random, 1, most_copies));

    size_t index_of[PLANTED_CAPACITY + 1];
    for (size_t i = 0; i <= PLANTED_CAPACITY; i++) {
        index_of[i] = planted->instance.size_count;
        planted->sizes[index_of[i]] = PLANTED_CAPACITY - (int64_t)i;
        planted->counts[index_of[i]] = planted->counts[i];
        planted->instance.size_count += planted->counts[i] > 0;
    }
    packing_renumber(&planted->bins, 0, index_of);
    assert_true(packing_normalise(&planted->bins));
}

/* The dense half of Lemma 1: the dense instance fits in the guide's dense bins, place for place. */
static void check_dense_items_fit(const trial *trial, const packing *guide_bins) {
    packing refilled = {0};
    size_t size_count = trial->instance->size_count;
    assert_true(grouping_by_rank(guide_bins, size_count, trial->guess.dense, size_count, &refilled));
    assert_true(checked_cost(trial, trial->guess.dense, &refilled) == packing_cost(guide_bins, trial->instance));
    packing_free(&refilled);
}

static void check_guess_read_off(const instance *instance, const packing *bins, int64_t q, usage *usage) {
    trial trial;
    packing sparse_bins = {0}, dense_bins = {0};
    trial_open(&trial, instance, q);
    assert_true(guess_read_off(&trial.guess, bins, &sparse_bins, &dense_bins));
    check_dense_items_fit(&trial, &dense_bins);
    check_stage_one(&trial, &sparse_bins, packing_cost(&sparse_bins, instance), usage);
    int64_t most = 0;
    for (size_t i = 0; i < dense_bins.pattern_count; i++)
        most = larger(most, packing_pattern_items(&dense_bins, i));
    if (most > 0)
        check_stage_two(&trial, rounded_level_of(&trial.costs, most), &dense_bins,
                        packing_cost(&dense_bins, instance), usage);
    packing_free(&sparse_bins);
    packing_free(&dense_bins);
    trial_close(&trial);
}

static void the_lemmas_hold_for_guesses_read_off_packings(void **state) {
    (void)state;
    usage usage = {0};
    for (uint64_t seed = 0; seed < 56; seed++) {
        int64_t q = (int64_t[]){1, 2, 2, 2, 3, 3, 4}[seed % 7];
        planted planted;
        plant(&planted, seed, q);
        check_guess_read_off(&planted.instance, &planted.bins, q, &usage);
        packing_free(&planted.bins);
    }
    assert_true(usage.rounded_sparse > 2 && usage.rounded_large > 10 && usage.beat_guide > 20);
    assert_true(usage.supplementary > 4 && usage.leftovers > 2);
}

/* Items of size zero, a trillion to a bin, beside bins of two. */
static void the_lemmas_hold_for_bins_of_a_trillion_items(void **state) {
    (void)state;
    const int64_t trillion = INT64_C(1000000000000);
    level levels[] = {{2, 10}, {30, 30}, {trillion, 1000000000}};
    int64_t counts[] = {trillion + 9, trillion, 3 * trillion, 9 * (trillion - 1)};
    instance instance = {.size_count = 4,
                         .sizes = (int64_t[]){610, 370, 31, 0},
                         .counts = counts,
                         .capacity = 1000,
                         .level_count = 3,
                         .levels = levels};
    packing bins = {0};
    assert_true(packing_add(&bins, (entry[]){{0, 1}, {1, 1}}, 2, trillion));
    assert_true(packing_add(&bins, (entry[]){{0, 1}, {3, trillion - 1}}, 2, 9));
    assert_true(packing_add(&bins, (entry[]){{2, 30}}, 1, trillion / 10));
    usage usage = {0};
    for (int64_t q = 1; q <= 1000; q = q < 4 ? q + 1 : 5 * q)
        check_guess_read_off(&instance, &bins, q, &usage);
    packing_free(&bins);
}

/* ---- Every guess ---- */

/* The optimum for these items, with bins of up to `most` items that are charged for at least `least`. */
static wide optimum_of(const trial *trial, const int64_t *counts, int64_t least, int64_t most) {
    level levels[SAMPLE_ROOM];
    instance part = *trial->instance;
    most = smaller(most, instance_item_limit(&part));
    size_t first = instance_level_of(&part, least);
    part.level_count = instance_level_of(&part, most) + 1 - first;
    part.levels = memcpy(levels, part.levels + first, part.level_count * sizeof *levels);
    part.counts = counts;
    levels[part.level_count - 1].most = most;
    return brute_force(&part);
}

static void check_every_guess(const instance *instance, int64_t q, usage *usage) {
    trial trial;
    int64_t breakpoints[BRUTE_FORCE_LIMIT];
    trial_open(&trial, instance, q);
    guess *guess = &trial.guess;
    guess_first(guess, breakpoints);
    do {
        wide cost = check_stage_one(&trial, NULL, optimum_of(&trial, guess->sparse, 1, q * q), usage);
        assert_true(cost == optimum_of(&trial, guess->rounded, 1, q * q));
        for (size_t level = 0; guess->dense_items > 0 && level < trial.costs.level_count; level++)
            check_stage_two(&trial, level, NULL,
                            optimum_of(&trial, guess->dense, q * q + 1, trial.costs.levels[level].most), usage);
    } while (guess_next(guess, breakpoints));
    trial_close(&trial);
}

static void the_lemmas_hold_for_every_guess(void **state) {
    (void)state;
    usage usage = {0};
    for (uint64_t seed = 0; seed < 60; seed++) {
        sample sample;
        sample_draw(&sample, seed, 7);
        check_every_guess(&sample.instance, 1 + (int64_t)(seed % 3 == 0), &usage);
    }
    /* More than q^3 = 8 items, so that both stages round. */
    level levels[] = {{1, 4}, {3, 5}, {5, 7}, {12, 12}};
    check_every_guess(&(instance){.size_count = 3,
                                  .sizes = (int64_t[]){60, 50, 9},
                                  .counts = (int64_t[]){1, 8, 3},
                                  .capacity = 100,
                                  .level_count = 4,
                                  .levels = levels},
                      2, &usage);
    check_every_guess(&(instance){.size_count = 3,
                                  .sizes = (int64_t[]){45, 18, 0},
                                  .counts = (int64_t[]){1, 8, 2},
                                  .capacity = 100,
                                  .level_count = 4,
                                  .levels = levels},
                      2, &usage);
    assert_true(usage.rounded_sparse > 0 && usage.rounded_large > 0 && usage.supplementary > 0 &&
                usage.leftovers > 0);
}

/* Whatever set of items a packing has in its sparse bins, the guess read off it is tried, and only once. */
static void every_guess_comes_up_once(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        sample sample;
        sample_draw(&sample, seed, 12);
        const instance *instance = &sample.instance;
        int64_t q = 1 + (int64_t)(seed % 2);
        int64_t chosen[SAMPLE_ROOM], wanted[SAMPLE_ROOM], breakpoints[SAMPLE_ROOM];
        uint64_t random = seed;
        for (size_t i = 0; i < instance->size_count; i++)
            chosen[i] = random_between(&random, 0, instance->counts[i]);
        grouping_linear(chosen, instance->size_count, guess_class_count(q), wanted);

        guess guess;
        int matches = 0, guesses = 0;
        assert_true(guess_open(&guess, instance, q));
        guess_first(&guess, breakpoints);
        do {
            guesses++;
            matches += memcmp(guess.rounded, wanted, instance->size_count * sizeof *wanted) == 0;
        } while (guess_next(&guess, breakpoints));
        assert_int_equal(matches, 1);
        bool all_differ = (int64_t)instance->size_count == instance_items(instance);
        assert_true(all_differ ? guesses == guess_count(instance, q) : guesses <= guess_count(instance, q));
        guess_close(&guess);
    }
}

/* ---- Single steps ---- */

/* Lemma 6. */
static void rounded_costs_are_within_one_step(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        sample sample;
        sample_draw(&sample, seed, 200);
        int64_t q = 1 + (int64_t)(seed % 4);
        rounded_costs costs;
        assert_true(rounded_costs_build(&costs, &sample.instance, q));
        assert_true(costs.level_count == 0 || costs.levels[0].most > q * q);
        for (int64_t items = q * q + 1; items <= instance_item_limit(&sample.instance); items++) {
            double cost = (double)instance_bin_cost(&sample.instance, items);
            double rounded = costs.levels[rounded_level_of(&costs, items)].cost;
            assert_true(cost <= rounded && rounded <= cost * (1 + 1 / (double)q) * SLACK);
        }
        for (size_t i = 1; i < costs.level_count; i++)
            assert_true(costs.levels[i].cost * SLACK >= costs.levels[i - 1].cost * (1 + 1 / (double)q));
        free(costs.levels);
    }
}

/* Lemma 7. At epsilon = 1/2, phi = 1 / (4 * 3^7) = 1 / 8748. */
static void expensive_means_above_phi_omega(void **state) {
    (void)state;
    assert_true(configuration_is_expensive(1, 8747, 2));
    assert_false(configuration_is_expensive(1, 8749, 2));
    assert_false(configuration_is_expensive(5, 5, 1));
    assert_true(configuration_is_expensive(1, 1e18, 7));
    assert_false(configuration_is_expensive(0, 1, 1000));
}

/* Only a bin that costs 50,000 times the cheapest dense one is right for the million items of size zero. */
static void one_milp_has_cheap_and_expensive_configurations(void **state) {
    (void)state;
    instance instance = {.size_count = 3,
                         .sizes = (int64_t[]){60, 19, 0},
                         .counts = (int64_t[]){17, 333, 1000000},
                         .capacity = 100,
                         .level_count = 3,
                         .levels = (level[]){{1, 1}, {6, 2}, {1000000, 100000}}};
    trial trial;
    usage usage = {0};
    trial_open(&trial, &instance, 2);
    memcpy(trial.guess.dense, instance.counts, instance.size_count * sizeof(int64_t));
    trial.guess.dense_items = instance_items(&instance);
    check_stage_two(&trial, 1, NULL, 100000 + 2 * (17 + 60), &usage);
    assert_true(usage.mixed == 1 && usage.supplementary == 1);
    trial_close(&trial);
}

/* ---- The MILP as the paper writes it ---- */

/* Rows: the large sizes, the small sizes, and then the places and the room of each configuration. */
static void add_literal_columns(lp *program, const rounded_instance *rounded, configuration configuration,
                                int row) {
    int rows[BRUTE_FORCE_LIMIT + 2] = {row, row + 1};
    double values[BRUTE_FORCE_LIMIT + 2] = {(double)configuration.places, (double)configuration.room};
    int length = 2;
    for (size_t i = 0; i < configuration.large_count; i++, length++) {
        rows[length] = (int)configuration.large[i].size_index;
        values[length] = (double)configuration.large[i].count;
    }
    assert_true(
        lp_add_columns(program, (lp_vectors){1, (int[]){0, length}, rows, values}, &configuration.cost, NULL));
    for (size_t small = 0; small < rounded_small_count(rounded); small++) {
        lp_vectors share = {1, (int[]){0, 3}, (int[]){row, row + 1, (int)(rounded->large_count + small)},
                            (double[]){-1, -(double)rounded_small_size(rounded, small), 1}};
        assert_true(lp_add_columns(program, share, &(double){0}, NULL));
    }
}

static double literal_optimum(const rounded_instance *rounded, size_t top_level) {
    enum { ROOM = 4096 };
    static double lower[ROOM], upper[ROOM], values[ROOM];
    static bool is_integer[ROOM];
    packing configurations = {0};
    assert_true(configurations_list(rounded, top_level, rounded->guess->q, &configurations));
    size_t demands = rounded->large_count + rounded_small_count(rounded);
    size_t stride = 1 + rounded_small_count(rounded);
    assert_true(configurations.pattern_count * (stride + 1) + demands < ROOM);
    for (size_t row = 0; row < ROOM; row++) {
        lower[row] = row < rounded->large_count ? (double)rounded->large_counts[row]
                     : row < demands
                         ? (double)rounded->guess->dense[rounded->first_small + row - rounded->large_count]
                         : 0;
        upper[row] = LP_INFINITY;
        is_integer[row] = row % stride == 0 && rounded->guess->q > 1;
    }
    lp *program = lp_new((int)(demands + 2 * configurations.pattern_count), lower, upper, NULL, NULL);
    for (size_t i = 0; i < configurations.pattern_count; i++)
        add_literal_columns(program, rounded, configuration_at(rounded, &configurations, i),
                            (int)(demands + 2 * i));
    bool found = false;
    assert_int_equal(lp_solve_integer(program, is_integer, 1000000, values, &found), LP_OPTIMAL);
    double optimum = 0;
    for (size_t i = 0; i < configurations.pattern_count; i++)
        optimum += values[i * stride] * configuration_at(rounded, &configurations, i).cost;
    lp_free(program);
    packing_free(&configurations);
    return optimum;
}

static void threshold_rows_give_the_papers_optimum(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint64_t random = random_mix(seed);
        int64_t sizes[6], counts[6];
        for (size_t i = 0; i < 6; i++) {
            sizes[i] = random_between(&random, (int64_t[]){70, 50, 25, 10, 3, 0}[i],
                                      (int64_t[]){100, 69, 49, 24, 9, 2}[i]);
            counts[i] = random_between(&random, 1, 3 + 4 * (int64_t)i);
        }
        level levels[] = {{2, 10}, {random_between(&random, 5, 8), 14}, {random_between(&random, 9, 40), 30}};
        instance instance = {
            .size_count = 6, .sizes = sizes, .counts = counts, .capacity = 100, .level_count = 3, .levels = levels};
        trial trial;
        trial_open(&trial, &instance, 1 + (int64_t)(seed % 2));
        memcpy(trial.guess.dense, counts, sizeof counts);
        trial.guess.dense_items = instance_items(&instance);
        rounded_instance rounded;
        milp_solution solution;
        size_t top_level = trial.costs.level_count - 1;
        assert_true(rounded_instance_build(&rounded, &trial.guess, &trial.costs));
        assert_true(milp_solve(&trial.search, &rounded, top_level, NULL, &solution));
        assert_true(fabs(solution.figures.objective / literal_optimum(&rounded, top_level) - 1) < 1e-4);
        packing_free(&solution.configurations);
        rounded_instance_free(&rounded);
        trial_close(&trial);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lemmas_hold_for_guesses_read_off_packings),
        cmocka_unit_test(the_lemmas_hold_for_bins_of_a_trillion_items),
        cmocka_unit_test(the_lemmas_hold_for_every_guess),
        cmocka_unit_test(every_guess_comes_up_once),
        cmocka_unit_test(rounded_costs_are_within_one_step),
        cmocka_unit_test(expensive_means_above_phi_omega),
        cmocka_unit_test(one_milp_has_cheap_and_expensive_configurations),
        cmocka_unit_test(threshold_rows_give_the_papers_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
