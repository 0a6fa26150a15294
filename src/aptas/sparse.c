#include "aptas/sparse.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "rounding/grouping.h"
#include "run/solve.h"

/* The rounded sparse instance, with its arrays. */
typedef struct sparse_instance {
    instance instance;
    int64_t *sizes, *counts;
    level *levels;
} sparse_instance;

static bool sparse_instance_build(sparse_instance *sparse, const guess *guess) {
    const instance *whole = guess->instance;
    size_t size_room = (size_t)smaller((int64_t)whole->size_count, guess_class_count(guess->q));
    int64_t item_limit = smaller(guess->q * guess->q, instance_item_limit(whole));
    size_t level_count = instance_level_of(whole, item_limit) + 1;
    sparse->sizes = array_new(size_room, sizeof *sparse->sizes);
    sparse->counts = array_new(size_room, sizeof *sparse->counts);
    sparse->levels = array_new(level_count, sizeof *sparse->levels);
    if (!sparse->sizes || !sparse->counts || !sparse->levels)
        return false;
    instance *rounded = &sparse->instance;
    *rounded = (instance){.size_count = 0,
                          .sizes = sparse->sizes,
                          .counts = sparse->counts,
                          .capacity = whole->capacity,
                          .level_count = level_count,
                          .levels = sparse->levels};
    for (size_t i = 0; i < whole->size_count; i++) {
        if (guess->rounded[i] == 0)
            continue;
        sparse->sizes[rounded->size_count] = whole->sizes[i];
        sparse->counts[rounded->size_count++] = guess->rounded[i];
    }
    item_limit = smaller(item_limit, instance_most_that_fit(rounded));
    rounded->level_count = instance_level_of(whole, item_limit) + 1;
    memcpy(sparse->levels, whole->levels, rounded->level_count * sizeof *sparse->levels);
    sparse->levels[rounded->level_count - 1].most = item_limit;
    return true;
}

static void sparse_instance_free(sparse_instance *sparse) {
    free(sparse->sizes);
    free(sparse->counts);
    free(sparse->levels);
}

/* The solution in the proof of Lemma 1. The first class goes into bins of its own. Every later item takes the place
 * in the guide of an item one class earlier, which is at least as large as its rounded size. */
static bool offer_shifted_guide(search *program, sparse_instance *sparse, const guess *guess,
                                const packing *guide_bins) {
    int64_t first_class = (int64_t)ceiling_divide(guess->sparse_items, guess_class_count(guess->q));
    packing shifted = {0};
    sparse->counts[0] -= first_class;
    bool fine = packing_add(&shifted, &(entry){0, 1}, 1, first_class) &&
                grouping_by_rank(guide_bins, guess->instance->size_count, sparse->counts,
                                 sparse->instance.size_count, &shifted);
    sparse->counts[0] += first_class;
    fine = fine && packing_normalise(&shifted);
    if (fine)
        search_offer_packing(program, &shifted);
    packing_free(&shifted);
    return fine;
}

static bool solve_program(search *program, sparse_instance *sparse, const guess *guess, const packing *guide_bins) {
    program->settings.method = METHOD_AUTO;
    if (guide_bins == NULL) {
        solve_search(program);
    } else if (offer_shifted_guide(program, sparse, guess, guide_bins) && !search_should_stop(program)) {
        program->settings.gap = negligible_gap(guess->q);
        solve_quickly(program);
    }
    return program->cost != WIDE_MAX;
}

bool sparse_pack(search *search, const guess *guess, const packing *guide_bins, sparse_result *result) {
    *result = (sparse_result){.is_optimal = true};
    if (guess->sparse_items == 0)
        return true;
    sparse_instance sparse;
    bool fine = sparse_instance_build(&sparse, guess);
    if (fine) {
        struct search program;
        search_open_child(&program, search, &sparse.instance);
        fine = solve_program(&program, &sparse, guess, guide_bins) &&
               grouping_by_rank(&program.best, sparse.instance.size_count, guess->sparse,
                                guess->instance->size_count, &result->bins);
        result->cost = program.cost;
        result->is_optimal = program.cost == program.bound;
        if (program.stopped == STOP_TIME)
            search_stop(search, STOP_TIME);
        search_close(&program);
    }
    sparse_instance_free(&sparse);
    return fine;
}
