/* One group of an instance as an instance by itself, with all the stock that serves it. */
#ifndef GCBP_PRESOLVE_GROUP_H
#define GCBP_PRESOLVE_GROUP_H

#include "base/sort.h"
#include "model/packing.h"

static inline bool kind_is_shared(const kind *kind) {
    return kind->group == EVERY_GROUP && kind->stock != UNLIMITED_STOCK;
}

/* Whether no limited stock can serve two groups. Then the groups are separate problems. */
bool groups_are_independent(const instance *instance);

/* The kinds, each as the value of its group as key, in rising order. The caller frees it. NULL when memory is
 * short. */
keyed *kinds_by_group(const instance *instance);

typedef struct lone_group {
    instance instance; /* its sizes are the whole's, from `first_size` on */
    size_t first_size;
    kind *kinds;
    size_t *origins; /* by kind: its index in the whole */
    level *levels;
    size_t level_room;
} lone_group;

/* False when memory is short. Close the group in either case. */
bool lone_group_open(lone_group *group, const instance *whole, const keyed *kinds_by_group, size_t first_size);
void lone_group_close(lone_group *group);

/* Leaves it only so much of the shared stock. The keys are the whole's kinds, and may repeat. */
void lone_group_ration(lone_group *group, const instance *whole, const keyed *rations, size_t count);

/* Appends the group's bins to a packing of the whole. False when memory is short. */
bool lone_group_append(const lone_group *group, const packing *bins, packing *whole);

#endif
