#include "heuristics/kind_greedy.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "base/tuning.h"
#include "heuristics/catalogue.h"
#include "heuristics/fill.h"
#include "heuristics/top_up.h"

typedef struct plan {
    fill_rule rule;
    catalogue_order order; /* BY_CAPACITY ignores the costs and wastes least, for stock that is scarce */
    bool takes_largest;    /* a bin must hold the largest item that is left */
    int trials;
    double item_share; /* an item counts for its size, and this many mean sizes more */
    double
        most_waste; /* as a share of a bin; an item whose bin would waste more waits for the stock that is left */
} plan;

static const plan plans[] = {{FILL_TIGHT, BY_RATE, true, MODE_TRIALS, 0, 1},
                             /* These serve only while items are left out. */
                             {FILL_TIGHT, BY_CAPACITY, true, MODE_TRIALS, 0, 0.002},
                             {FILL_TIGHT, BY_CAPACITY, true, MODE_TRIALS, 0, 1},
                             {FILL_TIGHT, BY_CAPACITY, false, 1, 0, 1},
                             {FILL_TIGHT, BY_CAPACITY, true, MODE_TRIALS, 0, 0.02},
                             {FILL_TIGHT, BY_CAPACITY, true, MODE_TRIALS, 0, 0.1},
                             {FILL_BALANCED, BY_CAPACITY, true, 1, 0, 1},
                             /* And these always. */
                             {FILL_TIGHT, BY_RATE, false, 1, 0, 1},
                             {FILL_BALANCED, BY_RATE, true, MODE_TRIALS, 1, 1},
                             {FILL_DECREASING, BY_RATE, true, 1, 0, 1},
                             {FILL_TIGHT, BY_RATE, false, MODE_TRIALS, 0, 1},
                             {FILL_BALANCED, BY_RATE, true, 1, 0, 1}};

typedef struct packer {
    const instance *instance;
    int64_t *stock; /* by kind */
    catalogue catalogues[3];
    plan plan;
    search *search; /* NULL while the packing must be finished */
    size_t work;
    packing bins;
    shortfall shortfall;
    wide forfeits;
    /* The group in hand. */
    filler filler;
    size_t first_size;
    catalogue_cursor by_plan, by_cost;
    double item_value;
} packer;

typedef struct trial {
    const listed_mode *mode;
    size_t kind_index; /* the cheapest that holds it */
    double rate, waste;
} trial;

static int64_t cost_of(const instance *instance, size_t kind_index, int64_t items) {
    return instance->levels[instance_kind_level(instance, kind_index, items)].cost;
}

static void restock(packer *packer) {
    for (size_t index = 0; index < packer->instance->kind_count; index++)
        packer->stock[index] = packer->instance->kinds[index].stock;
    catalogue_restock(&packer->catalogues[BY_COST]);
    catalogue_restock(&packer->catalogues[packer->plan.order]);
}

/* Leaves the bin in the filler. */
static trial try_mode(packer *packer, const listed_mode *mode) {
    filler *filler = &packer->filler;
    filler_fill_bin(filler, packer->plan.rule, mode->extent.load, mode->extent.items);
    extent held = {mode->extent.load - filler->room, filler->items};
    trial trial = {mode, mode->kind_index, 0, 0};
    if (packer->plan.order != BY_CAPACITY) {
        catalogue_cursor cursor = packer->by_cost;
        size_t cheapest = catalogue_next(&packer->catalogues[BY_COST], &cursor, held)->kind_index;
        int64_t own = cost_of(packer->instance, mode->kind_index, held.items);
        int64_t other = cost_of(packer->instance, cheapest, held.items);
        trial.kind_index = other <= own ? cheapest : mode->kind_index;
        trial.rate = (double)smaller(own, other) / ((double)held.load + (double)held.items * packer->item_value);
    }
    trial.waste = 1 - (double)held.load / (double)larger(1, packer->instance->kinds[trial.kind_index].capacity);
    return trial;
}

