/* An instance made of some of another's items and stock, with arrays of its own. It keeps the whole's kinds, levels
 * and groups under their own numbers, so only the size indices of its packings need translating. */
#ifndef GCBP_MODEL_PART_H
#define GCBP_MODEL_PART_H

#include "model/packing.h"

typedef struct part {
    instance instance;
    size_t *origins;  /* by size: its index in the whole */
    int64_t *numbers; /* the sizes, counts, true sizes, forfeits and uses */
    int32_t *groups;
    kind *kinds; /* their stock may be changed */
} part;

/* Both return false when memory is short; close the part in either case. The whole's levels and limits must outlive
 * it. */

/* Takes counts[i] items of each size, and the whole stock. */
bool part_open(part *part, const instance *whole, const int64_t *counts);

/* Takes the items and the stock that the packing leaves. */
bool part_open_remainder(part *part, const instance *whole, const packing *taken);

void part_close(part *part);

/* Appends the part's bins to a packing of the whole. False when memory is short. */
bool part_append(const part *part, const packing *bins, packing *whole);

#endif
