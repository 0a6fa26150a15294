/* An instance without what cannot matter. It has the same least shortfall and the same least cost for any
 * shortfall, and each of its packings is one of the original's.
 *
 * - A resource goes if no bin that keeps the other limits can exceed it. Sizes that become equal are merged.
 * - A kind goes if it holds nothing, or if an unlimited one holds whatever it holds at no higher cost.
 * - Equal kinds are merged, and a stock with a bin for every item becomes unlimited.
 * - If one unlimited kind and one group remain, the instance is plain.
 */
#ifndef GCBP_PRESOLVE_SIMPLIFY_H
#define GCBP_PRESOLVE_SIMPLIFY_H

#include "model/part.h"

typedef struct simplified {
    const instance *original;
    instance instance;
    bool differs;

    kind *kinds;
    level *levels;
    int64_t *limits;
    size_t *members;       /* the original kinds, with those of each new kind together */
    size_t *first_members; /* by new kind */

    /* These serve only if a resource went. */
    part merged;
    int64_t *uses;
    size_t *size_order;      /* the original sizes, with those of each new size together */
    int64_t *ordered_counts; /* theirs */
} simplified;

/* The instance must not be plain, and have no allowance or forfeits. False when memory is short. Close it in either
 * case. */
bool simplified_open(simplified *simplified, const instance *original);
void simplified_close(simplified *simplified);

/* Turns a packing of the simplified instance into one of the original. False when memory is short. */
bool simplified_restore(const simplified *simplified, packing *bins);

#endif
