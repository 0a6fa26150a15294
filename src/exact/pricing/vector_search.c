#include "exact/pricing/vector_search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

/* A partial pattern. It may still take the items before `stage`. */
typedef struct position {
    size_t stage;
    int64_t gain;
    int64_t credit; /* the rewards that its items' worths hold, whether or not they are earned yet */
    int64_t room[DIMENSION_LIMIT + 1];
} position;

bool vector_search_open(vector_search *search, trail *trail, const instance *instance) {
    *search = (vector_search){.trail = trail,
                              .allowed = array_new(instance->size_count / 64 + 1, sizeof(uint64_t)),
                              .bulk = array_new(instance->size_count, sizeof(size_t)),
                              .sweep_steps = VECTOR_SWEEP_STEPS,
                              .proof_steps = VECTOR_PROOF_STEPS};
    return vector_knapsack_open(&search->knapsack, instance->size_count, instance->resource_count) &&
           search->allowed != NULL && search->bulk != NULL;
}

void vector_search_close(vector_search *search) {
    vector_knapsack_close(&search->knapsack);
    plane_free(&search->plane);
    free(search->allowed);
    free(search->bulk);
}

/* ---- The search ---- */

/* What the items still to come must be worth more than. */
static inline int64_t worth_to_beat(const vector_search *search, const position *at) {
    return search->trail->threshold - at->gain - at->credit;
}

/* Sets the room that the copies leave, which is negative somewhere if this returns false. */
static inline bool leave_room(const vector_search *search, const position *at, const vector_item *item,
                              int64_t copies, position *next) {
    int64_t signs = 0;
    for (size_t extent = 0; extent < search->knapsack.extent_count; extent++)
        signs |= next->room[extent] = at->room[extent] - copies * item->extents[extent];
    return signs >= 0;
}

/* Adds the copies to the trail, from which the caller takes them back. False if they join what stays apart. */
static inline bool advance(vector_search *search, const position *at, const vector_item *item, int64_t copies,
                           position *next) {
    int64_t price = search->trail->subproblem->details[item->index].price;
    int64_t rise = trail_advance(search->trail, item->index, copies);
    next->gain = at->gain + rise;
    next->credit = at->credit + copies * (item->worth - larger(0, price));
    return rise != IMPOSSIBLE;
}

static void explore(vector_search *search, const position *at);

/* Any number of copies from `fewest` to `most` gains no more than the most copies' worth with the room that the
 * fewest leave, and the linear bound is highest at one end. So whole ranges are passed over. */
static void try_copies(vector_search *search, const position *at, size_t place, int64_t fewest, int64_t most) {
    const vector_knapsack *knapsack = &search->knapsack;
    const vector_item *item = &knapsack->items[place];
    position next;
    next.stage = place;
    if (!trail_take_step(search->trail) || !leave_room(search, at, item, fewest, &next) ||
        !vector_knapsack_may_beat(knapsack, place, next.room, worth_to_beat(search, at) - most * item->worth))
        return;
    if (fewest < most) {
        int64_t surplus = item->worth - item->extents[0], middle = fewest + (most - fewest) / 2;
        if (at->room[0] + surplus * (surplus > 0 ? most : fewest) + item->surplus_before <=
            worth_to_beat(search, at))
            return;
        try_copies(search, at, place, middle + 1, most);
        try_copies(search, at, place, fewest, middle);
        return;
    }
    if (advance(search, at, item, most, &next))
        explore(search, &next);
    trail_hold(search->trail, item->index, -most);
}

static int64_t copies_left(const vector_search *search, const position *at, const vector_item *item) {
    const trail *trail = search->trail;
    int64_t most = item->most - trail->held[trail->subproblem->details[item->index].first_size];
    for (size_t extent = 1; extent < search->knapsack.extent_count && most > 1; extent++)
        if (most * item->extents[extent] > at->room[extent])
            most = at->room[extent] / item->extents[extent];
    return most;
}

