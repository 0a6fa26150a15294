#include "exact/columns/places.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Dominance is transitive, so a place stays open for as long as each size dominates the next. */
size_t places_fill_bin(const instance *instance, const int64_t *left, const entry *places, size_t length,
                       entry *bin) {
    size_t filled = 0;
    int64_t open = 0;
    for (size_t place = 0; place < length; place++) {
        size_t index = places[place].size_index;
        size_t next = place + 1 < length ? places[place + 1].size_index : instance->size_count;
        for (open += places[place].count; open > 0 && index < next; index++) {
            if (left[index] > 0) {
                bin[filled] = entry_of(index, smaller(open, left[index]));
                open -= bin[filled++].count;
            }
            if (open > 0 && !instance_is_plain(instance) && index + 1 < instance->size_count &&
                !instance_dominates(instance, index, index + 1))
                open = 0;
        }
    }
    return filled;
}

bool places_fill(const instance *instance, const packing *places, packing *filled, shortfall *left_over) {
    int64_t *left = array_new(instance->size_count, sizeof *left);
    entry *bin = array_new(instance->size_count, sizeof *bin);
    bool fine = left != NULL && bin != NULL;
    if (fine)
        memcpy(left, instance->counts, instance->size_count * sizeof *left);
    for (size_t index = 0; fine && index < places->pattern_count; index++)
        for (int64_t wanted = places->patterns[index].copies, copies = 0; fine && wanted > 0; wanted -= copies) {
            size_t length = places_fill_bin(instance, left, packing_entries(places, index),
                                            places->patterns[index].entry_count, bin);
            copies = wanted;
            for (size_t place = 0; place < length; place++)
                copies = smaller(copies, left[bin[place].size_index] / bin[place].count);
            for (size_t place = 0; place < length; place++)
                left[bin[place].size_index] -= copies * bin[place].count;
            fine = packing_add_kind(filled, packing_kind(places, index), bin, length, copies);
        }
    *left_over = (shortfall){0, 0};
    for (size_t index = 0; fine && index < instance->size_count; index++) {
        int64_t size = (instance->true_sizes == NULL ? instance->sizes : instance->true_sizes)[index];
        left_over->size += (wide)left[index] * size;
        left_over->zeros += size == 0 ? left[index] : 0;
    }
    free(left);
    free(bin);
    return fine;
}
