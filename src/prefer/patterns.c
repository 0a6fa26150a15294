/* Three searches take turns in each group, with ever more work. The sequential heuristic cuts many patterns again
 * at a time. The second cuts a few again, into fewer if it can (after Foerster and Waescher, 2000), and otherwise
 * into as many different ones. The third cuts the whole group into k patterns, from a lower bound up, and each k
 * that it exhausts raises that bound. */
#include "prefer/patterns.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "prefer/recut.h"
#include "prefer/sequential.h"

typedef struct group_state {
    int64_t plain_bound; /* on its patterns, whatever its cost and stock */
    int64_t bound;       /* at `cost`, and with the stock that the other groups left it at the time */
    int64_t tried;       /* choices of `bound` patterns that do not work */
    int64_t largest_count;
    wide cost;
    int64_t sequence_work, recut_work; /* spent on many patterns at a time, and on a few */
} group_state;

typedef struct reduction {
    choice *choice;
    lots lots;
    recut recut;
    group_state *groups;
} reduction;

/* One copy of each pattern holds every size between them. So there are at least as many patterns as bins that one
 * item of each size needs: by volume, by number, by each resource, and by the sizes of which no two share a bin. */
static int64_t plain_bound(const instance *instance, size_t first, size_t end, const kind *roomiest,
                           int64_t most_items) {
    wide volume = 0, uses[RESOURCE_LIMIT] = {0};
    int64_t bound = (int64_t)ceiling_divide((wide)(end - first), most_items), apart = 1;
    for (size_t index = first; index < end; index++) {
        volume += instance->sizes[index];
        apart += index > first && instance->sizes[index - 1] > roomiest->capacity - instance->sizes[index];
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            uses[resource] += instance_uses(instance, index)[resource];
    }
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        bound = larger(bound, (int64_t)ceiling_divide(uses[resource], larger(1, roomiest->limits[resource])));
    return larger(larger(bound, apart), (int64_t)ceiling_divide(volume, larger(1, roomiest->capacity)));
}

static void set_plain_bounds(reduction *reduction) {
    const instance *instance = reduction->choice->instance;
    int64_t limits[RESOURCE_LIMIT] = {0}, most_items = 1;
    kind roomiest = {.limits = limits};
    for (size_t index = 0; index < instance_kind_count(instance); index++) {
        kind kind = instance_kind(instance, index);
        roomiest.capacity = larger(roomiest.capacity, kind.capacity);
        most_items = larger(most_items, instance_kind_item_limit(instance, index));
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            limits[resource] = larger(limits[resource], kind.limits[resource]);
    }
    /* With short stock, a size need not be packed at all. */
    for (size_t first = 0, end = 0; choice_is_complete(reduction->choice) && first < instance->size_count;
         first = end) {
        end = instance_group_end(instance, first);
        group_state *group = &reduction->groups[instance_group(instance, first)];
        for (size_t index = first; index < end; index++)
            group->largest_count = larger(group->largest_count, instance->counts[index]);
        group->plain_bound = plain_bound(instance, first, end, &roomiest, most_items);
    }
}

static int64_t shared_sizes(const lot *first, const lot *second) {
    int64_t shared = 0;
    for (size_t left = 0, right = 0; left < first->entry_count && right < second->entry_count;) {
        uint32_t left_index = first->entries[left].size_index, right_index = second->entries[right].size_index;
        shared += left_index == right_index;
        left += left_index <= right_index;
        right += right_index <= left_index;
    }
    return shared;
}

/* Moves `wanted` of the lots to the end. Each is the winner of a draw: the first by having few copies, and the
 * others by sharing sizes with one drawn before. */
