#include "api/certificate.h"

#include <stdlib.h>

#include "exact/exact.h"
#include "verify/certificate_check.h"
#include "verify/counting_bound.h"
#include "verify/covering_bound.h"
#include "verify/pairs_bound.h"

#define TREE_SIZE_LIMIT 5000
#define SEARCH_SHARE 0.7

void certificate_reserve_time(search *search) {
    if (instance_is_plain(search->instance) && search->instance->size_count <= TREE_SIZE_LIMIT)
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

static void write_certificate(gcbp_result *result, wide bound, const char *argument, const char *tree) {
    wide cost_denominator = result->solved.terms.cost_denominator;
    text whole = {0};
    text_append(&whole, "{\"format\": \"gcbp-certificate\", \"version\": ");
    text_append_number(&whole, CERTIFICATE_VERSION, 1);
    text_append(&whole, ", \"bound\": \"");
    text_append_number(&whole, bound, cost_denominator);
    text_append(&whole, "\", \"argument\": \"");
    text_append(&whole, argument);
    text_append(&whole, tree != NULL ? "\", \"nodes\": " : "\"");
    text_append(&whole, tree != NULL ? tree : "");
    text_append(&whole, "}\n");
    result_adopt_text(result, "certificate", text_finish(&whole));
    result_set_number(result, "certified_bound", bound, cost_denominator);
}

static void certify_plain(gcbp_result *result, search *search) {
    wide by_class = verify_pairs_bound(search->instance), by_counting = verify_counting_bound(search->instance);
    wide bound = by_class >= by_counting ? by_class : by_counting;
    text nodes = {0};
    wide by_tree = bound < search->bound ? build_tree(search, &nodes) : 0;
    char *tree = text_finish(&nodes);
    if (by_tree > bound && tree != NULL)
        write_certificate(result, bound = by_tree, "tree", tree);
    else
        write_certificate(result, bound, by_class >= by_counting ? "classification" : "counting", NULL);
    free(tree);
    /* Counting can beat a search that was cut short. */
    search_offer_bound(search, bound);
}

static void certify_general(gcbp_result *result, search *search) {
    covering_bounds bounds;
    if (!verify_covering_bounds(&result->solved.instance, &result->solved.terms, search->shortfall, &bounds)) {
        result->lacked_memory = true;
        return;
    }
    write_certificate(result, bounds.cost, "covering", NULL);
    search->bound = bounds.cost > search->bound ? bounds.cost : search->bound;
    if (bounds.unpacked_size > search->least_shortfall.size)
        search->least_shortfall = (shortfall){bounds.unpacked_size, 0};
}

void certificate_set_fields(gcbp_result *result, search *search) {
    (instance_is_plain(&result->solved.instance) ? certify_plain : certify_general)(result, search);
}
