#include "exact/tree/tree.h"

#include <stdlib.h>

#include "base/memory.h"
#include "exact/tree/processing.h"

#define SPELL 3000000

/* Whatever the tree has not ruled out costs at least `least`, or is above the ceiling. */
static void offer_bound(const climber *climber, wide least) {
    search *search = climber->master->worker->search;
    wide beyond = master_ceiling(climber->master) + 1;
    if (climber->kind == TREE_WHOLE)
        search_offer_bound(search, (least < beyond ? least : beyond) * search->cost_step);
}

/* One hard choice of bin counts must not keep the search from the packings that the next ones have. So half as much
 * work as goes to contents is owed to the nodes on levels alone, and is paid in spells. */
static void book_work(climber *climber, const node *node, int64_t work) {
    if (node->is_on_contents)
        climber->level_credit = smaller(climber->level_credit + work / 2, 8 * SPELL);
    else if (climber->level_credit > 0)
        climber->level_credit -= work + (climber->level_credit <= work ? SPELL : 0);
}

bool climb(climber *climber, int64_t work_limit) {
    master *master = climber->master;
    worker *worker = master->worker;
    if (climber->blame == NULL) {
        climber->blame = array_new(master->instance.size_count, sizeof(double));
        climber->level_bins = array_new(master->instance.level_count, sizeof(amount));
    }
    if (climber->blame == NULL || climber->level_bins == NULL)
        search_stop(worker->search, STOP_MEMORY);
    while (worker->pricer.work < work_limit && !search_should_stop(worker->search)) {
        bool is_finished = false;
        node *node = queue_take(climber->queue, climber->thread, master_ceiling(master), climber->level_credit > 0,
                                &is_finished);
        if (is_finished)
            offer_bound(climber, climber->queue->lost_bound);
        if (node == NULL)
            return is_finished;
        finding found;
        int64_t before = worker->pricer.work;
        visit_node(climber, node, &found);
        book_work(climber, node, worker->pricer.work - before);
        offer_bound(climber, queue_settle(climber->queue, climber->thread, found.fate, found.bound, &found.split));
    }
    return false;
}

void climber_close(climber *climber) {
    free(climber->decisions);
    free(climber->level_bins);
    free(climber->blame);
    outline_free(&climber->outline);
}

bool search_remainder(master *master, int64_t work) {
    node_queue queue;
    climber climber = {.kind = TREE_REMAINDER, .queue = &queue, .master = master};
    bool is_finished =
        queue_open(&queue, 1, master->bound, false) && climb(&climber, master->worker->pricer.work + work);
    climber_close(&climber);
    queue_close(&queue);
    return is_finished;
}
