/* Local search over a fixed set of bins that may be overloaded. An overloaded bin exchanges items with another if
 * that lowers their weighted overloads. If it cannot, the weights of its overloads rise, until it pays to push them
 * into other bins, where there may be room to dissolve them. */
#ifndef GCBP_RESOURCES_OVERLOAD_H
#define GCBP_RESOURCES_OVERLOAD_H

#include "resources/exchange.h"
#include "search/search.h"

typedef struct loaded_bin {
    bin_type type;
    uint32_t first_item, item_count;
    uint32_t overloaded_place; /* in that list, from 1; 0 if it fits */
    uint32_t subset_count;     /* 0 until they are listed */
    subset subsets[SUBSET_LIMIT];
    wide loads[DIMENSION_LIMIT];
    float excess[DIMENSION_LIMIT], weights[DIMENSION_LIMIT];
} loaded_bin;

/* Items are numbered from 1, and each bin's are linked. */
typedef struct overload {
    search *search;
    uint64_t *random;
    size_t dimensions; /* with the number of items, if that can bind */
    double scales[DIMENSION_LIMIT];
    loaded_bin *bins;
    size_t bin_count, bin_room;
    uint32_t *size_indices, *next_items;
    float *shares;
    size_t item_count, item_room;
    uint32_t *overloaded;
    size_t overloaded_count;
    exchange_finder *find;
    int64_t work;
} overload;

/* False when memory is short; close it in either case. */
bool overload_open(overload *overload, search *search, uint64_t *random, size_t bin_room, size_t item_room);
void overload_close(overload *overload);

/* Setting out a problem, within the room. */
void overload_clear(overload *overload);
size_t overload_add_bin(overload *overload, bin_type type);
void overload_add_item(overload *overload, size_t bin_index, size_t size_index);
void overload_set_type(overload *overload, size_t bin_index, bin_type type);

/* Both put items where they add least overload, and need a bin to remain. The last bin takes a dropped one's index.
 */
void overload_insert_item(overload *overload, size_t size_index);
void overload_drop_bin(overload *overload, size_t bin_index);

/* Whether every bin fits, in exact arithmetic, before `work` has passed `work_limit` or the search stops. */
bool overload_dissolve(overload *overload, int64_t work_limit);

/* False when memory is short. */
bool overload_append(const overload *overload, packing *packing);

#endif
