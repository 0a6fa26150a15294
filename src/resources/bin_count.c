#include "resources/bin_count.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "base/tuning.h"
#include "resources/dimensions.h"

/* The sizes of one group. */
typedef struct group_view {
    const instance *instance;
    size_t first, count;
    int64_t extents[DIMENSION_LIMIT];
    keyed *order, *scratch;
} group_view;

/* ---- Dual feasible functions: they map extents that fit in a bin to values that fit in the mapped bin ---- */

/* Martello and Toth's: for a threshold t up to half the capacity C, an extent above C - t counts as C, and one
 * below t as 0. `order` has the extents, rising, with their counts. */
static wide by_thresholds(const keyed *order, size_t count, int64_t capacity) {
    wide total = 0;
    for (size_t index = 0; index < count; index++)
        total += (wide)order[index].key * order[index].value;
    wide best = total;
    for (size_t low = 0, high = count; low <= count; low++) {
        bool is_small = low < count && order[low].key <= capacity / 2;
        int64_t threshold = is_small ? order[low].key : (capacity + 1) / 2;
        for (; high > low && order[high - 1].key > capacity - threshold; high--)
            total += (wide)(capacity - order[high - 1].key) * order[high - 1].value;
        best = total > best ? total : best;
        if (!is_small)
            break;
        total -= (wide)order[low].key * order[low].value;
    }
    return ceiling_divide(best, capacity);
}

/* Fekete and Schepers': an extent counts as the whole parts of C / (k + 1) in it, of which a bin takes k, or as
 * itself if it is a whole number of them. */
static wide by_parts(const keyed *order, size_t count, int64_t capacity, int64_t parts) {
    wide total = 0;
    int64_t whole = 0;
    for (size_t index = 0; index < count; index++) {
        wide stretched = (wide)order[index].key * (parts + 1);
        while ((wide)(whole + 1) * capacity <= stretched)
            whole++;
        total += (wide)order[index].value * whole * ((wide)whole * capacity == stretched ? parts : parts + 1);
    }
    return ceiling_divide(total, parts * (parts + 1));
}

static wide by_dimension(const group_view *view, size_t dimension) {
    int64_t capacity = view->extents[dimension];
    if (capacity == 0)
        return 0;
    for (size_t index = 0; index < view->count; index++)
        view->order[index] = (keyed){smaller(item_extent(view->instance, view->first + index, dimension), capacity),
                                     view->instance->counts[view->first + index]};
    sort_by_key(view->order, view->scratch, view->count);
    wide best = by_thresholds(view->order, view->count, capacity);
    for (int64_t parts = 1; parts <= DUAL_FUNCTION_PARTS; parts++) {
        wide bins = by_parts(view->order, view->count, capacity, parts);
        best = bins > best ? bins : best;
    }
    return best;
}

/* ---- Cliques: items of which no two share a bin ---- */

static bool conflict(const group_view *view, size_t left, size_t right) {
    for (size_t dimension = 0; dimension < dimension_count(view->instance); dimension++)
        if (item_extent(view->instance, left, dimension) + item_extent(view->instance, right, dimension) >
            view->extents[dimension])
            return true;
    return false;
}

/* Greedily, among the items that fill a third of some dimension, those with most conflicts first. */
static wide by_clique(const group_view *view) {
    const instance *instance = view->instance;
    size_t count = 0, members = 0;
    for (size_t index = view->first; index < view->first + view->count && count < CLIQUE_SIZES; index++) {
        bool is_large = false;
        for (size_t dimension = 0; dimension < dimension_count(instance); dimension++)
            is_large |= item_extent(instance, index, dimension) > view->extents[dimension] / 3;
        if (is_large)
            view->order[count++] = (keyed){0, (int64_t)index};
    }
    for (keyed *left = view->order; left < view->order + count; left++) {
        for (keyed *right = view->order; right < left; right++) {
            bool conflicts = conflict(view, (size_t)left->value, (size_t)right->value);
            left->key += conflicts;
            right->key += conflicts;
        }
    }
    sort_by_key(view->order, view->scratch, count);
    wide bins = 0;
    while (count-- > 0) {
        size_t index = (size_t)view->order[count].value, member = 0;
        while (member < members && conflict(view, index, (size_t)view->scratch[member].value))
            member++;
        if (member < members)
            continue;
        view->scratch[members++].value = (int64_t)index;
        bins += conflict(view, index, index) ? instance->counts[index] : 1;
    }
    return bins;
}

static wide least_bins(group_view *view) {
    largest_extents(view->instance, instance_group(view->instance, view->first), view->extents);
    wide best = by_clique(view);
    for (size_t dimension = 0; dimension <= dimension_count(view->instance); dimension++) {
        wide bins = by_dimension(view, dimension);
        best = bins > best ? bins : best;
    }
    return best;
}

static wide cost_of_cheapest(const instance *instance, wide bins, keyed *order, keyed *scratch) {
    for (size_t index = 0; index < instance->kind_count; index++) {
        const kind *kind = &instance->kinds[index];
        order[index] = (keyed){instance->levels[kind->first_level].cost, kind_is_usable(kind) ? kind->stock : 0};
    }
    sort_by_key(order, scratch, instance->kind_count);
    wide cost = 0;
    for (size_t index = 0; index < instance->kind_count; index++) {
        wide taken = bins < order[index].value ? bins : order[index].value;
        cost += taken * order[index].key;
        bins -= taken;
    }
    return cost;
}

wide bin_count_bound(const instance *instance) {
    size_t room = instance->size_count > instance->kind_count ? instance->size_count : instance->kind_count;
    group_view view = {instance, .order = array_new(room, sizeof(keyed)),
                       .scratch = array_new(room, sizeof(keyed))};
    wide bins = 0, bound = 0;
    if (view.order != NULL && view.scratch != NULL) {
        for (; view.first < instance->size_count; view.first += view.count) {
            view.count = instance_group_end(instance, view.first) - view.first;
            bins += least_bins(&view);
        }
        bound = cost_of_cheapest(instance, bins, view.order, view.scratch);
    }
    free(view.order);
    free(view.scratch);
    return bound;
}
