#include "support/jobs.h"
#include "support/samples.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "model/checker.h"
#include "prefer/balance.h"
#include "prefer/offcut.h"
#include "prefer/patterns.h"
#include "prefer/prefer.h"
#include "prefer/tiny.h"
#include "run/solve.h"

#define MOST_ITEMS 7

/* Set GCBP_PREFER_SEEDS for a longer run. */
static uint64_t seed_count(void) {
    const char *given = getenv("GCBP_PREFER_SEEDS");
    return given == NULL ? 100 : strtoull(given, NULL, 10);
}

/* An instance in units of which it has lost a part that differs by kind. */
typedef struct job {
    job_sample general;
    sample plain;
    const instance *instance;
    gcbp_kind kinds[JOB_KIND_LIMIT];
    terms terms;
} job;

static void job_draw(job *job, uint64_t seed) {
    uint64_t random = seed;
    job_sample_draw(&job->general, seed, MOST_ITEMS, 2);
    job->instance = &job->general.instance;
    int64_t unit = random_between(&random, 1, 4), spacing = unit * job->general.spacing;
    if (seed % 4 == 0) {
        sample_draw(&job->plain, seed, MOST_ITEMS);
        job->instance = &job->plain.instance;
        unit = 1;
        spacing = 0;
    }
    job->terms = (terms){.size_unit = unit, .spacing = spacing, .kinds = job->kinds};
    for (size_t index = 0; index < instance_kind_count(job->instance); index++) {
        int64_t trim = job->general.trims[index], room = unit * instance_kind(job->instance, index).capacity;
        job->kinds[index] =
            (gcbp_kind){.capacity = room + random_between(&random, 0, unit - 1) - spacing + trim, .trim = trim};
    }
}

/* ---- Brute force: every way to put each item in a bin, or to leave it out ---- */

typedef struct plan {
    size_t bin_count, kinds[MOST_ITEMS];
    int64_t counts[MOST_ITEMS][MOST_ITEMS]; /* by bin and size */
} plan;

typedef struct rank {
    shortfall shortfall;
    wide cost;
    int64_t score[MOST_ITEMS]; /* less is better, so offcuts are negated */
} rank;

static int64_t sum_over(const instance *instance, const int64_t *counts, const int64_t *values, size_t stride) {
    wide sum = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        sum += (wide)counts[index] * (values == NULL ? 1 : values[index * stride]);
    return sum > INT64_MAX ? INT64_MAX : (int64_t)sum;
}

static bool bin_fits(const instance *instance, const plan *plan, size_t bin) {
    kind kind = instance_kind(instance, plan->kinds[bin]);
    const int64_t *counts = plan->counts[bin];
    bool fits = sum_over(instance, counts, instance->sizes, 1) <= kind.capacity &&
                sum_over(instance, counts, NULL, 0) <= instance_kind_item_limit(instance, plan->kinds[bin]);
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        fits &= sum_over(instance, counts, instance->uses + resource, instance->resource_count) <=
                kind.limits[resource];
    for (size_t index = 0; index < instance->size_count; index++) {
        kind.group = counts[index] > 0 && kind.group == EVERY_GROUP ? instance_group(instance, index) : kind.group;
        fits &= counts[index] == 0 || kind.group == instance_group(instance, index);
    }
    for (size_t other = 0; other < plan->bin_count; other++)
        kind.stock -= plan->kinds[other] == plan->kinds[bin];
    return fits && kind.stock >= 0;
}

static int compare_numbers(const void *left, const void *right) {
    return (*(const int64_t *)left > *(const int64_t *)right) - (*(const int64_t *)left < *(const int64_t *)right);
}

static rank rank_of(const job *job, preference preference, const plan *plan, shortfall shortfall) {
    const instance *instance = job->instance;
    rank rank = {.shortfall = shortfall};
    for (size_t bin = 0; bin < plan->bin_count; bin++) {
        const gcbp_kind *given = &job->kinds[plan->kinds[bin]];
        int64_t items = sum_over(instance, plan->counts[bin], NULL, 0), spacing = job->terms.spacing;
        int64_t sum =
            job->terms.size_unit * sum_over(instance, plan->counts[bin], instance->sizes, 1) - items * spacing;
        rank.cost += instance->levels[instance_kind_level(instance, plan->kinds[bin], items)].cost;
        bool is_new = true;
        for (size_t other = 0; other < bin; other++)
            is_new &= plan->kinds[other] != plan->kinds[bin] ||
                      memcmp(plan->counts[other], plan->counts[bin], sizeof plan->counts[bin]) != 0;
        if (preference == PREFER_OFFCUT)
            rank.score[bin] = -larger(0, given->capacity - given->trim - sum - items * spacing);
        else if (preference == PREFER_BALANCE)
            rank.score[0] = larger(rank.score[0], given->trim + sum + (items - 1) * spacing);
        else
            rank.score[0] += is_new;
    }
    if (preference == PREFER_OFFCUT)
        qsort(rank.score, MOST_ITEMS, sizeof *rank.score, compare_numbers);
    return rank;
}

