#include "heuristics/top_up.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "heuristics/fit_tree.h"
#include "model/unplaced.h"

typedef struct filler {
    const instance *instance;
    int64_t *left, *stock; /* by size and by kind */
    index_set present;     /* the sizes with items left */
    fit_tree uses;         /* of those sizes, if there are resources */
    entry *bin;
    packing *filled;
} filler;

/* The first size from `index` on, with items left, that is of a later group or at most `room`. */
static size_t next_within(const filler *filler, size_t index, int32_t group, int64_t room) {
    const instance *instance = filler->instance;
    for (size_t high = instance->size_count; index < high;) {
        size_t middle = (index + high) / 2;
        int32_t other = instance_group(instance, middle);
        if (other > group || (other == group && instance->sizes[middle] <= room))
            high = middle;
        else
            index = middle + 1;
    }
    return index_set_from(&filler->present, index);
}

/* Adds the largest items that fit to the bin's first `length` entries, and returns the new length. */
static size_t fill_bin(filler *filler, size_t kind_index, int32_t group, size_t length) {
    const instance *instance = filler->instance;
    int64_t room = instance->kinds[kind_index].capacity, places = instance_kind_item_limit(instance, kind_index),
            limits[RESOURCE_LIMIT];
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        limits[resource] = instance->kinds[kind_index].limits[resource];
    for (size_t counted = 0, index = 0;; index++) {
        for (; counted < length; counted++) {
            entry held = filler->bin[counted];
            room -= held.count * instance->sizes[held.size_index];
            places -= held.count;
            for (size_t resource = 0; resource < instance->resource_count; resource++)
                limits[resource] -= held.count * instance_uses(instance, held.size_index)[resource];
        }
        index = index_set_from(&filler->present, index);
        if (index < instance->size_count &&
            (instance_group(instance, index) < group || instance->sizes[index] > room))
            index = next_within(filler, index, group, room);
        if (places == 0 || index == instance->size_count || instance_group(instance, index) != group)
            return length;
        if (instance->resource_count > 0) {
            size_t end = instance_group_end(instance, index);
            if ((index = fit_tree_next(&filler->uses, index, end, limits)) == end)
                return length;
        }
        int64_t count = copies_that_fit(instance->sizes[index], room, smaller(places, filler->left[index]));
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            count = copies_that_fit(instance_uses(instance, index)[resource], limits[resource], count);
        if (count > 0)
            filler->bin[length++] = entry_of(index, count);
    }
}

static void take(filler *filler, size_t index, int64_t count) {
    if ((filler->left[index] -= count) > 0)
        return;
    index_set_remove(&filler->present, index);
    fit_tree_set(&filler->uses, index, NULL);
}

/* Tops up `*copies` bins that hold the filler's first `length` entries, and leaves there how many got nothing. */
static bool fill_bins(filler *filler, size_t kind_index, int32_t group, size_t length, int64_t *copies) {
    for (size_t longer = 0; *copies > 0 && (longer = fill_bin(filler, kind_index, group, length)) > length;) {
        int64_t alike = *copies;
        for (const entry *added = filler->bin + length; added < filler->bin + longer; added++)
            alike = smaller(alike, filler->left[added->size_index] / added->count);
        for (const entry *added = filler->bin + length; added < filler->bin + longer; added++)
            take(filler, added->size_index, alike * added->count);
        if (!packing_add_kind(filler->filled, kind_index, filler->bin, longer, alike))
            return false;
        *copies -= alike;
    }
    return true;
}

static bool fill_stock(filler *filler, size_t kind_index) {
    const instance *instance = filler->instance;
    int32_t group = instance->kinds[kind_index].group;
    int64_t *stock = &filler->stock[kind_index];
    if (instance->kinds[kind_index].capacity < 0)
        return true;
    if (group != EVERY_GROUP)
        return fill_bins(filler, kind_index, group, 0, stock);
    for (size_t index = 0; *stock > 0 && (index = index_set_from(&filler->present, index)) < instance->size_count;
         index = instance_group_end(instance, index))
        if (!fill_bins(filler, kind_index, instance_group(instance, index), 0, stock))
            return false;
    return true;
}

bool top_up(const instance *instance, const packing *bins, packing *filled) {
    size_t sizes = instance->size_count, longest = 0;
    for (size_t index = 0; index < bins->pattern_count; index++)
        longest = (size_t)larger((int64_t)longest, bins->patterns[index].entry_count);
    filler filler = {.instance = instance,
                     .left = array_new(sizes, sizeof(int64_t)),
                     .stock = array_new(instance->kind_count, sizeof(int64_t)),
                     .bin = array_new(longest + sizes, sizeof(entry)),
                     .filled = filled};
    bool fine = index_set_open(&filler.present, sizes) && filler.left != NULL && filler.stock != NULL &&
                filler.bin != NULL &&
                (instance->resource_count == 0 || fit_tree_open(&filler.uses, sizes, instance->resource_count));
    if (fine) {
        memcpy(filler.left, instance->counts, sizes * sizeof(int64_t));
        packing_subtract(bins, filler.left);
    }
    for (size_t index = 0; fine && index < sizes; index++)
        if (filler.left[index] > 0) {
            index_set_add(&filler.present, index);
            fit_tree_set(&filler.uses, index, instance_uses(instance, index));
        }
    for (size_t index = 0; fine && index < instance->kind_count; index++)
        filler.stock[index] = instance->kinds[index].stock;
    for (size_t index = 0; fine && index < bins->pattern_count; index++) {
        size_t kind_index = packing_kind(bins, index), length = bins->patterns[index].entry_count;
        int64_t copies = bins->patterns[index].copies;
        filler.stock[kind_index] -= copies;
        memcpy(filler.bin, packing_entries(bins, index), length * sizeof(entry));
        fine = fill_bins(&filler, kind_index, instance_group(instance, filler.bin->size_index), length, &copies) &&
               packing_add_kind(filled, kind_index, filler.bin, length, copies);
    }
    for (size_t index = 0; fine && index < instance->kind_count; index++)
        fine = fill_stock(&filler, index);
    index_set_close(&filler.present);
    fit_tree_close(&filler.uses);
    free(filler.left);
    free(filler.stock);
    free(filler.bin);
    return fine;
}
