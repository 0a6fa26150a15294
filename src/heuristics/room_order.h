/* Which bins of a packing to work on first. */
#ifndef GCBP_HEURISTICS_ROOM_ORDER_H
#define GCBP_HEURISTICS_ROOM_ORDER_H

#include "base/sort.h"
#include "model/packing.h"

#define ROOM_RANK_BITS 31 /* the bits of a key above these are the same within a group, and only there */

/* Lists the patterns as values, group by group in a random order. Within a group, the roomiest alternate with
 * others drawn at random. `order` is twice as long as the patterns. */
void order_by_room(const instance *instance, const packing *bins, uint64_t *random, keyed *order);

#endif
