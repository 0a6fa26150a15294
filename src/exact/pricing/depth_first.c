#include "exact/pricing/depth_first.h"

#include <stdlib.h>

#include "base/memory.h"

#define POLL_INTERVAL 20000

/* A partial pattern. It may still take the goods before `stage`. */
typedef struct position {
    size_t stage;
    int64_t items, room; /* left */
    int64_t gain;
} position;

typedef struct move {
    size_t good_index;
    int64_t copies;
} move;

bool walk_open(walk *walk, const market *market, search *search, size_t size_count) {
    *walk = (struct walk){.market = market,
                          .search = search,
                          .uses = array_new(size_count, sizeof(int)),
                          .held = array_new(size_count, sizeof(int64_t)),
                          .path = array_new(size_count, sizeof(entry)),
                          .best = array_new(size_count, sizeof(entry))};
    return walk->uses != NULL && walk->held != NULL && walk->path != NULL && walk->best != NULL;
}

void walk_close(walk *walk) {
    free(walk->uses);
    free(walk->held);
    free(walk->path);
    free(walk->best);
}

/* What the constraints that touch a good add to the gain of the pattern now held, or IMPOSSIBLE. */
static int64_t side_gain(const walk *walk, const good_detail *detail) {
    int64_t gain = 0;
    for (size_t index = 0; index < detail->touch_count; index++) {
        const side_term *term = &walk->market->touches[detail->first_touch + index];
        const column *subject = &term->constraint->subject;
        int64_t sum = 0;
        bool holds_all = true;
        for (size_t place = 0; place < subject->length; place++) {
            sum += walk->held[subject->entries[place].size_index];
            holds_all &= walk->held[subject->entries[place].size_index] >= subject->entries[place].count;
        }
        if (term->is_ban && holds_all)
            return IMPOSSIBLE;
        gain += term->price * (term->constraint->kind == CONSTRAINT_CUT ? sum / 2 : holds_all);
    }
    return gain;
}

/* Adds copies of a good to the pattern or, with a negative number, takes back the last ones added. */
static void hold(walk *walk, size_t good_index, int64_t copies) {
    size_t first = walk->market->details[good_index].first_size, index = first;
    do {
        if (walk->held[index] == 0)
            walk->path[walk->path_length++].size_index = (uint32_t)index;
        walk->held[index] += copies;
        walk->path_length -= walk->held[index] == 0;
        index = walk->market->rules->bundle_next[index];
    } while (index != first);
}

/* Makes a move, which the caller takes back. The gain after a banned one is far below any threshold. */
static position advance(walk *walk, position from, move move) {
    const good *good = &walk->market->goods[move.good_index];
    const good_detail *detail = &walk->market->details[move.good_index];
    int64_t before = side_gain(walk, detail);
    hold(walk, move.good_index, move.copies);
    int64_t after = side_gain(walk, detail);
    return (position){move.good_index, from.items - move.copies * good->items, from.room - move.copies * good->size,
                      after == IMPOSSIBLE ? IMPOSSIBLE : from.gain + move.copies * detail->price + after - before};
}

static bool is_hopeful(const walk *walk, position at, int64_t threshold) {
    return at.gain != IMPOSSIBLE && at.gain + market_best(walk->market, at.stage, at.items, at.room) > threshold;
}

static void store_best(walk *walk) {
    column column = column_of(walk->best, walk->best_length, walk->level);
    if (walk->found->count >= walk->found_limit || !columns_add(walk->found, &column))
        walk->is_cut_short = true;
}

static void keep(walk *walk, int64_t gain) {
    for (size_t next = 0; next < walk->path_length; next++) {
        size_t index = walk->path[walk->path_length - 1 - next].size_index, place = next;
        for (; place > 0 && walk->best[place - 1].size_index > index; place--)
            walk->best[place] = walk->best[place - 1];
        walk->best[place] = entry_of(index, walk->held[index]);
    }
    walk->best_length = walk->path_length;
    walk->has_best = true;
    if (walk->mode != WALK_ONE_GOOD)
        store_best(walk);
    if (walk->mode != WALK_EVERYTHING)
        walk->threshold = gain + walk->margin;
}

static int64_t most_copies(const walk *walk, position at, size_t good_index) {
    const good *good = &walk->market->goods[good_index];
    if (good->size > at.room || good->items > at.items ||
        (walk->mode == WALK_ONE_GOOD && walk->uses[good_index] >= walk->use_limit))
        return 0;
    int64_t most = good->most - walk->held[walk->market->details[good_index].first_size];
    if (most > 1 && most * good->size > at.room)
        most = at.room / good->size;
    return smaller(most, at.items);
}