/* Returns false once no earlier item can help. */
static inline bool try_items(vector_search *search, const position *at, size_t first_place, uint64_t bits) {
    const vector_knapsack *knapsack = &search->knapsack;
    while (bits != 0) {
        int bit = 63 - __builtin_clzll(bits);
        size_t place = first_place + (size_t)bit;
        bits ^= UINT64_C(1) << bit;
        if (search->trail->is_cut_short ||
            !vector_knapsack_may_beat(knapsack, place + 1, at->room, worth_to_beat(search, at)))
            return false;
        int64_t most = copies_left(search, at, &knapsack->items[place]);
        if (most > 0)
            try_copies(search, at, place, 1, most);
    }
    return true;
}

static void explore(vector_search *search, const position *at) {
    const vector_knapsack *knapsack = &search->knapsack;
    trail *trail = search->trail;
    size_t extent_count = knapsack->extent_count;
    const uint64_t *sets[DIMENSION_LIMIT + 1];
    for (size_t extent = 1; extent < extent_count; extent++)
        sets[extent] = vector_knapsack_fits(knapsack, extent, at->room[extent]);
    uint64_t before_stage = (UINT64_C(1) << at->stage % 64) - 1;
    trail->steps += 2;
    for (size_t word = at->stage / 64 + 1; word-- > 0; before_stage = UINT64_MAX) {
        uint64_t bits = search->allowed[word] & before_stage;
        for (size_t extent = 1; extent < extent_count; extent++)
            bits &= sets[extent][word];
        if (!try_items(search, at, 64 * word, bits))
            break;
    }
    if (at->gain > trail->threshold && at->room[1] <= trail->subproblem->knapsack.waste)
        trail_keep(trail, at->gain);
}

static position start(vector_search *search) {
    const trail *trail = search->trail;
    position empty = {search->knapsack.item_count, -trail->subproblem->prices->charges[trail->mode], 0, {0}};
    memcpy(empty.room, search->knapsack.room, sizeof empty.room);
    return empty;
}

static void explore_all(vector_search *search) {
    position empty = start(search);
    memset(search->allowed, 0xff, search->knapsack.word_count * sizeof *search->allowed);
    explore(search, &empty);
}

/* ---- Varied columns ---- */

static void allow_unused_items(vector_search *search) {
    const vector_knapsack *knapsack = &search->knapsack;
    memset(search->allowed, 0, knapsack->word_count * sizeof *search->allowed);
    for (size_t place = 0; place < knapsack->item_count; place++)
        search->allowed[place / 64] |=
            (uint64_t)(search->trail->uses[knapsack->items[place].index] < VECTOR_USE_LIMIT) << place % 64;
}

static void list_bulk(vector_search *search) {
    const vector_knapsack *knapsack = &search->knapsack;
    double copies = 0;
    search->bulk_count = 0;
    for (size_t place = knapsack->item_count; place-- > 0;) {
        if (knapsack->items[place].taken >= 1) {
            search->bulk[search->bulk_count++] = place;
            copies += knapsack->items[place].taken;
        }
    }
    search->bulk_count = copies >= BULK_COPIES && knapsack->plane == NULL ? search->bulk_count : 0;
}

/* Where a bin takes many copies, a short search never gets from the most of one item to the right mixture. So this
 * starts from a share of the fractional knapsack's copies, from the item of this rank on, and searches only the
 * rest. */
static void explore_from_bulk(vector_search *search, const position *at, size_t rank, double share) {
    if (rank == search->bulk_count) {
        explore(search, at);
        return;
    }
    const vector_item *item = &search->knapsack.items[search->bulk[rank]];
    int64_t copies = (int64_t)fmin(share * item->taken - BULK_SPARE_COPIES, (double)ITEM_LIMIT);
    position next = *at;
    copies = smaller(copies, copies_left(search, at, item));
    if (copies <= 0 || !leave_room(search, at, item, copies, &next)) {
        explore_from_bulk(search, at, rank + 1, share);
        return;
    }
    if (advance(search, at, item, copies, &next))
        explore_from_bulk(search, &next, rank + 1, share);
    trail_hold(search->trail, item->index, -copies);
}

