#include "verify/proof/certificate_check.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "verify/counting_bound.h"
#include "verify/document.h"
#include "verify/leaf_check.h"
#include "verify/pairs_bound.h"
#include "verify/proof/search_check.h"

#define MISMATCH_ADVICE "check that it was written for this input, with these options"
#define UNPROVEN "the certificate's argument does not prove its bound; " MISMATCH_ADVICE

/* A split on the way from the root, and the limits from before it. */
typedef struct turn {
    size_t level;
    int64_t bins, fewest, most;
    bool is_second;
} turn;

typedef struct path {
    region region;
    turn *turns;
    size_t depth, room;
} path;

static verdict enter_split(check *check, path *path, json_object *node, int64_t number) {
    region *region = &path->region;
    size_t level = level_starting_at(check->instance, member_of(node, "items"));
    int64_t bins = 0;
    if (level == check->instance->level_count || !read_integer(member_of(node, "bins"), 0, ITEM_LIMIT, &bins))
        return REJECT(check, "node %" PRId64 " of the certificate is no split for this cost; " MISMATCH_ADVICE,
                      number);
    if (!array_reserve(&path->turns, &path->room, path->depth + 1, sizeof(turn)))
        return VERDICT_NO_MEMORY;
    path->turns[path->depth++] = (turn){level, bins, region->fewest[level], region->most[level], false};
    region->most[level] = smaller(region->most[level], bins);
    return VERDICT_HOLDS;
}

/* The nodes come in preorder, so the next one after a leaf is the second child of the nearest split that still
 * lacks it. The depth is 0 once the tree is complete. */
static verdict pass_leaf(check *check, path *path, json_object *node, int64_t number) {
    region *region = &path->region;
    verdict verdict = check->should_stop(check->user) ? VERDICT_UNDECIDED : check_leaf(check, region, node);
    if (verdict == VERDICT_FALSE)
        return REJECT(check, "node %" PRId64 " of the certificate does not prove its bound; " MISMATCH_ADVICE,
                      number);
    for (; path->depth > 0; path->depth--) {
        turn *turn = &path->turns[path->depth - 1];
        region->most[turn->level] = turn->most;
        region->fewest[turn->level] = turn->is_second ? turn->fewest : larger(turn->fewest, turn->bins + 1);
        if (!turn->is_second) {
            turn->is_second = true;
            break;
        }
    }
    return verdict;
}

/* Each packing lies in one child of every split, and so in some leaf. */
static verdict check_nodes(check *check, document *document, path *path) {
    do {
        if (!document_has_next(document))
            return REJECT(check, "the certificate's tree is not complete");
        verdict verdict = document_read_next(document, check);
        json_object *node = document->element;
        if (verdict == VERDICT_HOLDS)
            verdict =
                (member_of(node, "items") != NULL ? enter_split : pass_leaf)(check, path, node, document->elements);
        if (verdict != VERDICT_HOLDS)
            return verdict;
    } while (path->depth > 0);
    return document_has_next(document) ? REJECT(check, "the certificate has nodes after its tree's end")
                                       : VERDICT_HOLDS;
}

static verdict check_tree(check *check, document *document, wide bound) {
    const instance *instance = check->instance;
    int64_t step = instance_cost_step(instance), items = instance_items(instance);
    path path = {.region = {array_new(instance->level_count, sizeof(int64_t)),
                            array_new(instance->level_count, sizeof(int64_t)), ceiling_divide(bound, step) - 1,
                            step}};
    verdict verdict = VERDICT_NO_MEMORY;
    if (path.region.fewest != NULL && path.region.most != NULL) {
        for (size_t level = 0; level < instance->level_count; level++)
            path.region.most[level] = items;
        verdict = check_nodes(check, document, &path);
    }
    free(path.region.fewest);
    free(path.region.most);
    free(path.turns);
    return verdict;
}

/* Stores what the argument proves, which for a tree of version 1 is the stated cost. */
static verdict check_argument(check *check, document *document, int64_t version, shortfall left_out, wide stated,
                              covering_bounds *proven) {
    json_object *argument = member_of(document->members, "argument");
    if (version >= 2 && is_text(argument, "search")) {
        verdict verdict = check_search(check, document, left_out, proven);
        return verdict != VERDICT_FALSE
                   ? verdict
                   : REJECT(check,
                            "node %" PRId64 " of the certificate is missing or does not hold; " MISMATCH_ADVICE,
                            document->elements);
    }
    if (!instance_is_plain(check->instance))
        return is_text(argument, "covering") ? VERDICT_HOLDS : REJECT(check, UNPROVEN);
    if (is_text(argument, "tree")) {
        proven->cost = stated;
        return check_tree(check, document, stated);
    }
    if (!is_text(argument, "counting") && !is_text(argument, "classification"))
        return REJECT(check, "the certificate's \"argument\" is not one that its version has for this problem");
    proven->cost = (is_text(argument, "counting") ? verify_counting_bound : verify_pairs_bound)(check->instance);
    return VERDICT_HOLDS;
}

static verdict check_document(check *check, document *document, shortfall left_out, covering_bounds *bounds) {
    json_object *members = document->members;
    int64_t version = 0;
    if (!is_text(member_of(members, "format"), "gcbp-certificate") ||
        !read_integer(member_of(members, "version"), 1, INT32_MAX, &version))
        return REJECT(check, "the certificate does not have the \"format\" and \"version\" of one");
    if (version > CERTIFICATE_VERSION)
        return REJECT(check, "the certificate has version %" PRId64 ", which needs a later release of gcbp",
                      version);
    covering_bounds stated = {read_units(member_of(members, "bound"), check->terms->cost_denominator), 0},
                    proven = *bounds;
    if (stated.cost < 0)
        return REJECT(check, "the certificate's \"bound\" is no possible cost; " MISMATCH_ADVICE);
    if (version >= 2 && has_member(members, "unpacked_bound") &&
        (stated.unpacked_size = read_units(member_of(members, "unpacked_bound"), check->terms->size_denominator)) <
            0)
        return REJECT(check, "the certificate's \"unpacked_bound\" is no possible size; " MISMATCH_ADVICE);
    verdict verdict = check_argument(check, document, version, left_out, stated.cost, &proven);
    if (verdict != VERDICT_HOLDS)
        return verdict;
    if (stated.cost > proven.cost || stated.unpacked_size > proven.unpacked_size)
        return REJECT(check, UNPROVEN);
    bounds->cost = stated.cost > bounds->cost ? stated.cost : bounds->cost;
    bounds->unpacked_size =
        stated.unpacked_size > bounds->unpacked_size ? stated.unpacked_size : bounds->unpacked_size;
    return VERDICT_HOLDS;
}

verdict check_certificate(check *check, const char *text, size_t length, shortfall left_out,
                          covering_bounds *bounds) {
    document document;
    verdict verdict =
        document_open(&document, check, "the certificate", (const char *const[]){"nodes", NULL}, text, length);
    if (verdict == VERDICT_HOLDS)
        verdict = check_document(check, &document, left_out, bounds);
    document_close(&document);
    return verdict;
}
