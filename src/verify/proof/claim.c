#include "verify/proof/claim.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"

/* False if the group has no items. */
static bool narrow_to_group(instance *items, int32_t group) {
    size_t first = 0;
    for (size_t end = items->size_count; first < end;) {
        size_t middle = first + (end - first) / 2;
        if (instance_group(items, middle) < group)
            first = middle + 1;
        else
            end = middle;
    }
    if (first == items->size_count || instance_group(items, first) != group)
        return false;
    items->size_count = instance_group_end(items, first) - first;
    items->uses = instance_uses(items, first);
    items->sizes += first;
    items->counts += first;
    items->groups = items->groups == NULL ? NULL : items->groups + first;
    items->true_sizes = items->true_sizes == NULL ? NULL : items->true_sizes + first;
    return true;
}

/* Appends the kinds that serve just `group`, or with `takes_all` every kind. */
static size_t list_kinds(const instance *whole, int32_t group, bool takes_all, keyed *kinds, size_t count) {
    for (size_t index = 0; index < instance_kind_count(whole); index++) {
        kind kind = instance_kind(whole, index);
        if (takes_all || kind.group == group)
            kinds[count++] = (keyed){larger(-1, kind.capacity), (int64_t)index};
    }
    return count;
}

/* Takes the kind's levels up to the first that admits so many items. Only a claim on the cost tells them apart. */
static bool append_modes(claim *claim, size_t *room, size_t kind_index, int64_t items) {
    const instance *whole = claim->check->instance;
    kind kind = instance_kind(whole, kind_index);
    size_t last = instance_kind_level(whole, kind_index, items);
    last = last < whole->level_count ? last : kind.first_level + kind.level_count - 1;
    size_t level = claim->subject == ON_COST ? kind.first_level : last;
    size_t first = claim->mode_count, end = first + last - level + 1;
    if (!array_reserve(&claim->modes, room, end, sizeof(claim_mode)))
        return false;
    for (; level <= last; level++)
        claim->modes[claim->mode_count++] =
            (claim_mode){.kind_first = first,
                         .kind_end = end,
                         .capacity = kind.capacity,
                         .most = whole->levels[level].most,
                         .cost = claim->subject == ON_COST ? whole->levels[level].cost : 0,
                         .stock = smaller(kind.stock, ITEM_LIMIT),
                         .group = kind.group,
                         .limits = kind.limits};
    return true;
}

/* A group that no kind serves gets the first one, with no stock. */
static bool list_modes(claim *claim) {
    const instance *whole = claim->check->instance;
    keyed *kinds = array_new(instance_kind_count(whole), 2 * sizeof *kinds);
    if (kinds == NULL)
        return false;
    bool is_whole = claim->group == EVERY_GROUP, fine = true;
    size_t count = list_kinds(whole, EVERY_GROUP, is_whole, kinds, 0), room = 0;
    count = is_whole ? count : list_kinds(whole, claim->group, false, kinds, count);
    sort_by_key(kinds, kinds + count, count);
    int64_t items = is_whole ? INT64_MAX : instance_items(&claim->items);
    for (size_t rank = 0; fine && rank < count; rank++)
        fine = append_modes(claim, &room, (size_t)kinds[rank].value, items);
    if (count == 0 && (fine = append_modes(claim, &room, 0, 1)))
        claim->modes[0].stock = 0;
    free(kinds);
    return fine;
}

verdict claim_open(claim *claim, wide value) {
    claim->items = *claim->check->instance;
    if ((claim->subject != ON_COST && claim->items.true_sizes == NULL) ||
        (claim->group != EVERY_GROUP && !narrow_to_group(&claim->items, claim->group)))
        return VERDICT_FALSE;
    if (!list_modes(claim))
        return VERDICT_NO_MEMORY;
    wide step = 0;
    claim->step = 1;
    for (size_t mode = 0; mode < claim->mode_count && step != 1; mode++)
        step = greatest_common_divisor(claim->modes[mode].cost, step);
    for (size_t index = 0; index < claim->items.size_count && step != 1; index++)
        step = greatest_common_divisor(claim_forfeit(claim, index), step);
    claim->step = larger(1, (int64_t)step);
    for (size_t mode = 0; mode < claim->mode_count; mode++)
        claim->modes[mode].cost /= claim->step;
    claim->cutoff = ceiling_divide(value, claim->step) - 1;
    return VERDICT_HOLDS;
}

bool claim_may_leave_out(const claim *claim, size_t size_index) {
    const int64_t *sizes = claim->items.true_sizes;
    return sizes != NULL &&
           (sizes[size_index] == 0 ? claim->zeros_allowance > 0 : sizes[size_index] <= claim->size_allowance);
}

int64_t claim_forfeit(const claim *claim, size_t size_index) {
    if (claim->subject == ON_COST)
        return 0;
    int64_t size = claim->items.true_sizes[size_index];
    return claim->subject == ON_SIZE ? size / claim->step : size == 0;
}