static double share_of_room(const vector_search *search, const position *at) {
    double share = 1;
    for (size_t extent = 1; extent < search->knapsack.extent_count; extent++)
        if (search->knapsack.room[extent] > 0)
            share = fmin(share, (double)at->room[extent] / (double)search->knapsack.room[extent]);
    return share;
}

/* The plane's bound is mostly reached, so aiming near it leads straight to a column. */
static void seek_from(vector_search *search, const position *at) {
    trail *trail = search->trail;
    int64_t least = trail->threshold;
    int64_t span = search->knapsack.plane == NULL
                       ? 0
                       : vector_knapsack_best(&search->knapsack, at->stage, at->room) - worth_to_beat(search, at);
    for (int aims = span > 0; aims >= 0 && !trail->has_best; aims--) {
        trail_begin(trail, SEEK_ONE, least + aims * (span - span / SWEEP_MARGIN_DIVISOR - 1), search->sweep_steps);
        explore(search, at);
    }
    if (search->bulk_count > 0 && trail->search->stopped == STOP_NONE) {
        trail->is_cut_short = false;
        trail->step_limit = trail->steps + search->sweep_steps;
        explore_from_bulk(search, at, 0, share_of_room(search, at));
    }
}

static void seek_with_item(vector_search *search, size_t place) {
    const vector_item *item = &search->knapsack.items[place];
    position empty = start(search), next = empty;
    leave_room(search, &empty, item, 1, &next);
    if (advance(search, &empty, item, 1, &next))
        seek_from(search, &next);
    trail_hold(search->trail, item->index, -1);
}

/* A good column for each item in turn; many modes share the items out among them. No item enters more than a few
 * columns, so that the LP can use them together. Returns the best gain, or `tolerance`. */
static int64_t sweep(vector_search *search, int64_t tolerance) {
    trail *trail = search->trail;
    const vector_knapsack *knapsack = &search->knapsack;
    int64_t best = tolerance;
    size_t stride = 1 + trail->subproblem->mode_count / VECTOR_SWEPT_MODES;
    trail_reset_uses(trail);
    allow_unused_items(search);
    list_bulk(search);
    for (size_t rank = random_mix(search->sweeps++) % stride;
         rank < knapsack->item_count && trail->search->stopped == STOP_NONE; rank += stride) {
        size_t place = knapsack->item_count - 1 - rank;
        if (trail->uses[knapsack->items[place].index] >= VECTOR_USE_LIMIT / 2)
            continue;
        trail_begin(trail, SEEK_ONE, tolerance, search->sweep_steps);
        trail->margin = tolerance;
        seek_with_item(search, place);
        if (trail_store_varied(trail)) {
            best = larger(best, trail->threshold - tolerance);
            allow_unused_items(search);
        }
    }
    return best;
}

/* Sweeps and full searches take turns with ever more steps, until one finds columns or ends. Returns a bound. */
static int64_t find_in_mode(vector_search *search, int64_t tolerance, int64_t enough, int64_t bound,
                            bool may_skip) {
    trail *trail = search->trail;
    size_t known = trail->found->count;
    int64_t count = (int64_t)search->knapsack.item_count + 1;
    for (int64_t turn = 0;; turn++) {
        int64_t best = sweep(search, tolerance), steps = search->sweep_steps * count * VECTOR_SEARCH_SWEEPS;
        size_t swept = trail->found->count - known;
        if (bound <= enough)
            return bound;
        if (swept > FEW_PRICED_COLUMNS && turn == 0)
            search->sweep_steps = larger(VECTOR_SWEEP_STEPS, search->sweep_steps - search->sweep_steps / 4);
        if (swept > VECTOR_MANY_COLUMNS || known > (size_t)count)
            return bound;
        trail_begin(trail, SEEK_BEST, larger(best, enough), steps);
        trail->margin = tolerance;
        explore_all(search);
        if (!trail->is_cut_short)
            return smaller(bound, trail->threshold);
        if (trail->search->stopped != STOP_NONE || swept > FEW_PRICED_COLUMNS)
            return bound;
        bool gives_up = steps > search->proof_steps;
        search->sweep_steps *= gives_up ? 1 : 2;
        if (trail->found->count > known || may_skip)
            return bound;
        if (gives_up) {
            search->proof_steps += search->proof_steps / 4;
            return bound;
        }
    }
}

