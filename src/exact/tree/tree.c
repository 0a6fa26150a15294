#include "exact/tree/tree.h"

#include <stdlib.h>

#include "base/memory.h"

#include "base/tuning.h"

/* Whatever the tree has not ruled out costs at least `least`, or is above the cutoff. */
static void offer_bound(const tree_worker *tree_worker, wide least) {
    search *search = tree_worker->master->worker->search;
    wide beyond = master_cutoff(tree_worker->master) + 1;
    if (tree_worker->role == TREE_WHOLE)
        search_offer_bound(search, (least < beyond ? least : beyond) * search->cost_step);
}

/* One hard choice of bin counts must not keep the search from the packings that the next ones have. So half as much
 * work as goes to contents is owed to the nodes on counters alone, and is paid in spells. */
static void book_work(tree_worker *tree_worker, const node *node, int64_t work) {
    if (node->is_on_contents)
        tree_worker->counter_credit = smaller(tree_worker->counter_credit + work / 2, 8 * COUNTER_SPELL);
    else if (tree_worker->counter_credit > 0)
        tree_worker->counter_credit -= work + (tree_worker->counter_credit <= work ? COUNTER_SPELL : 0);
}

bool tree_work(tree_worker *tree_worker, int64_t work_limit) {
    master *master = tree_worker->master;
    worker *worker = master->worker;
    if (tree_worker->activity == NULL) {
        tree_worker->activity = array_new(master->instance.size_count, sizeof(double));
        tree_worker->counts = array_new(master->instance.level_count, sizeof(amount));
    }
    if (tree_worker->activity == NULL || tree_worker->counts == NULL)
        search_stop(worker->search, STOP_MEMORY);
    while (worker->pricer.work < work_limit && !search_should_stop(worker->search)) {
        bool is_finished = false;
        node *node = queue_take(tree_worker->queue, tree_worker->thread, master_cutoff(master),
                                tree_worker->counter_credit > 0, &is_finished);
        if (is_finished)
            offer_bound(tree_worker, tree_worker->queue->lost_bound);
        if (node == NULL)
            return is_finished;
        finding found;
        int64_t before = worker->pricer.work;
        process_node(tree_worker, node, &found);
        statistics_count(worker->search->statistics, TALLY_NODES, 1);
        book_work(tree_worker, node, worker->pricer.work - before);
        offer_bound(tree_worker,
                    queue_settle(tree_worker->queue, tree_worker->thread, found.fate, found.bound, &found.split));
    }
    return false;
}

void tree_worker_close(tree_worker *tree_worker) {
    free(tree_worker->decisions);
    free(tree_worker->counts);
    free(tree_worker->activity);
    benders_free(&tree_worker->benders);
}

bool search_remainder(master *master, int64_t work) {
    node_queue queue;
    tree_worker tree_worker = {.role = TREE_REMAINDER, .queue = &queue, .master = master};
    bool is_finished = queue_open(&queue, 1, master->bound.value, false) &&
                       tree_work(&tree_worker, master->worker->pricer.work + work);
    tree_worker_close(&tree_worker);
    queue_close(&queue);
    return is_finished;
}
