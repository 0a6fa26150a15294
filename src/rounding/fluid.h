/* Small items as a fluid. A plan keeps, in each bin, only a number of places and some room for them; pouring
 * turns that into items.
 *
 * Each bin takes the heaviest window that fits: as many items as it has places, consecutive in sorted order among
 * those left. If even the smallest do not fit, it takes as many of them as do. Whenever the items could be
 * assigned in fractions, this leaves at most one item over for each bin, in any order of the bins.
 *
 * Why: suppose that all but the k largest items can be assigned in fractions. We show that after one bin is poured,
 * all but the k + 1 largest can be assigned to the others. Add items of size 0 until the assignment uses every
 * place; the second rule is then a case of the first. Lay the items along a line in rising order, each of length 1.
 *
 * 1. The bin's share may be taken to be a stretch [w, w + p), for its p places. Sliding such a stretch up the line
 *    takes its load from the least possible to the greatest, so at some w it equals the share's. What other bins
 *    hold inside the stretch lies, in size, between what this one holds below it and above it. So each can trade
 *    its part for a mix of those two, of the same number and load, and the trades use up both exactly.
 * 2. The window poured is the highest whole one that fits, [a, a + p), so w < a + 1. If w <= a, the items that it
 *    leaves are, one by one, no larger than those that the stretch leaves, and can take their shares. Otherwise the
 *    stretch lies within [a, a + p + 1), and the same holds once one more item, the largest, is set aside.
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

/* Pours from the unplaced items and appends the bins to `result`; what remains of them is
 * left over. The work grows with the sizes poured and not with the copies. False when memory is short. */
bool fluid_pour(unplaced *unplaced, vessel vessel, packing *result);

#endif