/* ---- Modes ---- */

/* Fills the plane if that is likely to take less work than it saves. False when memory is short. */
static bool consider_plane(vector_search *search) {
    const subproblem *subproblem = search->trail->subproblem;
    int64_t work = plane_measure(&search->plane, subproblem);
    search->knapsack.plane = work <= search->plane_worth ? &search->plane : NULL;
    search->knapsack.work += work <= search->plane_worth ? work : 0;
    return search->knapsack.plane == NULL || plane_fill(&search->plane, subproblem);
}

/* Turns to the listed mode of this rank, and stores a bound on its gains. The knapsack is ready for a search if
 * that is above `threshold`. */
static bool enter_mode(vector_search *search, size_t rank, int64_t threshold, int64_t *bound) {
    const subproblem *subproblem = search->trail->subproblem;
    vector_knapsack *knapsack = &search->knapsack;
    size_t mode = search->trail->mode = subproblem->modes[rank];
    int64_t charge = subproblem->prices->charges[mode];
    *bound = vector_knapsack_set(knapsack, subproblem, &subproblem->restrictions->modes->list[mode]) - charge;
    if (*bound <= threshold)
        return true;
    if (!vector_knapsack_solve(knapsack, subproblem->mode_count > VECTOR_SWEPT_MODES ? DIMENSION_TABLE_WIDTH
                                                                                     : SURROGATE_TABLE_WIDTH))
        return false;
    *bound = vector_knapsack_best(knapsack, knapsack->item_count, knapsack->room) - charge;
    return true;
}

bool vector_search_find(vector_search *search, int64_t tolerance, int64_t enough, int64_t *most_gain) {
    trail *trail = search->trail;
    int64_t first_step = trail->steps;
    *most_gain = 0;
    if (!consider_plane(search))
        return false;
    for (size_t rank = 0; rank < trail->subproblem->mode_count; rank++) {
        int64_t bound = 0;
        if (search_should_stop(trail->search)) {
            *most_gain = PRICE_LIMIT;
            return true;
        }
        if (!enter_mode(search, rank, tolerance, &bound))
            return false;
        if (bound > tolerance)
            bound = find_in_mode(search, tolerance, enough, bound, trail->found->count > 0);
        *most_gain = larger(*most_gain, bound);
    }
    search->plane_worth -= search->plane_worth / PLANE_MEMORY;
    search->plane_worth = larger(
        search->plane_worth, search->knapsack.plane == NULL ? PLANE_PREFERENCE * (trail->steps - first_step) : 0);
    return true;
}

bool vector_search_bound(vector_search *search, int64_t *completion_bounds) {
    const subproblem *subproblem = search->trail->subproblem;
    if (!consider_plane(search))
        return false;
    for (size_t rank = 0; rank < subproblem->mode_count; rank++)
        if (!enter_mode(search, rank, IMPOSSIBLE, &completion_bounds[subproblem->modes[rank]]))
            return false;
    return true;
}

bool vector_search_all(vector_search *search) {
    trail *trail = search->trail;
    if (!consider_plane(search))
        return false;
    for (size_t rank = 0; rank < trail->subproblem->mode_count && !trail->is_cut_short; rank++) {
        int64_t bound = 0;
        if (!enter_mode(search, rank, trail->threshold, &bound))
            return false;
        if (bound > trail->threshold)
            explore_all(search);
    }
    return true;
}
