/* Work goes in rounds, each with a larger allowance: refine the grid as far as that pays for, make a packing from
 * the LP, and repack the best packing until that stops helping. A second thread runs one round ahead. */
#include "large/large.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/random.h"
#include "base/tuning.h"
#include "heuristics/greedy.h"
#include "large/coarse.h"
#include "large/level_tree.h"
#include "large/repack.h"

typedef struct job {
    search *search;
    large_effort effort;
    int workers;
    bool packs_true_sizes;
    double pass_seconds; /* about what it takes to make and check a packing of them */
} job;

/* How many repackings may fail in a row: few while a finer grid is cheap, where the sizes are so few that the exact
 * solver does better, and where each takes a pass over very many entries. */
static int64_t patience(const instance *instance, const packing *packing, int64_t allowance) {
    int64_t by_grid = smaller(30, 2 + 3 * allowance / FIRST_GRID_WORK);
    int64_t by_sizes = (int64_t)instance->size_count / 50;
    int64_t by_entries = 400000 / ((int64_t)packing->entry_count + 1);
    return 2 + smaller(by_grid, smaller(by_sizes, by_entries));
}

/* Goes round the numbers of bins to repack, from many to few, and stays with a number while it helps. */
static void improve(search *search, const float *prices, int64_t allowance, uint64_t *random) {
    packing current = {0};
    wide cost = WIDE_MAX;
    int64_t bins = 0;
    for (int failures = 0;
         failures < patience(search->instance, &current, allowance) && !search_should_stop(search);) {
        if (search_cost(search) < cost) {
            packing_clear(&current);
            if (!search_copy_best(search, &current))
                break;
            cost = packing_cost(&current, search->instance);
        }
        int64_t all_bins = packing_bins(&current);
        if (bins < 8 || (wide)bins * instance_items(search->instance) < (wide)FEWEST_REPACKED_ITEMS * all_bins)
            bins = 1 + all_bins / random_between(random, 3, 16);
        wide before = cost;
        cost = repack_bins(search, &current, (repacking){bins, 0, prices, allowance, random_next(random)});
        bool has_helped = (before - cost) * 50 > before - search_bound(search);
        failures = has_helped ? 0 : failures + 1;
        bins /= has_helped ? 1 : 5;
    }
    packing_free(&current);
}

/* Under a smooth concave cost, the greedy packing's crowded bins are better than a sample of the levels can plan,
 * and its others worse. */
static void repack_uncrowded(search *search, int64_t allowance, uint64_t *random) {
    packing current = {0};
    if (search_copy_best(search, &current))
        repack_bins(search, &current,
                    (repacking){0, MOST_COMPLETE_LEVELS - 4, NULL, allowance, random_next(random)});
    packing_free(&current);
}

/* The exact solver's LP takes some 16 pivots for each size, and has a row for each. */
static bool has_round(const job *job, int round, int64_t allowance) {
    int64_t sizes = (int64_t)job->search->instance->size_count;
    if (round == 0 || job->effort == LARGE_BRIEF)
        return round == 0;
    return round < THOROUGH_ROUNDS &&
           (job->effort == LARGE_THOROUGH || allowance / sizes <= 16 * sizes * GRID_WORK_PER_ROW);
}

