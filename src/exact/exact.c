#include "exact/exact.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/corner/corner_tree.h"
#include "exact/master/generation.h"
#include "exact/primal/dive.h"
#include "exact/primal/scheduler.h"
#include "exact/proof/steps.h"
#include "exact/residual.h"
#include "exact/tree/proof.h"
#include "exact/tree/tree.h"
#include "heuristics/completion.h"
#include "heuristics/greedy.h"
#include "presolve/dominance.h"
#include "resources/shrink.h"

/* The master for the whole instance, on the calling thread. */
typedef struct root {
    modes modes;
    worker worker;
    master *master;
} root;

/* A packing from a grid may have far more patterns than the LP has rows, and a greedy one then starts it better. */
static bool copy_first_packing(search *search, packing *copy) {
    if (search->best.pattern_count <= 2 * search->instance->size_count)
        return search_copy_best(search, copy);
    struct search child;
    search_open_child(&child, search, search->instance);
    greedy_solve(&child);
    bool fine = search_copy_best(child.cost == WIDE_MAX ? search : &child, copy);
    search_close(&child);
    return fine;
}

/* A kind in stock that holds an item, or the number of kinds. */
static size_t kind_for(const instance *instance, size_t size_index) {
    size_t kind = 0;
    while (kind < instance_kind_count(instance) &&
           (instance_kind(instance, kind).stock == 0 || !instance_fits(instance, size_index, kind)))
        kind++;
    return kind;
}

static bool add_first_columns(master *master) {
    packing known = {0};
    bool fine = copy_first_packing(master->worker->search, &known);
    for (size_t index = 0; fine && index < master->instance.size_count; index++) {
        size_t kind = kind_for(&master->instance, index);
        fine = packing_add_kind(&known, kind, (entry[]){entry_of(index, 1)}, 1,
                                kind < instance_kind_count(&master->instance));
    }
    fine = fine && master_add_patterns(master, &known);
    packing_free(&known);
    return fine;
}

/* The root's LP may not end within the time limit, but is good for a packing long before. */
static void pack_meanwhile(const master *master) {
    worker *worker = master->worker;
    int64_t patience = (int64_t)(SHRINK_SHARE * (double)worker->pricer.work);
    double start = enter_phase(worker, PHASE_DIVE);
    dive(master, (dive_style){.gives_up = true, .finishes_early = true});
    leave_phase(worker, start);
    worker->pricer.work += shrink_packing(worker->search, patience, &worker->random);
}

/* Sets up the root and solves its LP. Close the root in any case. */
static outcome root_solve(root *root, search *search) {
    *root = (struct root){0};
    if (modes_open(&root->modes, search->instance) && worker_open(&root->worker, search, &root->modes, 0)) {
        root->worker.aim = search->settings.aim == 0 ? WIDE_MAX : search->settings.aim / search->cost_step - 1;
        root->master = master_new(&root->worker);
    }
    if (root->master != NULL && add_first_columns(root->master) &&
        master_restrict(root->master, (node_setup){.dual_inequalities = true}))
        return generate_first_columns(
            root->master, (goal){.enough = -1,
                                 .is_root = true,
                                 .interlude = search->instance->resource_count > 0 ? pack_meanwhile : NULL});
    search_stop(search, STOP_MEMORY);
    return OUTCOME_STOPPED;
}

/* In steps, and no more than the root's cutoff lets it claim. */
static wide root_bound(const root *root) {
    wide bound = root->master->bound.value, beyond = master_cutoff(root->master) + 1;
    return bound < 0 ? 0 : bound < beyond ? bound : beyond;
}

static void root_close(root *root) {
    master_free(root->master);
    worker_close(&root->worker);
    modes_close(&root->modes);
}

/* ---- The complete search ---- */

typedef struct team {
    node_queue queue;
    cut_exchange exchange;
    worker *workers; /* but the first, which is the root's */
    master **masters;
    node_callback *on_node;
    bool starts_with_dive; /* the first thread does, while the others start on the tree */
} team;

/* With several modes, a hard search is better spent once the tree has made the numbers of bins whole. */
static void dive_from_root(const master *master, exact_effort effort) {
    bool has_modes = master->modes->count > 1;
    double start = enter_phase(master->worker, PHASE_DIVE);
    dive(master, (dive_style){.gives_up = has_modes && modes_have_one_kind(master->modes),
                              .finishes_early = true,
                              .search_work = has_modes && effort == EXACT_COMPLETE ? 0 : FIRST_SEARCH_WORK});
    leave_phase(master->worker, start);
}

/* The two trees take turns, for as long as the second can go on. */
static void take_turns_with_corners(tree_worker *tree_worker) {
    worker *worker = tree_worker->master->worker;
    corner_tree corners = {.worker = worker};
    for (bool goes_on = true; goes_on;)
        goes_on = !tree_work(tree_worker, worker->pricer.work + CORNER_TURN) &&
                  corner_tree_work(&corners, CORNER_TURNS * CORNER_TURN);
    corner_tree_close(&corners);
}

static void run_tree_worker(void *context, int thread) {
    team *team = context;
    master *master = team->masters[thread];
    if (thread == 0 && team->starts_with_dive)
        dive_from_root(master, EXACT_COMPLETE);
    scheduler scheduler = scheduler_new(master->worker, thread);
    tree_worker tree_worker = {.role = TREE_WHOLE,
                               .queue = &team->queue,
                               .thread = thread,
                               .master = master,
                               .on_node = team->on_node,
                               .context = &scheduler,
                               .benders.exchange = &team->exchange};
    if (thread == 0 && team->on_node != NULL && corner_tree_suits(&master->instance))
        take_turns_with_corners(&tree_worker);
    while (!tree_work(&tree_worker, INT64_MAX) && !search_should_stop(master->worker->search))
        continue;
    tree_worker_close(&tree_worker);
}

