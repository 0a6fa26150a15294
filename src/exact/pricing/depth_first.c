#include "exact/pricing/depth_first.h"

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

/* Makes a move, which the caller takes back. The gain after one that joins what stays apart is far below any
 * threshold. */
static position advance(trail *trail, position from, move move) {
    const item *item = &trail->subproblem->items[move.item_index];
    int64_t rise = trail_advance(trail, move.item_index, move.copies);
    return (position){move.item_index, from.items - move.copies * item->members,
                      from.room - move.copies * item->size, rise == IMPOSSIBLE ? IMPOSSIBLE : from.gain + rise};
}

static bool may_gain(const trail *trail, position at, int64_t threshold) {
    return at.gain != IMPOSSIBLE &&
           at.gain + subproblem_best(trail->subproblem, at.stage, at.items, at.room) > threshold;
}

static int64_t most_copies(const trail *trail, position at, size_t item_index) {
    const item *item = &trail->subproblem->items[item_index];
    if (item->size > at.room || item->members > at.items ||
        (trail->purpose == SEEK_ONE && trail->uses[item_index] >= trail->use_limit))
        return 0;
    int64_t most = item->most - trail->held[trail->subproblem->details[item_index].first_size];
    if (most > 1 && most * item->size > at.room)
        most = at.room / item->size;
    return smaller(most, at.items);
}

/* Any number of copies from `fewest` to `most` gains no more than the most copies' worth with the room that the
 * fewest leave. So ever longer runs of them can be passed over, unless the room must be filled. */
static void skip_bounded_copies(trail *trail, position at, int64_t threshold, move *move) {
    const item *item = &trail->subproblem->items[move->item_index];
    for (int64_t run = 2; move->copies > 1; run *= 2) {
        int64_t most = move->copies - 1, fewest = larger(1, move->copies - run);
        if (at.gain + most * item->worth +
                subproblem_best(trail->subproblem, move->item_index, at.items - fewest * item->members,
                                at.room - fewest * item->size) >
            threshold)
            return;
        move->copies = fewest;
    }
}

/* Moves on to the next move whose upper bound is above the threshold, and stores that bound. Moves come by
 * falling item and falling copies; start with the position's stage and 0 copies. */
static bool next_move(trail *trail, position at, int64_t threshold, move *move, int64_t *bound) {
    const subproblem *subproblem = trail->subproblem;
    while (trail_take_step(trail)) {
        if (--move->copies <= 0) {
            if (move->item_index == 0 ||
                at.gain + subproblem_best(subproblem, move->item_index, at.items, at.room) <= threshold)
                return false;
            move->copies = most_copies(trail, at, --move->item_index);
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
            skip_bounded_copies(trail, at, threshold, move);
    }
    return false;
}

static move most_promising_move(trail *trail, position at) {
    move best = {0, 0}, move = {at.stage, 0};
    for (int64_t threshold = trail->threshold, bound = 0; next_move(trail, at, threshold, &move, &bound);) {
        if (trail->subproblem->details[move.item_index].touch_count > 0) {
            position next = advance(trail, at, move);
            trail_hold(trail, move.item_index, -move.copies);
            if (!may_gain(trail, next, threshold))
                continue;
            bound = next.gain + subproblem_best(trail->subproblem, next.stage, next.items, next.room);
        }
        best = move;
        threshold = bound + trail->margin;
    }
    return best;
}

static void explore(trail *trail, position at);

static void try_move(trail *trail, position at, move move) {
    position next = advance(trail, at, move);
    if (may_gain(trail, next, trail->threshold))
        explore(trail, next);
    trail_hold(trail, move.item_index, -move.copies);
}

static void explore(trail *trail, position at) {
    move first = {0, 0};
    if (trail->purpose == SEEK_ONE && (first = most_promising_move(trail, at)).copies > 0)
        try_move(trail, at, first);
    if (at.gain > trail->threshold && at.room <= trail->subproblem->knapsack.waste)
        trail_keep(trail, at.gain);
    if (trail->purpose == SEEK_ONE && first.copies == 0)
        return;
    move move = {at.stage, 0};
    for (int64_t bound = 0; next_move(trail, at, trail->threshold, &move, &bound);)
        if (move.item_index != first.item_index || move.copies != first.copies)
            try_move(trail, at, move);
}

static position start(trail *trail, size_t mode_index) {
    const subproblem *subproblem = trail->subproblem;
    const mode *mode = &subproblem->restrictions->modes->list[mode_index];
    trail->mode = mode_index;
    return (position){subproblem->knapsack.item_count, mode->most, mode->capacity,
                      -subproblem->prices->charges[mode_index]};
}

void depth_first_mode(trail *trail, size_t mode) {
    explore(trail, start(trail, mode));
}

static void explore_with_item(trail *trail, position empty, size_t item_index) {
    position next = advance(trail, empty, (move){item_index, 1});
    next.stage = empty.stage;
    trail->uses[item_index]--;
    if (may_gain(trail, next, trail->threshold))
        explore(trail, next);
    trail->uses[item_index]++;
    trail_hold(trail, item_index, -1);
}

void depth_first_from_item(trail *trail, size_t mode, size_t item_index) {
    if (item_index == ANY_ITEM)
        depth_first_mode(trail, mode);
    else
        explore_with_item(trail, start(trail, mode), item_index);
    trail_store_varied(trail);
}
