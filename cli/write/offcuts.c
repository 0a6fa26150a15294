#include "write/offcuts.h"

#include "base/arrays.h"

typedef struct collector {
    const answer *solved;
    offcuts *found;
    bool has_failed;
} collector;

/* An unlimited kind for all groups may stand for a bar of each material, so its offcut belongs to the group that
 * cut it. A limited stock that the groups share is one material, and its offcuts stay shared. */
static const char *group_served(const gcbp_kind *kind, const gcbp_pattern *pattern) {
    return kind->group == NULL && kind->stock >= 0 ? NULL : pattern->group;
}

static int collect(void *user, const gcbp_pattern *pattern) {
    collector *state = user;
    offcuts *found = state->found;
    int64_t length = answer_offcut(state->solved, pattern);
    if (!answer_keeps(state->solved, length))
        return 0;
    state->has_failed = !grow(&found->list, &found->room, found->count + 1, sizeof *found->list);
    if (!state->has_failed)
        found->list[found->count++] =
            (offcut){pattern->kind, group_served(answer_kind(state->solved, pattern->kind), pattern), length,
                     pattern->copies};
    return state->has_failed;
}

static int in_order(const void *left_entry, const void *right_entry) {
    const offcut *left = left_entry, *right = right_entry;
    int by_group = strcmp(left->group == NULL ? "" : left->group, right->group == NULL ? "" : right->group);
    if (by_group != 0)
        return by_group;
    if (left->length != right->length)
        return left->length > right->length ? -1 : 1;
    return (left->kind > right->kind) - (left->kind < right->kind);
}

bool offcuts_collect(offcuts *found, const answer *solved) {
    *found = (offcuts){0};
    collector state = {solved, found, false};
    if (!answer_walk(solved, false, collect, &state) || state.has_failed)
        return false;
    if (found->count == 0)
        return true;
    qsort(found->list, found->count, sizeof *found->list, in_order);
    size_t kept = 1;
    for (size_t index = 1; index < found->count; index++) {
        if (in_order(&found->list[kept - 1], &found->list[index]) == 0)
            found->list[kept - 1].count += found->list[index].count;
        else
            found->list[kept++] = found->list[index];
    }
    found->count = kept;
    return true;
}