/* Over the shortfall, the cost, and the first `length` scores. */
static int compare_ranks(const rank *left, const rank *right, size_t length) {
    int order =
        shortfall_is_less(right->shortfall, left->shortfall) - shortfall_is_less(left->shortfall, right->shortfall);
    order = order != 0 ? order : (left->cost > right->cost) - (left->cost < right->cost);
    for (size_t place = 0; order == 0 && place < length; place++)
        order = compare_numbers(&left->score[place], &right->score[place]);
    return order;
}

typedef struct trial {
    const job *job;
    preference preference;
    plan plan;
    rank best;
} trial;

static void try_everything(trial *trial, size_t index, int64_t placed, shortfall left) {
    const instance *instance = trial->job->instance;
    plan *plan = &trial->plan;
    if (shortfall_is_less(trial->best.shortfall, left))
        return;
    if (index == instance->size_count) {
        rank rank = rank_of(trial->job, trial->preference, plan, left);
        trial->best = compare_ranks(&rank, &trial->best, MOST_ITEMS) < 0 ? rank : trial->best;
        return;
    }
    size_t next = index + (placed + 1 == instance->counts[index]), open = plan->bin_count;
    placed = next == index ? placed + 1 : 0;
    for (size_t option = 0; option < open + instance_kind_count(instance); option++) {
        size_t bin = option < open ? option : open;
        plan->kinds[bin] = option < open ? plan->kinds[bin] : option - open;
        plan->bin_count = open + (bin == open);
        plan->counts[bin][index]++;
        if (bin_fits(instance, plan, bin))
            try_everything(trial, next, placed, left);
        plan->counts[bin][index]--;
    }
    plan->bin_count = open;
    if (!instance_is_plain(instance))
        try_everything(
            trial, next, placed,
            (shortfall){left.size + instance->true_sizes[index], left.zeros + (instance->true_sizes[index] == 0)});
}

static rank best_rank(const job *job, preference preference) {
    trial trial = {.job = job, .preference = preference, .best.shortfall.size = WIDE_MAX};
    try_everything(&trial, 0, 0, (shortfall){0, 0});
    return trial.best;
}

static rank rank_of_best(const job *job, const search *search) {
    const packing *best = &search->best;
    wide cost = 0;
    shortfall shortfall = {0, 0};
    failure failure;
    assert_int_not_equal(search->stopped, STOP_FAULT);
    assert_int_equal(check_partial_packing(job->instance, best, &cost, &shortfall, &failure), GCBP_OK);
    plan plan = {0};
    for (size_t index = 0; index < best->pattern_count; index++)
        for (int64_t copy = 0; copy < best->patterns[index].copies; copy++, plan.bin_count++) {
            plan.kinds[plan.bin_count] = packing_kind(best, index);
            for (size_t place = 0; place < best->patterns[index].entry_count; place++)
                plan.counts[plan.bin_count][packing_entries(best, index)[place].size_index] +=
                    packing_entries(best, index)[place].count;
        }
    return rank_of(job, search->settings.preference, &plan, shortfall);
}

static void open_and_solve(search *search, const job *job, preference preference) {
    settings settings = test_settings();
    settings.preference = preference;
    search_open(search, job->instance, &settings);
    solve_search(search);
}

/* ---- Tests ---- */

static void small_jobs_match_brute_force(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(); seed++)
        for (preference preference = PREFER_OFFCUT; preference <= PREFER_BALANCE; preference++) {
            job job;
            job_draw(&job, seed);
            search search;
            open_and_solve(&search, &job, preference);
            wide bound = search.bound;
            stop_reason ending = search.stopped;
            preferred preferred;
            assert_true(prefer_solve(&search, search.settings.time_limit, &job.terms, &preferred));
            rank best = best_rank(&job, preference), reached = rank_of_best(&job, &search);
            assert_int_equal(compare_ranks(&reached, &best, MOST_ITEMS), 0);
            assert_int_equal(preferred.value, llabs(best.score[0]));
            assert_true(preferred.is_proven && search.bound == bound && search.stopped == ending);
            search_close(&search);
        }
}

