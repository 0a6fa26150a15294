#include "verify/room_check.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/kind_finder.h"
#include "verify/entries.h"

bool rooms_add(rooms *rooms, const instance *instance, kind room, int64_t pattern) {
    size_t resources = instance->resource_count, count = rooms->count;
    if (!array_reserve(&rooms->list, &rooms->list_room, count + 1, sizeof room) ||
        !array_reserve(&rooms->patterns, &rooms->pattern_room, count + 1, sizeof pattern) ||
        !array_reserve(&rooms->limits, &rooms->limit_room, (count + 1) * resources + 1, sizeof(int64_t)))
        return false;
    for (size_t resource = 0; resource < resources; resource++)
        rooms->limits[count * resources + resource] = room.limits[resource];
    rooms->list[count] = room;
    rooms->patterns[rooms->count++] = pattern;
    return true;
}

void rooms_free(rooms *rooms) {
    free(rooms->list);
    free(rooms->limits);
    free(rooms->patterns);
}

static verdict reject_room(check *check, size_t size_index, int64_t pattern) {
    if (pattern > 0)
        return REJECT(check, "an item of %s is left out, but fits in pattern %" PRId64,
                      describe_size(check, size_index).text, pattern);
    return REJECT(check, "an item of %s is left out, but fits in an unused bin of the kind '%.60s'",
                  describe_size(check, size_index).text, check->terms->kinds[-1 - pattern].id);
}

static verdict try_rooms(check *check, const rooms *rooms, kind_finder *finder, const int64_t *unpacked) {
    for (size_t index = 0; index < check->instance->size_count; index++) {
        if (unpacked[index] == 0)
            continue;
        size_t found = kind_finder_find(finder, index);
        if (found < rooms->count)
            return reject_room(check, index, rooms->patterns[found]);
        if (check->instance->resource_count > 0 && check->should_stop(check->user)) {
            check->warning = "there was no time to try each item that is left out in every bin";
            break;
        }
    }
    return VERDICT_HOLDS;
}

verdict check_rooms(check *check, rooms *rooms, const int64_t *unpacked, const int64_t *used) {
    for (size_t index = 0; index < instance_kind_count(check->instance); index++) {
        kind kind = instance_kind(check->instance, index);
        if (used[index] < kind.stock && !rooms_add(rooms, check->instance, kind, -1 - (int64_t)index))
            return VERDICT_NO_MEMORY;
    }
    if (rooms->count == 0)
        return VERDICT_HOLDS;
    instance places = *check->instance;
    places.kind_count = rooms->count;
    places.kinds = rooms->list;
    for (size_t index = 0; index < rooms->count; index++)
        rooms->list[index].limits = rooms->limits + index * places.resource_count;
    kind_finder finder;
    verdict verdict =
        kind_finder_open(&finder, &places) ? try_rooms(check, rooms, &finder, unpacked) : VERDICT_NO_MEMORY;
    kind_finder_close(&finder);
    return verdict;
}
