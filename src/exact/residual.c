#include "exact/residual.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "heuristics/greedy.h"
#include "model/part.h"
#include "presolve/dominance.h"

/* Solves for the items in `counts`, and offers the result with the dominant bins. These hold for packings that cost
 * `target`, so a bound on the rest can show that it is out of reach, and no more. */
static bool solve_residual(search *search, solver *solve, wide target, const int64_t *counts, packing *dominant) {
    part rest;
    bool fine = part_open(&rest, search->instance, counts);
    if (fine) {
        struct search child;
        search_open_child(&child, search, &rest.instance);
        greedy_solve(&child);
        if (child.cost != WIDE_MAX)
            solve(&child);
        if (packing_cost(dominant, search->instance) + child.bound > target)
            search_offer_bound(search, target + 1);
        if ((fine = child.cost != WIDE_MAX && part_append(&rest, &child.best, dominant)))
            search_offer_packing_from(search, dominant, PHASE_DOMINANCE);
        search_close(&child);
    }
    part_close(&rest);
    return fine;
}

void solve_after_dominance(search *search, solver *solve) {
    const instance *instance = search->instance;
    if (!instance_is_plain(instance) || instance->level_count > 1 || search_should_stop(search))
        return;
    wide target = search_bound(search);
    int64_t bins = (int64_t)(target / search->cost_step), *counts = array_new(instance->size_count, sizeof *counts);
    packing dominant = {0};
    bool fine = counts != NULL;
    if (fine) {
        memcpy(counts, instance->counts, instance->size_count * sizeof *counts);
        fine = find_dominant_bins(search, bins, counts, &dominant);
    }
    if (!fine || (2 * packing_bins(&dominant) > bins && !solve_residual(search, solve, target, counts, &dominant)))
        search_stop(search, STOP_MEMORY);
    packing_free(&dominant);
    free(counts);
}
