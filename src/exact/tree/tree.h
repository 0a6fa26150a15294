/* Branch, cut and price, best bound first. A node is closed only by a bound from integer arithmetic. */
#ifndef GCBP_EXACT_TREE_TREE_H
#define GCBP_EXACT_TREE_TREE_H

#include "exact/tree/processing.h"

/* Works on nodes until the tree is finished, the search stops or the thread's work passes `work_limit`.
 * Returns whether the tree is finished. */
bool tree_work(tree_worker *tree_worker, int64_t work_limit);
void tree_worker_close(tree_worker *tree_worker);

/* A whole tree on one thread, for a remainder. */
bool search_remainder(master *master, int64_t work);

#endif
