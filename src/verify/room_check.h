/* Checking that no item is left out that would fit in one of the plan's bins, or in the unused stock. */
#ifndef GCBP_VERIFY_ROOM_CHECK_H
#define GCBP_VERIFY_ROOM_CHECK_H

#include "verify/check.h"

/* Each place with room is a kind of bin of that size. Zero-initialise a list to start empty. */
typedef struct rooms {
    kind *list;
    int64_t *limits, *patterns; /* the pattern's number, or -1 less the kind's for unused stock */
    size_t count, list_room, limit_room, pattern_room;
} rooms;

/* The capacity is in the instance's units. False when memory is short. */
bool rooms_add(rooms *rooms, const instance *instance, kind room, int64_t pattern);
void rooms_free(rooms *rooms);

/* `unpacked` is by size, and `used` by kind. */
verdict check_rooms(check *check, rooms *rooms, const int64_t *unpacked, const int64_t *used);

#endif
