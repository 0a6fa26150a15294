#include "prefer/pair.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

/* What a bin holds in all. Two bins' totals add up inside 64 bits. */
typedef struct totals {
    int64_t load, items, uses[RESOURCE_LIMIT];
} totals;

typedef struct rating {
    int64_t cost, high, low; /* the cost of both bins, and their measures */
} rating;

/* Equal items that change bins together. */
typedef struct chunk {
    size_t place;  /* in the pair's entries */
    int64_t count; /* that the first bin gains; negative if it loses them */
} chunk;

typedef struct sharing {
    pair *pair;
    choice *choice;
    const instance *instance;
    size_t kinds[2];
    totals first, both;
    rating rating; /* of the pair's present contents */
} sharing;

static void add_items(const instance *instance, totals *totals, size_t size_index, int64_t count) {
    totals->load += count * instance->sizes[size_index];
    totals->items += count;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        totals->uses[resource] += count * instance_uses(instance, size_index)[resource];
}

static bool merge_contents(sharing *sharing, const lot *first, const lot *second) {
    pair *pair = sharing->pair;
    size_t most = (size_t)first->entry_count + second->entry_count;
    if (!array_reserve(&pair->sides[0], &pair->rooms[0], most, sizeof(entry)) ||
        !array_reserve(&pair->sides[1], &pair->rooms[1], most, sizeof(entry)))
        return false;
    pair->entry_count = 0;
    for (size_t left = 0, right = 0; left + right < most; pair->entry_count++) {
        uint32_t left_index = left < first->entry_count ? first->entries[left].size_index : UINT32_MAX;
        uint32_t right_index = right < second->entry_count ? second->entries[right].size_index : UINT32_MAX;
        uint32_t index = left_index < right_index ? left_index : right_index;
        int64_t in_first = index == left_index ? first->entries[left++].count : 0;
        int64_t in_second = index == right_index ? second->entries[right++].count : 0;
        pair->sides[0][pair->entry_count] = (entry){index, in_first};
        pair->sides[1][pair->entry_count] = (entry){index, in_second};
        add_items(sharing->instance, &sharing->first, index, in_first);
        add_items(sharing->instance, &sharing->both, index, in_first + in_second);
    }
    return true;
}

/* The measures alone, if the first bin had this load and number of items. Both loads must fit. */
static rating measure_both(const sharing *sharing, int64_t load, int64_t items) {
    const totals *both = &sharing->both;
    int64_t first = items == 0 ? 0 : choice_measure(sharing->choice, sharing->kinds[0], load);
    int64_t second =
        items == both->items ? 0 : choice_measure(sharing->choice, sharing->kinds[1], both->load - load);
    return (rating){0, larger(first, second), smaller(first, second)};
}

/* False if a bin would break a limit. */
static bool rate(const sharing *sharing, const totals *first, rating *rating) {
    const instance *instance = sharing->instance;
    const totals *both = &sharing->both;
    int64_t cost = 0;
    for (int side = 0; side < 2; side++) {
        kind kind = instance_kind(instance, sharing->kinds[side]);
        int64_t items = side == 0 ? first->items : both->items - first->items;
        size_t level = instance_kind_level(instance, sharing->kinds[side], items);
        if (level == instance->level_count || (side == 0 ? first->load : both->load - first->load) > kind.capacity)
            return false;
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            if ((side == 0 ? first->uses[resource] : both->uses[resource] - first->uses[resource]) >
                kind.limits[resource])
                return false;
        cost += items == 0 ? 0 : instance->levels[level].cost;
    }
    *rating = measure_both(sharing, first->load, first->items);
    rating->cost = cost;
    return true;
}

static bool has_better_measures(const choice *choice, rating first, rating second) {
    return first.high != second.high ? choice_prefers(choice, first.high, second.high)
                                     : choice_prefers(choice, first.low, second.low);
}

static bool is_better(const choice *choice, rating first, rating second) {
    return first.cost != second.cost ? first.cost < second.cost : has_better_measures(choice, first, second);
}

static void move_chunk(sharing *sharing, chunk chunk) {
    pair *pair = sharing->pair;
    pair->sides[0][chunk.place].count += chunk.count;
    pair->sides[1][chunk.place].count -= chunk.count;
    add_items(sharing->instance, &sharing->first, pair->sides[0][chunk.place].size_index, chunk.count);
}

/* Moves items to the other side, largest first and in halving numbers, whenever that is a gain. */
static void transfer(sharing *sharing, int giver) {
    const pair *pair = sharing->pair;
    for (size_t place = 0; place < pair->entry_count; place++)
        for (int64_t count = pair->sides[giver][place].count; count > 0;) {
            chunk chunk = {place, giver == 0 ? -count : count};
            totals moved = sharing->first;
            rating rating;
            add_items(sharing->instance, &moved, pair->sides[0][place].size_index, chunk.count);
            sharing->choice->work += 3;
            if (rate(sharing, &moved, &rating) && is_better(sharing->choice, rating, sharing->rating)) {
                move_chunk(sharing, chunk);
                sharing->rating = rating;
                count = smaller(2 * count, pair->sides[giver][place].count);
            } else {
                count /= 2;
            }
        }
}

