#include "bounds/cover.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/tuning.h"

/* A kind as the bound sees it: each bin covers `amount`, for no less than `cost`, in whole or in part. */
typedef struct supply {
    int32_t group;
    int64_t amount, cost, stock;
} supply;

typedef struct cover {
    const supply *supplies; /* by rising rate */
    size_t count;
    int64_t step; /* of the costs */
    int64_t steps_left;
    wide best; /* the least cost of a whole cover, or of a branch that was left open */
} cover;

static int compare_rates(const void *left_supply, const void *right_supply) {
    const supply *left = left_supply, *right = right_supply;
    wide difference = (wide)left->cost * right->amount - (wide)right->cost * left->amount;
    if (difference != 0)
        return difference < 0 ? -1 : 1;
    return (left->amount < right->amount) - (left->amount > right->amount);
}

static int compare_groups(const void *left_supply, const void *right_supply) {
    const supply *left = left_supply, *right = right_supply;
    return left->group != right->group ? left->group - right->group : compare_rates(left, right);
}

/* The cost of covering `demand` if the last bin may be taken in part, or WIDE_MAX if the stock is too small. */
static wide fractional_cost(cover *cover, size_t first, wide demand) {
    wide cost = 0;
    for (size_t index = first; index < cover->count && demand > 0; index++, cover->steps_left--) {
        supply supply = cover->supplies[index];
        if ((wide)supply.stock * supply.amount >= demand)
            return cost + demand / supply.amount * supply.cost +
                   ceiling_divide(demand % supply.amount * supply.cost, supply.amount);
        cost += (wide)supply.stock * supply.cost;
        demand -= (wide)supply.stock * supply.amount;
        if (cost > (wide)ITEM_LIMIT * COST_LIMIT)
            return WIDE_MAX; /* no packing costs that much */
    }
    return demand > 0 ? WIDE_MAX : cost;
}

/* Branches on the number of bins of one supply, from the most down. With fewer of the lowest rate the fractional
 * cost only rises, so that of one branch bounds all that follow. */
// NOLINTNEXTLINE(misc-no-recursion): each call takes one of COVER_STEPS.
static void search_covers(cover *cover, size_t index, wide demand, wide spent) {
    supply supply = cover->supplies[index];
    wide enough = ceiling_divide(demand, supply.amount);
    if (enough <= supply.stock && spent + enough * supply.cost < cover->best)
        cover->best = spent + enough * supply.cost;
    for (wide bins = enough <= supply.stock ? enough - 1 : supply.stock; bins >= 0; bins--) {
        cover->steps_left--;
        wide rest = fractional_cost(cover, index + 1, demand - bins * supply.amount);
        if (rest == WIDE_MAX)
            return;
        wide bound = ceiling_divide(spent + bins * supply.cost + rest, cover->step) * cover->step;
        if (bound >= cover->best)
            return;
        if (cover->steps_left > 0)
            search_covers(cover, index + 1, demand - bins * supply.amount, spent + bins * supply.cost);
        if (cover->steps_left <= 0) {
            cover->best = bound < cover->best ? bound : cover->best;
            return;
        }
    }
}

/* A lower bound on the cost of whole bins that cover the demand; 0 if the stock is too small. */
static wide least_cover(const supply *supplies, size_t count, wide demand, int64_t steps) {
    cover cover = {supplies, count, 0, steps, WIDE_MAX};
    for (size_t index = 0; index < count; index++)
        cover.step = (int64_t)greatest_common_divisor(supplies[index].cost, cover.step);
    cover.step = larger(cover.step, 1);
    if (count > 0 && demand > 0)
        search_covers(&cover, 0, demand, 0);
    return cover.best == WIDE_MAX ? 0 : cover.best;
}

/* ---- What may be left out ---- */

/* Sizes that free the most room for their true size come first. */
static int compare_yields(const void *left_index, const void *right_index, void *context) {
    const instance *instance = context;
    uint32_t left = *(const uint32_t *)left_index, right = *(const uint32_t *)right_index;
    wide difference = (wide)instance->sizes[right] * instance->true_sizes[left] -
                      (wide)instance->sizes[left] * instance->true_sizes[right];
    return (difference > 0) - (difference < 0);
}

/* The sizes above 0 in that order, or NULL. */
static uint32_t *order_by_yield(const instance *instance, size_t *count) {
    uint32_t *order = array_new(instance->size_count, sizeof *order);
    *count = 0;
    for (size_t index = instance->size_count; order != NULL && index-- > 0;)
        if (instance->sizes[index] > 0)
            order[(*count)++] = (uint32_t)index;
    if (order != NULL)
        sort_with_context(order, *count, sizeof *order, compare_yields, (void *)instance);
    return order;
}

