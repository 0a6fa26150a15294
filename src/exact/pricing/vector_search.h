/* Pricing with resources: depth-first search over the patterns of one mode at a time, with exact gains and every
 * restriction applied. It meets only the items that fit, those worth most beyond their room first. */
#ifndef GCBP_EXACT_PRICING_VECTOR_SEARCH_H
#define GCBP_EXACT_PRICING_VECTOR_SEARCH_H

#include "exact/pricing/trail.h"
#include "exact/pricing/vector_knapsack.h"

typedef struct vector_search {
    trail *trail;
    vector_knapsack knapsack;
    size_t *bulk; /* the places of the items that the fractional knapsack takes, if it takes many copies */
    size_t bulk_count;
    size_t sweeps; /* so far */
    plane plane;
    int64_t plane_worth; /* the work that filling it is worth, by the steps of recent searches without it */
    uint64_t *allowed;   /* a bit for each of the knapsack's items */
    int64_t sweep_steps; /* for each item; they adapt to what it takes to find columns */
    int64_t proof_steps; /* after which a search that finds nothing gives up; they grow each time */
} vector_search;

/* False when memory is short; close it in either case. */
bool vector_search_open(vector_search *search, trail *trail, const instance *instance);
void vector_search_close(vector_search *search);

static inline int64_t vector_search_work(const vector_search *search) {
    return search->trail->steps + search->knapsack.work;
}

/* These serve the subproblem's listed modes, and return false when memory is short. */

/* Adds varied columns that gain more than `tolerance` to the trail's, and stores a number that no gain is above. If
 * it finds none, that is at most `enough`, unless the proof was too long. */
bool vector_search_find(vector_search *search, int64_t tolerance, int64_t enough, int64_t *most_gain);

/* Stores each mode's completion bound. */
bool vector_search_bound(vector_search *search, int64_t *completion_bounds);

/* Searches every pattern, for the purpose that the trail has begun. */
bool vector_search_all(vector_search *search);

#endif
