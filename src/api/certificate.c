#include "api/certificate.h"

#include <stdlib.h>

#include "exact/exact.h"
#include "verify/certificate_check.h"
#include "verify/counting_bound.h"
#include "verify/pairs_bound.h"

#define TREE_SIZE_LIMIT 5000
#define SEARCH_SHARE 0.7

void certificate_reserve_time(search *search) {
    if (search->instance->size_count <= TREE_SIZE_LIMIT)
        search->deadline = search->start + SEARCH_SHARE * search->settings.time_limit;
}

/* The search runs on for the tree, and then has its own ending back. */
static wide build_tree(search *search, text *nodes) {
    stop_reason ending = search->stopped;
    if (search->instance->size_count > TREE_SIZE_LIMIT || ending == STOP_INTERRUPT || ending == STOP_MEMORY)
        return 0;
    search->stopped = STOP_NONE;
    search->deadline = search->start + search->settings.time_limit;
    wide bound = exact_prove(search, nodes);
    search->stopped = ending;
    return bound;
}

void certificate_set_fields(gcbp_result *result, search *search, wide cost_denominator) {
    wide by_class = verify_pairs_bound(search->instance), by_counting = verify_counting_bound(search->instance);
    wide bound = by_class >= by_counting ? by_class : by_counting;
    const char *argument = by_class >= by_counting ? "classification" : "counting";
    text nodes = {0};
    wide by_tree = bound < search->bound ? build_tree(search, &nodes) : 0;
    char *tree = text_finish(&nodes);
    bool uses_tree = by_tree > bound && tree != NULL;
    if (uses_tree) {
        bound = by_tree;
        argument = "tree";
    }
    /* Counting can beat a search that was cut short. */
    search_offer_bound(search, bound);

    text whole = {0};
    text_append(&whole, "{\"format\": \"gcbp-certificate\", \"version\": ");
    text_append_number(&whole, CERTIFICATE_VERSION, 1);
    text_append(&whole, ", \"bound\": \"");
    text_append_number(&whole, bound, cost_denominator);
    text_append(&whole, "\", \"argument\": \"");
    text_append(&whole, argument);
    text_append(&whole, uses_tree ? "\", \"nodes\": " : "\"");
    text_append(&whole, uses_tree ? tree : "");
    text_append(&whole, "}\n");
    free(tree);
    result_adopt_text(result, "certificate", text_finish(&whole));
    result_set_number(result, "certified_bound", bound, cost_denominator);
}