static void run_rounds(const job *job, int worker) {
    search *search = job->search;
    uint64_t random = random_mix(search->settings.seed + (uint64_t)worker);
    grid_lp lp;
    int64_t packed_sizes = job->packs_true_sizes ? (int64_t)search->instance->size_count : 0;
    float *prices = array_new((size_t)packed_sizes + instance_kind_count(search->instance), sizeof *prices);
    bool fine = grid_lp_open(&lp, search) && prices != NULL;
    int64_t allowance =
        (FIRST_GRID_WORK + 2 * packed_sizes * GRID_WORK_PER_ROW) * (worker == 0 ? 1 : GRID_WORK_GROWTH);
    for (int round = 0; fine && has_round(job, round, allowance); round++, allowance *= GRID_WORK_GROWTH) {
        int fineness = lp.grid.fineness;
        fine = grid_lp_refine(&lp, job->effort == LARGE_BRIEF ? useful_fineness(search->instance) : FINEST_GRID,
                              allowance);
        if (fine && lp.grid.fineness > fineness) {
            if (job->packs_true_sizes)
                grid_lp_read_prices(&lp, prices);
            if (job->packs_true_sizes && round == 0 && instance_is_plain(search->instance) &&
                !lp.grid.has_complete_levels)
                repack_uncrowded(search, allowance, &random);
            fine = level_tree_search(&lp, NOTABLE_SHARE, allowance);
            if (fine && job->packs_true_sizes)
                pack_from_lp(&lp, prices, allowance, random_next(&random));
        }
        fine = fine && !grid_lp_is_short(&lp);
        if (fine && job->packs_true_sizes && job->effort != LARGE_BRIEF && search_cost(search) < WIDE_MAX)
            improve(search, prices, allowance, &random);
    }
    free(prices);
    grid_lp_close(&lp);
}

/* Time is kept back for putting the true items in. */
static void pack_coarse_copy(const job *whole, large_effort effort) {
    coarse_copy copy;
    if (!coarse_copy_open(&copy, whole->search))
        return;
    copy.search.deadline -= whole->pass_seconds;
    greedy_solve(&copy.search);
    run_rounds(&(job){&copy.search, effort, 1, true, 0}, 0);
    coarse_copy_offer(&copy);
    coarse_copy_close(&copy);
}

/* A coarse copy gives the first good packing. Where the true sizes are not packed at all, one thread bounds them
 * and the other stays with the copy. */
static void work(void *context, int worker) {
    const job *job = context;
    bool is_last = worker == job->workers - 1;
    if (job->packs_true_sizes) {
        if (is_last && job->effort != LARGE_BRIEF && job->search->instance->size_count > COARSE_FROM)
            pack_coarse_copy(job, LARGE_BRIEF);
        run_rounds(job, worker);
        return;
    }
    if (worker == 0)
        run_rounds(&(struct job){job->search, is_last ? LARGE_BRIEF : job->effort, 1, false, 0}, 0);
    if (is_last)
        pack_coarse_copy(job, job->effort);
}

/* How many threads have the memory to pack the true sizes. Between them they may take four tables' worth. */
static int64_t packers_that_fit(const instance *instance) {
    if (instance->size_count > MOST_PACKED_SIZES)
        return 0;
    int64_t entries = smaller(instance_items(instance), (int64_t)instance->size_count * ENTRIES_PER_SIZE);
    return entries < 10000 ? INT64_MAX : (int64_t)(4 * memory_budget()) / (entries * BYTES_PER_ENTRY);
}

/* From the time taken so far, which went into sorting and, if there is a packing, into a few such passes. */
static double estimate_pass(search *search) {
    double now = clock_seconds(), taken = now - search->start, left = search->deadline - now;
    return search_cost(search) == WIDE_MAX ? fmin(1.5 * taken, left / 2) : fmin(taken, left) / 3;
}

bool large_applies(const instance *instance) {
    if (instance->size_count == 0 || instance_group_end(instance, 0) < instance->size_count ||
        instance->resource_count > 0 || instance_allows_shortfall(instance) || instance->forfeits != NULL)
        return false;
    for (size_t index = 0; index < instance_kind_count(instance); index++) {
        kind kind = instance_kind(instance, index);
        if (kind.stock == UNLIMITED_STOCK && instance->levels[kind.first_level].cost == 0)
            return false;
    }
    return true;
}

void large_solve(search *search, large_effort effort) {
    if (!large_applies(search->instance))
        return;
    int64_t packers = packers_that_fit(search->instance);
    int64_t workers = effort == LARGE_BRIEF ? 1 : smaller(search->settings.threads, packers == 1 ? 1 : 2);
    job job = {search, effort, (int)workers, packers > 0, estimate_pass(search)};
    search_run_workers(search, job.workers, work, &job);
    if (!search_has_packing(search))
        search_stop(search, STOP_MEMORY);
}
