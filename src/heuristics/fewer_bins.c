#include "heuristics/fewer_bins.h"

#include "base/random.h"
#include "heuristics/swaps.h"

/* The LP's work grows with the square of the number of sizes. */
#define LEAST_WORK 20000
#define WORK_PER_SQUARED_SIZE 10
#define MOST_WORK 600000

/* Of the bins before `source`, the one where another item costs least, and of those the lightest. NULL if all are
 * at the item limit. */
static draft_bin *best_target(const draft *draft, const draft_bin *source) {
    draft_bin *best = NULL;
    wide least = WIDE_MAX;
    for (draft_bin *bin = draft->bins; bin < source; bin++) {
        wide cost = draft_cost_of_moving(draft, source, bin, 1);
        if (cost < least || (best != NULL && cost == least && bin->overload < best->overload)) {
            best = bin;
            least = cost;
        }
    }
    return best;
}

static bool drop_lightest_bin(draft *draft) {
    draft_bin *last = &draft->bins[draft->bin_count - 1];
    for (draft_bin *bin = draft->bins; bin < last; bin++) {
        if (bin->overload < last->overload) {
            draft_bin lighter = *bin;
            *bin = *last;
            *last = lighter;
        }
    }
    while (last->count > 0) {
        draft_bin *target = best_target(draft, last);
        if (target == NULL)
            return false;
        draft->cost += draft_cost_of_moving(draft, last, target, 1);
        draft_move(draft, last->first_item, last, target);
    }
    draft->bin_count--;
    return true;
}

void try_fewer_bins(search *search) {
    if (!draft_suits(search->instance))
        return;
    int64_t sizes = (int64_t)search->instance->size_count;
    int64_t work = smaller(MOST_WORK, LEAST_WORK + WORK_PER_SQUARED_SIZE * sizes * sizes);
    uint64_t random = random_mix(search->settings.seed);
    packing bins = {0};
    draft draft = {0};
    bool goes_on = search_copy_best(search, &bins) && draft_open(&draft, search->instance, &bins);
    while (goes_on && draft.bin_count > 1 && !search_should_stop(search))
        goes_on = drop_lightest_bin(&draft) && draft.cost < search_cost(search) &&
                  draft.cost >= search_bound(search) &&
                  swaps_make_fit(&draft, draft.cost, search, &random, &work) && draft_write(&draft, &bins) &&
                  search_offer_packing(search, &bins);
    draft_close(&draft);
    packing_free(&bins);
}
