#include "model/part.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Copies `width` values for each of the part's sizes to `*next`, and moves that on. */
static const int64_t *gather(const part *part, const int64_t *values, size_t width, int64_t **next) {
    if (values == NULL)
        return NULL;
    int64_t *start = *next;
    for (size_t index = 0; index < part->instance.size_count; index++)
        for (size_t place = 0; place < width; place++)
            *(*next)++ = values[part->origins[index] * width + place];
    return start;
}

bool part_open(part *part, const instance *whole, const int64_t *counts) {
    size_t count = 0, width = 2 + (whole->true_sizes != NULL) + (whole->forfeits != NULL) + whole->resource_count;
    for (size_t index = 0; index < whole->size_count; index++)
        count += counts[index] > 0;
    *part = (struct part){*whole, array_new(count, sizeof(size_t)), array_new(count, width * sizeof(int64_t)),
                          array_new(whole->groups == NULL ? 0 : count, sizeof(int32_t)),
                          array_new(whole->kind_count, sizeof(kind))};
    if (part->origins == NULL || part->numbers == NULL || part->groups == NULL || part->kinds == NULL)
        return false;
    instance *own = &part->instance;
    own->size_count = 0;
    for (size_t index = 0; index < whole->size_count; index++)
        if (counts[index] > 0)
            part->origins[own->size_count++] = index;
    int64_t *next = part->numbers;
    own->sizes = gather(part, whole->sizes, 1, &next);
    own->counts = gather(part, counts, 1, &next);
    own->true_sizes = gather(part, whole->true_sizes, 1, &next);
    own->forfeits = gather(part, whole->forfeits, 1, &next);
    own->uses = gather(part, whole->uses, whole->resource_count, &next);
    for (size_t index = 0; whole->groups != NULL && index < count; index++)
        part->groups[index] = whole->groups[part->origins[index]];
    for (size_t index = 0; index < whole->kind_count; index++)
        part->kinds[index] = whole->kinds[index];
    own->groups = whole->groups == NULL ? NULL : part->groups;
    own->kinds = instance_is_plain(whole) ? NULL : part->kinds;
    return true;
}

bool part_open_remainder(part *part, const instance *whole, const packing *taken) {
    *part = (struct part){0};
    int64_t *left = array_new(whole->size_count, sizeof *left);
    if (left == NULL)
        return false;
    memcpy(left, whole->counts, whole->size_count * sizeof *left);
    packing_subtract(taken, left);
    bool fine = part_open(part, whole, left);
    for (size_t index = 0; fine && !instance_is_plain(whole) && index < taken->pattern_count; index++) {
        int64_t *stock = &part->kinds[packing_kind(taken, index)].stock;
        *stock -= *stock == UNLIMITED_STOCK ? 0 : taken->patterns[index].copies;
    }
    free(left);
    return fine;
}

void part_close(part *part) {
    free(part->origins);
    free(part->numbers);
    free(part->groups);
    free(part->kinds);
}

bool part_append(const part *part, const packing *bins, packing *whole) {
    size_t first = whole->entry_count;
    if (!packing_append(whole, bins))
        return false;
    packing_renumber(whole, first, part->origins);
    return true;
}
