/* A set of columns. A column is a bin's contents and the mode that it pays for, which may be on a higher level than
 * the contents need. Zero-initialise a set to start empty. */
#ifndef GCBP_EXACT_COLUMNS_COLUMNS_H
#define GCBP_EXACT_COLUMNS_COLUMNS_H

#include "model/packing.h"

typedef struct column {
    const entry *entries; /* by rising size index */
    size_t length;
    size_t mode;
    uint64_t signature; /* bit (size index mod 64) for each entry */
    uint64_t hash;
} column;

typedef struct columns {
    column *list;
    size_t count, room;
    entry *entries;
    size_t entry_count, entry_room;
    uint32_t *slots; /* a hash table of positions in the list, plus 1 */
    size_t slot_count;
} columns;

#define NO_COLUMN SIZE_MAX

column column_of(const entry *entries, size_t length, size_t mode);

static inline uint64_t signature_of(size_t size_index) {
    return UINT64_C(1) << (size_index % 64);
}

static inline int64_t column_count_of(const column *column, size_t size_index) {
    for (size_t place = 0; place < column->length; place++)
        if (column->entries[place].size_index == size_index)
            return column->entries[place].count;
    return 0;
}

bool same_entries(const entry *left, const entry *right, size_t length);

/* The column's position in the set, or NO_COLUMN. */
size_t columns_find(const columns *columns, const column *column);

/* Appends a copy of a column that belongs to another set or to none, unless the set has it already. False
 * when memory is short. */
bool columns_add(columns *columns, const column *column);

/* Keeps the marked columns, in their order. */
void columns_keep(columns *columns, const bool *is_kept);

void columns_clear(columns *columns);
void columns_free(columns *columns);

#endif
