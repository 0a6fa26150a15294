/* What a node's constraints imply for the counters of modes.h, by counting alone. */
#ifndef GCBP_EXACT_MASTER_COUNTERS_H
#define GCBP_EXACT_MASTER_COUNTERS_H

#include "exact/columns/constraint.h"
#include "exact/columns/modes.h"

typedef struct counters {
    const modes *modes;
    const instance *instance; /* the items and the stock at hand */
    int64_t *fewest, *most;   /* by mode; most[0] limits all bins */
    bool is_impossible;
} counters;

/* False when memory is short; close the counters in either case. */
bool counters_open(counters *counters, const modes *modes, const instance *instance);
void counters_close(counters *counters);

static inline constraint counter_of(const modes *modes, size_t mode) {
    return constraint_on(CONSTRAINT_BINS, NULL, 0, mode, modes->list[mode].counter_end);
}

static inline bool is_a_counter(const modes *modes, const constraint *constraint) {
    return constraint->type == CONSTRAINT_BINS &&
           constraint->end_mode == modes->list[constraint->subject.mode].counter_end;
}

/* Start with the packings that cost at most `cutoff`, impose each of the node's constraints, and then propagate. */
void counters_reset(counters *counters, wide cutoff);
void counters_impose(counters *counters, const constraint *constraint);
void counters_propagate(counters *counters);

/* A lower bound on the cost, or WIDE_MAX if the limits contradict each other or the items' volume. */
wide counters_least_cost(const counters *counters);

/* An upper bound on the cost, or WIDE_MAX. */
wide counters_most_cost(const counters *counters);

/* At least all the room that the bins of a packing up to `cutoff` leave unused, or WIDE_MAX. */
wide counters_spare_room(const counters *counters, wide cutoff);

/* Whether CONSTRAINT_CARDINALITY is of use: the modes are the levels of one kind, for one group. */
bool cardinality_applies(const counters *counters);

/* A number that its sum from this mode on, which is not the first, cannot pass. */
int64_t cardinality_limit(const counters *counters, size_t mode);

#endif
