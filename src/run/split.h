/* Solving each group by itself, side by side on one clock.
 *
 * A first pass gives every group a packing and a bound. Each later pass gives the open groups equal slices of the
 * time that is left, so what an easy group spares goes to the hard ones. A group starts afresh in each pass: its
 * answer then does not depend on where the clock cut the pass before.
 */
#ifndef GCBP_RUN_SPLIT_H
#define GCBP_RUN_SPLIT_H

#include "base/sort.h"
#include "search/search.h"

typedef struct group_result {
    size_t first_size;
    const keyed *rations; /* if set, it may have only so many bins of shared stock; the keys are kinds */
    size_t ration_count;
    packing best; /* in the whole's numbers */
    shortfall shortfall, least_shortfall;
    wide cost;  /* of `best`; WIDE_MAX before the first */
    wide bound; /* holds for the packings that leave out no more than `best` */
    wide shown_cost, shown_bound;
    double slice;    /* the longest that it has had, in seconds */
    bool is_settled; /* nothing is left out, or the solver has dealt with that */
    bool is_closed;
} group_result;

typedef struct split {
    const instance *instance;
    search *search; /* gives the clock and the settings */
    solver *solver;
    bool is_whole; /* the groups' costs and bounds add up to the search's, and are shown there */
    group_result *groups;
    size_t group_count;
    keyed *kinds;
    const char *method; /* the last one that ran */
} split;

/* The instance is the search's, or one with other costs. False when memory is short. Close it in either case. */
bool split_open(split *split, search *search, const instance *instance, solver *solver);
void split_close(split *split);

/* Lets each group start from its bins in a packing of the whole. False when memory is short. */
bool split_start_from(split *split, const packing *bins);

/* Works until every group is closed, the search stops, or the deadline comes. */
void split_solve(split *split, double deadline);

/* For groups that are independent; the search must hold a packing. It leaves the search as solve_search would,
 * unless that stopped before some shortage was dealt with. Returns the last method that ran, or NULL if memory is
 * short. */
const char *solve_groups(search *search, solver *solver);

#endif
