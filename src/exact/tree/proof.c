#include "exact/tree/proof.h"

#include "exact/proof/steps.h"

/* The next node in preorder that is not below this one. */
static const node *node_after(const node *at) {
    while (at->parent != NULL && at == at->parent->children[1])
        at = at->parent;
    return at->parent == NULL ? NULL : at->parent->children[1];
}

static wide least_leaf_bound(const node *root) {
    wide least = WIDE_MAX;
    for (const node *at = root; at != NULL; at = at->children[0] != NULL ? at->children[0] : node_after(at))
        if (at->children[0] == NULL && at->bound < least)
            least = at->bound;
    return least;
}

/* A node without prices of its own rests on an ancestor's, which its tighter limits can only strengthen. */
static const char *leaf_step_of(const node *leaf) {
    while (leaf != NULL && leaf->leaf_step == NULL)
        leaf = leaf->parent;
    return leaf == NULL ? COUNTED_LEAF : leaf->leaf_step;
}

/* A node that was split before the best packing was found may reach the bound by itself. */
void offer_tree_as_proof(search *search, const node *root, wide cutoff) {
    wide least = least_leaf_bound(root), bound = least <= cutoff ? least : cutoff + 1;
    text steps = {0};
    for (const node *at = root; at != NULL && steps.length <= PROOF_LENGTH_LIMIT;) {
        if (at->enumeration_step != NULL)
            text_append(&steps, at->enumeration_step);
        if (at->bound < bound) {
            at = at->children[0];
            append_split(&steps, &at->decision);
        } else {
            text_append(&steps, at->is_counted_out ? COUNTED_LEAF : leaf_step_of(at));
            at = node_after(at);
        }
    }
    search_offer_proof(search, steps.length <= PROOF_LENGTH_LIMIT ? bound * search->cost_step : 0,
                       text_finish(&steps));
}
