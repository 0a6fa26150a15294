/* Branch, cut and price, best bound first. A node is closed only by a bound from integer arithmetic. */
#ifndef GCBP_EXACT_TREE_TREE_H
#define GCBP_EXACT_TREE_TREE_H

#include "exact/master/benders.h"
#include "exact/primal/scheduler.h"
#include "exact/tree/nodes.h"

typedef enum tree_kind {
    TREE_WHOLE,     /* for the search's instance, whose bound it raises */
    TREE_REMAINDER, /* for what a dive has left */
    TREE_PROOF      /* splits on levels alone, with no cuts or other rules, and keeps its nodes for a certificate */
} tree_kind;

/* One thread's share in a tree. */
typedef struct climber {
    tree_kind kind;
    node_queue *queue;
    int thread;
    master *master;
    hunter *hunter; /* NULL for none */

    constraint *decisions;
    size_t decision_room;
    int64_t last_solved;  /* the number of the node whose basis the master has */
    int64_t next_listing; /* the work after which listing is tried again */
    int64_t level_credit; /* work that is owed to the nodes on levels alone */
    double *blame;        /* by size: how often a split on it has closed a node of late */
    amount *level_bins;   /* by level: the bins on it or above, in the last solution */
    outline outline;
    int64_t trust, outline_turns; /* how many nodes in a row the outline may split alone, and has */
} climber;

/* Works on nodes until the tree is finished, the search stops or the thread's work passes `work_limit`.
 * Returns whether the tree is finished. */
bool climb(climber *climber, int64_t work_limit);
void climber_close(climber *climber);

/* A whole tree on one thread, for a remainder. */
bool search_remainder(master *master, int64_t work);

#endif
