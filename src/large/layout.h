/* A packing under construction: stacks of equal bins that can change in place, and a pool of the other items.
 *
 * Its one move is an exchange among all bins at once. Every stack gives up one item, chosen at random, and the
 * items are handed out again by the room that they left. That is a matching, which sorting solves exactly.
 */
#ifndef GCBP_LARGE_LAYOUT_H
#define GCBP_LARGE_LAYOUT_H

#include "base/sort.h"
#include "model/unplaced.h"

typedef struct stack {
    uint32_t first_entry, entry_count, entry_room;
    uint32_t kind_index;
    int64_t copies;
    int64_t room;   /* below 0 while the bin is overfull */
    int64_t places; /* for further items at the cost that the bin is meant to have */
} stack;

typedef struct layout {
    const instance *instance;
    stack *stacks;
    size_t stack_count, stack_room;
    entry *entries;
    size_t entry_count, entry_room;
    unplaced pool;
    keyed *order; /* scratch: twice the stacks */
    size_t order_room;
    uint64_t random;
} layout;

/* The functions that return bool return false when memory is short; then only layout_close may follow. */

/* Starts with no bins and an empty pool. Close the layout in either case. */
bool layout_open(layout *layout, const instance *instance, uint64_t seed);
void layout_close(layout *layout);

static inline entry *layout_entries(const layout *layout, const stack *stack) {
    return layout->entries + stack->first_entry;
}

static inline int64_t layout_items(const layout *layout, const stack *stack) {
    int64_t items = 0;
    for (size_t place = 0; place < stack->entry_count; place++)
        items += layout_entries(layout, stack)[place].count;
    return items;
}

/* Adds bins that hold `entries` and may hold `most` items. Their load may be up to twice the largest capacity. */
bool layout_add(layout *layout, size_t kind_index, const entry *entries, size_t entry_count, int64_t copies,
                int64_t most);

/* Adds the bins of a packing, each at its present cost. */
bool layout_add_packing(layout *layout, const packing *packing);

/* Appends the bins, without the pool. */
bool layout_to_packing(const layout *layout, packing *result);

/* Moves the items of some copies of a stack to the pool. */
void layout_dissolve(layout *layout, stack *stack, int64_t copies);

/* An exchange that evens out the rooms: the larger the room, the larger the item. The pool must be empty. */
bool layout_balance(layout *layout);

/* An exchange in which each room, from the least, takes the largest item that fits, also from the pool; then
 * free places are filled from the pool. No bin is overfull afterwards. If none was before, then spare room has
 * gone into making the pool's items smaller and fewer. */
bool layout_squeeze(layout *layout);

/* Make room in `order` for sorting the stacks, and give it back. */
bool layout_reserve_order(layout *layout);
void layout_release_order(layout *layout);

#endif
