#include "large/coarse.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/tuning.h"
#include "heuristics/greedy.h"
#include "rounding/grouping.h"

static bool round_sizes(coarse_copy *copy, const instance *instance) {
    double allowed = LOSS_PER_CLASS * (double)instance_volume(instance);
    size_t classes = 0;
    for (size_t index = 0; index < instance->size_count; classes++) {
        if (!array_reserve(&copy->sizes, &copy->size_room, classes + 1, sizeof *copy->sizes) ||
            !array_reserve(&copy->counts, &copy->count_room, classes + 1, sizeof *copy->counts))
            return false;
        int64_t size = instance->sizes[index];
        int64_t items = 0;
        for (double loss = 0; index < instance->size_count; index++) {
            loss += (double)(size - instance->sizes[index]) * (double)instance->counts[index];
            if (loss > allowed)
                break;
            items += instance->counts[index];
        }
        copy->sizes[classes] = size;
        copy->counts[classes] = items;
    }
    copy->instance.size_count = classes;
    copy->instance.sizes = copy->sizes;
    copy->instance.counts = copy->counts;
    copy->instance.true_sizes = instance->true_sizes == NULL ? NULL : copy->sizes; /* only full packings go back */
    return true;
}

bool coarse_copy_open(coarse_copy *copy, search *parent) {
    *copy = (coarse_copy){.instance = *parent->instance};
    if (!round_sizes(copy, parent->instance)) {
        free(copy->sizes);
        free(copy->counts);
        return false;
    }
    search_open_child(&copy->search, parent, &copy->instance);
    copy->search.stands_in = search_cost(parent) == WIDE_MAX;
    copy->search.settings.threads = 1;
    copy->search.settings.gap = parent->settings.gap / 2;
    return true;
}

void coarse_copy_close(coarse_copy *copy) {
    search_close(&copy->search);
    free(copy->sizes);
    free(copy->counts);
}

void coarse_copy_offer(coarse_copy *copy) {
    search *parent = copy->search.parent;
    const instance *instance = parent->instance;
    packing dealt = {0};
    wide cost = copy->search.stands_in ? WIDE_MAX : search_cost(parent);
    bool is_wanted = cost == WIDE_MAX || parent->stopped == STOP_NONE || parent->stopped == STOP_TIME;
    if (copy->search.cost >= cost || !is_wanted)
        return;
    memory_release();
    bool is_dealt = grouping_by_rank(&copy->search.best, copy->instance.size_count, instance->counts,
                                     instance->size_count, &dealt);
    packing_free(&copy->search.best);
    memory_release();
    if (is_dealt)
        search_offer_packing(parent, &dealt);
    packing_free(&dealt);
}

void coarse_greedy_solve(search *search) {
    size_t size_count = search->instance->size_count;
    if (size_count <= COARSE_FROM) {
        greedy_solve(search);
        return;
    }
    if (size_count <= MOST_PACKED_SIZES)
        greedy_start(search);
    else
        greedy_offer_bound(search);
    coarse_copy copy;
    bool is_copy_proven = false;
    if ((search_cost(search) == WIDE_MAX || !search_should_stop(search)) && coarse_copy_open(&copy, search)) {
        greedy_solve(&copy.search);
        coarse_copy_offer(&copy);
        is_copy_proven = copy.search.stopped == STOP_PROVED;
        coarse_copy_close(&copy);
    }
    /* What is best for the copy is likely to be best for the true sizes, at a slightly lower cost. */
    if (is_copy_proven && size_count <= MOST_PACKED_SIZES && !search_should_stop(search))
        greedy_solve(search);
    if (search_cost(search) == WIDE_MAX)
        search_stop(search, STOP_MEMORY);
}
