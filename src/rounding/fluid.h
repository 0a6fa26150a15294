/* Small items as a fluid. A plan keeps, in each bin, only a number of places and some room for them; pouring
 * turns that into items.
 *
 * Each bin takes the heaviest window that fits: as many items as it has places, consecutive in sorted order among
 * those left. If even the smallest do not fit, it takes as many of them as do. Whenever the items could be
 * assigned in fractions, this leaves at most one item over for each bin, in any order of the bins.
 */
#ifndef GCBP_ROUNDING_FLUID_H
#define GCBP_ROUNDING_FLUID_H

#include "model/unplaced.h"

/* Bins that are alike, and what each keeps for small items. */
typedef struct vessel {
    const entry *entries; /* what it holds already */
    size_t entry_count;
    int64_t places, room;
    int64_t copies;
} vessel;

/* Pours from the set of unplaced items and appends the bins to `result`; what remains in set of unplaced items is
 * left over. The work grows with the sizes poured and not with the copies. False when memory is short. */
bool fluid_pour(unplaced *unplaced, vessel vessel, packing *result);

#endif
