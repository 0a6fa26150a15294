#include "heuristics/catalogue.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

static const extent SOLD_OUT = {-1, -1};

static int compare_merits(const listed_mode *left, const listed_mode *right) {
    if (left->merit != right->merit)
        return left->merit < right->merit ? -1 : 1;
    return (left->extent.load > right->extent.load) - (left->extent.load < right->extent.load);
}

static int compare_modes(const void *left_mode, const void *right_mode) {
    const listed_mode *left = left_mode, *right = right_mode;
    int order = left->group != right->group ? left->group - right->group : compare_merits(left, right);
    if (order == 0 && left->kind_index != right->kind_index)
        return left->kind_index < right->kind_index ? -1 : 1;
    return order != 0 ? order
                      : (left->extent.items < right->extent.items) - (left->extent.items > right->extent.items);
}

/* The sample takes the first levels, then ever fewer, and the last. */
static size_t next_listed_level(size_t rank, size_t level_count) {
    size_t next = rank + 1 + rank / LISTED_LEVELS_PER_DOUBLING;
    return rank + 1 < level_count && next >= level_count ? level_count - 1 : next;
}

static bool list_modes(catalogue *catalogue, catalogue_order order) {
    const instance *instance = catalogue->instance;
    double mean =
        order == BY_RATE ? (double)instance_volume(instance) / (double)larger(1, instance_items(instance)) : 0;
    size_t room = 0;
    for (size_t index = 0; index < instance_kind_count(instance); index++) {
        kind kind = instance_kind(instance, index);
        for (size_t rank = 0; rank < kind.level_count; rank = next_listed_level(rank, kind.level_count)) {
            if (!array_reserve(&catalogue->modes, &room, catalogue->mode_count + 1, sizeof(listed_mode)))
                return false;
            level level = instance->levels[kind.first_level + rank];
            double merit = order == BY_CAPACITY ? 0 : (double)level.cost;
            if (order == BY_RATE)
                merit /= fmax(0.5, fmin((double)kind.capacity, mean * (double)level.most));
            catalogue->modes[catalogue->mode_count++] =
                (listed_mode){index, kind.group, {kind.capacity, level.most}, merit};
        }
    }
    qsort(catalogue->modes, catalogue->mode_count, sizeof(listed_mode), compare_modes);
    return true;
}

static void update_node(catalogue *catalogue, size_t node) {
    extent left = catalogue->tree[2 * node], right = catalogue->tree[2 * node + 1];
    catalogue->tree[node] = (extent){larger(left.load, right.load), larger(left.items, right.items)};
}

void catalogue_restock(catalogue *catalogue) {
    for (size_t leaf = 0; leaf < catalogue->leaf_count; leaf++)
        catalogue->tree[catalogue->leaf_count + leaf] =
            leaf < catalogue->mode_count ? catalogue->modes[leaf].extent : SOLD_OUT;
    for (size_t node = catalogue->leaf_count - 1; node > 0; node--)
        update_node(catalogue, node);
}

bool catalogue_open(catalogue *catalogue, const instance *instance, catalogue_order order, const int64_t *stock) {
    *catalogue = (struct catalogue){.instance = instance, .leaf_count = 1, .stock = stock};
    if (!list_modes(catalogue, order))
        return false;
    while (catalogue->leaf_count < catalogue->mode_count)
        catalogue->leaf_count *= 2;
    catalogue->tree = array_new(2 * catalogue->leaf_count, sizeof(extent));
    if (catalogue->tree != NULL)
        catalogue_restock(catalogue);
    return catalogue->tree != NULL;
}

void catalogue_close(catalogue *catalogue) {
    free(catalogue->modes);
    free(catalogue->tree);
}

static size_t first_from_group(const catalogue *catalogue, int64_t group) {
    size_t low = 0;
    for (size_t high = catalogue->mode_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (catalogue->modes[middle].group >= group)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

catalogue_cursor catalogue_start(const catalogue *catalogue, int32_t group) {
    return (catalogue_cursor){{0, first_from_group(catalogue, group)},
                              {first_from_group(catalogue, 0), first_from_group(catalogue, (int64_t)group + 1)}};
}

/* The first mode from `first` on that will do, or `end`. It goes down where a node promises, and otherwise to the
 * largest subtree that starts next. */
static size_t find_mode(catalogue *catalogue, size_t first, size_t end, extent wanted) {
    size_t node = catalogue->leaf_count + first, width = 1;
    while (first < end) {
        bool promises = catalogue->tree[node].load >= wanted.load && catalogue->tree[node].items >= wanted.items;
        if (promises && width > 1) {
            node *= 2;
            width /= 2;
            continue;
        }
        if (promises && catalogue->stock[catalogue->modes[first].kind_index] > 0)
            return first;
        if (promises) {
            catalogue->tree[node] = SOLD_OUT;
            for (size_t above = node / 2; above > 0; above /= 2)
                update_node(catalogue, above);
        }
        first += width;
        for (node++; node % 2 == 0; node /= 2)
            width *= 2;
    }
    return end;
}

const listed_mode *catalogue_next(catalogue *catalogue, catalogue_cursor *cursor, extent wanted) {
    for (int side = 0; side < 2; side++)
        cursor->next[side] = find_mode(catalogue, cursor->next[side], cursor->end[side], wanted);
    bool has_shared = cursor->next[0] < cursor->end[0], has_own = cursor->next[1] < cursor->end[1];
    if (!has_shared && !has_own)
        return NULL;
    bool takes_own = !has_shared || (has_own && compare_merits(&catalogue->modes[cursor->next[1]],
                                                               &catalogue->modes[cursor->next[0]]) <= 0);
    return &catalogue->modes[cursor->next[takes_own]++];
}