static void draw_lots(choice *choice, lot *lots, size_t count, size_t wanted) {
    for (size_t drawn = 0; drawn < wanted; drawn++) {
        size_t left = count - drawn, winner = 0;
        const lot *anchor =
            drawn == 0 ? NULL : &lots[random_between(&choice->random, (int64_t)left, (int64_t)count - 1)];
        int64_t best = INT64_MIN,
                entrants = random_between(&choice->random, 1,
                                          drawn == 0 ? 3 : smaller(2 + (int64_t)count / 2, DRAW_ENTRANTS));
        for (; entrants > 0; entrants--, choice->work += 3) {
            size_t entrant = (size_t)random_between(&choice->random, 0, (int64_t)left - 1);
            int64_t merit = anchor == NULL ? -lots[entrant].copies : shared_sizes(anchor, &lots[entrant]) > 0;
            winner = merit > best ? entrant : winner;
            best = larger(best, merit);
        }
        lot moved = lots[winner];
        lots[winner] = lots[left - 1];
        lots[left - 1] = moved;
    }
}

/* Returns how many lots remain. */
static size_t recut_a_few(reduction *reduction, lot *lots, size_t count) {
    choice *choice = reduction->choice;
    recut *recut = &reduction->recut;
    size_t wanted = (size_t)random_between(&choice->random, 2, smaller((int64_t)count, RECUT_PATTERNS));
    draw_lots(choice, lots, count, wanted);
    if (!recut_take(recut, lots + count - wanted, wanted)) {
        choice->work += RECUT_WORK; /* so that bins too crowded to cut again use up the patience at once */
        return count;
    }
    if (choice->instance->level_count > 1 && random_next(&choice->random) % 2 == 0)
        recut_add_modes(recut, RANDOM_MODES);
    bool has_changed = recut_at_random(recut, wanted - 1, RECUT_WORK);
    if (!has_changed)
        has_changed = random_next(&choice->random) % 2 == 0 ? recut_nearby(recut, RECUT_WORK)
                                                            : recut_at_random(recut, wanted, RECUT_WORK);
    return has_changed ? count - wanted + lots_tidy_range(lots + count - wanted, wanted) : count;
}

/* Returns how many lots remain. */
static size_t recut_many(reduction *reduction, lot *lots, size_t count, group_state *group) {
    choice *choice = reduction->choice;
    size_t wanted = (size_t)smaller((int64_t)count, SEQUENCE_LOTS);
    if (group->sequence_work > 0)
        wanted = (size_t)random_between(&choice->random, SEQUENCE_LEAST_LOTS,
                                        smaller((int64_t)wanted, SEQUENCE_LATER_LOTS));
    int64_t start = choice->work;
    draw_lots(choice, lots, count, wanted);
    sequential_recut(&reduction->lots, lots + count - wanted, wanted);
    group->sequence_work += choice->work - start;
    return count - wanted + lots_tidy_range(lots + count - wanted, wanted);
}

/* Returns how many lots remain. */
static size_t recut_all(reduction *reduction, lot *lots, size_t count, group_state *group, int64_t work) {
    choice *choice = reduction->choice;
    recut *recut = &reduction->recut;
    if (group->bound > SLOT_LIMIT || count > ORDERLY_LOTS || !recut_take(recut, lots, count))
        return count;
    /* The modes must come in the same order each time. */
    recut->mode_count = 0;
    if (!recut_add_modes(recut, RECUT_MODE_LIMIT))
        return count;
    if (recut->cost != group->cost) {
        group->bound = larger(1, group->plain_bound);
        group->tried = 0;
        group->cost = recut->cost;
    }
    for (int64_t end = choice->work + work; group->bound < (int64_t)count && group->bound <= SLOT_LIMIT;
         group->bound++) {
        filled filled = recut_in_order(recut, (size_t)group->bound, &group->tried, end - choice->work);
        if (filled != FILLED_NO)
            return filled == FILLED_YES ? lots_tidy_range(lots, count) : count;
        group->tried = 0;
    }
    return count;
}

/* Where every bin has the same price, the cost fixes their number, and no pattern has more copies than a size has
 * items. */
static int64_t bound_by_copies(const instance *instance, const lot *lots, size_t count, const group_state *group) {
    if (instance->level_count > 1 || instance->levels[0].cost == 0 || group->largest_count == 0)
        return 1;
    int64_t bins = 0;
    for (size_t index = 0; index < count; index++)
        bins += lots[index].copies;
    return (int64_t)ceiling_divide(bins, group->largest_count);
}