/* Every item by itself if there are few, and otherwise some chunks of a common size. Returns their number. */
static int pick_chunks(sharing *sharing, chunk *chunks) {
    pair *pair = sharing->pair;
    uint64_t *random = &sharing->choice->random;
    int count = 0;
    if (sharing->both.items <= LOOSE_ITEMS) {
        for (size_t place = 0; place < pair->entry_count; place++)
            for (int side = 0; side < 2; side++)
                for (int64_t copy = 0; copy < pair->sides[side][place].count; copy++)
                    chunks[count++] = (chunk){place, side == 0 ? -1 : 1};
        return count;
    }
    int64_t typical = sharing->both.items / (int64_t)pair->entry_count / 4;
    int64_t most = random_next(random) % 2 == 0 ? 1 : larger(1, typical >> random_next(random) % 50);
    for (int attempt = 0; attempt < 8 * LOOSE_ITEMS && count < LOOSE_ITEMS; attempt++) {
        size_t place = (size_t)random_between(random, 0, (int64_t)pair->entry_count - 1);
        int side = attempt % 2;
        int64_t taken = smaller(most, pair->sides[side][place].count);
        if (taken > 0)
            chunks[count++] = (chunk){place, side == 0 ? -taken : taken};
        pair->sides[side][place].count -= taken;
    }
    for (int index = 0; index < count; index++)
        pair->sides[chunks[index].count > 0][chunks[index].place].count += llabs(chunks[index].count);
    return count;
}

/* The loads of the first bin that are worth rating. */
typedef struct window {
    int64_t least, most;
} window;

static window window_of(const sharing *sharing) {
    int64_t rooms[2];
    for (int side = 0; side < 2; side++)
        rooms[side] = sharing->choice->preference == PREFER_BALANCE
                          ? larger(0, choice_most_load(sharing->choice, sharing->kinds[side], sharing->rating.high))
                          : instance_kind(sharing->instance, sharing->kinds[side]).capacity;
    return (window){sharing->both.load - rooms[1], rooms[0]};
}

/* Tries every set of the chunks, in an order in which one changes at a time, and returns the best. */
static unsigned best_set(sharing *sharing, const chunk *chunks, int count) {
    const instance *instance = sharing->instance;
    const entry *entries = sharing->pair->sides[0];
    int64_t load = sharing->first.load, items = sharing->first.items, loads[LOOSE_ITEMS], counts[LOOSE_ITEMS],
            ties = 0;
    for (int index = 0; index < count; index++) {
        counts[index] = chunks[index].count;
        loads[index] = chunks[index].count * instance->sizes[entries[chunks[index].place].size_index];
    }
    window window = window_of(sharing);
    unsigned best = 0;
    sharing->choice->work += (1 << count) / 5;
    for (unsigned step = 1; step < 1U << count; step++) {
        int changed = __builtin_ctz(step);
        load += loads[changed];
        items += counts[changed];
        loads[changed] = -loads[changed];
        counts[changed] = -counts[changed];
        if ((load < window.least) | (load > window.most) ||
            has_better_measures(sharing->choice, sharing->rating, measure_both(sharing, load, items)))
            continue;
        unsigned set = step ^ step >> 1;
        totals moved = sharing->first;
        for (unsigned rest = set; rest != 0; rest &= rest - 1) {
            chunk chunk = chunks[__builtin_ctz(rest)];
            add_items(instance, &moved, entries[chunk.place].size_index, chunk.count);
        }
        rating rating;
        sharing->choice->work += 5 + (int64_t)instance->resource_count;
        if (!rate(sharing, &moved, &rating) || is_better(sharing->choice, sharing->rating, rating))
            continue;
        ties = is_better(sharing->choice, rating, sharing->rating) ? 1 : ties + 1;
        best = random_between(&sharing->choice->random, 1, ties) == 1 ? set : best;
        sharing->rating = rating;
        window = ties == 1 ? window_of(sharing) : window;
    }
    return best;
}

pair_outcome pair_share(pair *pair, choice *choice, const lot *first, const lot *second) {
    sharing sharing = {
        .pair = pair, .choice = choice, .instance = choice->instance, .kinds = {first->kind, second->kind}};
    if (!merge_contents(&sharing, first, second) || !rate(&sharing, &sharing.first, &sharing.rating))
        return PAIR_UNCHANGED;
    choice->work += 20 + (int64_t)pair->entry_count;
    rating before = sharing.rating;
    for (int giver = 0; giver < 2 && sharing.both.items > LOOSE_ITEMS; giver++)
        transfer(&sharing, giver);
    chunk chunks[LOOSE_ITEMS];
    int count = pick_chunks(&sharing, chunks);
    /* Between bins of one kind, moving a set is the same as moving all the other items. */
    count -= first->kind == second->kind && sharing.both.items <= LOOSE_ITEMS;
    unsigned set = best_set(&sharing, chunks, count);
    for (unsigned rest = set; rest != 0; rest &= rest - 1)
        move_chunk(&sharing, chunks[__builtin_ctz(rest)]);
    return is_better(choice, sharing.rating, before) ? PAIR_BETTER : set != 0 ? PAIR_EQUAL : PAIR_UNCHANGED;
}

void pair_free(pair *pair) {
    free(pair->sides[0]);
    free(pair->sides[1]);
}
