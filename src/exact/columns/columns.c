#include "exact/columns/columns.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"

column column_of(const entry *entries, size_t length, size_t mode) {
    column result = {entries, length, mode, 0, mode};
    for (size_t place = 0; place < length; place++) {
        result.signature |= signature_of(entries[place].size_index);
        result.hash += random_mix(((uint64_t)entries[place].size_index << 32) + (uint64_t)entries[place].count);
    }
    result.hash = random_mix(result.hash);
    return result;
}

bool same_entries(const entry *left, const entry *right, size_t length) {
    for (size_t place = 0; place < length; place++)
        if (left[place].size_index != right[place].size_index || left[place].count != right[place].count)
            return false;
    return true;
}

/* The slot that holds the column, or the empty one where it belongs. */
static uint32_t *slot_for(const columns *columns, const column *wanted) {
    for (size_t slot = wanted->hash;; slot++) {
        uint32_t *place = &columns->slots[slot & (columns->slot_count - 1)];
        if (*place == 0)
            return place;
        const column *held = &columns->list[*place - 1];
        if (held->hash == wanted->hash && held->mode == wanted->mode && held->length == wanted->length &&
            same_entries(held->entries, wanted->entries, held->length))
            return place;
    }
}

size_t columns_find(const columns *columns, const column *column) {
    uint32_t found = columns->count == 0 ? 0 : *slot_for(columns, column);
    return found == 0 ? NO_COLUMN : found - 1;
}

static void fill_slots(columns *columns) {
    if (columns->slots != NULL)
        memset(columns->slots, 0, columns->slot_count * sizeof *columns->slots);
    for (size_t index = 0; index < columns->count; index++)
        *slot_for(columns, &columns->list[index]) = (uint32_t)index + 1;
}

static bool make_room(columns *columns, size_t length) {
    size_t former_room = columns->entry_room;
    if (!array_reserve(&columns->entries, &columns->entry_room, columns->entry_count + length + 1, sizeof(entry)))
        return false;
    for (size_t index = 0, first = 0; columns->entry_room != former_room && index < columns->count; index++) {
        columns->list[index].entries = columns->entries + first;
        first += columns->list[index].length;
    }
    if (2 * columns->count >= columns->slot_count) {
        size_t slot_count = columns->slot_count == 0 ? 256 : 4 * columns->slot_count;
        uint32_t *slots = array_new(slot_count, sizeof *slots);
        if (slots == NULL)
            return false;
        free(columns->slots);
        columns->slots = slots;
        columns->slot_count = slot_count;
        fill_slots(columns);
    }
    return array_reserve(&columns->list, &columns->room, columns->count + 1, sizeof(column));
}

/* Puts the column after the last one, with room assured. */
static void place_at_end(columns *columns, column placed) {
    entry *entries = columns->entries + columns->entry_count;
    if (placed.length > 0)
        memmove(entries, placed.entries, placed.length * sizeof *entries);
    placed.entries = entries;
    columns->list[columns->count++] = placed;
    columns->entry_count += placed.length;
}

bool columns_add(columns *columns, const column *column) {
    if (!make_room(columns, column->length))
        return false;
    uint32_t *slot = slot_for(columns, column);
    if (*slot == 0) {
        place_at_end(columns, *column);
        *slot = (uint32_t)columns->count;
    }
    return true;
}

void columns_keep(columns *columns, const bool *is_kept) {
    size_t count = columns->count;
    columns->count = columns->entry_count = 0;
    for (size_t index = 0; index < count; index++)
        if (is_kept[index])
            place_at_end(columns, columns->list[index]);
    fill_slots(columns);
}

void columns_clear(columns *columns) {
    columns->count = columns->entry_count = 0;
    fill_slots(columns);
}

void columns_free(columns *columns) {
    free(columns->list);
    free(columns->entries);
    free(columns->slots);
    memset(columns, 0, sizeof *columns);
}
