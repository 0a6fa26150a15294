/* What a gcbp_problem holds. */
#ifndef GCBP_API_PROBLEM_H
#define GCBP_API_PROBLEM_H

#include "api/rows.h"
#include "search/search.h"

/* What was not given is NULL or 0; a fraction then has the denominator 0. */
typedef struct given_kind {
    fraction capacity, trim;
    const char *id, *cost;
    int64_t stock, max_items;
    int32_t group;
} given_kind;

typedef struct given_limits {
    fraction common;
    fraction *own; /* of the first `length` kinds */
    size_t length, room;
} given_limits;

struct gcbp_problem {
    failure failure;
    settings settings; /* here, 0 threads stands for the usable cores */
    fraction spacing;
    given_kind defaults; /* the only kind, if none is added */
    bool has_capacity;
    given_kind *kinds;
    size_t kind_count, kind_room;
    given_limits limits[RESOURCE_LIMIT];
    names texts; /* ids, costs and the names of resources */

    bool is_settled; /* the rows' dimensions suit the bins */
    rows rows;
};

static inline size_t problem_kind_count(const gcbp_problem *problem) {
    return problem->kind_count == 0 ? 1 : problem->kind_count;
}

/* With the defaults filled in. Its cost is still NULL if that is its capacity, and so is an id. */
given_kind problem_kind(const gcbp_problem *problem, size_t kind);
fraction problem_limit(const gcbp_problem *problem, size_t kind, size_t resource);

/* Gives each dimension a denominator that suits all capacities, trims and limits. They are fixed by the first row.
 */
gcbp_error problem_settle(gcbp_problem *problem);

/* Blames a kind for the failure, if the caller added kinds. */
gcbp_error problem_blame_kind(gcbp_problem *problem, size_t kind);

static inline const char *name_of_preference(preference preference) {
    static const char *const names[] = {[PREFER_NOTHING] = "none",
                                        [PREFER_OFFCUT] = "offcut",
                                        [PREFER_PATTERNS] = "patterns",
                                        [PREFER_BALANCE] = "balance"};
    return names[preference];
}

#endif
