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

/* The instance's counts, but for a size of 0. NULL when memory is short. */
static int64_t *copy_counts(const instance *instance) {
    int64_t *counts = array_new(instance->size_count, sizeof *counts);
    for (size_t index = 0; counts != NULL && index < instance->size_count; index++)
        counts[index] = instance->sizes[index] == 0 ? 0 : instance->counts[index];
    return counts;
}

/* Takes over `counts`. */
static bool open_rest(residual *residual, search *whole, int64_t *counts, bool is_wanted) {
    bool is_open = is_wanted && part_open(&residual->rest, whole->instance, counts);
    free(counts);
    if (!is_open) {
        part_close(&residual->rest);
        packing_free(&residual->fixed);
        return false;
    }
    search_open_child(&residual->search, whole, &residual->rest.instance);
    greedy_solve(&residual->search);
    return true;
}

bool residual_open(residual *residual, search *whole, wide target) {
    *residual = (struct residual){.target = target};
    int64_t bins = (int64_t)(target / whole->cost_step), *counts = copy_counts(whole->instance);
    bool is_wanted = counts != NULL && find_dominant_bins(whole, bins, counts, &residual->fixed) &&
                     2 * packing_bins(&residual->fixed) > bins;
    residual->refuting_bound = target + whole->cost_step - packing_cost(&residual->fixed, whole->instance);
    return open_rest(residual, whole, counts, is_wanted);
}

bool residual_open_likely(residual *residual, search *whole, const packing *bins) {
    *residual = (struct residual){.refuting_bound = WIDE_MAX};
    int64_t *counts = copy_counts(whole->instance);
    if (counts != NULL)
        packing_subtract(bins, counts);
    return open_rest(residual, whole, counts,
                     counts != NULL && bins->pattern_count > 0 && packing_append(&residual->fixed, bins));
}

/* One of the fixed bins takes the sizes of 0. */
static void offer_packing(residual *residual, search *whole) {
    const instance *instance = whole->instance;
    packing *bins = &residual->fixed;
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
        append_dominant_bins(&steps, &residual->fixed);
        text_append(&steps, child->proof);
        search_offer_proof(whole, beyond, text_finish(&steps));
    }
    if (child->bound >= residual->refuting_bound)
        search_offer_bound(whole, beyond);
    if (child->cost != WIDE_MAX)
        offer_packing(residual, whole);
    search_close(child);
    part_close(&residual->rest);
    packing_free(&residual->fixed);
}