static bool take_step(walk *walk) {
    if (++walk->steps >= walk->next_poll) {
        walk->next_poll = walk->steps + POLL_INTERVAL;
        walk->is_cut_short |= search_should_stop(walk->search);
    }
    walk->is_cut_short |= walk->steps > walk->step_limit;
    return !walk->is_cut_short;
}

/* Any number of copies from `fewest` to `most` gains no more than the most copies' worth with the room that the
 * fewest leave. So ever longer runs of them can be passed over, unless the room must be filled. */
static void skip_hopeless_copies(walk *walk, position at, int64_t threshold, move *move) {
    const good *good = &walk->market->goods[move->good_index];
    for (int64_t run = 2; move->copies > 1; run *= 2) {
        int64_t most = move->copies - 1, fewest = larger(1, move->copies - run);
        if (at.gain + most * good->worth +
                market_best(walk->market, move->good_index, at.items - fewest * good->items,
                            at.room - fewest * good->size) >
            threshold)
            return;
        move->copies = fewest;
    }
}

/* Moves on to the next move whose upper bound is above the threshold, and stores that bound. Moves come by
 * falling good and falling copies; start with the position's stage and 0 copies. */
static bool next_move(walk *walk, position at, int64_t threshold, move *move, int64_t *bound) {
    const market *market = walk->market;
    while (take_step(walk)) {
        if (--move->copies <= 0) {
            if (move->good_index == 0 ||
                at.gain + market_best(market, move->good_index, at.items, at.room) <= threshold)
                return false;
            move->copies = most_copies(walk, at, --move->good_index);
            if (move->copies == 0)
                continue;
        }
        const good *good = &market->goods[move->good_index];
        int64_t gain = at.gain + move->copies * good->worth;
        *bound = gain + market_best(market, move->good_index, at.items - move->copies * good->items,
                                    at.room - move->copies * good->size);
        if (*bound > threshold)
            return true;
        if (move->copies > 2 && market->knapsack.waste >= market->knapsack.capacity)
            skip_hopeless_copies(walk, at, threshold, move);
    }
    return false;
}

static move most_promising_move(walk *walk, position at) {
    move best = {0, 0}, move = {at.stage, 0};
    for (int64_t threshold = walk->threshold, bound = 0; next_move(walk, at, threshold, &move, &bound);) {
        if (walk->market->details[move.good_index].touch_count > 0) {
            position next = advance(walk, at, move);
            hold(walk, move.good_index, -move.copies);
            if (!is_hopeful(walk, next, threshold))
                continue;
            bound = next.gain + market_best(walk->market, next.stage, next.items, next.room);
        }
        best = move;
        threshold = bound + walk->margin;
    }
    return best;
}

static void explore(walk *walk, position at);

static void try_move(walk *walk, position at, move move) {
    position next = advance(walk, at, move);
    if (is_hopeful(walk, next, walk->threshold))
        explore(walk, next);
    hold(walk, move.good_index, -move.copies);
}

static void explore(walk *walk, position at) {
    move first = {0, 0};
    if (walk->mode == WALK_ONE_GOOD && (first = most_promising_move(walk, at)).copies > 0)
        try_move(walk, at, first);
    if (at.gain > walk->threshold && at.room <= walk->market->knapsack.waste)
        keep(walk, at.gain);
    if (walk->mode == WALK_ONE_GOOD && first.copies == 0)
        return;
    move move = {at.stage, 0};
    for (int64_t bound = 0; next_move(walk, at, walk->threshold, &move, &bound);)
        if (move.good_index != first.good_index || move.copies != first.copies)
            try_move(walk, at, move);
}

static position start(walk *walk, size_t level) {
    const market *market = walk->market;
    walk->level = level;
    walk->has_best = false;
    return (position){market->knapsack.good_count, market->rules->instance->levels[level].most,
                      market->knapsack.capacity, -market->prices->charges[level]};
}

void walk_level(walk *walk, size_t level) {
    explore(walk, start(walk, level));
}

void walk_from_good(walk *walk, size_t level, size_t good_index) {
    position empty = start(walk, level), next = advance(walk, empty, (move){good_index, 1});
    next.stage = empty.stage;
    walk->uses[good_index]--;
    if (is_hopeful(walk, next, walk->threshold))
        explore(walk, next);
    walk->uses[good_index]++;
    hold(walk, good_index, -1);
    if (!walk->has_best)
        return;
    store_best(walk);
    for (size_t place = 0; place < walk->best_length; place++) {
        size_t index = walk->best[place].size_index, held_good = walk->market->good_of_size[index];
        walk->uses[held_good] += walk->market->details[held_good].first_size == index;
    }
}
