#include "exact/pricing/depth_first.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

/* A partial pattern. It may still take the items before `stage`. */
typedef struct position {
    size_t stage;
    int64_t items, room; /* left */
    int64_t gain;
} position;

typedef struct move {
    size_t item_index;
    int64_t copies;
} move;

bool depth_first_open(depth_first *depth_first, const subproblem *subproblem, search *search, size_t size_count) {
    *depth_first = (struct depth_first){.subproblem = subproblem,
                                        .search = search,
                                        .uses = array_new(size_count, sizeof(int)),
                                        .held = array_new(size_count, sizeof(int64_t)),
                                        .path = array_new(size_count, sizeof(entry)),
                                        .best = array_new(size_count, sizeof(entry))};
    return depth_first->uses != NULL && depth_first->held != NULL && depth_first->path != NULL &&
           depth_first->best != NULL;
}

void depth_first_close(depth_first *depth_first) {
    free(depth_first->uses);
    free(depth_first->held);
    free(depth_first->path);
    free(depth_first->best);
}

/* What the constraints that touch an item add to the gain of the pattern now held, or IMPOSSIBLE. */
static int64_t row_gain(const depth_first *depth_first, const item_detail *detail) {
    int64_t gain = 0;
    for (size_t index = 0; index < detail->touch_count; index++) {
        const row_term *term = &depth_first->subproblem->touches[detail->first_touch + index];
        const column *subject = &term->constraint->subject;
        int64_t sum = 0;
        bool holds_all = true;
        for (size_t place = 0; place < subject->length; place++) {
            sum += depth_first->held[subject->entries[place].size_index];
            holds_all &= depth_first->held[subject->entries[place].size_index] >= subject->entries[place].count;
        }
        if (term->is_apart && holds_all)
            return IMPOSSIBLE;
        gain += term->price * (term->constraint->type == CONSTRAINT_SUBSET_ROW ? sum / 2 : holds_all);
    }
    return gain;
}

/* Adds copies of an item to the pattern or, with a negative number, takes back the last ones added. */
static void hold(depth_first *depth_first, size_t item_index, int64_t copies) {
    size_t first = depth_first->subproblem->details[item_index].first_size, index = first;
    do {
        if (depth_first->held[index] == 0)
            depth_first->path[depth_first->path_length++].size_index = (uint32_t)index;
        depth_first->held[index] += copies;
        depth_first->path_length -= depth_first->held[index] == 0;
        index = depth_first->subproblem->restrictions->together_next[index];
    } while (index != first);
    size_t resources = depth_first->subproblem->restrictions->instance->resource_count;
    for (size_t resource = 0; resource < resources; resource++)
        depth_first->limits_left[resource] -=
            copies * depth_first->subproblem->uses[item_index * resources + resource];
}

/* Makes a move, which the caller takes back. The gain after one that joins what stays apart is far below any
 * threshold. */
static position advance(depth_first *depth_first, position from, move move) {
    const item *item = &depth_first->subproblem->items[move.item_index];
    const item_detail *detail = &depth_first->subproblem->details[move.item_index];
    int64_t before = row_gain(depth_first, detail);
    hold(depth_first, move.item_index, move.copies);
    int64_t after = row_gain(depth_first, detail);
    return (position){move.item_index, from.items - move.copies * item->members,
                      from.room - move.copies * item->size,
                      after == IMPOSSIBLE ? IMPOSSIBLE : from.gain + move.copies * detail->price + after - before};
}

static bool may_gain(const depth_first *depth_first, position at, int64_t threshold) {
    return at.gain != IMPOSSIBLE &&
           at.gain + subproblem_best(depth_first->subproblem, at.stage, at.items, at.room) > threshold;
}

static void store_best(depth_first *depth_first) {
    column column = column_of(depth_first->best, depth_first->best_length, depth_first->mode);
    if (depth_first->found->count >= depth_first->found_limit || !columns_add(depth_first->found, &column))
        depth_first->is_cut_short = true;
}

static void keep(depth_first *depth_first, int64_t gain) {
    for (size_t next = 0; next < depth_first->path_length; next++) {
        size_t index = depth_first->path[depth_first->path_length - 1 - next].size_index, place = next;
        for (; place > 0 && depth_first->best[place - 1].size_index > index; place--)
            depth_first->best[place] = depth_first->best[place - 1];
        depth_first->best[place] = entry_of(index, depth_first->held[index]);
    }
    depth_first->best_length = depth_first->path_length;
    depth_first->has_best = true;
    if (depth_first->purpose != SEEK_ONE)
        store_best(depth_first);
    if (depth_first->purpose != SEEK_ALL)
        depth_first->threshold = gain + depth_first->margin;
}

static int64_t most_copies(const depth_first *depth_first, position at, size_t item_index) {
    const item *item = &depth_first->subproblem->items[item_index];
    if (item->size > at.room || item->members > at.items ||
        (depth_first->purpose == SEEK_ONE && depth_first->uses[item_index] >= depth_first->use_limit))
        return 0;
    int64_t most = item->most - depth_first->held[depth_first->subproblem->details[item_index].first_size];
    if (most > 1 && most * item->size > at.room)
        most = at.room / item->size;
    size_t resources = depth_first->subproblem->restrictions->instance->resource_count;
    for (size_t resource = 0; resource < resources && most > 0; resource++) {
        int64_t use = depth_first->subproblem->uses[item_index * resources + resource],
                left = depth_first->limits_left[resource];
        if (most * use > left)
            most = use > left ? 0 : left / use;
    }
    return smaller(most, at.items);
}

