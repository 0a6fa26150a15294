#include "run/portions.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "heuristics/cheaper_bins.h"
#include "heuristics/room_order.h"
#include "model/part.h"

typedef struct portion {
    int64_t *counts; /* by size */
    int64_t *stock;  /* by kind: what the other bins leave */
    bool *has_kind;
    int64_t spare_rows, spare_kinds;
    packing others;
    wide cost;
} portion;

/* Takes a pattern's bins if the rows that they add are within the limit. */
static bool take_pattern(portion *portion, const instance *instance, const packing *bins, size_t index) {
    const entry *entries = packing_entries(bins, index);
    pattern pattern = bins->patterns[index];
    size_t kind_index = packing_kind(bins, index);
    int64_t kinds = instance->kinds[kind_index].stock != UNLIMITED_STOCK && !portion->has_kind[kind_index],
            rows = kinds;
    for (size_t place = 0; place < pattern.entry_count; place++)
        rows += portion->counts[entries[place].size_index] == 0;
    if (rows > portion->spare_rows || kinds > portion->spare_kinds)
        return false;
    portion->spare_rows -= rows;
    portion->spare_kinds -= kinds;
    portion->has_kind[kind_index] = true;
    for (size_t place = 0; place < pattern.entry_count; place++)
        portion->counts[entries[place].size_index] += entries[place].count * pattern.copies;
    return true;
}

static bool choose_portion(portion *portion, const instance *instance, const packing *bins, uint64_t *random) {
    keyed *order = array_new(2 * bins->pattern_count, sizeof *order);
    bool fine = order != NULL;
    if (fine)
        order_by_room(instance, bins, random, order);
    for (size_t rank = 0; fine && rank < bins->pattern_count; rank++) {
        size_t index = (size_t)order[rank].value;
        if (take_pattern(portion, instance, bins, index))
            continue;
        portion->stock[packing_kind(bins, index)] -= bins->patterns[index].copies;
        fine = packing_add_kind(&portion->others, packing_kind(bins, index), packing_entries(bins, index),
                                bins->patterns[index].entry_count, bins->patterns[index].copies);
    }
    free(order);
    portion->cost = packing_cost(bins, instance) - packing_cost(&portion->others, instance);
    return fine;
}

/* Of the limited kinds that the portion does not use, it gets about so many as it may use. */
static void give_stock(const portion *portion, part *part, uint64_t *random) {
    int64_t idle = 0;
    for (size_t index = 0; index < part->instance.kind_count; index++)
        idle += !portion->has_kind[index] && part->kinds[index].stock + portion->stock[index] > 0;
    for (size_t index = 0; index < part->instance.kind_count; index++) {
        int64_t *stock = &part->kinds[index].stock;
        if (*stock != UNLIMITED_STOCK)
            *stock = portion->has_kind[index] || random_between(random, 0, idle) <= PORTION_KINDS
                         ? *stock + portion->stock[index]
                         : 0;
    }
    part->instance.allowance = (shortfall){0, 0};
    part->instance.forfeits = NULL;
}

static void solve_portion(search *search, portion *portion, solver *quick, uint64_t *random) {
    part part;
    if (part_open(&part, search->instance, portion->counts)) {
        give_stock(portion, &part, random);
        struct search child;
        search_open_child(&child, search, &part.instance);
        child.settings.seed = random_next(random);
        quick(&child);
        if (child.bound < portion->cost)
            try_cheaper_bins(&child, INT64_MAX, PORTION_SWAP_PATIENCE);
        if (child.cost < portion->cost && !search_leaves_items_out(&child) &&
            part_append(&part, &child.best, &portion->others))
            search_offer_packing(search, &portion->others);
        search_close(&child);
    }
    part_close(&part);
}

void repack_portions(search *search, solver *quick) {
    const instance *instance = search->instance;
    uint64_t random = random_mix(search->settings.seed);
    for (int failures = 0; failures < PORTION_PATIENCE && !search_should_stop(search);) {
        portion portion = {array_new(instance->size_count, sizeof(int64_t)),
                           array_new(instance->kind_count, sizeof(int64_t)),
                           array_new(instance->kind_count, sizeof(bool)),
                           PORTION_ROWS,
                           PORTION_KINDS,
                           {0},
                           0};
        packing bins = {0};
        wide before = search_cost(search);
        if (portion.counts && portion.stock && portion.has_kind && search_copy_best(search, &bins) &&
            packing_normalise(&bins) && choose_portion(&portion, instance, &bins, &random) && portion.cost > 0)
            solve_portion(search, &portion, quick, &random);
        failures = search_cost(search) < before ? 0 : failures + 1;
        packing_free(&bins);
        packing_free(&portion.others);
        free(portion.counts);
        free(portion.stock);
        free(portion.has_kind);
    }
}