/* Returns whether the group has reached its bound. */
static bool reduce_group(reduction *reduction, lot *lots, size_t count, int64_t work) {
    choice *choice = reduction->choice;
    group_state *group = &reduction->groups[lots->group];
    group->bound =
        larger(larger(group->bound, group->plain_bound), bound_by_copies(choice->instance, lots, count, group));
    int64_t next_poll = 0;
    for (int64_t end = choice->work + work; (int64_t)count > group->bound && choice->work < end;) {
        if (choice->work >= next_poll && search_should_stop(choice->search))
            return false;
        next_poll = choice->work >= next_poll ? choice->work + PREFERENCE_POLL_WORK : next_poll;
        int64_t start = choice->work;
        if (count >= SEQUENCE_LEAST_LOTS && group->sequence_work * SEQUENCE_SHARE <= group->recut_work) {
            count = recut_many(reduction, lots, count, group);
        } else {
            count = recut_a_few(reduction, lots, count);
            group->recut_work += choice->work - start;
        }
    }
    count = lots_tidy_range(lots, count);
    if ((int64_t)count > group->bound)
        count = recut_all(reduction, lots, count, group, work / ORDERLY_SHARE);
    return (int64_t)count <= group->bound;
}

/* Whether each group's cost and stock are the same in every packing that could be chosen. */
static bool are_groups_settled(const choice *choice) {
    const instance *instance = choice->instance;
    if (instance_group_end(instance, 0) == instance->size_count)
        return true;
    for (size_t index = 0; index < instance->kind_count; index++)
        if (instance->kinds[index].group == EVERY_GROUP && instance->kinds[index].stock != UNLIMITED_STOCK)
            return false;
    return choice->search->cost == choice->search->bound;
}

static int64_t total_bound(const reduction *reduction, size_t group_count, wide first_cost) {
    const choice *choice = reduction->choice;
    bool is_settled =
        choice_is_complete(choice) && choice->search->cost == first_cost && are_groups_settled(choice);
    int64_t total = 0;
    for (const group_state *group = reduction->groups; group < reduction->groups + group_count; group++)
        total += is_settled ? group->bound : group->plain_bound;
    return larger(1, total);
}

static void take_turns(reduction *reduction) {
    choice *choice = reduction->choice;
    lots *lots = &reduction->lots;
    int64_t last_gain = choice->work, work_per_lot = FIRST_TURN_WORK;
    lots_tidy(lots);
    for (bool is_done = false; !is_done && !search_should_stop(choice->search);) {
        size_t before = lots->count;
        int64_t start = choice->work;
        is_done = true;
        for (size_t begin = 0, end = 0; begin < before && !search_should_stop(choice->search); begin = end) {
            end = lots_group_end(lots, begin);
            is_done &=
                reduce_group(reduction, lots->lots + begin, end - begin, work_per_lot * (int64_t)(end - begin));
        }
        lots_tidy(lots);
        last_gain = lots->count < before ? choice->work : last_gain;
        is_done |= choice->work - last_gain >= PATTERN_PATIENCES * choice->patience;
        work_per_lot *= choice->work - start < choice->patience / TURNS_OF_PATIENCE ? 2 : 1;
    }
}

bool patterns_reduce(choice *choice) {
    const instance *instance = choice->instance;
    size_t group_count = (size_t)instance_group(instance, instance->size_count - 1) + 1;
    reduction reduction = {.choice = choice, .groups = array_new(group_count, sizeof(group_state))};
    reduction.recut = (recut){.lots = &reduction.lots, .filler = slot_filler_new(instance)};
    wide first_cost = choice->search->cost;
    bool is_proven = false;
    if (lots_open(&reduction.lots, choice) && reduction.groups != NULL && reduction.recut.filler != NULL) {
        set_plain_bounds(&reduction);
        take_turns(&reduction);
        lots_offer(&reduction.lots);
        is_proven = choice->value <= total_bound(&reduction, group_count, first_cost);
    }
    slot_filler_free(reduction.recut.filler);
    lots_close(&reduction.lots);
    free(reduction.groups);
    return is_proven;
}
