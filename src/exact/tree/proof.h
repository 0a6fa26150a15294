/* A tree that has kept its nodes, as the steps of a proof. */
#ifndef GCBP_EXACT_TREE_PROOF_H
#define GCBP_EXACT_TREE_PROOF_H

#include "exact/tree/nodes.h"

/* Offers the search all that the tree proves. No thread may be at work on it. */
void offer_tree_as_proof(search *search, const node *root, wide cutoff);

#endif
