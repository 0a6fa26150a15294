/* "A bin of this kind has an offcut of x or more" becomes a derived instance: take one bin out of the kind's stock,
 * shorten it by x, and pay its least cost in advance. If the items cannot be packed for the rest of the present
 * cost, then no packing of that cost has such a bin, nor one with a longer offcut, so bisection finds the longest.
 *
 * The next offcut is found in the same way, while the longer ones keep such *reserved* bins. These keep their kinds
 * too, so only the first offcut is proven. */
#include "prefer/offcut.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "prefer/exchange.h"
#include "prefer/question.h"

#define RESERVED_LIMIT 64

typedef struct reserved {
    size_t kind;
    int64_t capacity, stock;
} reserved;

typedef struct reservation {
    reserved bins[RESERVED_LIMIT];
    size_t count;
} reservation;

/* Reserves the bins of the chosen packing's longest offcuts, and returns the offcut that follows them. */
static int64_t reserve_longest(const choice *choice, int64_t bins, reservation *reservation) {
    const packing *best = &choice->search->best;
    reservation->count = 0;
    for (const keyed *run = choice->profile; run < choice->profile + best->pattern_count && run->key > 0; run++) {
        size_t kind_index = packing_kind(best, (size_t)run->value);
        int64_t copies = best->patterns[run->value].copies;
        reserved next = {kind_index, choice_most_load(choice, kind_index, run->key), smaller(bins, copies)};
        reserved *last = reservation->count > 0 ? &reservation->bins[reservation->count - 1] : NULL;
        if (last != NULL && last->kind == next.kind && last->capacity == next.capacity)
            last->stock += next.stock;
        else if (next.stock > 0)
            reservation->bins[reservation->count++] = next;
        if ((bins -= copies) < 0)
            return run->key;
    }
    return 0;
}

/* Fills in the derived instance's kinds and levels, and returns the budget, which is negative if the stock is too
 * small. */
static wide derive(const choice *choice, const reservation *reservation, instance *derived, kind *kinds,
                   level *levels) {
    const instance *whole = choice->instance;
    wide budget = choice->search->cost;
    *derived = *whole;
    derived->kind_count = instance_kind_count(whole);
    derived->kinds = kinds;
    derived->levels = memcpy(levels, whole->levels, whole->level_count * sizeof *levels);
    derived->true_sizes = instance_is_plain(whole) ? whole->sizes : whole->true_sizes;
    for (size_t index = 0; index < derived->kind_count; index++)
        kinds[index] = instance_kind(whole, index);
    for (const reserved *bin = reservation->bins; bin < reservation->bins + reservation->count; bin++) {
        kind *source = &kinds[bin->kind];
        if (source->stock != UNLIMITED_STOCK && (source->stock -= bin->stock) < 0)
            return -1;
        kinds[derived->kind_count++] = (kind){bin->capacity,        bin->stock,          source->group,
                                              derived->level_count, source->level_count, source->limits};
        const level *own = &whole->levels[source->first_level];
        for (size_t index = 0; index < source->level_count; index++)
            levels[derived->level_count++] = (level){own[index].most, own[index].cost - own[0].cost};
        budget -= (wide)bin->stock * own[0].cost;
    }
    return budget;
}

/* Only a bin in use has an offcut, so this gives an idle reserved bin an item from an ordinary one. */
static bool occupy(const instance *derived, size_t first_reserved, size_t kind_index, packing *found) {
    for (size_t index = 0; index < found->pattern_count; index++) {
        pattern pattern = found->patterns[index];
        size_t source = packing_kind(found, index);
        const entry *entries = packing_entries(found, index);
        size_t place = 0;
        while (place < pattern.entry_count && !instance_fits(derived, entries[place].size_index, kind_index))
            place++;
        if (source >= first_reserved || pattern.copies == 0 || place == pattern.entry_count)
            continue;
        entry *rest = array_new(pattern.entry_count, sizeof *rest), moved = {entries[place].size_index, 1};
        if (rest == NULL)
            return false;
        memcpy(rest, entries, pattern.entry_count * sizeof *rest);
        rest[place].count--;
        found->patterns[index].copies--;
        bool fine = packing_add_kind(found, source, rest, pattern.entry_count, 1) &&
                    packing_add_kind(found, kind_index, &moved, 1, 1);
        free(rest);
        return fine;
    }
    return true;
}

