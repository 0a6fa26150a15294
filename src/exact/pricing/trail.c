#include "exact/pricing/trail.h"

#include <stdlib.h>

#include "base/memory.h"

bool trail_open(trail *trail, const subproblem *subproblem, search *search, size_t size_count) {
    *trail = (struct trail){.subproblem = subproblem,
                            .search = search,
                            .uses = array_new(size_count, sizeof(int)),
                            .held = array_new(size_count, sizeof(int64_t)),
                            .path = array_new(size_count, sizeof(entry)),
                            .best = array_new(size_count, sizeof(entry))};
    return trail->uses != NULL && trail->held != NULL && trail->path != NULL && trail->best != NULL;
}

void trail_close(trail *trail) {
    free(trail->uses);
    free(trail->held);
    free(trail->path);
    free(trail->best);
}

void trail_begin(trail *trail, trail_purpose purpose, int64_t threshold, int64_t step_limit) {
    trail->purpose = purpose;
    trail->threshold = threshold;
    trail->step_limit = trail->steps + step_limit;
    trail->is_cut_short = trail->has_best = false;
}

static void store_best(trail *trail) {
    column column = column_of(trail->best, trail->best_length, trail->mode);
    if (trail->found->count >= trail->found_limit || !columns_add(trail->found, &column))
        trail->is_cut_short = true;
}

void trail_keep(trail *trail, int64_t gain) {
    if (trail->path_length == 0 && trail->subproblem->prices->rewards_group)
        return;
    for (size_t next = 0; next < trail->path_length; next++) {
        size_t index = trail->path[trail->path_length - 1 - next].size_index, place = next;
        for (; place > 0 && trail->best[place - 1].size_index > index; place--)
            trail->best[place] = trail->best[place - 1];
        trail->best[place] = entry_of(index, trail->held[index]);
    }
    trail->best_length = trail->path_length;
    trail->has_best = true;
    if (trail->purpose != SEEK_ONE)
        store_best(trail);
    if (trail->purpose != SEEK_ALL)
        trail->threshold = gain + trail->margin;
}

void trail_reset_uses(trail *trail) {
    const subproblem *subproblem = trail->subproblem;
    for (size_t index = 0; index < subproblem->knapsack.item_count; index++)
        trail->uses[index] = -(int)smaller(
            MOST_EXTRA_USES,
            USES_PER_COPY *
                (subproblem->restrictions->instance->counts[subproblem->details[index].first_size] - 1));
}

bool trail_store_varied(trail *trail) {
    if (!trail->has_best)
        return false;
    store_best(trail);
    for (size_t place = 0; place < trail->best_length; place++) {
        size_t index = trail->best[place].size_index, held_item = trail->subproblem->item_of_size[index];
        trail->uses[held_item] += trail->subproblem->details[held_item].first_size == index;
    }
    return true;
}
