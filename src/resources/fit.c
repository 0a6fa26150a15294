#include "resources/fit.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

/* A type of bin, and the value per cost of its last filling. That seldom rises as the items run out. */
typedef struct candidate {
    const bin_type *type;
    double rate;
} candidate;

typedef struct fitter {
    search *search;
    const instance *instance;
    const surrogate *surrogate;
    bin_filler filler;
    bin_type *types;
    size_t type_count;
    candidate *heap; /* the best rate first */
    size_t heap_length;
    int64_t *stock;                 /* left, by kind */
    double values[DIMENSION_LIMIT]; /* of one unit */
    bool must_finish;
    int64_t next_poll;
    packing packing;
} fitter;

/* ---- Choosing the type of bin ---- */

static void sift_down(fitter *fitter, size_t place) {
    candidate *heap = fitter->heap, moved = heap[place];
    for (size_t child = 2 * place + 1; child < fitter->heap_length; place = child, child = 2 * place + 1) {
        child += child + 1 < fitter->heap_length && heap[child + 1].rate > heap[child].rate;
        if (heap[child].rate <= moved.rate)
            break;
        heap[place] = heap[child];
    }
    heap[place] = moved;
}

/* The bound's weights alone would call an item worthless that needs only what is plentiful. */
static void set_values(fitter *fitter) {
    size_t dimensions = dimension_count(fitter->instance);
    for (size_t dimension = 0; dimension <= dimensions; dimension++) {
        double weight = fitter->surrogate->weights[dimension] + FIT_LEAST_WEIGHT / (double)dimensions;
        fitter->values[dimension] = weight / (double)fitter->surrogate->units[dimension];
    }
}

/* Of a type whose bin has this much room left, or is full with NULL. */
static double rate_of(const fitter *fitter, const bin_type *type, const int64_t *room) {
    double value = 0;
    for (size_t dimension = 0; dimension <= dimension_count(fitter->instance); dimension++)
        value += fitter->values[dimension] *
                 (double)(type_extent(fitter->instance, type, dimension) - (room == NULL ? 0 : room[dimension]));
    return value / fmax((double)type->cost, 1e-6);
}

static void list_candidates(fitter *fitter, int32_t group) {
    fitter->heap_length = 0;
    for (const bin_type *type = fitter->types; type < fitter->types + fitter->type_count; type++)
        if (kind_serves(&fitter->instance->kinds[type->kind], group) && fitter->stock[type->kind] > 0)
            fitter->heap[fitter->heap_length++] = (candidate){type, rate_of(fitter, type, NULL)};
    for (size_t place = fitter->heap_length / 2; place-- > 0;)
        sift_down(fitter, place);
}

/* Fills bins of the most promising types until one stays ahead, and leaves that one in the filler. NULL if no bin
 * in stock takes any item. */
static const bin_type *fill_best_type(fitter *fitter) {
    for (int trials = 1; fitter->heap_length > 0; trials++) {
        const bin_type *type = fitter->heap[0].type;
        if (fitter->stock[type->kind] == 0 || !bin_filler_fill(&fitter->filler, type)) {
            fitter->heap[0] = fitter->heap[--fitter->heap_length];
            sift_down(fitter, 0);
            continue;
        }
        fitter->heap[0].rate = rate_of(fitter, type, fitter->filler.room);
        sift_down(fitter, 0);
        if (fitter->heap[0].type == type || fitter->filler.is_hurried || trials > FIT_TYPE_TRIALS)
            return type;
    }
    return NULL;
}

/* The cheapest kind in stock for the filler's bin, among the type's own and those at the top of the heap. */
static size_t cheapest_kind(const fitter *fitter, const bin_type *type) {
    const instance *instance = fitter->instance;
    const bin_type *best = type;
    for (size_t place = 0; place < fitter->heap_length && place < FIT_TYPE_TRIALS; place++) {
        const bin_type *other = fitter->heap[place].type;
        bool is_better = other->cost < best->cost && fitter->stock[other->kind] > 0;
        for (size_t dimension = 0; dimension <= dimension_count(instance) && is_better; dimension++)
            is_better = type_extent(instance, type, dimension) - fitter->filler.room[dimension] <=
                        type_extent(instance, other, dimension);
        best = is_better ? other : best;
    }
    return best->kind;
}

/* ---- Packing ---- */

static bool may_go_on(fitter *fitter) {
    if (fitter->filler.tree.work >= fitter->next_poll) {
        fitter->next_poll = fitter->filler.tree.work + RESOURCES_POLL_WORK;
        fitter->filler.is_hurried = search_should_stop(fitter->search);
    }
    return !fitter->filler.lacked_memory && (fitter->must_finish || !fitter->filler.is_hurried);
}

static void pack_group(fitter *fitter, size_t first, size_t end) {
    bin_filler_start(&fitter->filler, first, end, fitter->surrogate->units);
    list_candidates(fitter, instance_group(fitter->instance, first));
    while (fitter->filler.tree.living_count > 0 && may_go_on(fitter)) {
        const bin_type *type = fill_best_type(fitter);
        if (type == NULL)
            return;
        bin_filler_improve(&fitter->filler);
        size_t kind = cheapest_kind(fitter, type);
        fitter->stock[kind] -= bin_filler_commit(&fitter->filler, kind, fitter->stock[kind], &fitter->packing);
    }
}

int64_t fit_items(search *search, const surrogate *surrogate, fit_plan plan) {
    const instance *instance = search->instance;
    fitter fitter = {search, instance, surrogate, .must_finish = !search_has_packing(search)};
    fitter.types = list_bin_types(instance, &fitter.type_count);
    fitter.heap = array_new(fitter.type_count, sizeof(candidate));
    fitter.stock = array_new(instance->kind_count, sizeof(int64_t));
    bool is_open = bin_filler_open(&fitter.filler, instance, plan, search->settings.seed) && fitter.types != NULL &&
                   fitter.heap != NULL && fitter.stock != NULL;
    if (is_open) {
        set_values(&fitter);
        for (size_t index = 0; index < instance->kind_count; index++)
            fitter.stock[index] = instance->kinds[index].stock;
        for (size_t first = 0, end = 0; first < instance->size_count && may_go_on(&fitter); first = end)
            pack_group(&fitter, first, end = instance_group_end(instance, first));
    }
    bool is_done = is_open && may_go_on(&fitter);
    int64_t work = fitter.filler.tree.work;
    bin_filler_close(&fitter.filler);
    if (is_done)
        search_offer_packing(search, &fitter.packing);
    else if (fitter.must_finish)
        search_stop(search, STOP_MEMORY);
    packing_free(&fitter.packing);
    free(fitter.types);
    free(fitter.heap);
    free(fitter.stock);
    return work;
}
