/* Writing the proof of a lower bound, in the format of docs/certificates.md. */
#ifndef GCBP_EXACT_PROOF_CERTIFICATE_H
#define GCBP_EXACT_PROOF_CERTIFICATE_H

#include "base/text.h"
#include "exact/tree/nodes.h"

/* The master's best prices as a leaf, or NULL when memory is short. */
char *certificate_leaf(const master *master);

/* Appends the nodes of a TREE_PROOF as a JSON array, and returns the least bound of its leaves. */
wide certificate_write_tree(text *text, const node *root, const instance *instance);

#endif