/* Leaves the best trial in the filler. Its mode is NULL if none in stock holds the size. */
static trial choose_bin(packer *packer, int64_t size) {
    catalogue_cursor cursor = packer->by_plan;
    bool is_slow = packer->work + packer->filler.work > FILL_STEPS_PER_SIZE * packer->instance->size_count;
    trial best = {0}, last = {0};
    for (int count = is_slow ? 1 : packer->plan.trials; count > 0; count--) {
        const listed_mode *mode =
            catalogue_next(&packer->catalogues[packer->plan.order], &cursor, (extent){size, 1});
        if (mode == NULL)
            break;
        if (last.mode != NULL)
            filler_empty_bin(&packer->filler);
        last = try_mode(packer, mode);
        if (best.mode == NULL || last.rate < best.rate || (last.rate == best.rate && last.waste < best.waste))
            best = last;
    }
    if (best.mode != last.mode) {
        filler_empty_bin(&packer->filler);
        try_mode(packer, best.mode);
    }
    return best;
}

static void leave_out(packer *packer, size_t index) {
    const instance *instance = packer->instance;
    int64_t count = packer->filler.unplaced.counts[index];
    unplaced_take(&packer->filler.unplaced, index, count);
    index += packer->first_size;
    packer->shortfall.size += (wide)count * instance->true_sizes[index];
    packer->shortfall.zeros += instance->true_sizes[index] == 0 ? count : 0;
    packer->forfeits += instance->forfeits == NULL ? 0 : (wide)count * instance->forfeits[index];
}

static bool add_next_bins(packer *packer) {
    filler *filler = &packer->filler;
    unplaced *unplaced = &filler->unplaced;
    size_t index = packer->plan.takes_largest ? unplaced_largest(unplaced) : unplaced_smallest(unplaced);
    trial bin = choose_bin(packer, unplaced->sizes[index]);
    if (bin.mode == NULL || bin.waste > packer->plan.most_waste) {
        if (bin.mode != NULL)
            filler_empty_bin(filler);
        leave_out(packer, index);
        return true;
    }
    int64_t *stock = &packer->stock[bin.kind_index];
    int64_t copies = 1 + unplaced_take_copies(unplaced, filler->bin, filler->bin_length, *stock - 1);
    *stock -= copies;
    for (size_t place = 0; place < filler->bin_length; place++)
        filler->bin[place].size_index += (uint32_t)packer->first_size;
    return packing_add_kind(&packer->bins, bin.kind_index, filler->bin, filler->bin_length, copies);
}

static bool pack_group(packer *packer, size_t first, size_t end) {
    const instance *whole = packer->instance;
    instance group = {.size_count = end - first, .sizes = whole->sizes + first, .counts = whole->counts + first};
    packer->first_size = first;
    packer->by_plan = catalogue_start(&packer->catalogues[packer->plan.order], instance_group(whole, first));
    packer->by_cost = catalogue_start(&packer->catalogues[BY_COST], instance_group(whole, first));
    packer->item_value =
        1e-9 + packer->plan.item_share * (double)instance_volume(&group) / (double)instance_items(&group);
    bool fine = filler_open(&packer->filler, &group, INT64_MAX);
    if (fine)
        unplaced_fill(&packer->filler.unplaced, group.counts);
    while (fine && packer->filler.unplaced.items > 0)
        fine = add_next_bins(packer) && (packer->search == NULL || packer->bins.pattern_count % 64 != 0 ||
                                         !search_should_stop(packer->search));
    packer->work += packer->filler.work;
    filler_close(&packer->filler);
    return fine;
}

/* Gives each bin, from the heaviest down, the cheapest kind that is left. With one level for each kind and one
 * group, that is the best assignment. False if some bin finds none, or memory is short. */