/* Small jobs never get as far as these searches, so here they are called directly. */
static void assert_proves_only_the_best(preference preference, bool (*choose)(choice *), uint64_t least_percent) {
    uint64_t proven = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        job job;
        job_draw(&job, seed + 1000000);
        search search;
        open_and_solve(&search, &job, preference);
        rank before = rank_of_best(&job, &search), best = best_rank(&job, preference);
        search.stopped = STOP_NONE;
        choice choice;
        assert_true(choice_open(&choice, &search, &job.terms));
        choice.patience = 10000000;
        bool is_proven = search.best.pattern_count == 0 || choose(&choice);
        rank reached = rank_of_best(&job, &search);
        assert_true(compare_ranks(&reached, &before, MOST_ITEMS) <= 0);
        assert_int_equal(choice.value, llabs(reached.score[0]));
        if (is_proven && compare_ranks(&reached, &best, 0) == 0)
            assert_int_equal(reached.score[0], best.score[0]);
        proven += is_proven;
        choice_close(&choice);
        search_close(&search);
    }
    assert_in_range(100 * proven / seed_count(), least_percent, 100);
}

static void bisection_proves_only_the_longest_offcut(void **state) {
    (void)state;
    assert_proves_only_the_best(PREFER_OFFCUT, offcut_lengthen, 95);
}

static void bisection_proves_only_the_best_balance(void **state) {
    (void)state;
    assert_proves_only_the_best(PREFER_BALANCE, balance_loads, 95);
}

static void recutting_proves_only_the_fewest_patterns(void **state) {
    (void)state;
    assert_proves_only_the_best(PREFER_PATTERNS, patterns_reduce, 80);
}

/* A few sizes in counts that are beyond brute force, but not beyond the tables, which it has checked. */
static void job_draw_with_copies(job *job, uint64_t seed) {
    job_sample *sample = &job->general;
    uint64_t random = seed;
    int items = 2 + (int)(seed % 4);
    job_sample_draw(sample, seed, items, 1);
    job->instance = &sample->instance;
    job->terms = (terms){.size_unit = 1, .spacing = sample->spacing, .kinds = job->kinds};
    int64_t most = (int64_t[]){0, 300, 150, 20, 8, 5}[sample->instance.size_count];
    for (size_t index = 0; index < sample->instance.size_count; index++)
        sample->counts[index] = random_between(&random, 1, most);
    for (size_t index = 0; index < sample->instance.kind_count; index++) {
        kind *kind = &sample->kinds[index];
        level *last = &sample->levels[kind->first_level + kind->level_count - 1];
        last->most += last->most == items ? random_between(&random, 0, 9) : 0;
        kind->stock *= kind->stock == UNLIMITED_STOCK ? 1 : 3;
        job->kinds[index] = (gcbp_kind){.capacity = kind->capacity - sample->spacing};
    }
}

static void proofs_hold_with_many_copies(void **state) {
    (void)state;
    bool (*const searches[])(choice *) = {
        [PREFER_OFFCUT] = offcut_lengthen, [PREFER_PATTERNS] = patterns_reduce, [PREFER_BALANCE] = balance_loads};
    uint64_t compared = 0;
    for (uint64_t seed = 0; seed < seed_count(); seed++) {
        job job;
        job_draw_with_copies(&job, seed);
        preference preference = seed % 3 != 0 ? PREFER_PATTERNS : seed % 6 == 0 ? PREFER_OFFCUT : PREFER_BALANCE;
        search search;
        open_and_solve(&search, &job, preference);
        search.stopped = STOP_NONE;
        choice choice;
        assert_true(choice_open(&choice, &search, &job.terms));
        choice.patience = 1000000;
        bool is_proven = search.best.pattern_count > 0 && searches[preference](&choice);
        int64_t value = choice.value;
        compared += is_proven && tiny_solve(&choice);
        assert_int_equal(choice.value, value);
        assert_int_not_equal(search.stopped, STOP_FAULT);
        choice_close(&choice);
        search_close(&search);
    }
    assert_in_range(100 * compared / seed_count(), 50, 100);
}

