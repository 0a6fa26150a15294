/* The nodes of a search tree, and the queue of open ones, which several threads may share. */
#ifndef GCBP_EXACT_TREE_NODES_H
#define GCBP_EXACT_TREE_NODES_H

#include "exact/tree/branching.h"

typedef struct node {
    struct node *parent;
    int holders; /* its children, and the queue or the thread that has it */
    int depth;
    int64_t number;
    wide bound;            /* on its packings of interest */
    bool is_on_contents;   /* some decision on the way from the root is not on counters */
    bool repeats_solution; /* the parent's solution keeps the decision */
    columns *enumeration;  /* if not NULL, all columns that its packings of interest can use */
    /* For a certificate: */
    char *leaf_step;          /* the prices, if they raised the bound */
    char *enumeration_step;   /* the prices that gave the enumeration */
    bool is_counted_out;      /* its bound needs no prices */
    struct node *children[2]; /* at most, and at least */

    constraint decision; /* none at the root */
    entry entries[];
} node;

/* By rising bound, and the newest first. */
typedef struct node_heap {
    node **nodes;
    size_t count, room;
} node_heap;

typedef struct node_queue {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    node_heap heaps[2]; /* by `is_on_contents` */
    node **taken;       /* by thread: the node that it works on */
    int threads;
    int64_t made;
    wide lost_bound; /* the least bound of the nodes given up */
    node *root;      /* only if `keeps_nodes` */
    bool keeps_nodes;
    _Atomic size_t proof_length; /* of its nodes' steps; past the limit, no more are kept */
} node_queue;

/* Starts with a root. False when memory is short; close the queue in either case. */
bool queue_open(node_queue *queue, int threads, wide bound, bool keeps_nodes);
void queue_close(node_queue *queue);

/* The next node with a bound up to the cutoff: the best, or the best that has branched on counters alone. If there
 * is none, it waits briefly for other threads, and sets `*is_finished` once no more can come. */
node *queue_take(node_queue *queue, int thread, wide cutoff, bool prefers_counters, bool *is_finished);

/* Of the waiting nodes that have branched on counters alone, or WIDE_MAX. */
wide queue_least_bound(node_queue *queue);

typedef enum node_fate { NODE_CLOSED, NODE_SPLIT, NODE_PUT_BACK, NODE_LOST } node_fate;

/* Ends the work on a thread's node, whose bound has risen to `bound`. `split` serves NODE_SPLIT.
 * Returns the least bound of all packings of interest that are not ruled out, or WIDE_MAX. */
wide queue_settle(node_queue *queue, int thread, node_fate fate, wide bound, const split *split);

#endif
