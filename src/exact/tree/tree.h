/* Branch, cut and price, best bound first. A node is closed only by a bound from integer arithmetic. */
#ifndef GCBP_EXACT_TREE_TREE_H
#define GCBP_EXACT_TREE_TREE_H

#include "exact/master/benders.h"
#include "exact/primal/scheduler.h"
#include "exact/tree/nodes.h"

typedef enum tree_role {
    TREE_WHOLE,     /* for the search's instance, whose bound it raises */
    TREE_REMAINDER, /* for what a dive has left */
    TREE_PROOF /* splits on levels alone, with no cuts or other restrictions, and keeps its nodes for a certificate
                */
} tree_role;

/* One thread's share in a tree. */
typedef struct tree_worker {
    tree_role role;
    node_queue *queue;
    int thread;
    master *master;
    scheduler *scheduler; /* NULL for none */

    constraint *decisions;
    size_t decision_room;
    int64_t last_solved;      /* the number of the node whose basis the master has */
    int64_t next_enumeration; /* the work after which enumeration is tried again */
    int64_t level_credit;     /* work that is owed to the nodes on levels alone */
    double *activity;         /* by size: how often a split on it has closed a node of late */
    amount *level_bins;       /* by level: the bins on it or above, in the last solution */
    benders benders;
    int64_t trust, benders_turns; /* how many nodes in a row the Benders master may split alone, and has */
} tree_worker;

/* Works on nodes until the tree is finished, the search stops or the thread's work passes `work_limit`.
 * Returns whether the tree is finished. */
bool tree_work(tree_worker *tree_worker, int64_t work_limit);
void tree_worker_close(tree_worker *tree_worker);

/* A whole tree on one thread, for a remainder. */
bool search_remainder(master *master, int64_t work);

#endif
