/* Checking the tree of one claim. */
#ifndef GCBP_VERIFY_PROOF_TREE_CHECK_H
#define GCBP_VERIFY_PROOF_TREE_CHECK_H

#include "verify/document.h"
#include "verify/proof/claim.h"
#include "verify/proof/words.h"

/* Reads the document's next step. False also if there is none. */
verdict read_proof_step(document *document, check *check, words *words);

/* Reads the steps of one tree, and holds if they rule out every packing up to the cutoff. The claim's items are of
 * no use afterwards. */
verdict check_proof_tree(claim *claim, document *document);

#endif