/* Gives as many threads as possible a copy of the root's master, and returns how many have one. */
static int equip_team(team *team, root *root, int threads) {
    team->masters[0] = root->master;
    for (int thread = 1; thread < threads; thread++)
        if (!worker_open(&team->workers[thread], root->worker.search, &root->modes, thread) ||
            (team->masters[thread] = master_derive(root->master, &team->workers[thread], &(packing){0}, false)) ==
                NULL)
            return thread;
    return threads;
}

static void search_completely(root *root, node_callback *on_node, bool starts_with_dive) {
    search *search = root->worker.search;
    int threads = root->master->has_base ? 1 : search->settings.threads;
    team team = {.exchange.lock = PTHREAD_MUTEX_INITIALIZER,
                 .workers = array_new((size_t)threads, sizeof(worker)),
                 .masters = array_new((size_t)threads, sizeof(master *)),
                 .on_node = on_node,
                 .starts_with_dive = starts_with_dive};
    bool logs = search->settings.certificate;
    wide bound = logs ? root_bound(root) : search_bound(search) / search->cost_step;
    bool fine = queue_open(&team.queue, threads, bound, logs) && team.workers != NULL && team.masters != NULL &&
                (!logs || bound == 0 || (team.queue.root->leaf_step = step_for_leaf(root->master)) != NULL);
    if (fine && logs && bound > 0)
        team.queue.proof_length = strlen(team.queue.root->leaf_step);
    if (fine)
        search_run_workers(search, equip_team(&team, root, threads), run_tree_worker, &team);
    else
        search_stop(search, STOP_MEMORY);
    if (fine && logs && team.queue.proof_length <= PROOF_LENGTH_LIMIT)
        offer_tree_as_proof(search, team.queue.root, master_cutoff(root->master));
    for (int thread = 1; fine && thread < threads; thread++) {
        master_free(team.masters[thread]);
        worker_close(&team.workers[thread]);
    }
    queue_close(&team.queue);
    pthread_mutex_destroy(&team.exchange.lock);
    free(team.exchange.ring);
    free(team.workers);
    free(team.masters);
}

static void solve_from_root(search *search, exact_effort effort) {
    root root;
    outcome outcome = root_solve(&root, search);
    if (search->settings.certificate && root.master != NULL && root_bound(&root) > 0)
        search_offer_proof(search, root_bound(&root) * search->cost_step, step_for_leaf(root.master));
    bool dives_beside_tree = effort == EXACT_COMPLETE && root.worker.pricer.work > LONG_ROOT_WORK;
    if (outcome == OUTCOME_SOLVED && effort != EXACT_BOUND && !dives_beside_tree)
        dive_from_root(root.master, effort);
    if (outcome == OUTCOME_SOLVED && effort != EXACT_DIVE && !search_should_stop(search))
        search_completely(&root, effort == EXACT_BOUND ? NULL : schedule_heuristics, dives_beside_tree);
    root_close(&root);
}

/* The dominant bins hold for packings up to the target, so a bound on the rest can show that it is out of reach,
 * and no more. */
static void solve_residual(search *search, exact_effort effort, wide target) {
    residual residual;
    if (!residual_open(&residual, search, target))
        return;
    struct search *child = &residual.search;
    child->settings.certificate = search->settings.certificate;
    child->settings.aim = effort == EXACT_BOUND ? residual.refuting_bound : 0;
    exact_solve(child, effort);
    if (search->settings.certificate && child->bound >= residual.refuting_bound)
        exact_prove(child, residual.refuting_bound);
    residual_close(&residual);
}

/* The last of the bins are the least sure, and go back to the rest. */
static bool finish_likely_bins(void *context, const packing *bins) {
    search *search = context;
    packing surest = *bins;
    surest.pattern_count = (size_t)smaller(
        (int64_t)bins->pattern_count, (int64_t)(search_bound(search) / search->cost_step) - COMPLETION_REST_BINS);
    residual residual;
    if (residual_open_likely(&residual, search, &surest)) {
        exact_solve(&residual.search, EXACT_DIVE);
        residual_close(&residual);
    }
    return search_should_stop(search);
}

void exact_solve(search *search, exact_effort effort) {
    wide target = effort == EXACT_BOUND ? search->settings.aim - search->cost_step : search_bound(search);
    if (is_tight_and_flat(search->instance, target / search->cost_step) && !search_should_stop(search)) {
        double start = clock_seconds();
        solve_residual(search, effort, target);
        int64_t sizes = (int64_t)search->instance->size_count, bins = (int64_t)(target / search->cost_step);
        if (effort == EXACT_COMPLETE && search_bound(search) == target && bins > 2 * COMPLETION_REST_BINS)
            complete_bins(search, bins, COMPLETION_WORK_PER_SQUARED_SIZE * sizes * sizes, finish_likely_bins,
                          search);
        statistics_time(search->statistics, PHASE_DOMINANCE, clock_seconds() - start);
    }
    bool has_its_aim = search->settings.aim > 0 && search_bound(search) >= search->settings.aim;
    if (!has_its_aim && !search_should_stop(search))
        solve_from_root(search, effort);
}

void exact_prove(search *search, wide target) {
    if (search->proven_bound >= target)
        return;
    struct search child;
    search_open_sequel(&child, search, search->instance);
    child.settings.certificate = true;
    child.settings.aim = target;
    packing best = {0};
    if (search_copy_best(search, &best) && search_offer_packing(&child, &best) && child.cost != WIDE_MAX)
        exact_solve(&child, EXACT_BOUND);
    search_offer_proof(search, child.proven_bound, child.proof);
    child.proof = NULL;
    packing_free(&best);
    search_close(&child);
}
