#include "large/layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/random.h"
#include "base/tuning.h"

#define LOOK_AHEAD 8

bool layout_open(layout *layout, const instance *instance, uint64_t seed) {
    *layout = (struct layout){.instance = instance, .random = seed};
    return unplaced_open(&layout->pool, instance);
}

void layout_close(layout *layout) {
    free(layout->stacks);
    free(layout->entries);
    free(layout->order);
    unplaced_close(&layout->pool);
    *layout = (struct layout){0};
}

bool layout_reserve_order(layout *layout) {
    return array_reserve(&layout->order, &layout->order_room, 2 * layout->stack_count + 1, sizeof *layout->order);
}

void layout_release_order(layout *layout) {
    free(layout->order);
    layout->order = NULL;
    layout->order_room = 0;
    if (layout->stack_count >= RELEASED_FROM_STACKS)
        memory_release();
}

/* Gives a stack a new place for `room` entries, at the end of all. */
static bool claim_entries(layout *layout, stack *stack, size_t room) {
    if (layout->entry_count + room > UINT32_MAX ||
        !array_reserve(&layout->entries, &layout->entry_room, layout->entry_count + room + 1, sizeof(entry)))
        return false;
    stack->first_entry = (uint32_t)layout->entry_count;
    stack->entry_room = (uint32_t)room;
    layout->entry_count += room;
    return true;
}

static bool move_entries(layout *layout, stack *stack, size_t room) {
    size_t former = stack->first_entry;
    if (!claim_entries(layout, stack, room))
        return false;
    memcpy(layout_entries(layout, stack), layout->entries + former, stack->entry_count * sizeof(entry));
    return true;
}

static stack *append_stack(layout *layout, stack contents) {
    if (!array_reserve(&layout->stacks, &layout->stack_room, layout->stack_count + 1, sizeof contents))
        return NULL;
    layout->stacks[layout->stack_count] = contents;
    return &layout->stacks[layout->stack_count++];
}

bool layout_add(layout *layout, size_t kind_index, const entry *entries, size_t entry_count, int64_t copies,
                int64_t most) {
    stack *added = append_stack(layout, (stack){.kind_index = (uint32_t)kind_index,
                                                .copies = copies,
                                                .room = instance_kind(layout->instance, kind_index).capacity,
                                                .places = most});
    if (added == NULL || !claim_entries(layout, added, entry_count))
        return false;
    for (size_t place = 0; place < entry_count; place++) {
        layout_entries(layout, added)[added->entry_count++] = entries[place];
        added->room -= entries[place].count * layout->instance->sizes[entries[place].size_index];
        added->places -= entries[place].count;
    }
    return true;
}

bool layout_add_packing(layout *layout, const packing *packing) {
    const instance *instance = layout->instance;
    for (size_t index = 0; index < packing->pattern_count; index++) {
        const pattern *pattern = &packing->patterns[index];
        size_t kind_index = packing_kind(packing, index);
        int64_t most =
            instance->levels[instance_kind_level(instance, kind_index, packing_pattern_items(packing, index))].most;
        if (!layout_add(layout, kind_index, packing_entries(packing, index), pattern->entry_count, pattern->copies,
                        most))
            return false;
    }
    return true;
}

bool layout_to_packing(const layout *layout, packing *result) {
    for (size_t index = 0; index < layout->stack_count; index++) {
        const stack *stack = &layout->stacks[index];
        if (!packing_add_kind(result, stack->kind_index, layout_entries(layout, stack), stack->entry_count,
                              stack->copies))
            return false;
    }
    return true;
}

void layout_dissolve(layout *layout, stack *stack, int64_t copies) {
    const entry *entries = layout_entries(layout, stack);
    for (size_t place = 0; copies > 0 && place < stack->entry_count; place++)
        unplaced_return(&layout->pool, entries[place].size_index, entries[place].count * copies);
    stack->copies -= copies;
}

/* ---- Exchanges ---- */