static bool assign_kinds(packer *packer, const keyed *order, packing *result) {
    const packing *bins = &packer->bins;
    restock(packer);
    for (size_t rank = bins->pattern_count; rank-- > 0;) {
        size_t index = (size_t)order[rank].value;
        const entry *entries = packing_entries(bins, index);
        extent held = {order[rank].key, packing_pattern_items(bins, index)};
        catalogue *by_cost = &packer->catalogues[BY_COST];
        catalogue_cursor cursor = catalogue_start(by_cost, instance_group(packer->instance, entries->size_index));
        for (int64_t left = bins->patterns[index].copies; left > 0;) {
            const listed_mode *mode = catalogue_next(by_cost, &cursor, held);
            int64_t copies = mode == NULL ? 0 : smaller(left, packer->stock[mode->kind_index]);
            if (mode == NULL ||
                !packing_add_kind(result, mode->kind_index, entries, bins->patterns[index].entry_count, copies))
                return false;
            packer->stock[mode->kind_index] -= copies;
            left -= copies;
        }
    }
    return true;
}

static void move_to_cheapest_kinds(packer *packer) {
    size_t count = packer->bins.pattern_count;
    keyed *order = array_new(2 * count, sizeof *order);
    if (order == NULL)
        return;
    for (size_t index = 0; index < count; index++)
        order[index] = (keyed){packing_pattern_load(&packer->bins, index, packer->instance), (int64_t)index};
    sort_by_key(order, order + count, count);
    packing moved = {0};
    if (assign_kinds(packer, order, &moved) &&
        packing_cost(&moved, packer->instance) < packing_cost(&packer->bins, packer->instance)) {
        packing former = packer->bins;
        packer->bins = moved;
        moved = former;
    }
    packing_free(&moved);
    free(order);
}

static bool top_up_bins(packer *packer) {
    packing filled = {0};
    bool fine = top_up(packer->instance, &packer->bins, &filled);
    packing_free(&packer->bins);
    packer->bins = filled;
    return fine;
}

static bool follow_plan(packer *packer, plan plan) {
    const instance *instance = packer->instance;
    catalogue *catalogue = &packer->catalogues[plan.order];
    if (catalogue->instance == NULL && !catalogue_open(catalogue, instance, plan.order, packer->stock))
        return false;
    packer->plan = plan;
    packer->work = 0;
    packer->shortfall = (shortfall){0, 0};
    packer->forfeits = 0;
    packing_clear(&packer->bins);
    restock(packer);
    for (size_t first = 0, end = 0; first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        if (!pack_group(packer, first, end))
            return false;
    }
    if (plan.most_waste < 1)
        return top_up_bins(packer);
    bool is_limited = false;
    for (size_t index = 0; index < instance->kind_count; index++)
        is_limited |= packer->stock[index] == 0;
    if (is_limited || plan.order == BY_CAPACITY)
        move_to_cheapest_kinds(packer);
    return true;
}

/* Spares the checker a packing that cannot be the best. */
static bool is_promising(const packer *packer, search *search) {
    if (search_cost(search) == WIDE_MAX || packer->plan.most_waste < 1)
        return true;
    return shortfall_is_within(packer->shortfall, packer->instance->allowance) &&
           packing_cost(&packer->bins, packer->instance) + packer->forfeits < search_cost(search);
}

void kind_greedy_solve(search *search, size_t most_plans) {
    const instance *instance = search->instance;
    packer packer = {.instance = instance, .stock = array_new(instance->kind_count, sizeof(int64_t))};
    bool fine =
        packer.stock != NULL && catalogue_open(&packer.catalogues[BY_COST], instance, BY_COST, packer.stock);
    bool has_started = most_plans > 1 && instance->size_count > COARSE_FROM && search_has_packing(search);
    for (size_t index = has_started; fine && index < most_plans && index < sizeof plans / sizeof *plans; index++) {
        packer.search = search_has_packing(search) ? search : NULL;
        if (packer.search != NULL && search_should_stop(search))
            break;
        if (plans[index].order == BY_CAPACITY && !search_leaves_items_out(search))
            continue;
        fine = follow_plan(&packer, plans[index]);
        if (fine && is_promising(&packer, search))
            search_offer_packing(search, &packer.bins);
    }
    for (size_t order = 0; order < sizeof packer.catalogues / sizeof *packer.catalogues; order++)
        catalogue_close(&packer.catalogues[order]);
    packing_free(&packer.bins);
    free(packer.stock);
    if (!search_has_packing(search))
        search_stop(search, STOP_MEMORY);
}
