#include "rounding/fluid.h"

#include <stdlib.h>

#include "base/memory.h"

/* Consecutive items of the set of unplaced items: from size `bottom`, less `skipped` of it, up to `taken` items of
 * size `top`. */
typedef struct window {
    size_t bottom, top;
    int64_t skipped, taken;
    int64_t items, room;
} window;

/* The largest items that are no larger than the mean which the room allows. They always fit. */
static window window_below_mean(const unplaced *unplaced, int64_t places, int64_t room) {
    size_t top = unplaced_largest_within(unplaced, room / places);
    if (top == unplaced->size_count)
        return (window){unplaced_smallest(unplaced), unplaced_smallest(unplaced), 0, 0, 0, room};
    window window = {top, top, 0, unplaced->counts[top], 0, room};
    for (size_t index = top; index < unplaced->size_count && window.items < places;
         index = unplaced_next(unplaced, index)) {
        int64_t count = smaller(unplaced->counts[index], places - window.items);
        window.bottom = index;
        window.skipped = unplaced->counts[index] - count;
        window.items += count;
        window.room -= count * unplaced->sizes[index];
    }
    return window;
}

/* Adds larger items while there are places, and then trades the smallest for them, until the room runs out. */
static void raise_window(const unplaced *unplaced, window *window, int64_t places) {
    for (int64_t count = 1; count > 0;) {
        size_t top = window->top;
        int64_t taken = window->taken;
        if (taken == unplaced->counts[top]) {
            top = index_set_before(&unplaced->present, top);
            taken = 0;
            if (top == unplaced->size_count)
                return;
        }
        bool trades = window->items == places;
        int64_t growth = unplaced->sizes[top] - (trades ? unplaced->sizes[window->bottom] : 0);
        int64_t most = trades ? unplaced->counts[window->bottom] - window->skipped : places - window->items;
        count = copies_that_fit(growth, window->room, smaller(most, unplaced->counts[top] - taken));
        window->top = top;
        window->taken = taken + count;
        window->room -= count * growth;
        if (!trades) {
            window->items += count;
        } else if ((window->skipped += count) == unplaced->counts[window->bottom]) {
            window->bottom = index_set_before(&unplaced->present, window->bottom);
            window->skipped = 0;
        }
    }
}

typedef struct contents {
    entry *entries;
    size_t count, room;
} contents;

static bool append(contents *contents, entry entry) {
    if (!array_reserve(&contents->entries, &contents->room, contents->count + 1, sizeof entry))
        return false;
    contents->entries[contents->count++] = entry;
    return true;
}

static bool append_heaviest_window(const unplaced *unplaced, int64_t places, int64_t room, contents *contents) {
    if (places <= 0 || room < 0 || unplaced->items == 0)
        return true;
    window window = window_below_mean(unplaced, places, room);
    raise_window(unplaced, &window, places);
    for (size_t index = window.top; index <= window.bottom; index = unplaced_next(unplaced, index)) {
        int64_t count = (index == window.top ? window.taken : unplaced->counts[index]) -
                        (index == window.bottom ? window.skipped : 0);
        if (count > 0 && !append(contents, entry_of(index, count)))
            return false;
    }
    return true;
}

/* A window stays the heaviest for as long as the set of unplaced items can repeat it. */
bool fluid_pour(unplaced *unplaced, vessel vessel, packing *result) {
    contents contents = {0};
    bool fine = true;
    for (size_t place = 0; fine && place < vessel.entry_count; place++)
        fine = append(&contents, vessel.entries[place]);
    while (fine && vessel.copies > 0) {
        contents.count = vessel.entry_count;
        fine = append_heaviest_window(unplaced, vessel.places, vessel.room, &contents);
        size_t poured = contents.count - vessel.entry_count;
        int64_t copies = vessel.copies;
        if (poured > 0)
            copies = unplaced_take_copies(unplaced, contents.entries + vessel.entry_count, poured, copies);
        fine = fine && packing_add(result, contents.entries, contents.count, copies);
        vessel.copies -= copies;
    }
    free(contents.entries);
    return fine;
}
