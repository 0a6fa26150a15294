#include "large/repack.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "heuristics/greedy.h"
#include "large/level_tree.h"
#include "large/realise.h"
#include "model/part.h"

int useful_fineness(const instance *instance) {
    int fineness = 1;
    while (fineness < FINEST_GRID && instance_items(instance) > (int64_t)MOST_WHOLES << (2 * fineness + 1))
        fineness++;
    return fineness;
}

// NOLINTBEGIN(misc-no-recursion): each part has at most seven eighths of the items of the one before.

/* Gives up once the part is proven to cost more than `to_match`. */
static void solve_part(search *search, wide to_match, int64_t allowance, uint64_t seed) {
    const instance *instance = search->instance;
    grid_lp lp;
    float *prices = array_new(instance->size_count + instance_kind_count(instance), sizeof *prices);
    bool fine = grid_lp_open(&lp, search) && prices != NULL;
    lp.is_cautious = !instance_is_plain(instance);
    if (fine && grid_lp_refine(&lp, useful_fineness(instance), allowance) && search_bound(search) <= to_match) {
        grid_lp_read_prices(&lp, prices);
        if (level_tree_search(&lp, PART_NOTABLE_SHARE, allowance / 8) && search_bound(search) <= to_match)
            pack_from_lp(&lp, prices, allowance, seed);
    }
    free(prices);
    grid_lp_close(&lp);
}

/* Packs the pool, greedily if the allowance is 0, and stores its bins and the layout's in `result`. Returns their
 * cost; or WIDE_MAX if that is above `to_match`, or memory is short. */
static wide complete(search *search, layout *layout, wide to_match, int64_t allowance, packing *result) {
    part part = {0};
    packing_clear(result);
    layout_release_order(layout);
    bool fine = layout_to_packing(layout, result) && part_open_remainder(&part, layout->instance, result);
    wide cost = fine ? packing_cost(result, layout->instance) : WIDE_MAX;
    if (fine) {
        struct search child;
        search_open_child(&child, search, &part.instance);
        child.settings.threads = 1;
        if (allowance > 0 && part.instance.size_count > MOST_GREEDY_SIZES)
            greedy_start(&child);
        else
            greedy_solve(&child);
        if (allowance > 0 && part.instance.size_count > 0 && child.bound <= to_match - cost &&
            !search_should_stop(&child))
            solve_part(&child, to_match - cost, allowance, random_next(&layout->random));
        fine = child.cost <= to_match - cost && part_append(&part, &child.best, result);
        cost = fine ? cost + child.cost : WIDE_MAX;
        search_close(&child);
    }
    part_close(&part);
    return cost;
}

/* ---- Choosing the bins to repack ---- */

static int64_t count_bins(const layout *layout) {
    int64_t bins = 0;
    for (size_t index = 0; index < layout->stack_count; index++)
        bins += layout->stacks[index].copies;
    return bins;
}

static double waste_of(const layout *layout, const stack *stack, const float *prices) {
    const entry *entries = layout_entries(layout, stack);
    double value = 0;
    for (size_t place = 0; place < stack->entry_count; place++)
        value += (double)entries[place].count * prices[entries[place].size_index];
    const instance *instance = layout->instance;
    size_t level = instance_kind_level(instance, stack->kind_index, layout_items(layout, stack));
    double cost = (double)instance->levels[level].cost + prices[instance->size_count + stack->kind_index];
    return stack->entry_count == 0 ? 0 : cost - value;
}

static bool dissolve_wasteful(layout *layout, const float *prices, int64_t bins) {
    if (!layout_reserve_order(layout))
        return false;
    double unit = 0x1p-24;
    for (size_t index = 0; index < instance_kind_count(layout->instance); index++)
        unit = fmax(unit,
                    0x1p-24 *
                        (double)layout->instance->levels[instance_kind(layout->instance, index).first_level].cost);
    size_t count = layout->stack_count;
    for (size_t index = 0; index < count; index++) {
        double waste = waste_of(layout, &layout->stacks[index], prices) / unit;
        layout->order[index] = (keyed){-(int64_t)fmin(fmax(waste, 0), 0x1p60), (int64_t)index};
    }
    sort_by_key(layout->order, layout->order + count, count);
    for (size_t rank = 0; rank < count && bins > 0; rank++) {
        stack *stack = &layout->stacks[layout->order[rank].value];
        int64_t copies = smaller(stack->copies, bins);
        layout_dissolve(layout, stack, copies);
        bins -= copies;
    }
    return true;
}

