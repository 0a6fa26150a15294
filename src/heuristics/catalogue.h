/* The modes of an instance in some order of merit, with a fast answer to "which is the first one in stock that
 * holds this?". A mode is a kind at one of its levels. Of a kind with very many levels, a sample is listed. */
#ifndef GCBP_HEURISTICS_CATALOGUE_H
#define GCBP_HEURISTICS_CATALOGUE_H

#include "model/instance.h"

/* What a bin holds, or can hold. */
typedef struct extent {
    int64_t load, items;
} extent;

typedef struct listed_mode {
    size_t kind_index;
    int32_t group;
    extent extent;
    double merit; /* lower is better; the smaller capacity decides a tie */
} listed_mode;

typedef enum catalogue_order {
    BY_COST,
    BY_RATE, /* the cost for each unit of the load that it is likely to get */
    BY_CAPACITY
} catalogue_order;

typedef struct catalogue {
    const instance *instance;
    listed_mode *modes; /* by group, the shared ones first, and then by merit */
    size_t mode_count, leaf_count;
    extent *tree; /* a node has the largest load and count below it; a mode drops out once it is seen sold out */
    const int64_t *stock;
} catalogue;

/* A walk through the modes that serve one group. */
typedef struct catalogue_cursor {
    size_t next[2], end[2]; /* of the shared modes, and of the group's own */
} catalogue_cursor;

/* `stock` is by kind, and stays the caller's. False when memory is short. Close the catalogue in either case. */
bool catalogue_open(catalogue *catalogue, const instance *instance, catalogue_order order, const int64_t *stock);
void catalogue_close(catalogue *catalogue);

/* Call this after the stock of any kind has risen from 0. */
void catalogue_restock(catalogue *catalogue);

catalogue_cursor catalogue_start(const catalogue *catalogue, int32_t group);

/* The next mode that is in stock and holds `wanted`, or NULL. */
const listed_mode *catalogue_next(catalogue *catalogue, catalogue_cursor *cursor, extent wanted);

#endif