/* Moves one item, of a random entry, from every copy to the pool. */
static void give_up_item(layout *layout, stack *stack) {
    entry *chosen = layout_entries(layout, stack) + random_between(&layout->random, 0, stack->entry_count - 1);
    int64_t size = layout->pool.sizes[chosen->size_index];
    unplaced_return(&layout->pool, chosen->size_index, stack->copies);
    stack->room += size;
    stack->places++;
    if (--chosen->count == 0)
        *chosen = layout_entries(layout, stack)[--stack->entry_count];
}

/* Gives `count` items of a size from the pool to as many copies of a stack as it has items for. Those copies
 * become a stack of their own unless they are all; returns that stack, or NULL when memory is short. */
static stack *receive(layout *layout, size_t stack_index, size_t size_index, int64_t count) {
    stack *stack = &layout->stacks[stack_index];
    int64_t copies = copies_that_fit(count, layout->pool.counts[size_index], stack->copies);
    if (copies < stack->copies) {
        stack->copies -= copies;
        stack = append_stack(layout, *stack);
        if (stack == NULL || !move_entries(layout, stack, stack->entry_count + (size_t)1))
            return NULL;
        stack->copies = copies;
    } else if (stack->entry_count == stack->entry_room &&
               !move_entries(layout, stack, stack->entry_count + stack->entry_count / 4 + (size_t)1)) {
        return NULL;
    }
    layout_entries(layout, stack)[stack->entry_count++] = entry_of(size_index, count);
    unplaced_take(&layout->pool, size_index, count * copies);
    stack->room -= count * layout->pool.sizes[size_index];
    stack->places -= count;
    return stack;
}

/* Takes an item from each stack, or more until it fits if `must_fit`, and lists the stacks by rising room. */
static size_t open_rooms(layout *layout, bool must_fit) {
    size_t count = 0;
    for (size_t index = 0; index < layout->stack_count; index++) {
        stack *stack = &layout->stacks[index];
        if (stack->copies == 0 || stack->entry_count == 0)
            continue;
        do
            give_up_item(layout, stack);
        while (must_fit && stack->room < 0 && stack->entry_count > 0);
        layout->order[count++] = (keyed){stack->room, (int64_t)index};
    }
    sort_by_key(layout->order, layout->order + count, count);
    return count;
}

static bool hand_out(layout *layout, size_t count, bool must_fit) {
    const unplaced *pool = &layout->pool;
    const keyed *order = layout->order;
    for (size_t rank = 0; rank < count; rank++) {
        if (rank + 2 * LOOK_AHEAD < count) {
            __builtin_prefetch(&layout->stacks[order[rank + 2 * LOOK_AHEAD].value]);
            const stack *coming = &layout->stacks[order[rank + LOOK_AHEAD].value];
            __builtin_prefetch(layout_entries(layout, coming) + coming->entry_count);
        }
        size_t index = (size_t)order[rank].value;
        for (bool served = false; !served;) {
            size_t size_index = must_fit ? unplaced_largest_within(pool, order[rank].key) : unplaced_smallest(pool);
            if (size_index == pool->size_count)
                break;
            const stack *receiver = receive(layout, index, size_index, 1);
            if (receiver == NULL)
                return false;
            served = receiver == &layout->stacks[index];
        }
    }
    return true;
}

bool layout_balance(layout *layout) {
    return layout_reserve_order(layout) && hand_out(layout, open_rooms(layout, false), false);
}

/* Stacks that split off on the way come last, and have their turn then. */
static bool fill_free_places(layout *layout) {
    const unplaced *pool = &layout->pool;
    for (size_t index = 0; index < layout->stack_count && pool->items > 0; index++) {
        for (const stack *stack = &layout->stacks[index]; stack->places > 0 && stack->copies > 0;
             stack = &layout->stacks[index]) {
            size_t size_index = unplaced_largest_within(pool, stack->room);
            if (size_index == pool->size_count)
                break;
            int64_t most = smaller(stack->places, pool->counts[size_index]);
            if (receive(layout, index, size_index, copies_that_fit(pool->sizes[size_index], stack->room, most)) ==
                NULL)
                return false;
        }
    }
    return true;
}

bool layout_squeeze(layout *layout) {
    return layout_reserve_order(layout) && hand_out(layout, open_rooms(layout, true), true) &&
           fill_free_places(layout);
}
