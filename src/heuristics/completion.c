#include "heuristics/completion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

/* Size indices: the anchor, and its partners. A lone partner is followed by the number of sizes. */
typedef struct full_bin {
    uint32_t sizes[3];
} full_bin;

typedef struct attempt {
    uint32_t set_aside[MOST_SET_ASIDE]; /* an item by its size index, or a bin by its index after those */
    int length;
    int64_t bins;  /* that the propagation reached */
    uint64_t mark; /* of the set, whatever its order */
    bool is_expanded;
} attempt;

typedef struct propagator {
    const instance *instance;
    size_t anchor_count;
    full_bin *bins;
    size_t bin_count, bin_room;
    uint32_t *first_use, *uses; /* by size: the bins that hold it */

    /* Of one propagation: */
    int64_t *left;
    uint32_t *choices; /* by anchor: its bins that still have their items */
    uint32_t *queue;   /* of the anchors that have come down to one */
    size_t queued;
    bool *is_gone; /* by bin */
    bool has_failed;
    int64_t work;
} propagator;

static bool list_bins(propagator *propagator) {
    const instance *instance = propagator->instance;
    size_t sizes = instance->size_count;
    for (size_t anchor = 0; anchor < propagator->anchor_count; anchor++) {
        int64_t room = instance->capacity - instance->sizes[anchor];
        for (size_t first = instance_first_at_most(instance, room), second = sizes;
             first <= second && first < sizes;) {
            int64_t sum = instance->sizes[first] + (second == sizes ? 0 : instance->sizes[second]);
            if (sum == room && (first < second || instance->counts[first] > 1)) {
                if (propagator->bin_count > COMPLETIONS_PER_SIZE * sizes ||
                    !array_reserve(&propagator->bins, &propagator->bin_room, propagator->bin_count + 1,
                                   sizeof(full_bin)))
                    return false;
                propagator->bins[propagator->bin_count++] =
                    (full_bin){{(uint32_t)anchor, (uint32_t)first, (uint32_t)second}};
            }
            first += sum >= room;
            second -= sum <= room;
        }
    }
    return true;
}

static bool propagator_open(propagator *propagator, const instance *instance) {
    size_t sizes = instance->size_count;
    *propagator = (struct propagator){.instance = instance,
                                      .anchor_count = instance_first_at_most(instance, instance->capacity / 2)};
    if (!list_bins(propagator))
        return false;
    uint32_t *first_use = propagator->first_use = array_new(sizes + 3, sizeof(uint32_t));
    propagator->uses = array_new(3 * propagator->bin_count, sizeof(uint32_t));
    propagator->left = array_new(sizes + 1, sizeof(int64_t));
    propagator->choices = array_new(sizes, sizeof(uint32_t));
    propagator->queue = array_new(sizes, sizeof(uint32_t));
    propagator->is_gone = array_new(propagator->bin_count, sizeof(bool));
    if (first_use == NULL || propagator->uses == NULL || propagator->left == NULL || propagator->choices == NULL ||
        propagator->queue == NULL || propagator->is_gone == NULL)
        return false;
    for (size_t place = 0; place < 3 * propagator->bin_count; place++)
        first_use[propagator->bins[place / 3].sizes[place % 3] + 2]++;
    for (size_t index = 2; index < sizes + 3; index++)
        first_use[index] += first_use[index - 1];
    for (size_t place = 0; place < 3 * propagator->bin_count; place++)
        propagator->uses[first_use[propagator->bins[place / 3].sizes[place % 3] + 1]++] = (uint32_t)(place / 3);
    return true;
}

static void propagator_close(propagator *propagator) {
    free(propagator->bins);
    free(propagator->first_use);
    free(propagator->uses);
    free(propagator->left);
    free(propagator->choices);
    free(propagator->queue);
    free(propagator->is_gone);
}

static void drop_bin(propagator *propagator, size_t bin) {
    uint32_t anchor = propagator->bins[bin].sizes[0];
    if (propagator->is_gone[bin])
        return;
    propagator->is_gone[bin] = true;
    if (--propagator->choices[anchor] == 1)
        propagator->queue[propagator->queued++] = anchor;
    propagator->has_failed |= propagator->choices[anchor] == 0 && propagator->left[anchor] > 0;
}

static void take_item(propagator *propagator, uint32_t size_index) {
    if (size_index == propagator->instance->size_count || --propagator->left[size_index] > 1)
        return;
    for (uint32_t use = propagator->first_use[size_index]; use < propagator->first_use[size_index + 1]; use++) {
        uint32_t bin = propagator->uses[use];
        const uint32_t *sizes = propagator->bins[bin].sizes;
        if (propagator->left[size_index] == 0 || (sizes[1] == size_index && sizes[2] == size_index))
            drop_bin(propagator, bin);
    }
    propagator->work += propagator->first_use[size_index + 1] - propagator->first_use[size_index];
}