static bool take_step(depth_first *depth_first) {
    if (++depth_first->steps >= depth_first->next_poll) {
        depth_first->next_poll = depth_first->steps + POLL_INTERVAL;
        depth_first->is_cut_short |= search_should_stop(depth_first->search);
    }
    depth_first->is_cut_short |= depth_first->steps > depth_first->step_limit;
    return !depth_first->is_cut_short;
}

/* Any number of copies from `fewest` to `most` gains no more than the most copies' worth with the room that the
 * fewest leave. So ever longer runs of them can be passed over, unless the room must be filled. */
static void skip_bounded_copies(depth_first *depth_first, position at, int64_t threshold, move *move) {
    const item *item = &depth_first->subproblem->items[move->item_index];
    for (int64_t run = 2; move->copies > 1; run *= 2) {
        int64_t most = move->copies - 1, fewest = larger(1, move->copies - run);
        if (at.gain + most * item->worth +
                subproblem_best(depth_first->subproblem, move->item_index, at.items - fewest * item->members,
                                at.room - fewest * item->size) >
            threshold)
            return;
        move->copies = fewest;
    }
}

/* Moves on to the next move whose upper bound is above the threshold, and stores that bound. Moves come by
 * falling item and falling copies; start with the position's stage and 0 copies. */
static bool next_move(depth_first *depth_first, position at, int64_t threshold, move *move, int64_t *bound) {
    const subproblem *subproblem = depth_first->subproblem;
    while (take_step(depth_first)) {
        if (--move->copies <= 0) {
            if (move->item_index == 0 ||
                at.gain + subproblem_best(subproblem, move->item_index, at.items, at.room) <= threshold)
                return false;
            move->copies = most_copies(depth_first, at, --move->item_index);
            if (move->copies == 0)
                continue;
        }
        const item *item = &subproblem->items[move->item_index];
        int64_t gain = at.gain + move->copies * item->worth;
        *bound = gain + subproblem_best(subproblem, move->item_index, at.items - move->copies * item->members,
                                        at.room - move->copies * item->size);
        if (*bound > threshold)
            return true;
        if (move->copies > 2 && subproblem->knapsack.waste >= subproblem->knapsack.capacity)
            skip_bounded_copies(depth_first, at, threshold, move);
    }
    return false;
}

static move most_promising_move(depth_first *depth_first, position at) {
    move best = {0, 0}, move = {at.stage, 0};
    for (int64_t threshold = depth_first->threshold, bound = 0;
         next_move(depth_first, at, threshold, &move, &bound);) {
        if (depth_first->subproblem->details[move.item_index].touch_count > 0) {
            position next = advance(depth_first, at, move);
            hold(depth_first, move.item_index, -move.copies);
            if (!may_gain(depth_first, next, threshold))
                continue;
            bound = next.gain + subproblem_best(depth_first->subproblem, next.stage, next.items, next.room);
        }
        best = move;
        threshold = bound + depth_first->margin;
    }
    return best;
}

static void explore(depth_first *depth_first, position at);

static void try_move(depth_first *depth_first, position at, move move) {
    position next = advance(depth_first, at, move);
    if (may_gain(depth_first, next, depth_first->threshold))
        explore(depth_first, next);
    hold(depth_first, move.item_index, -move.copies);
}

static void explore(depth_first *depth_first, position at) {
    move first = {0, 0};
    if (depth_first->purpose == SEEK_ONE && (first = most_promising_move(depth_first, at)).copies > 0)
        try_move(depth_first, at, first);
    if (at.gain > depth_first->threshold && at.room <= depth_first->subproblem->knapsack.waste)
        keep(depth_first, at.gain);
    if (depth_first->purpose == SEEK_ONE && first.copies == 0)
        return;
    move move = {at.stage, 0};
    for (int64_t bound = 0; next_move(depth_first, at, depth_first->threshold, &move, &bound);)
        if (move.item_index != first.item_index || move.copies != first.copies)
            try_move(depth_first, at, move);
}

static position start(depth_first *depth_first, size_t mode_index) {
    const subproblem *subproblem = depth_first->subproblem;
    const mode *mode = &subproblem->restrictions->modes->list[mode_index];
    depth_first->mode = mode_index;
    depth_first->has_best = false;
    for (size_t resource = 0; resource < subproblem->restrictions->instance->resource_count; resource++)
        depth_first->limits_left[resource] = mode->limits[resource];
    return (position){subproblem->knapsack.item_count, mode->most, mode->capacity,
                      -subproblem->prices->charges[mode_index]};
}

void depth_first_mode(depth_first *depth_first, size_t mode) {
    explore(depth_first, start(depth_first, mode));
}

static void explore_with_item(depth_first *depth_first, position empty, size_t item_index) {
    position next = advance(depth_first, empty, (move){item_index, 1});
    next.stage = empty.stage;
    depth_first->uses[item_index]--;
    if (may_gain(depth_first, next, depth_first->threshold))
        explore(depth_first, next);
    depth_first->uses[item_index]++;
    hold(depth_first, item_index, -1);
}

void depth_first_from_item(depth_first *depth_first, size_t mode, size_t item_index) {
    if (item_index == ANY_ITEM)
        depth_first_mode(depth_first, mode);
    else
        explore_with_item(depth_first, start(depth_first, mode), item_index);
    if (!depth_first->has_best)
        return;
    store_best(depth_first);
    for (size_t place = 0; place < depth_first->best_length; place++) {
        size_t index = depth_first->best[place].size_index,
               held_item = depth_first->subproblem->item_of_size[index];
        depth_first->uses[held_item] += depth_first->subproblem->details[held_item].first_size == index;
    }
}
