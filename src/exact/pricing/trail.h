/* The state of a depth-first search over patterns: the pattern in hand, the steps taken and the columns kept. */
#ifndef GCBP_EXACT_PRICING_TRAIL_H
#define GCBP_EXACT_PRICING_TRAIL_H

#include "base/tuning.h"
#include "exact/pricing/subproblem.h"
#include "search/search.h"

typedef enum trail_purpose {
    SEEK_ONE,  /* follow the most promising branch first, and keep the best column */
    SEEK_BEST, /* keep each column that beats the ones before it */
    SEEK_ALL,  /* keep every column above the threshold */
} trail_purpose;

typedef struct trail {
    const subproblem *subproblem;
    search *search;
    trail_purpose purpose;
    int64_t threshold; /* rises with each column kept, but in SEEK_ALL */
    int64_t margin;    /* by which a column must beat the one before */
    int64_t steps, step_limit;
    columns *found;
    size_t found_limit;
    bool is_cut_short; /* by a limit, the search or memory: some columns were not looked at */
    int *uses;         /* by item: how many columns of SEEK_ONE hold it */
    int use_limit;

    size_t mode;
    int64_t *held; /* by size */
    entry *path, *best;
    size_t path_length, best_length;
    bool has_best;
    int64_t next_poll;
} trail;

bool trail_open(trail *trail, const subproblem *subproblem, search *search, size_t size_count);
void trail_close(trail *trail);

/* Starts a search that may take so many more steps. */
void trail_begin(trail *trail, trail_purpose purpose, int64_t threshold, int64_t step_limit);

/* Keeps the pattern in hand, as the purpose asks. */
void trail_keep(trail *trail, int64_t gain);

/* Before a round of SEEK_ONE. An item with several copies starts with a few uses to spare. */
void trail_reset_uses(trail *trail);

/* After SEEK_ONE: adds its best column to `found`, and counts the uses. False if it has none. */
bool trail_store_varied(trail *trail);

/* What the constraints that touch an item add to the gain of the pattern now held, or IMPOSSIBLE. */
static inline int64_t trail_row_gain(const trail *trail, const item_detail *detail) {
    int64_t gain = 0;
    for (size_t index = 0; index < detail->touch_count; index++) {
        const row_term *term = &trail->subproblem->touches[detail->first_touch + index];
        const column *subject = &term->constraint->subject;
        int64_t sum = 0;
        bool holds_all = true;
        for (size_t place = 0; place < subject->length; place++) {
            sum += trail->held[subject->entries[place].size_index];
            holds_all &= trail->held[subject->entries[place].size_index] >= subject->entries[place].count;
        }
        if (term->is_apart && holds_all)
            return IMPOSSIBLE;
        gain += term->price * (term->constraint->type == CONSTRAINT_SUBSET_ROW ? sum / 2 : holds_all);
    }
    return gain;
}

/* Adds copies of an item to the pattern or, with a negative number, takes back the last ones added. */
static inline void trail_hold(trail *trail, size_t item_index, int64_t copies) {
    size_t first = trail->subproblem->details[item_index].first_size, index = first;
    do {
        if (trail->held[index] == 0)
            trail->path[trail->path_length++].size_index = (uint32_t)index;
        trail->held[index] += copies;
        trail->path_length -= trail->held[index] == 0;
        index = trail->subproblem->restrictions->together_next[index];
    } while (index != first);
}

static inline bool trail_take_step(trail *trail) {
    if (++trail->steps >= trail->next_poll) {
        trail->next_poll = trail->steps + POLL_INTERVAL;
        trail->is_cut_short |= search_should_stop(trail->search);
    }
    trail->is_cut_short |= trail->steps > trail->step_limit;
    return !trail->is_cut_short;
}

/* Holds the copies, and returns the rise in the gain, or IMPOSSIBLE if they join what stays apart. */
static inline int64_t trail_advance(trail *trail, size_t item_index, int64_t copies) {
    const item_detail *detail = &trail->subproblem->details[item_index];
    int64_t before = trail_row_gain(trail, detail);
    trail_hold(trail, item_index, copies);
    int64_t after = trail_row_gain(trail, detail);
    return after == IMPOSSIBLE ? IMPOSSIBLE : copies * detail->price + after - before;
}

#endif
