#include "resources/bin_filler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

/* A new end of a bin is kept only if it has at most so many entries. */
#define TAIL_LIMIT 16

bool bin_filler_open(bin_filler *filler, const instance *instance, fit_plan plan, uint64_t seed) {
    *filler = (bin_filler){.instance = instance,
                           .plan = plan,
                           .random = random_mix(seed + (uint64_t)plan.tries),
                           .held = array_new(instance->size_count, sizeof(int64_t))};
    return item_tree_open(&filler->tree, instance) && filler->held != NULL;
}

void bin_filler_close(bin_filler *filler) {
    item_tree_close(&filler->tree);
    free(filler->path);
    free(filler->held);
}

void bin_filler_start(bin_filler *filler, size_t first, size_t end, const int64_t *units) {
    filler->path_length = 0;
    item_tree_plant(&filler->tree, filler->instance, first, end, units);
    total_extents(filler->instance, first, end, filler->totals);
}

/* ---- The path ---- */

static void shift(bin_filler *filler, size_t point, int64_t copies) {
    const int64_t *extents = item_tree_extents(&filler->tree, point);
    for (size_t dimension = 0; dimension < filler->tree.dimensions; dimension++)
        filler->room[dimension] -= copies * extents[dimension];
    filler->room[filler->tree.dimensions] -= copies;
    filler->tree.left[point] -= copies;
}

static void take(bin_filler *filler, size_t point, int64_t copies) {
    if (filler->path_length == filler->path_room &&
        !array_reserve(&filler->path, &filler->path_room, filler->path_length + 1, sizeof(entry))) {
        filler->lacked_memory = true;
        return;
    }
    filler->path[filler->path_length++] = entry_of(point, copies);
    shift(filler, point, copies);
}

static void give_back_to(bin_filler *filler, size_t length) {
    for (; filler->path_length > length; filler->path_length--)
        shift(filler, filler->path[filler->path_length - 1].size_index,
              -filler->path[filler->path_length - 1].count);
}

/* ---- Filling ---- */

static int64_t copies_that_fit(const bin_filler *filler, size_t point) {
    const int64_t *extents = item_tree_extents(&filler->tree, point);
    int64_t fitting = filler->room[filler->tree.dimensions];
    for (size_t dimension = 0; dimension < filler->tree.dimensions; dimension++)
        if (extents[dimension] > 0)
            fitting = smaller(fitting, filler->room[dimension] / extents[dimension]);
    return fitting;
}

/* One at a time, unless very many fit: then a share of them, which keeps the path short. */
static int64_t copies_to_take(const bin_filler *filler, size_t point) {
    int64_t left = filler->tree.left[point];
    return left == 1 ? 1 : smaller(left, larger(1, copies_that_fit(filler, point) / FIT_COPIES_DIVISOR));
}

/* With `later` items still to come, the next may take twice its even share of the room, and must leave them the
 * least that they need. */
static size_t find_item(bin_filler *filler, int64_t later) {
    item_query query;
    query.patience = filler->is_hurried ? 1 : FIT_PATIENCE;
    query.must_find = filler->path_length == 0 && later == 0;
    for (size_t dimension = 0; dimension < filler->tree.dimensions; dimension++) {
        int64_t room = filler->room[dimension];
        if (later > 0) {
            wide rest = room - (wide)later * item_tree_least(&filler->tree)[dimension];
            room = smaller(rest < 0 ? 0 : (int64_t)rest, 2 * room / (later + 1));
        }
        query.room[dimension] = room;
        query.linear[dimension] = 2 * filler->squares[dimension] * (double)filler->room[dimension];
        query.square[dimension] = filler->plan.rule == FIT_DOT_PRODUCT ? 0 : filler->squares[dimension];
    }
    return item_tree_find(&filler->tree, &query);
}

static void complete(bin_filler *filler) {
    while (filler->room[filler->tree.dimensions] > 0 && !filler->lacked_memory) {
        int64_t later = filler->room[filler->tree.dimensions] - 1 - filler->spare_items;
        size_t point = later > 0 ? find_item(filler, later) : NO_POINT;
        if (point == NO_POINT && (point = find_item(filler, 0)) == NO_POINT)
            return;
        take(filler, point, copies_to_take(filler, point));
    }
}

/* Of items that would fill so many bins. */
static void take_even_shares(bin_filler *filler, double bins) {
    item_tree *tree = &filler->tree;
    for (size_t place = 0; place < tree->living_count; place++) {
        size_t point = tree->living[place];
        int64_t copies =
            smaller(copies_that_fit(filler, point), (int64_t)((double)tree->left[point] / fmax(1, bins)));
        if (copies > 0)
            take(filler, point, copies);
    }
    tree->work += (int64_t)(tree->living_count * tree->dimensions);
}

