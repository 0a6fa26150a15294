#include "heuristics/fewer_bins.h"

#include "base/random.h"
#include "base/tuning.h"
#include "bounds/mix.h"
#include "heuristics/cheaper_bins.h"
#include "heuristics/swaps.h"

static bool drop_lightest_bin(draft *draft) {
    draft_bin *last = &draft->bins[draft->bin_count - 1];
    for (draft_bin *bin = draft->bins; bin < last; bin++) {
        if (bin->overload < last->overload) {
            draft_bin lighter = *bin;
            *bin = *last;
            *last = lighter;
        }
    }
    return draft_recast(draft, 1, &(mould){0}, 0);
}

void try_least_mix(search *search) {
    const instance *instance = search->instance;
    int64_t bins_by_level[MIX_LEVELS], work = LEAST_SWAP_WORK;
    wide cost = search_cost(search),
         bound = cost == WIDE_MAX || search->stopped != STOP_NONE ? 0 : least_mix(instance, cost, bins_by_level);
    search_offer_bound(search, bound);
    if (bound == 0 || bound < search_bound(search) || bound == cost || !draft_suits(instance))
        return;
    uint64_t random = random_mix(search->settings.seed);
    packing bins = {0};
    draft draft = {0};
    if (search_copy_best(search, &bins) && draft_open(&draft, instance, &bins) &&
        swaps_fit_into(&draft, bins_by_level, search, &random, &work) && draft_write(&draft, &bins))
        search_offer_packing(search, &bins);
    draft_close(&draft);
    packing_free(&bins);
}

void try_fewer_bins(search *search) {
    int64_t sizes = (int64_t)search->instance->size_count;
    int64_t work = smaller(OPENING_SWAP_WORK,
                           LEAST_SWAP_WORK + SWAP_WORK_PER_SQUARED_SIZE * smaller(sizes, HEAVY_SIZES) * sizes);
    if (!instance_is_plain(search->instance)) {
        try_least_mix(search);
        try_cheaper_bins(search, work, work / 2);
    }
    if (!instance_is_plain(search->instance) || !draft_suits(search->instance))
        return;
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
