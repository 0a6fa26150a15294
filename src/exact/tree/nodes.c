#include "exact/tree/nodes.h"

#include <stdlib.h>

#include "base/memory.h"

/* ---- The heap ---- */

static bool comes_before(const node *left, const node *right) {
    return left->bound != right->bound ? left->bound < right->bound : left->number > right->number;
}

static bool make_room(node_queue *queue, const node *added) {
    node_heap *heap = &queue->heaps[added->is_on_contents];
    return array_reserve(&heap->nodes, &heap->room, heap->count + 2, sizeof(node *));
}

/* The room must be there. */
static void push(node_queue *queue, node *added) {
    node_heap *heap = &queue->heaps[added->is_on_contents];
    size_t place = heap->count++;
    for (; place > 0 && comes_before(added, heap->nodes[(place - 1) / 2]); place = (place - 1) / 2)
        heap->nodes[place] = heap->nodes[(place - 1) / 2];
    heap->nodes[place] = added;
}

static node *pop(node_heap *heap) {
    node *first = heap->nodes[0], *last = heap->nodes[--heap->count];
    size_t place = 0;
    for (size_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && comes_before(heap->nodes[child + 1], heap->nodes[child]);
        if (!comes_before(heap->nodes[child], last))
            break;
        heap->nodes[place] = heap->nodes[child];
    }
    heap->nodes[place] = last;
    return first;
}

static node_heap *best_heap(node_queue *queue) {
    node_heap *counting = &queue->heaps[0], *contents = &queue->heaps[1];
    return counting->count == 0 || (contents->count > 0 && comes_before(contents->nodes[0], counting->nodes[0]))
               ? contents
               : counting;
}

static wide least_waiting_bound(node_queue *queue) {
    const node_heap *heap = best_heap(queue);
    return heap->count > 0 ? heap->nodes[0]->bound : WIDE_MAX;
}

/* ---- Nodes ---- */

static void drop_enumeration(node *node) {
    if (node->enumeration != NULL)
        columns_free(node->enumeration);
    free(node->enumeration);
    node->enumeration = NULL;
}

static void free_node(node *node) {
    drop_enumeration(node);
    free(node->leaf_step);
    free(node->enumeration_step);
    free(node);
}

static void release(const node_queue *queue, node *released) {
    while (released != NULL && --released->holders == 0) {
        node *parent = released->parent;
        (queue->keeps_nodes ? drop_enumeration : free_node)(released);
        released = parent;
    }
}

static node *new_child(node *parent, const split *split, bool is_upper) {
    const column *subject = &split->at_most.subject;
    node *child = array_new(1, sizeof(node) + subject->length * sizeof(entry));
    if (child == NULL)
        return NULL;
    *child = (node){.parent = parent,
                    .holders = 1,
                    .depth = parent->depth + 1,
                    .bound = parent->bound,
                    .is_on_contents =
                        parent->is_on_contents || parent->enumeration != NULL || !is_on_modes(&split->at_most),
                    .repeats_solution = split->fraction == 0 && is_upper != split->prefers_more,
                    .decision = split->at_most};
    for (size_t place = 0; place < subject->length; place++)
        child->entries[place] = subject->entries[place];
    child->decision.subject.entries = child->entries;
    child->decision.is_upper = is_upper;
    child->decision.limit += !is_upper;
    return child;
}

static bool add_children(node_queue *queue, node *parent, const split *split) {
    node *fewer = new_child(parent, split, true), *more = new_child(parent, split, false);
    if (fewer == NULL || more == NULL || !make_room(queue, more)) {
        free(fewer);
        free(more);
        return false;
    }
    parent->holders += 2;
    parent->children[0] = fewer;
    parent->children[1] = more;
    fewer->number = queue->made + !split->prefers_more;
    more->number = queue->made + split->prefers_more;
    queue->made += 2;
    push(queue, fewer);
    push(queue, more);
    return true;
}

/* ---- The queue ---- */

bool queue_open(node_queue *queue, int threads, wide bound, bool keeps_nodes) {
    *queue = (node_queue){.lock = PTHREAD_MUTEX_INITIALIZER,
                          .changed = PTHREAD_COND_INITIALIZER,
                          .taken = array_new((size_t)threads, sizeof(node *)),
                          .threads = threads,
                          .made = 1,
                          .lost_bound = WIDE_MAX,
                          .keeps_nodes = keeps_nodes};
    if (queue->taken == NULL || !make_room(queue, &(node){0}))
        return false;
    node *root = array_new(1, sizeof *root);
    if (root == NULL)
        return false;
    root->holders = 1;
    root->bound = bound;
    queue->root = keeps_nodes ? root : NULL;
    push(queue, root);
    return true;
}

void queue_close(node_queue *queue) {
    while (best_heap(queue)->count > 0)
        release(queue, pop(best_heap(queue)));
    for (node *at = queue->root; at != NULL;) {
        node **child = &at->children[at->children[0] == NULL], *next = *child == NULL ? at->parent : *child;
        if (*child == NULL)
            free_node(at);
        else
            *child = NULL;
        at = next;
    }
    free(queue->heaps[0].nodes);
    free(queue->heaps[1].nodes);
    free(queue->taken);
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->lock);
}

static wide least_taken_bound(const node_queue *queue) {
    wide least = WIDE_MAX;
    for (int thread = 0; thread < queue->threads; thread++)
        if (queue->taken[thread] != NULL && queue->taken[thread]->bound < least)
            least = queue->taken[thread]->bound;
    return least;
}

node *queue_take(node_queue *queue, int thread, wide cutoff, bool prefers_counters, bool *is_finished) {
    pthread_mutex_lock(&queue->lock);
    if (best_heap(queue)->count == 0 && least_taken_bound(queue) != WIDE_MAX)
        wait_briefly(&queue->changed, &queue->lock);
    for (node_heap *heap = queue->heaps; heap < queue->heaps + 2; heap++)
        while (heap->count > 0 && heap->nodes[0]->bound > cutoff)
            release(queue, pop(heap));
    node_heap *heap = prefers_counters && queue->heaps[0].count > 0 ? &queue->heaps[0] : best_heap(queue);
    node *taken = queue->taken[thread] = heap->count > 0 ? pop(heap) : NULL;
    *is_finished = least_taken_bound(queue) == WIDE_MAX;
    pthread_mutex_unlock(&queue->lock);
    return taken;
}

wide queue_least_bound(node_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    wide least = queue->heaps[0].count > 0 ? queue->heaps[0].nodes[0]->bound : WIDE_MAX;
    pthread_mutex_unlock(&queue->lock);
    return least;
}

static bool put_back(node_queue *queue, node *node) {
    if (!make_room(queue, node))
        return false;
    node->holders++;
    push(queue, node);
    return true;
}

wide queue_settle(node_queue *queue, int thread, node_fate fate, wide bound, const split *split) {
    pthread_mutex_lock(&queue->lock);
    node *settled = queue->taken[thread];
    queue->taken[thread] = NULL;
    settled->bound = bound;
    bool is_lost = fate == NODE_LOST || (fate == NODE_PUT_BACK && !put_back(queue, settled)) ||
                   (fate == NODE_SPLIT && !add_children(queue, settled, split));
    if (is_lost && bound < queue->lost_bound)
        queue->lost_bound = bound;
    release(queue, settled);
    wide least = least_taken_bound(queue);
    if (least_waiting_bound(queue) < least)
        least = least_waiting_bound(queue);
    if (queue->lost_bound < least)
        least = queue->lost_bound;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
    return least;
}
