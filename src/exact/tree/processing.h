/* The work on one node of the tree: bound it, and close it or choose a split. */
#ifndef GCBP_EXACT_TREE_PROCESSING_H
#define GCBP_EXACT_TREE_PROCESSING_H

#include "exact/master/benders.h"
#include "exact/tree/nodes.h"

typedef enum tree_role {
    TREE_WHOLE,    /* for the search's instance, whose bound it raises */
    TREE_REMAINDER /* for what a dive has left */
} tree_role;

/* What the tree has found at a node. */
typedef struct node_report {
    wide bound;
    const amount *counts; /* NULL unless the counters are whole */
    bool is_fresh;        /* they have just become so, and no open node has a lower bound */
} node_report;

/* Called with each node's solved master, which must stay as it is. */
typedef void node_callback(void *context, const master *master, node_report report);

/* One thread's share in a tree. */
typedef struct tree_worker {
    tree_role role;
    node_queue *queue;
    int thread;
    master *master;
    node_callback *on_node; /* NULL for none */
    void *context;

    constraint *decisions;
    size_t decision_room;
    int64_t last_solved;      /* the number of the node whose basis the master has */
    int64_t next_enumeration; /* the work after which enumeration is tried again */
    int64_t counter_credit;   /* work that is owed to the nodes on counters alone */
    double *activity;         /* by size: how often a split on it has closed a node of late */
    amount *counts;           /* the counters of the last solution */
    benders benders;
    int64_t trust, benders_turns; /* how many nodes in a row the Benders master may split alone, and has */
} tree_worker;

typedef struct finding {
    node_fate fate;
    wide bound;
    split split; /* valid until the tree worker's master changes */
} finding;

void process_node(tree_worker *tree_worker, node *node, finding *found);

#endif
