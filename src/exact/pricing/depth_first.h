/* Depth-first search over the patterns of one mode, with exact gains and every restriction applied. The
 * subproblem's upper bounds cut off each branch that cannot gain more than the threshold. */
#ifndef GCBP_EXACT_PRICING_DEPTH_FIRST_H
#define GCBP_EXACT_PRICING_DEPTH_FIRST_H

#include "exact/pricing/subproblem.h"
#include "search/search.h"

#define ANY_ITEM SIZE_MAX

typedef enum depth_first_purpose {
    SEEK_ONE,  /* follow the most promising branch first, and keep the best column */
    SEEK_BEST, /* keep each column that beats the ones before it */
    SEEK_ALL,  /* keep every column above the threshold */
} depth_first_purpose;

typedef struct depth_first {
    const subproblem *subproblem;
    search *search;
    depth_first_purpose purpose;
    int64_t threshold; /* rises with each column kept, but in SEEK_ALL */
    int64_t margin;    /* by which a column must beat the one before */
    int64_t steps, step_limit;
    columns *found;
    size_t found_limit;
    bool is_cut_short; /* by a limit, the search or memory: some columns were not looked at */
    int *uses;         /* by item: how many columns of SEEK_ONE hold it */
    int use_limit;

    size_t mode;
    int64_t limits_left[RESOURCE_LIMIT];
    int64_t *held; /* by size */
    entry *path, *best;
    size_t path_length, best_length;
    bool has_best;
    int64_t next_poll;
} depth_first;

bool depth_first_open(depth_first *depth_first, const subproblem *subproblem, search *search, size_t size_count);
void depth_first_close(depth_first *depth_first);

/* Searches all patterns of a mode. */
void depth_first_mode(depth_first *depth_first, size_t mode);

/* Searches those that hold a given item, which must fit, or all if it is ANY_ITEM, in SEEK_ONE, and adds the best
 * to `found`. */
void depth_first_from_item(depth_first *depth_first, size_t mode, size_t item_index);

#endif
