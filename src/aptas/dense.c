#include "aptas/dense.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "rounding/fluid.h"
#include "rounding/grouping.h"

/* The first class of large items, one to a bin (Lemma 4). Takes them out of the set of unplaced items. */
static bool pack_first_class(const rounded_instance *rounded, unplaced *unplaced, packing *bins) {
    for (int64_t wanted = rounded->first_class_items; wanted > 0;) {
        size_t largest = unplaced_largest(unplaced);
        int64_t count = smaller(wanted, unplaced->counts[largest]);
        if (!packing_add(bins, (entry[]){entry_of(largest, 1)}, 1, count))
            return false;
        unplaced_take(unplaced, largest, count);
        wanted -= count;
    }
    return true;
}

/* Moves the set of unplaced items's large items into `counts`. */
static void take_large_items(const rounded_instance *rounded, unplaced *unplaced, int64_t *counts) {
    for (size_t i = unplaced_largest(unplaced); i < rounded->first_small; i = unplaced_largest(unplaced)) {
        counts[i] = unplaced->counts[i];
        unplaced_take(unplaced, i, counts[i]);
    }
}

/* Fills the bins of one configuration. The large items go in first, so the small ones also get the room that
 * rounding took, and the places of any large items that the MILP provided for in vain. */
static bool fill_configuration(const rounded_instance *rounded, const packing *configurations, size_t index,
                               rank_dealer *dealer, unplaced *unplaced, packing *bins) {
    const instance *instance = rounded->guess->instance;
    configuration configuration = configuration_at(rounded, configurations, index);
    for (int64_t copies = configurations->patterns[index].copies; copies > 0;) {
        int64_t alike = rank_dealer_deal(dealer, configuration.large, configuration.large_count, copies);
        vessel vessel = {dealer->bin, dealer->bin_length, packing_pattern_items(configurations, index),
                         instance->capacity, alike};
        for (size_t i = 0; i < vessel.entry_count; i++) {
            vessel.places -= vessel.entries[i].count;
            vessel.room -= vessel.entries[i].count * instance->sizes[vessel.entries[i].size_index];
        }
        if (alike == 0 || !fluid_pour(unplaced, vessel, bins))
            return false;
        copies -= alike;
    }
    return true;
}

/* The paper takes a basic solution of the assignment LP and removes the items that it splits, two for each bin at
 * most. Pouring (rounding/fluid.h) builds such a solution bin by bin, and leaves at most one. */
static bool fill_configurations(const rounded_instance *rounded, const packing *configurations, unplaced *unplaced,
                                packing *bins) {
    int64_t *large_counts = array_new(rounded->first_small, sizeof *large_counts);
    packing slots = {0};
    rank_dealer dealer = {0};
    bool fine = large_counts != NULL;
    if (fine)
        take_large_items(rounded, unplaced, large_counts);
    for (size_t i = 0; fine && i < configurations->pattern_count; i++) {
        const pattern *pattern = &configurations->patterns[i];
        fine = packing_add(&slots, packing_entries(configurations, i), pattern->entry_count - 1, pattern->copies);
    }
    fine = fine && rank_dealer_open(&dealer, &slots, rounded->large_count, large_counts, rounded->first_small);
    for (size_t i = 0; fine && i < configurations->pattern_count; i++)
        fine = fill_configuration(rounded, configurations, i, &dealer, unplaced, bins);
    rank_dealer_close(&dealer);
    packing_free(&slots);
    free(large_counts);
    return fine;
}

/* Any q small items fit in a bin (Lemma 11). The last, partial bin is packed singly if that is cheaper, which
 * keeps the additive term free of f(q). */
static bool pack_leftovers(const guess *guess, unplaced *unplaced, packing *bins) {
    const instance *instance = guess->instance;
    int64_t rest = unplaced->items % guess->q;
    if (!fluid_pour(unplaced, (vessel){NULL, 0, guess->q, instance->capacity, unplaced->items / guess->q}, bins))
        return false;
    bool singly = (wide)rest * instance_bin_cost(instance, 1) < instance_bin_cost(instance, rest);
    return fluid_pour(unplaced, (vessel){NULL, 0, singly ? 1 : rest, instance->capacity, singly ? rest : 1}, bins);
}

static bool pack_solution(const rounded_instance *rounded, const packing *configurations, unplaced *unplaced,
                          dense_result *result) {
    const instance *instance = rounded->guess->instance;
    packing *bins = &result->bins;
    unplaced_fill(unplaced, rounded->guess->dense);
    if (!pack_first_class(rounded, unplaced, bins))
        return false;
    result->first_class_cost = packing_cost(bins, instance);
    if (!fill_configurations(rounded, configurations, unplaced, bins))
        return false;
    result->configuration_cost = packing_cost(bins, instance) - result->first_class_cost;
    result->leftover_items = unplaced->items;
    int64_t bins_before = packing_bins(bins);
    if (!pack_leftovers(rounded->guess, unplaced, bins))
        return false;
    result->leftover_bins = packing_bins(bins) - bins_before;
    result->cost = packing_cost(bins, instance);
    result->leftover_cost = result->cost - result->first_class_cost - result->configuration_cost;
    return true;
}

bool dense_pack(search *search, const rounded_instance *rounded, size_t top_level, const packing *guide_bins,
                dense_result *result) {
    *result = (dense_result){.milp.is_optimal = true};
    if (rounded->guess->dense_items == 0)
        return true;
    milp_solution solution;
    unplaced unplaced = {0};
    bool fine = milp_solve(search, rounded, top_level, guide_bins, &solution);
    result->milp = solution.figures;
    result->cost = WIDE_MAX;
    if (fine && isfinite(solution.figures.objective))
        fine = unplaced_open(&unplaced, rounded->guess->instance) &&
               pack_solution(rounded, &solution.configurations, &unplaced, result);
    unplaced_close(&unplaced);
    packing_free(&solution.configurations);
    return fine;
}