/* Returns how many bins it takes before it stalls or leaves an anchor with none. `taken` may be NULL. */
static int64_t propagate(propagator *propagator, const attempt *attempt, packing *taken) {
    const instance *instance = propagator->instance;
    memcpy(propagator->left, instance->counts, instance->size_count * sizeof(int64_t));
    memset(propagator->is_gone, 0, propagator->bin_count * sizeof(bool));
    propagator->queued = 0;
    propagator->has_failed = false;
    propagator->work += (int64_t)propagator->anchor_count / 4;
    for (uint32_t anchor = 0; anchor < propagator->anchor_count; anchor++)
        if ((propagator->choices[anchor] = propagator->first_use[anchor + 1] - propagator->first_use[anchor]) == 1)
            propagator->queue[propagator->queued++] = anchor;
    for (int place = 0; place < attempt->length; place++)
        if (attempt->set_aside[place] >= instance->size_count)
            drop_bin(propagator, attempt->set_aside[place] - instance->size_count);
        else if (propagator->left[attempt->set_aside[place]] > 0)
            take_item(propagator, attempt->set_aside[place]);
    int64_t bins = 0;
    for (size_t next = 0; next < propagator->queued && !propagator->has_failed; next++) {
        uint32_t anchor = propagator->queue[next], use = propagator->first_use[anchor];
        for (; propagator->left[anchor] > 0 && !propagator->has_failed; bins++) {
            while (propagator->is_gone[propagator->uses[use]])
                use++;
            const uint32_t *sizes = propagator->bins[propagator->uses[use]].sizes;
            entry entries[] = {entry_of(anchor, 1), entry_of(sizes[1], 1),
                               entry_of(sizes[2], sizes[2] < instance->size_count)};
            if (taken != NULL && !packing_add(taken, entries, 3, 1))
                return bins;
            for (size_t place = 0; place < 3; place++)
                take_item(propagator, sizes[place]);
        }
    }
    return bins;
}

/* ---- The search for items to set aside ---- */

typedef struct attempts {
    attempt *list;
    size_t count, room;
    uint32_t *candidates;
} attempts;

/* Any item, and where the propagation stalls, either bin of an anchor that has two. */
static size_t list_candidates(propagator *propagator, const attempt *attempt, uint32_t *candidates) {
    size_t sizes = propagator->instance->size_count, count = 0;
    propagate(propagator, attempt, NULL);
    for (; count < sizes; count++)
        candidates[count] = (uint32_t)count;
    for (size_t bin = 0; bin < propagator->bin_count && !propagator->has_failed; bin++)
        if (!propagator->is_gone[bin] && propagator->choices[propagator->bins[bin].sizes[0]] == 2)
            candidates[count++] = (uint32_t)(sizes + bin);
    return count;
}

/* Keeps those of an attempt's extensions that get further. False when memory is short. */
static bool expand(propagator *propagator, attempts *attempts, size_t parent) {
    attempt longer = attempts->list[parent];
    int64_t reached = longer.bins;
    uint64_t mark = longer.mark;
    longer.is_expanded = false;
    size_t count = longer.length == MOST_SET_ASIDE ? 0 : list_candidates(propagator, &longer, attempts->candidates);
    longer.length++;
    for (size_t rank = 0; rank < count; rank++) {
        uint32_t index = attempts->candidates[rank];
        longer.set_aside[longer.length - 1] = index;
        longer.mark = mark + random_mix(index + 1);
        bool is_new = (longer.bins = propagate(propagator, &longer, NULL)) > reached;
        for (size_t other = 0; is_new && other < attempts->count; other++)
            is_new = attempts->list[other].mark != longer.mark;
        if (is_new && !array_reserve(&attempts->list, &attempts->room, attempts->count + 1, sizeof longer))
            return false;
        if (is_new)
            attempts->list[attempts->count++] = longer;
    }
    return true;
}

/* The best that has not been expanded, or the number of attempts. Each thing set aside gains a few bins by chance,
 * and a wrong one can lead far. So the penalty on them is drawn afresh each time, over a wide range. */
static size_t next_attempt(const attempts *attempts, uint64_t *random) {
    double penalty = pow(MOST_SET_ASIDE_PENALTY, random_share(random)), highest = -INFINITY;
    size_t best = attempts->count;
    for (size_t index = 0; index < attempts->count; index++) {
        double promise = (double)attempts->list[index].bins - penalty * attempts->list[index].length;
        if (!attempts->list[index].is_expanded && promise > highest) {
            highest = promise;
            best = index;
        }
    }
    return best;
}

void complete_bins(search *search, int64_t bins, int64_t work, completion_visitor *visit, void *context) {
    /* The propagation takes bins one by one. */
    if (bins > COMPLETION_BINS_PER_SIZE * (int64_t)search->instance->size_count)
        return;
    propagator propagator;
    attempts attempts = {array_new(1, sizeof(attempt)), 1, 1,
                         array_new(3 * search->instance->size_count, sizeof(uint32_t))};
    packing taken = {0};
    uint64_t random = search->settings.seed;
    bool goes_on =
        propagator_open(&propagator, search->instance) && attempts.list != NULL && attempts.candidates != NULL;
    if (goes_on)
        attempts.list->bins = propagate(&propagator, attempts.list, NULL);
    for (size_t next = 0; goes_on && propagator.work < work &&
                          (next = next_attempt(&attempts, &random)) < attempts.count &&
                          !search_should_stop(search);) {
        attempts.list[next].is_expanded = true;
        if (attempts.list[next].bins + COMPLETION_REST_BINS >= bins) {
            packing_clear(&taken);
            propagate(&propagator, &attempts.list[next], &taken);
            propagator.work += COMPLETION_VISIT_WORK;
            goes_on = !visit(context, &taken);
        }
        goes_on = goes_on && expand(&propagator, &attempts, next);
    }
    packing_free(&taken);
    free(attempts.list);
    free(attempts.candidates);
    propagator_close(&propagator);
}
