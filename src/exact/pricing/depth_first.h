/* Depth-first search over the patterns of one cost level, with exact gains and every rule applied. The market's
 * upper bounds cut off each branch that cannot gain more than the threshold. */
#ifndef GCBP_EXACT_PRICING_DEPTH_FIRST_H
#define GCBP_EXACT_PRICING_DEPTH_FIRST_H

#include "exact/pricing/subproblem.h"
#include "search/search.h"

typedef enum walk_mode {
    WALK_ONE_GOOD,   /* follow the most promising branch first, and keep the best column */
    WALK_IMPROVING,  /* keep each column that beats the ones before it */
    WALK_EVERYTHING, /* keep every column above the threshold */
} walk_mode;

typedef struct walk {
    const market *market;
    search *search;
    walk_mode mode;
    int64_t threshold; /* rises with each column kept, but in WALK_EVERYTHING */
    int64_t margin;    /* by which a column must beat the one before */
    int64_t steps, step_limit;
    columns *found;
    size_t found_limit;
    bool is_cut_short; /* by a limit, the search or memory: some columns were not looked at */
    int *uses;         /* by good: how many columns of WALK_ONE_GOOD hold it */
    int use_limit;

    size_t level;
    int64_t *held; /* by size */
    entry *path, *best;
    size_t path_length, best_length;
    bool has_best;
    int64_t next_poll;
} walk;

bool walk_open(walk *walk, const market *market, search *search, size_t size_count);
void walk_close(walk *walk);

/* Searches all patterns of a level. */
void walk_level(walk *walk, size_t level);

/* Searches those that hold a given good, in WALK_ONE_GOOD, and adds the best to `found`. */
void walk_from_good(walk *walk, size_t level, size_t good_index);

#endif
