/* Kinds by group and by falling capacity, to find one that takes an item without trying them all. */
#ifndef GCBP_MODEL_KIND_FINDER_H
#define GCBP_MODEL_KIND_FINDER_H

#include "model/instance.h"

typedef struct kind_range {
    const size_t *indices;
    size_t count;
} kind_range;

typedef struct kind_finder {
    const instance *instance;
    size_t *order;
    size_t last_found;
} kind_finder;

/* The instance must have kinds; their levels and stock are not read. False when memory is short. Close the finder
 * in either case. */
bool kind_finder_open(kind_finder *finder, const instance *instance);
void kind_finder_close(kind_finder *finder);

/* The kinds that serve just this group, or with EVERY_GROUP those that serve all. The largest is first. */
kind_range kind_finder_range(const kind_finder *finder, int32_t group);

/* A kind that an item of the size fits, or the number of kinds if there is none. */
size_t kind_finder_find(kind_finder *finder, size_t size_index);

#endif