bool bin_filler_fill(bin_filler *filler, const bin_type *type) {
    size_t dimensions = filler->tree.dimensions;
    double needs[DIMENSION_LIMIT], bins = 0;
    give_back_to(filler, 0);
    for (size_t dimension = 0; dimension <= dimensions; dimension++) {
        filler->room[dimension] = type_extent(filler->instance, type, dimension);
        needs[dimension] = (double)filler->totals[dimension] / fmax(1, (double)filler->room[dimension]);
        bins = fmax(bins, needs[dimension]);
    }
    for (size_t dimension = 0; dimension <= dimensions; dimension++) {
        double scarcity = needs[dimension] / bins, extent = fmax(1, (double)filler->room[dimension]);
        filler->scales[dimension] = scarcity * scarcity / extent;
        filler->squares[dimension] = filler->scales[dimension] / extent;
    }
    double mean_items = (double)filler->totals[dimensions] / bins;
    filler->spare_items = type->most - (filler->plan.rule == FIT_BY_COUNT ? (int64_t)(mean_items + 0.5) : 0);
    if (filler->plan.rule == FIT_IN_PROPORTION)
        take_even_shares(filler, bins);
    complete(filler);
    return filler->path_length > 0;
}

static double waste(const bin_filler *filler) {
    double waste = 0;
    for (size_t dimension = 0; dimension < filler->tree.dimensions; dimension++)
        waste += filler->scales[dimension] * (double)filler->room[dimension];
    return waste;
}

/* Takes a random item, if one of a few draws fits. */
static bool take_at_random(bin_filler *filler) {
    item_tree *tree = &filler->tree;
    for (int draw = 0; draw < FIT_DRAWS && filler->room[tree->dimensions] > 0; draw++) {
        size_t point = tree->living[random_between(&filler->random, 0, (int64_t)tree->living_count - 1)];
        tree->work++;
        if (tree->left[point] > 0 && extents_fit(item_tree_extents(tree, point), filler->room, tree->dimensions)) {
            take(filler, point, 1);
            return true;
        }
    }
    return false;
}

void bin_filler_improve(bin_filler *filler) {
    if (filler->plan.tries == 0 || filler->path_length < 2)
        return;
    size_t kept = filler->path_length > FIT_TAIL_ITEMS ? filler->path_length - FIT_TAIL_ITEMS : 1;
    size_t best_length = filler->path_length - kept;
    entry best[TAIL_LIMIT];
    double least = waste(filler);
    memcpy(best, filler->path + kept, best_length * sizeof *best);
    for (int64_t turn = 0; turn < filler->plan.tries && least > 0; turn++) {
        give_back_to(filler, kept);
        if (!take_at_random(filler))
            continue;
        complete(filler);
        if (waste(filler) < least && filler->path_length - kept <= TAIL_LIMIT) {
            least = waste(filler);
            best_length = filler->path_length - kept;
            memcpy(best, filler->path + kept, best_length * sizeof *best);
        }
    }
    give_back_to(filler, kept);
    for (size_t place = 0; place < best_length; place++)
        take(filler, best[place].size_index, best[place].count);
}

int64_t bin_filler_commit(bin_filler *filler, size_t kind_index, int64_t stock, packing *packing) {
    item_tree *tree = &filler->tree;
    entry *path = filler->path;
    size_t length = 0;
    for (size_t place = 0; place < filler->path_length; place++) {
        entry taken = path[place];
        if (filler->held[taken.size_index] == 0)
            path[length++] = taken;
        filler->held[taken.size_index] += taken.count;
    }
    int64_t copies = stock;
    for (size_t place = 0; place < length; place++)
        copies = smaller(copies, 1 + tree->left[path[place].size_index] / filler->held[path[place].size_index]);
    for (size_t place = 0; place < length; place++) {
        size_t point = path[place].size_index, index = tree->size_indices[point];
        path[place] = entry_of(index, filler->held[point]);
        filler->held[point] = 0;
        for (size_t dimension = 0; dimension < tree->dimensions; dimension++)
            filler->totals[dimension] -=
                (wide)item_tree_extents(tree, point)[dimension] * copies * path[place].count;
        filler->totals[tree->dimensions] -= copies * path[place].count;
        if ((tree->left[point] -= (copies - 1) * path[place].count) == 0)
            item_tree_remove(tree, point);
    }
    filler->path_length = 0;
    filler->lacked_memory |= !packing_add_kind(packing, kind_index, path, length, copies);
    return copies;
}
