/* The instance as the exact solver sees it. A *mode* is one way to pay for a bin: a kind, and one of its cost
 * levels. The modes are ordered by capacity, and within a kind by level. Costs are in *steps*, their greatest
 * common divisor, so every packing costs a whole number.
 *
 * Each mode has a *counter*. That of a kind's first mode counts the bins of this kind and all later ones; that of
 * any other mode counts the kind's bins on this level and above. The counters fix the number of bins in every mode,
 * and a packing's bins cost the sum of each counter times its mode's `rise`.
 */
#ifndef GCBP_EXACT_COLUMNS_MODES_H
#define GCBP_EXACT_COLUMNS_MODES_H

#include "model/instance.h"

typedef struct mode {
    size_t kind_index;
    size_t kind_first, kind_end; /* the modes of its kind */
    size_t counter_end;          /* its counter takes the modes from this one up to here */
    int64_t capacity, most, cost;
    int64_t rise; /* negative only for a kind whose first level costs less than that of the kind before */
    int32_t group;
    const int64_t *limits;
} mode;

typedef struct modes {
    instance instance; /* with its costs in steps */
    mode *list;
    size_t count; /* as a column's mode, this stands for leaving one item out */
    size_t *first_of_kind;
    int64_t most_items, highest_cost, highest_limits[RESOURCE_LIMIT]; /* over all modes */
    level *levels;
    int64_t *forfeits;
} modes;

/* The instance must outlive the modes. False when memory is short; close them in either case. */
bool modes_open(modes *modes, const instance *instance);
void modes_close(modes *modes);

static inline bool modes_have_one_kind(const modes *modes) {
    return modes->list[0].kind_end == modes->count;
}

/* The kind's cheapest mode that admits so many items, which one must. */
static inline size_t modes_find(const modes *modes, size_t kind_index, int64_t items) {
    return modes->first_of_kind[kind_index] + instance_kind_level(&modes->instance, kind_index, items) -
           instance_kind(&modes->instance, kind_index).first_level;
}

#endif
