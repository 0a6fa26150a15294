#include "run/subsets.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

#define NO_BIN (INT64_MAX / 2)

/* The arrays are by set of items. */
typedef struct table {
    const instance *instance;
    int count;
    size_t items[SUBSET_ITEMS];
    int64_t *sums, *bin_costs, *least;
    int64_t *trial; /* what a bin of the kind in hand costs */
} table;

static void add_up(table *table, const int64_t *values, size_t stride) {
    for (int item = 0; item < table->count; item++) {
        int64_t value = values[table->items[item] * stride];
        for (unsigned set = 0; set < 1U << item; set++)
            table->sums[set | 1U << item] = smaller(table->sums[set] + value, CAPACITY_LIMIT + 1);
    }
}

static void rule_out_above(table *table, int64_t limit) {
    for (unsigned set = 0; set < 1U << table->count; set++)
        table->trial[set] = table->sums[set] > limit ? NO_BIN : table->trial[set];
}

static void offer_kind(table *table, size_t kind_index, const unsigned char *counts) {
    const instance *instance = table->instance;
    int64_t costs[SUBSET_ITEMS + 1];
    for (int items = 0; items <= table->count; items++) {
        size_t level = instance_kind_level(instance, kind_index, items);
        costs[items] = level < instance->level_count && instance_kind(instance, kind_index).stock > 0
                           ? instance->levels[level].cost
                           : NO_BIN;
    }
    for (unsigned set = 0; set < 1U << table->count; set++)
        table->trial[set] = costs[counts[set]];
    for (size_t resource = 0; resource < instance->resource_count; resource++) {
        add_up(table, instance->uses + resource, instance->resource_count);
        rule_out_above(table, instance->kinds[kind_index].limits[resource]);
    }
    if (kind_index == 0 || instance->resource_count > 0)
        add_up(table, instance->sizes, 1);
    rule_out_above(table, instance_kind(instance, kind_index).capacity);
    for (unsigned set = 0; set < 1U << table->count; set++)
        table->bin_costs[set] = smaller(table->bin_costs[set], table->trial[set]);
}

/* The least cost of a set. Stores the bin of its last item, if `bin` is given; the sets before must be known. */
static inline int64_t least_cost(const table *table, unsigned set, unsigned *bin) {
    unsigned last = 1U << (31 - __builtin_clz(set)), others = set ^ last;
    const int64_t *bin_costs = table->bin_costs + last;
    int64_t least = NO_BIN;
    for (unsigned held = others;; held = (held - 1) & others) {
        int64_t cost = bin_costs[held] + table->least[others ^ held];
        if (bin != NULL && cost < least)
            *bin = held | last;
        least = smaller(least, cost);
        if (held == 0)
            return least;
    }
}

static bool holds(const table *table, size_t kind_index, unsigned bin) {
    const instance *instance = table->instance;
    kind kind = instance_kind(instance, kind_index);
    size_t level = instance_kind_level(instance, kind_index, __builtin_popcount(bin));
    bool holds = kind.stock > 0 && table->sums[bin] <= kind.capacity && level < instance->level_count &&
                 instance->levels[level].cost == table->bin_costs[bin];
    for (size_t resource = 0; holds && resource < instance->resource_count; resource++) {
        wide use = 0;
        for (unsigned rest = bin; rest != 0; rest &= rest - 1)
            use += instance_uses(instance, table->items[__builtin_ctz(rest)])[resource];
        holds = use <= kind.limits[resource];
    }
    return holds;
}

static bool trace_bins(const table *table, packing *bins) {
    for (unsigned set = (1U << table->count) - 1, bin = 0; set != 0; set ^= bin) {
        least_cost(table, set, &bin);
        entry entries[SUBSET_ITEMS];
        size_t length = 0, kind_index = 0;
        for (unsigned rest = bin; rest != 0; rest &= rest - 1)
            entries[length++] = entry_of(table->items[__builtin_ctz(rest)], 1);
        while (!holds(table, kind_index, bin))
            kind_index++;
        if (!packing_add_kind(bins, kind_index, entries, length, 1))
            return false;
    }
    return packing_normalise(bins);
}

static bool applies(const instance *instance, int64_t items) {
    if (items == 0 || items > SUBSET_ITEMS || (instance_kind_count(instance) << items) > SUBSET_CELLS)
        return false;
    for (size_t index = 0; index < instance_kind_count(instance); index++)
        if (instance_kind(instance, index).stock > 0 && instance_kind(instance, index).stock < items)
            return false;
    return true;
}

/* Only the whole set has the last item, since the first bin takes it. */
bool subsets_solve(search *search) {
    const instance *instance = search->instance;
    int64_t items = instance_items(instance);
    if (!applies(instance, items))
        return false;
    unsigned sets = 1U << items;
    int64_t *block = array_new(sets, 4 * sizeof *block + 1);
    if (block == NULL)
        return false;
    table table = {instance, 0, {0}, block, block + sets, block + 2 * (size_t)sets, block + 3 * (size_t)sets};
    unsigned char *counts = (unsigned char *)(block + 4 * (size_t)sets);
    for (size_t index = 0; index < instance->size_count; index++)
        for (int64_t copy = 0; copy < instance->counts[index]; copy++)
            table.items[table.count++] = index;
    for (unsigned set = 1; set < sets; set++) {
        counts[set] = (unsigned char)(counts[set / 2] + set % 2);
        table.bin_costs[set] = NO_BIN;
    }
    for (size_t index = 0; index < instance_kind_count(instance); index++)
        offer_kind(&table, index, counts);
    for (unsigned set = 1; set < sets / 2; set++)
        table.least[set] = least_cost(&table, set, NULL);
    int64_t least = least_cost(&table, sets - 1, NULL);
    packing bins = {0};
    bool is_solved = least < NO_BIN && trace_bins(&table, &bins);
    if (is_solved) {
        search_offer_packing(search, &bins);
        search_offer_bound(search, least);
    }
    packing_free(&bins);
    free(block);
    return is_solved;
}
