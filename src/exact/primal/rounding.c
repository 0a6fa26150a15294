#include "exact/primal/rounding.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"
#include "heuristics/swaps.h"
#include "rounding/grouping.h"

/* By falling level, and within a level at random. NULL when memory is short. */
static keyed *order_shares(const solution *solution, uint64_t *random) {
    keyed *order = array_new(2 * solution->count, sizeof *order);
    for (size_t index = 0; order != NULL && index < solution->count; index++) {
        int64_t level = (int64_t)solution->shares[index].column->mode;
        order[index] = (keyed){random_between(random, 0, 1023) - 1024 * level, (int64_t)index};
    }
    if (order != NULL)
        sort_by_key(order, order + solution->count, solution->count);
    return order;
}

/* Rounds the running sum of the copies, so that every whole number of bins on a level or above stays. Places that
 * a level pays for and its column leaves free get a size index of their own, after all others. */
static bool round_copies(const solution *solution, const instance *instance, uint64_t *random, packing *places) {
    keyed *order = order_shares(solution, random);
    entry *entries = array_new(instance->size_count + 1, sizeof *entries);
    bool fine = order != NULL && entries != NULL;
    double carried = 0.01 + 0.98 * random_share(random);
    for (size_t rank = 0; fine && rank < solution->count; rank++) {
        const share *share = &solution->shares[order[rank].value];
        const column *column = share->column;
        int64_t free_places = instance->levels[column->mode].most;
        for (size_t place = 0; place < column->length; place++) {
            entries[place] = column->entries[place];
            free_places -= entries[place].count;
        }
        entries[column->length] = entry_of(instance->size_count, free_places);
        carried += share->copies.fraction;
        fine = packing_add(places, entries, column->length + 1, share->copies.whole + (int64_t)carried);
        carried -= floor(carried);
    }
    free(order);
    free(entries);
    return fine;
}

static bool holds_every_item(const packing *bins, const instance *instance) {
    int64_t items = 0;
    for (size_t index = 0; index < bins->pattern_count; index++)
        items += packing_pattern_items(bins, index) * bins->patterns[index].copies;
    return items == instance_items(instance);
}

/* The items take the rounded solution's places by rank. False if the places are too few, or memory is short. */
static bool round_solution(const master *master, packing *bins) {
    const instance *instance = &master->instance;
    solution solution;
    packing places = {0};
    bool fine = solution_read(&solution, master) &&
                round_copies(&solution, instance, &master->worker->random, &places) &&
                grouping_by_rank(&places, instance->size_count + 1, instance->counts, instance->size_count, bins);
    master->worker->pricer.work += 1000 + 10 * (int64_t)solution.count;
    free(solution.shares);
    packing_free(&places);
    return fine && holds_every_item(bins, instance);
}

bool pack_by_rounding(const master *master, wide cutoff, int64_t work) {
    worker *worker = master->worker;
    packing bins = {0};
    draft draft = {0};
    int64_t work_left = work;
    bool is_found = round_solution(master, &bins) && packing_cost(&bins, &master->instance) <= cutoff &&
                    draft_open(&draft, &master->instance, &bins) &&
                    swaps_make_fit(&draft, cutoff, worker->search, &worker->random, &work_left) &&
                    draft_write(&draft, &bins) && master_offer(master, &bins);
    worker->pricer.work += work - work_left;
    draft_close(&draft);
    packing_free(&bins);
    return is_found;
}
