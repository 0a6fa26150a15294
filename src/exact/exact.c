#include "exact/exact.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/master/generation.h"
#include "exact/primal/dive.h"
#include "exact/primal/scheduler.h"
#include "exact/proof/certificate.h"
#include "exact/residual.h"
#include "exact/tree/tree.h"
#include "heuristics/greedy.h"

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

/* Sets up the root and solves its LP. Close the root in any case. */
static outcome root_solve(root *root, search *search, wide aim, goal goal) {
    *root = (struct root){0};
    if (modes_open(&root->modes, search->instance) && worker_open(&root->worker, search, &root->modes, 0)) {
        root->worker.aim = aim;
        root->master = master_new(&root->worker);
    }
    if (root->master != NULL && add_first_columns(root->master) &&
        master_restrict(root->master, (node_setup){.dual_inequalities = true}))
        return generate_first_columns(root->master, goal);
    search_stop(search, STOP_MEMORY);
    return OUTCOME_STOPPED;
}

static void root_close(root *root) {
    master_free(root->master);
    worker_close(&root->worker);
    modes_close(&root->modes);
}

/* ---- The complete search ---- */

typedef struct team {
    node_queue queue;
    worker *workers; /* but the first, which is the root's */
    master **masters;
} team;

static void run_tree_worker(void *context, int thread) {
    team *team = context;
    master *master = team->masters[thread];
    scheduler scheduler = scheduler_new(master->worker, thread);
    tree_worker tree_worker = {.role = TREE_WHOLE,
                               .queue = &team->queue,
                               .thread = thread,
                               .master = master,
                               .on_node = schedule_heuristics,
                               .context = &scheduler};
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

static void search_completely(root *root) {
    search *search = root->worker.search;
    int threads = root->master->has_base ? 1 : search->settings.threads;
    team team = {.workers = array_new((size_t)threads, sizeof(worker)),
                 .masters = array_new((size_t)threads, sizeof(master *))};
    bool fine = queue_open(&team.queue, threads, search_bound(search) / search->cost_step, false) &&
                team.workers != NULL && team.masters != NULL;
    if (fine)
        search_run_workers(search, equip_team(&team, root, threads), run_tree_worker, &team);
    else
        search_stop(search, STOP_MEMORY);
    for (int thread = 1; fine && thread < threads; thread++) {
        master_free(team.masters[thread]);
        worker_close(&team.workers[thread]);
    }
    queue_close(&team.queue);
    free(team.workers);
    free(team.masters);
}

static const char *solve_completely(search *search) {
    exact_solve(search, EXACT_COMPLETE);
    return NULL;
}

static const char *solve_by_diving(search *search) {
    exact_solve(search, EXACT_DIVE);
    return NULL;
}

void exact_solve(search *search, exact_effort effort) {
    solve_after_dominance(search, effort == EXACT_COMPLETE ? solve_completely : solve_by_diving);
    if (search_should_stop(search))
        return;
    root root;
    outcome outcome = root_solve(&root, search, WIDE_MAX, (goal){.enough = -1, .is_root = true});
    /* With several modes, a hard search is better spent once the tree has made the numbers of bins whole. */
    bool has_modes = search->instance->level_count > 1;
    int64_t search_work = has_modes && effort == EXACT_COMPLETE ? 0 : FIRST_SEARCH_WORK;
    if (outcome == OUTCOME_SOLVED) {
        double start = enter_phase(&root.worker, PHASE_DIVE);
        dive(root.master, (dive_style){.gives_up = has_modes && modes_have_one_kind(&root.modes),
                                       .finishes_early = true,
                                       .search_work = search_work});
        leave_phase(&root.worker, start);
    }
    if (outcome == OUTCOME_SOLVED && effort == EXACT_COMPLETE && !search_should_stop(search))
        search_completely(&root);
    root_close(&root);
}

/* ---- The proof ---- */

wide exact_prove(search *search, text *nodes) {
    root root;
    node_queue queue;
    wide aim = search_bound(search) / search->cost_step - 1, proven = 0;
    outcome outcome = root_solve(&root, search, aim, (goal){.enough = -1});
    if (queue_open(&queue, 1, 0, true) && root.master != NULL && root.master->bound.value > 0 &&
        (queue.root->proof = certificate_leaf(root.master)) != NULL) {
        queue.root->bound = root.master->bound.value;
        tree_worker tree_worker = {.role = TREE_PROOF, .queue = &queue, .master = root.master};
        if (outcome == OUTCOME_SOLVED)
            tree_work(&tree_worker, INT64_MAX);
        tree_worker_close(&tree_worker);
        proven = certificate_write_tree(nodes, queue.root, search->instance);
    }
    queue_close(&queue);
    root_close(&root);
    return (proven <= aim ? proven : aim + 1) * search->cost_step;
}