/* Through the public interface. `options` holds names and values in turn, and ends with NULL. */
static void assert_reaches(gcbp_problem *problem, const char *const *options, size_t rows, const int64_t *sizes,
                           const int64_t *counts, const char *cost, const char *value) {
    assert_int_equal(gcbp_set(problem, "threads", "1"), GCBP_OK);
    assert_int_equal(gcbp_set(problem, "time_limit", "inf"), GCBP_OK);
    for (; *options != NULL; options += 2)
        assert_int_equal(gcbp_set(problem, options[0], options[1]), GCBP_OK);
    assert_int_equal(gcbp_add_sizes(problem, rows, sizes, 1, counts), GCBP_OK);
    gcbp_result *result = NULL;
    assert_int_equal(gcbp_solve(problem, &result), GCBP_OK);
    assert_string_equal(gcbp_result_text(result, "status"), "optimal");
    assert_string_equal(gcbp_result_text(result, "cost"), cost);
    assert_string_equal(gcbp_result_text(result, "prefer_value"), value);
    assert_string_equal(gcbp_result_text(result, "prefer_proven"), "true");
    gcbp_result_free(result);
    gcbp_problem_free(problem);
}

/* The bars hold 2 x 45 or 3 x 30, each with its kerf of 2. One more 30 leaves 100 - 30 - 2 of the last bar. */
static void one_offcut_among_a_trillion_bars(void **state) {
    (void)state;
    assert_reaches(gcbp_problem_new(),
                   (const char *[]){"capacity", "100", "spacing", "2", "prefer", "offcut", NULL}, 2,
                   (int64_t[]){45, 30}, (int64_t[]){1000000000000, 1500000000001}, "1000000000001", "68");
}

/* The sizes 1 to 64 add up to 8 x 260, and would fit in one bin. */
static void free_workers_share_evenly(void **state) {
    (void)state;
    int64_t sizes[64];
    for (int index = 0; index < 64; index++)
        sizes[index] = index + 1;
    gcbp_problem *problem = gcbp_problem_new();
    assert_int_equal(gcbp_add_kind(problem, "32768"), GCBP_OK);
    assert_int_equal(gcbp_set_kind(problem, 0, "stock", "8"), GCBP_OK);
    assert_int_equal(gcbp_set_kind(problem, 0, "cost", "0"), GCBP_OK);
    assert_reaches(problem, (const char *[]){"prefer", "balance", NULL}, 64, sizes, NULL, "0", "260");
}

/* 17 x (510, 290, 200), 11 x (430, 330, 240) and 6 x (370, 340, 290) waste nothing, and one of each size needs
 * three bins. */
static void planted_patterns_are_found(void **state) {
    (void)state;
    assert_reaches(gcbp_problem_new(), (const char *[]){"capacity", "1000", "prefer", "patterns", NULL}, 8,
                   (int64_t[]){510, 430, 370, 340, 330, 290, 240, 200}, (int64_t[]){17, 11, 6, 6, 11, 23, 11, 17},
                   "34", "3");
}

/* Nine of each of 30 sizes make nine copies of any packing of one of each, and these triplets fill ten bins. */
static void ten_triplets_make_ten_patterns(void **state) {
    (void)state;
    int64_t sizes[30], counts[30];
    for (int index = 0; index < 10; index++) {
        sizes[index] = 490 - 7 * index;
        sizes[10 + index] = 300 + 3 * index;
        sizes[20 + index] = 1000 - sizes[index] - sizes[10 + index];
        counts[index] = counts[10 + index] = counts[20 + index] = 9;
    }
    assert_reaches(gcbp_problem_new(), (const char *[]){"capacity", "1000", "prefer", "patterns", NULL}, 30, sizes,
                   counts, "90", "10");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_jobs_match_brute_force),
        cmocka_unit_test(bisection_proves_only_the_longest_offcut),
        cmocka_unit_test(bisection_proves_only_the_best_balance),
        cmocka_unit_test(recutting_proves_only_the_fewest_patterns),
        cmocka_unit_test(proofs_hold_with_many_copies),
        cmocka_unit_test(one_offcut_among_a_trillion_bars),
        cmocka_unit_test(free_workers_share_evenly),
        cmocka_unit_test(planted_patterns_are_found),
        cmocka_unit_test(ten_triplets_make_ten_patterns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