/* Offers a packing of the derived instance in the kinds that its bins came from. */
static bool offer_derived(choice *choice, const instance *derived, const reservation *reservation, packing *found) {
    size_t first_reserved = instance_kind_count(choice->instance);
    bool fine = true;
    for (size_t place = 0; place < reservation->count; place++) {
        reserved bin = reservation->bins[place];
        bool is_free = derived->levels[derived->kinds[bin.kind].first_level].cost == 0;
        for (size_t index = 0; index < found->pattern_count; index++)
            bin.stock -= packing_kind(found, index) == first_reserved + place ? found->patterns[index].copies : 0;
        for (; fine && is_free && bin.stock > 0; bin.stock--)
            fine = occupy(derived, first_reserved, first_reserved + place, found);
    }
    packing whole = {0};
    for (size_t index = 0; fine && index < found->pattern_count; index++) {
        size_t kind_index = packing_kind(found, index);
        fine = packing_add_kind(
            &whole, kind_index < first_reserved ? kind_index : reservation->bins[kind_index - first_reserved].kind,
            packing_entries(found, index), found->patterns[index].entry_count, found->patterns[index].copies);
    }
    fine = fine && choice_offer(choice, &whole);
    packing_free(&whole);
    return fine;
}

static reply ask_for_reserved(choice *choice, const reservation *reservation, int64_t work) {
    size_t level_count = choice->instance->level_count;
    for (size_t place = 0; place < reservation->count; place++)
        level_count += instance_kind(choice->instance, reservation->bins[place].kind).level_count;
    kind *kinds = array_new(instance_kind_count(choice->instance) + reservation->count, sizeof *kinds);
    level *levels = array_new(level_count, sizeof *levels);
    packing found = {0};
    reply reply = REPLY_UNKNOWN;
    if (kinds != NULL && levels != NULL) {
        instance derived;
        wide budget = derive(choice, reservation, &derived, kinds, levels);
        reply = budget < 0
                    ? REPLY_NO
                    : question_ask(choice, (question){&derived, budget, choice->search->shortfall, work}, &found);
        if (reply == REPLY_YES && !offer_derived(choice, &derived, reservation, &found))
            reply = REPLY_UNKNOWN;
    }
    packing_free(&found);
    free(levels);
    free(kinds);
    return reply;
}

/* The least load that a bin of the kind can have, or INT64_MAX. */
static int64_t least_load(choice *choice, size_t kind_index) {
    const instance *instance = choice->instance;
    int64_t least = INT64_MAX;
    for (size_t index = instance->size_count; index-- > 0;)
        if (instance->sizes[index] < least && instance_fits(instance, index, kind_index))
            least = instance->sizes[index];
    choice->work += (int64_t)instance->size_count / 4;
    return least;
}

/* Lengthens the offcut that follows the `rank` longest, in a bin of one kind, until the work reaches `*end`.
 * Returns whether no such bin can do better. */
static bool lengthen_in_kind(choice *choice, int64_t rank, size_t kind_index, int64_t *end) {
    int64_t bound = least_load(choice, kind_index), least = bound; /* loads below `least` are not asked for again */
    /* Local search has often reached the best offcut, so every other question is for one just above it. */
    for (int turn = 0;; turn++) {
        reservation reservation;
        int64_t most = choice_most_load(choice, kind_index, reserve_longest(choice, rank, &reservation) + 1);
        int64_t work = *end - choice->work;
        if (least > most || work <= 0 || search_should_stop(choice->search))
            return bound > most;
        int64_t load = turn % 2 == 0 ? most : least + (most - least) / 2;
        reservation.bins[reservation.count++] = (reserved){kind_index, load, 1};
        reply reply = ask_for_reserved(choice, &reservation, 1 + work / (load == most ? 2 : BISECTION_SHARE));
        if (reply == REPLY_YES) {
            exchange_items(choice, choice->value, 0);
            *end = rank == 0 ? choice->work + choice->patience : *end;
        } else {
            least = load + 1;
            bound = reply == REPLY_NO ? least : bound;
        }
    }
}

bool offcut_lengthen(choice *choice) {
    size_t kinds = instance_kind_count(choice->instance);
    keyed *order = array_new(2 * kinds, sizeof *order); /* the longest kinds first */
    if (order == NULL)
        return false;
    for (size_t index = 0; index < kinds; index++)
        order[index] = (keyed){INT64_MAX - choice_measure(choice, index, 0), (int64_t)index};
    sort_by_key(order, order + kinds, kinds);
    exchange_items(choice, INT64_MAX, choice->patience / OFFCUT_EXCHANGE_SHARE);
    bool is_proven = true;
    int64_t end = choice->work + choice->patience;
    for (int64_t rank = 0; rank < RESERVED_LIMIT && choice->work < end; rank++) {
        reservation reservation;
        for (size_t place = 0; place < kinds; place++) {
            if (INT64_MAX - order[place].key <= reserve_longest(choice, rank, &reservation))
                break;
            bool has_ended = choice->work >= end || search_should_stop(choice->search);
            bool is_settled = !has_ended && lengthen_in_kind(choice, rank, (size_t)order[place].value, &end);
            is_proven &= is_settled || rank > 0;
        }
        if (reserve_longest(choice, rank, &reservation) == 0)
            break;
        end = rank == 0 ? choice->work + choice->patience / LATER_OFFCUTS_SHARE : end;
    }
    free(order);
    return is_proven;
}
