#include "exact/proof/certificate.h"

#include <stdlib.h>

/* The fewest items for which a bin pays for a level. */
static int64_t first_count_of(const instance *instance, size_t level) {
    return level == 0 ? 1 : instance->levels[level - 1].most + 1;
}

char *certificate_leaf(const master *master) {
    const prices *prices = &master->bound.prices;
    text leaf = {0};
    text_append(&leaf, "{\"scale\": [");
    text_append_number(&leaf, prices->multiplier, 1);
    text_append(&leaf, ",");
    text_append_number(&leaf, prices->divisor, 1);
    text_append(&leaf, "], \"size_prices\": [");
    for (size_t index = 0; index < master->instance.size_count; index++) {
        text_append(&leaf, index == 0 ? "" : ",");
        text_append_number(&leaf, prices->sizes[index], 1);
    }
    text_append(&leaf, "], \"count_prices\": [");
    for (size_t index = 0; index < prices->constraint_count; index++) {
        text_append(&leaf, index == 0 ? "[" : ",[");
        text_append_number(
            &leaf, first_count_of(&master->instance, prices->constraints[index].constraint.subject.mode), 1);
        text_append(&leaf, ",");
        text_append(&leaf, prices->constraints[index].price < 0 ? "-" : "");
        text_append_number(&leaf, llabs(prices->constraints[index].price), 1);
        text_append(&leaf, "]");
    }
    text_append(&leaf, "]}");
    return text_finish(&leaf);
}

/* A node without prices of its own rests on an ancestor's, which its tighter limits can only strengthen. */
static const char *proof_of(const node *leaf) {
    while (leaf != NULL && leaf->proof == NULL)
        leaf = leaf->parent;
    return leaf == NULL ? "{}" : leaf->proof;
}

wide certificate_write_tree(text *text, const node *root, const instance *instance) {
    wide least = WIDE_MAX;
    text_append(text, "[\n");
    for (const node *at = root; at != NULL;) {
        if (at->children[0] != NULL) {
            at = at->children[0];
            text_append(text, "{\"items\": ");
            text_append_number(text, first_count_of(instance, at->decision.subject.mode), 1);
            text_append(text, ", \"bins\": ");
            text_append_number(text, at->decision.limit, 1);
            text_append(text, "},\n");
            continue;
        }
        text_append(text, proof_of(at));
        least = at->bound < least ? at->bound : least;
        while (at->parent != NULL && at == at->parent->children[1])
            at = at->parent;
        at = at->parent == NULL ? NULL : at->parent->children[1];
        text_append(text, at == NULL ? "\n]" : ",\n");
    }
    return least;
}
