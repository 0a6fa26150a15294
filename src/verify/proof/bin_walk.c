#include "verify/proof/bin_walk.h"

#include <string.h>

#include "base/memory.h"

#define STEPS_PER_POLL 65536

static int64_t copies_that_fit(const shelf *shelf, const lot *lot, const int64_t *room) {
    for (size_t extent = EXTENT_SIZE; extent < shelf->extent_count; extent++)
        if (lot->extents[extent] > room[extent])
            return 0;
    int64_t copies = lot->most;
    for (size_t extent = EXTENT_SIZE; extent < shelf->extent_count && copies > 1; extent++)
        if (copies * lot->extents[extent] > room[extent])
            copies = room[extent] / lot->extents[extent];
    return copies;
}

/* Whether any number of copies from `fewest` to the frame's might do. None is worth more than one of those two, or
 * leaves more room than the fewest, and the bound by surplus is linear in their number. Sets the next frame's room.
 */
static bool may_take(const bin_walk *walk, walk_frame *at, int64_t fewest, int64_t needed) {
    const lot *lot = &walk->shelf->lots[at->stage];
    int64_t surplus = lot->worth - lot->extents[EXTENT_WEIGHTED];
    if (at->room[EXTENT_WEIGHTED] + lot->surplus_before + surplus * (surplus > 0 ? at->copies : fewest) < needed)
        return false;
    for (size_t extent = 0; extent < walk->shelf->extent_count; extent++)
        at[1].room[extent] = at->room[extent] - fewest * lot->extents[extent];
    return bin_walk_may_reach(walk, at->stage, at[1].room,
                              needed - lot->worth * (lot->worth > 0 ? at->copies : fewest));
}

/* Moves on to the next copies, by falling lot and falling number, that might do. Ever longer runs of numbers are
 * passed over at once, unless more room could lower a bound. */
static bool find_move(bin_walk *walk, walk_frame *at) {
    const shelf *shelf = walk->shelf;
    int64_t needed = walk->question->least - at->gain - walk->question->tally->gain;
    for (int64_t run = 1;; walk->steps++) {
        if (at->copies == 0) {
            if (at->stage == 0 || !bin_walk_may_reach(walk, at->stage, at->room, needed))
                return false;
            run = 1;
            if ((at->copies = copies_that_fit(shelf, &shelf->lots[--at->stage], at->room)) == 0)
                continue;
        }
        run = smaller(run, at->copies);
        if (!may_take(walk, at, at->copies - run + 1, needed)) {
            at->copies -= run;
            run *= walk->tables->is_monotone || shelf->lots[at->stage].extents[EXTENT_SIZE] == 0 ? 2 : 1;
        } else if ((run /= 2) == 0) {
            return true;
        }
    }
}

static void tally_move(const bin_walk *walk, const walk_frame *at, int64_t sign) {
    size_t first = walk->shelf->lots[at->stage].size_index, index = first;
    do
        subset_tally_move(walk->question->tally, index, at->copies, sign);
    while ((index = walk->question->branch->companions[index]) != first);
}

static verdict list_bin(bin_walk *walk, size_t mode, const walk_frame *last) {
    entry_stack *entries = &walk->list->entries;
    size_t before = entries->count;
    for (const walk_frame *at = walk->frames; at < last; at++) {
        size_t first = walk->shelf->lots[at->stage].size_index, index = first;
        do {
            if (!array_reserve(&entries->list, &entries->room, entries->count + 1, sizeof(entry)))
                return VERDICT_NO_MEMORY;
            entries->list[entries->count++] = entry_of(index, at->copies);
        } while ((index = walk->question->branch->companions[index]) != first);
    }
    return bin_list_append(walk->list, mode, entries->count - before);
}

static verdict judge_bin(bin_walk *walk, size_t mode, const walk_frame *at) {
    const bin_question *question = walk->question;
    int64_t gain = at->gain + question->tally->gain;
    if (gain < question->least || at->room[EXTENT_SIZE] > walk->waste)
        return VERDICT_HOLDS;
    return gain > question->most ? VERDICT_FALSE : list_bin(walk, mode, at);
}

static bool must_pause(bin_walk *walk) {
    if (++walk->steps < walk->next_poll)
        return walk->steps > walk->step_limit;
    walk->next_poll = walk->steps + STEPS_PER_POLL;
    return claim_is_stopped(walk->question->branch->claim);
}

/* The empty bin stands for those whose lots were all left off the shelf. */
verdict bin_walk_run(bin_walk *walk, size_t mode, int64_t charge, const int64_t *room) {
    walk_frame *at = walk->frames;
    *at = (walk_frame){.stage = walk->shelf->lot_count, .gain = -charge};
    memcpy(at->room, room, sizeof at->room);
    verdict verdict = walk->shelf->takes_all ? VERDICT_HOLDS : judge_bin(walk, mode, at);
    for (;;) {
        if (verdict == VERDICT_HOLDS && must_pause(walk))
            verdict = VERDICT_UNDECIDED;
        if (verdict == VERDICT_HOLDS && walk->question->tally->bans == 0 && find_move(walk, at)) {
            tally_move(walk, at, 1);
            at[1].stage = at->stage;
            at[1].copies = 0;
            at[1].gain = at->gain + at->copies * walk->shelf->lots[at->stage].price;
            at++;
            verdict = walk->question->tally->bans > 0 ? VERDICT_HOLDS : judge_bin(walk, mode, at);
        } else if (at > walk->frames) {
            tally_move(walk, --at, -1);
            at->copies--;
        } else {
            return verdict;
        }
    }
}