/* The most volume that the allowance can spare: items in that order, the last in part. -1 when memory is short. */
static wide spared_volume(const instance *instance) {
    size_t count = 0;
    uint32_t *order = order_by_yield(instance, &count);
    wide sum = order == NULL ? -1 : 0, allowed = instance->allowance.size;
    for (size_t rank = 0; order != NULL && rank < count; rank++) {
        int64_t items = instance->counts[order[rank]], size = instance->sizes[order[rank]],
                true_size = instance->true_sizes[order[rank]];
        if ((wide)items * true_size > allowed) {
            sum += allowed / true_size * size + ceiling_divide(allowed % true_size * size, true_size);
            break;
        }
        allowed -= (wide)items * true_size;
        sum += (wide)items * size;
    }
    free(order);
    return sum;
}

/* ---- The bound ---- */

/* A whole bin costs at least its first level, and its items at least the lowest rate of any level. */
static size_t list_supplies(const instance *instance, bool counts_items, supply *supplies) {
    int64_t most_items = counts_items ? larger(1, instance_most_that_fit(instance)) : 0;
    size_t count = 0;
    for (size_t index = 0; index < instance_kind_count(instance); index++) {
        kind kind = instance_kind(instance, index);
        const level *levels = instance->levels + kind.first_level;
        supply supply = {kind.group, kind.capacity, levels->cost, kind.stock};
        for (size_t rank = 0; counts_items && rank < kind.level_count; rank++) {
            int64_t most = smaller(levels[rank].most, most_items);
            if (rank == 0 || (wide)levels[rank].cost * supply.amount < (wide)supply.cost * most)
                supply = (struct supply){kind.group, most, levels[rank].cost, kind.stock};
        }
        if (counts_items && kind.stock != UNLIMITED_STOCK) {
            wide bins =
                kind.stock * ceiling_divide(smaller(levels[kind.level_count - 1].most, most_items), supply.amount);
            supply.stock = bins < ITEM_LIMIT ? (int64_t)bins : ITEM_LIMIT;
        }
        supply.stock = smaller(supply.stock, ITEM_LIMIT);
        if (kind.capacity >= 0 && supply.amount > 0 && supply.stock > 0)
            supplies[count++] = supply;
    }
    return count;
}

/* Each group by itself, with all the stock that serves it. `merged` has room for all supplies. */
static wide bound_by_groups(const instance *whole, supply *supplies, size_t count, supply *merged) {
    qsort(supplies, count, sizeof *supplies, compare_groups);
    size_t shared = 0;
    while (shared < count && supplies[shared].group == EVERY_GROUP)
        shared++;
    wide bound = 0;
    int64_t work = 0;
    for (size_t first = 0, end = 0, own = shared; first < whole->size_count && work < COVER_GROUP_STEPS;
         first = end) {
        end = instance_group_end(whole, first);
        while (own < count && supplies[own].group < whole->groups[first])
            own++;
        size_t length = 0;
        for (size_t next = 0;;) {
            bool has_own = own < count && supplies[own].group == whole->groups[first];
            if (!has_own && next == shared)
                break;
            bool takes_own = next == shared || (has_own && compare_rates(&supplies[own], &supplies[next]) < 0);
            merged[length++] = supplies[takes_own ? own++ : next++];
        }
        instance group = {
            .size_count = end - first, .sizes = whole->sizes + first, .counts = whole->counts + first};
        bound += least_cover(merged, length, instance_volume(&group), COVER_STEPS / 16);
        work += (int64_t)length;
    }
    return bound;
}

wide cover_bound(const instance *instance) {
    size_t kinds = instance_kind_count(instance);
    supply *supplies = array_new(2 * kinds, sizeof *supplies);
    if (supplies == NULL)
        return 0;
    bool is_short = instance_allows_shortfall(instance);
    wide spared = is_short ? spared_volume(instance) : 0;
    size_t count = list_supplies(instance, false, supplies);
    qsort(supplies, count, sizeof *supplies, compare_rates);
    wide bounds[3] = {spared < 0 ? 0
                                 : least_cover(supplies, count, instance_volume(instance) - spared, COVER_STEPS)};
    if (!is_short) {
        if (instance->groups != NULL)
            bounds[1] = bound_by_groups(instance, supplies, count, supplies + kinds);
        count = list_supplies(instance, true, supplies);
        qsort(supplies, count, sizeof *supplies, compare_rates);
        bounds[2] = fractional_cost(&(cover){.supplies = supplies, .count = count}, 0, instance_items(instance));
    }
    free(supplies);
    wide bound = bounds[0] > bounds[1] ? bounds[0] : bounds[1];
    return bounds[2] != WIDE_MAX && bounds[2] > bound ? bounds[2] : bound;
}