static void dissolve_at_random(layout *layout, int64_t bins) {
    double share = (double)bins / (double)larger(1, count_bins(layout));
    for (size_t index = 0; index < layout->stack_count; index++) {
        stack *stack = &layout->stacks[index];
        double chance = ldexp((double)(random_next(&layout->random) >> 11), -53);
        layout_dissolve(layout, stack, smaller(stack->copies, (int64_t)(share * (double)stack->copies + chance)));
    }
}

static void dissolve_uncrowded(layout *layout, int64_t most_items) {
    for (size_t index = 0; index < layout->stack_count; index++) {
        stack *stack = &layout->stacks[index];
        if (layout_items(layout, stack) <= most_items)
            layout_dissolve(layout, stack, stack->copies);
    }
}

/* Small layouts can afford more passes. */
static bool squeeze_often(search *search, layout *layout) {
    int64_t passes = SQUEEZES + smaller(40, 400000 / ((int64_t)layout->stack_count + 1));
    bool fine = true;
    for (int64_t pass = 0; fine && pass < passes && layout->pool.items > 0 && !search_should_stop(search); pass++)
        fine = layout_squeeze(layout);
    return fine;
}

static wide repack_layout(search *search, layout *layout, repacking repacking, wide to_match, packing *result) {
    if (repacking.bins > 0) {
        int64_t wasteful = larger(2, repacking.bins / WASTEFUL_SHARE);
        if (!dissolve_wasteful(layout, repacking.prices, wasteful) || !squeeze_often(search, layout))
            return WIDE_MAX;
        dissolve_at_random(layout, larger(0, repacking.bins - wasteful));
    } else {
        dissolve_uncrowded(layout, repacking.most_items);
    }
    bool is_smaller = layout->pool.items <= instance_items(layout->instance) / 8 * 7;
    return search_should_stop(search)
               ? WIDE_MAX
               : complete(search, layout, to_match, is_smaller ? repacking.allowance : 0, result);
}

/* A share of the bins, but more where that would leave too few items to mix. */
static int64_t bins_to_repack(const layout *layout) {
    int64_t bins = count_bins(layout);
    int64_t mixing = (int64_t)((wide)bins * MIXING_ITEMS / instance_items(layout->instance));
    return larger(bins / PART_SHRINKAGE, smaller(mixing, bins / 2));
}

void pack_from_lp(const grid_lp *lp, const float *prices, int64_t allowance, uint64_t seed) {
    search *search = lp->search;
    layout layout;
    packing result = {0};
    if (layout_open(&layout, search->instance, seed) && !grid_lp_is_short(lp) && realise(lp, &layout) &&
        squeeze_often(search, &layout)) {
        if (complete(search, &layout, search_cost(search) - 1, 0, &result) < WIDE_MAX)
            search_offer_packing(search, &result);
        repacking repacking = {.bins = bins_to_repack(&layout), .prices = prices, .allowance = allowance};
        if (repacking.bins >= FEWEST_REPACKED_BINS && !search_should_stop(search) &&
            repack_layout(search, &layout, repacking, search_cost(search) - 1, &result) < WIDE_MAX)
            search_offer_packing(search, &result);
    }
    packing_free(&result);
    layout_close(&layout);
}

// NOLINTEND(misc-no-recursion)

wide repack_bins(search *search, packing *current, repacking repacking) {
    layout layout;
    packing result = {0};
    wide before = packing_cost(current, search->instance);
    wide cost = WIDE_MAX;
    if (layout_open(&layout, search->instance, repacking.seed) && layout_add_packing(&layout, current) &&
        !search_should_stop(search))
        cost = repack_layout(search, &layout, repacking, before, &result);
    layout_close(&layout);
    if (cost <= before) {
        packing former = *current;
        *current = result;
        result = former;
        packing_clear(&result);
        if (cost < search_cost(search) && packing_append(&result, current))
            search_offer_packing(search, &result);
    }
    packing_free(&result);
    return cost < before ? cost : before;
}
