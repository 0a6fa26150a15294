#include "exact/residual.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "heuristics/greedy.h"
#include "presolve/dominance.h"

/* Solves for the items in `counts`, and offers the result with the dominant bins. These hold for
 * packings that cost `target`, so a bound on the rest can show that it is out of reach, and no more. */
static bool solve_residual(search *search, exact_effort effort, wide target, const int64_t *counts,
                           packing *dominant) {
    const instance *whole = search->instance;
    int64_t *sizes = array_new(2 * whole->size_count, sizeof *sizes);
    if (sizes == NULL)
        return false;
    instance rest = {.size_count = 0,
                     .sizes = sizes,
                     .counts = sizes + whole->size_count,
                     .capacity = whole->capacity,
                     .level_count = whole->level_count,
                     .levels = whole->levels};
    for (size_t index = 0; index < whole->size_count; index++) {
        sizes[rest.size_count] = whole->sizes[index];
        sizes[whole->size_count + rest.size_count] = counts[index];
        rest.size_count += counts[index] > 0;
    }
    struct search child;
    search_open_child(&child, search, &rest);
    greedy_solve(&child);
    exact_solve(&child, effort);
    if (packing_cost(dominant, whole) + child.bound > target)
        search_offer_bound(search, target + 1);
    for (size_t index = 0; index < child.best.entry_count; index++) {
        entry *held = &child.best.entries[index];
        *held = entry_of(instance_first_at_most(whole, sizes[held->size_index]), held->count);
    }
    bool fine = child.cost != WIDE_MAX && packing_append(dominant, &child.best);
    if (fine)
        search_offer_packing(search, dominant);
    search_close(&child);
    free(sizes);
    return fine;
}

void solve_after_dominance(search *search, exact_effort effort) {
    const instance *instance = search->instance;
    if (instance->level_count > 1 || search_should_stop(search))
        return;
    wide target = search_bound(search);
    int64_t bins = (int64_t)(target / search->cost_step), *counts = array_new(instance->size_count, sizeof *counts);
    packing dominant = {0};
    bool fine = counts != NULL;
    if (fine) {
        memcpy(counts, instance->counts, instance->size_count * sizeof *counts);
        fine = find_dominant_bins(search, bins, counts, &dominant);
    }
    if (!fine || (2 * packing_bins(&dominant) > bins && !solve_residual(search, effort, target, counts, &dominant)))
        search_stop(search, STOP_MEMORY);
    packing_free(&dominant);
    free(counts);
}
