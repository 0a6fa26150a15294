#include "exact/residual.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "exact/proof/steps.h"
#include "heuristics/greedy.h"
#include "presolve/dominance.h"

static bool has_zeros(const instance *instance) {
    return instance->sizes[instance->size_count - 1] == 0;
}

bool residual_open(residual *residual, search *whole, wide target) {
    const instance *instance = whole->instance;
    if (!instance_is_plain(instance) || instance->level_count > 1 || instance->size_count == 0 || target <= 0)
        return false;
    *residual = (struct residual){.target = target};
    int64_t bins = (int64_t)(target / whole->cost_step), *counts = array_new(instance->size_count, sizeof *counts);
    bool is_open = counts != NULL;
    if (is_open) {
        memcpy(counts, instance->counts, instance->size_count * sizeof *counts);
        counts[instance->size_count - 1] *= !has_zeros(instance);
        is_open = find_dominant_bins(whole, bins, counts, &residual->dominant) &&
                  2 * packing_bins(&residual->dominant) > bins && part_open(&residual->rest, instance, counts);
    }
    free(counts);
    if (!is_open) {
        part_close(&residual->rest);
        packing_free(&residual->dominant);
        return false;
    }
    residual->refuting_bound = target + whole->cost_step - packing_cost(&residual->dominant, instance);
    search_open_child(&residual->search, whole, &residual->rest.instance);
    greedy_solve(&residual->search);
    return true;
}

/* One of the dominant bins takes the sizes of 0. */
static void offer_packing(residual *residual, search *whole) {
    const instance *instance = whole->instance;
    packing *bins = &residual->dominant;
    size_t last = instance->size_count - 1, length = bins->patterns->entry_count;
    entry first[4] = {entry_of(last, has_zeros(instance) ? instance->counts[last] : 0)};
    memcpy(first + 1, bins->entries, length * sizeof(entry));
    bins->patterns->copies--;
    packing all = {0};
    if (packing_add(&all, first, length + 1, 1) && packing_append(&all, bins) &&
        part_append(&residual->rest, &residual->search.best, &all))
        search_offer_packing_from(whole, &all, PHASE_DOMINANCE);
    packing_free(&all);
}

void residual_close(residual *residual) {
    search *child = &residual->search, *whole = child->parent;
    wide beyond = residual->target + whole->cost_step;
    if (child->proof != NULL && child->proven_bound >= residual->refuting_bound) {
        text steps = {0};
        append_dominant_bins(&steps, &residual->dominant);
        text_append(&steps, child->proof);
        search_offer_proof(whole, beyond, text_finish(&steps));
    }
    if (child->bound >= residual->refuting_bound)
        search_offer_bound(whole, beyond);
    if (child->cost != WIDE_MAX)
        offer_packing(residual, whole);
    search_close(child);
    part_close(&residual->rest);
    packing_free(&residual->dominant);
}
