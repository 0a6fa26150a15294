#include "prefer/recut.h"

#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "base/tuning.h"

static bool add_items(recut *recut, entry added) {
    size_t place = recut->size_count;
    while (place > 0 && recut->items[place - 1].size_index > added.size_index)
        place--;
    if (place == 0 || recut->items[place - 1].size_index != added.size_index) {
        if (recut->size_count == SLOT_SIZE_LIMIT)
            return false;
        memmove(recut->items + place + 1, recut->items + place, (recut->size_count++ - place) * sizeof added);
        recut->items[place++] = (entry){added.size_index, 0};
    }
    recut->items[place - 1].count += added.count;
    recut->largest_count = larger(recut->largest_count, recut->items[place - 1].count);
    return true;
}

static bool add_mode(recut *recut, slot mode) {
    for (size_t index = 0; index < recut->mode_count; index++)
        if (recut->modes[index].level == mode.level)
            return true;
    if (recut->mode_count == RECUT_MODE_LIMIT)
        return false;
    recut->modes[recut->mode_count++] = mode;
    return true;
}

static slot slot_of(const instance *instance, const lot *lot) {
    return (slot){lot->kind, instance_kind_level(instance, lot->kind, lot->items), lot->copies};
}

bool recut_take(recut *recut, lot *first, size_t count) {
    choice *choice = recut->lots->choice;
    recut->taken = first;
    recut->taken_count = count;
    recut->size_count = recut->mode_count = 0;
    recut->cost = recut->volume = recut->largest_count = 0;
    for (const lot *lot = first; lot < first + count; lot++) {
        choice->work += ENTRY_WORK * (int64_t)lot->entry_count;
        for (const entry *held = lot->entries; held < lot->entries + lot->entry_count; held++)
            if (!add_items(recut, (entry){held->size_index, held->count * lot->copies}))
                return false;
        if (!add_mode(recut, slot_of(choice->instance, lot)))
            return false;
        recut->cost += (wide)lot_cost(lot, choice->instance) * lot->copies;
        recut->volume += (wide)lot->load * lot->copies;
    }
    slot_filler_set_items(recut->filler, recut->items, recut->size_count);
    return true;
}

/* The bins of a kind that the new patterns may use. */
static int64_t available(const recut *recut, size_t kind_index) {
    return lots_available(recut->lots, recut->taken, recut->taken_count, kind_index);
}

bool recut_add_modes(recut *recut, size_t most) {
    choice *choice = recut->lots->choice;
    size_t kinds = instance_kind_count(choice->instance), end = recut->mode_count + most;
    size_t first = most < RECUT_MODE_LIMIT ? (size_t)random_between(&choice->random, 0, (int64_t)kinds - 1) : 0;
    for (size_t turn = 0; turn < kinds; turn++, choice->work++) {
        size_t kind_index = (first + turn) % kinds;
        kind kind = instance_kind(choice->instance, kind_index);
        if (kind.capacity < 0 || (kind.group != EVERY_GROUP && kind.group != recut->taken->group) ||
            available(recut, kind_index) == 0)
            continue;
        for (size_t level = kind.first_level; level < kind.first_level + kind.level_count; level++)
            if (recut->mode_count == end || !add_mode(recut, (slot){kind_index, level, 0}))
                return false;
    }
    return true;
}

/* Puts the filled slots in the place of the taken lots. */
static bool replace(recut *recut, const slot *slots, size_t slot_count) {
    packing patterns = {0};
    bool fine = true;
    for (size_t index = 0; fine && index < slot_count; index++) {
        entry entries[SLOT_SIZE_LIMIT];
        slot_contents(recut->filler, index, entries);
        fine = packing_add_kind(&patterns, slots[index].kind, entries, recut->size_count, slots[index].copies);
    }
    fine = fine && lots_replace(recut->lots, recut->taken, recut->taken_count, &patterns);
    packing_free(&patterns);
    return fine;
}

/* ---- Every choice ---- */

typedef struct listing {
    recut *recut;
    choice *choice;
    slot slots[SLOT_LIMIT];
    size_t slot_count;
    int64_t cheapest, dearest, widest; /* among the modes */
    bool is_random;
    int64_t number, first_number; /* of the choice at hand, and of the first to try */
    int64_t end, next_poll;       /* by the work */
} listing;

static bool has_ended(listing *listing) {
    choice *choice = listing->choice;
    if (choice->work >= listing->next_poll) {
        listing->next_poll = choice->work + PREFERENCE_POLL_WORK;
        listing->end = search_should_stop(choice->search) ? 0 : listing->end;
    }
    return choice->work >= listing->end;
}

static filled try_slots(listing *listing) {
    choice *choice = listing->choice;
    if (listing->number < listing->first_number) {
        listing->number++;
        return FILLED_NO;
    }
    int64_t end = smaller(listing->end, choice->work + (listing->is_random ? RANDOM_FILL_WORK : ORDERLY_FILL_WORK));
    filled filled = slots_fill(listing->recut->filler, listing->slots, listing->slot_count,
                               listing->is_random ? &choice->random : NULL, &choice->work, end);
    listing->number += filled == FILLED_NO;
    if (filled == FILLED_YES)
        return replace(listing->recut, listing->slots, listing->slot_count) ? FILLED_YES : FILLED_UNKNOWN;
    return listing->is_random ? FILLED_NO : filled;
}

typedef struct range {
    int64_t least, most;
} range;

/* The copies that the next slot may have. The slots are by falling copies and then by rising level. They must cost
 * exactly `cost` more, and offer `volume` more room. */
static range copies_for(const listing *listing, size_t depth, slot mode, wide cost, wide volume) {
    int64_t price = listing->choice->instance->levels[mode.level].cost,
            stock = available(listing->recut, mode.kind);
    wide slots = (wide)(listing->slot_count - depth), least = 1, most = listing->recut->largest_count;
    for (size_t index = 0; index < depth; index++)
        stock -= listing->slots[index].kind == mode.kind ? listing->slots[index].copies : 0;
    if (depth > 0)
        most = listing->slots[depth - 1].copies - (mode.level < listing->slots[depth - 1].level);
    wide spendable = cost - (slots - 1) * listing->cheapest, dearest = price + (slots - 1) * listing->dearest;
    wide widest = instance_kind(listing->choice->instance, mode.kind).capacity + (slots - 1) * listing->widest;
    if (spendable < price || (dearest == 0 && cost > 0) || (widest == 0 && volume > 0))
        return (range){1, 0};
    most = price > 0 && spendable / price < most ? spendable / price : most;
    least = cost > least * dearest ? ceiling_divide(cost, dearest) : least;
    least = least <= most && volume > least * widest ? ceiling_divide(volume, widest) : least;
    return least > most ? (range){1, 0} : (range){(int64_t)least, smaller((int64_t)most, stock)};
}

static filled list_slots(listing *listing, size_t depth, wide cost, wide volume) {
    if (depth == listing->slot_count)
        return try_slots(listing);
    choice *choice = listing->choice;
    size_t modes = listing->recut->mode_count;
    size_t first = listing->is_random ? (size_t)random_between(&choice->random, 0, (int64_t)modes - 1) : 0;
    for (size_t turn = 0; turn < modes; turn++) {
        slot mode = listing->recut->modes[(first + turn) % modes];
        range range = copies_for(listing, depth, mode, cost, volume);
        choice->work += 4;
        mode.copies = listing->is_random && range.least < range.most
                          ? random_between(&choice->random, range.least, range.most)
                          : range.least;
        for (int64_t turns = range.most - range.least + 1; turns > 0; turns--) {
            if (has_ended(listing))
                return FILLED_UNKNOWN;
            listing->slots[depth] = mode;
            filled filled =
                list_slots(listing, depth + 1, cost - (wide)mode.copies * choice->instance->levels[mode.level].cost,
                           volume - (wide)mode.copies * instance_kind(choice->instance, mode.kind).capacity);
            if (filled != FILLED_NO)
                return filled;
            mode.copies = mode.copies == range.most ? range.least : mode.copies + 1;
        }
    }
    return FILLED_NO;
}

static listing listing_of(recut *recut, size_t patterns, int64_t work) {
    choice *choice = recut->lots->choice;
    listing listing = {.recut = recut,
                       .choice = choice,
                       .slot_count = patterns,
                       .cheapest = INT64_MAX,
                       .end = choice->work + work,
                       .next_poll = choice->work + PREFERENCE_POLL_WORK};
    for (const slot *mode = recut->modes; mode < recut->modes + recut->mode_count; mode++) {
        listing.cheapest = smaller(listing.cheapest, choice->instance->levels[mode->level].cost);
        listing.dearest = larger(listing.dearest, choice->instance->levels[mode->level].cost);
        listing.widest = larger(listing.widest, instance_kind(choice->instance, mode->kind).capacity);
    }
    return listing;
}

filled recut_in_order(recut *recut, size_t patterns, int64_t *tried, int64_t work) {
    listing listing = listing_of(recut, patterns, work);
    listing.first_number = *tried;
    filled filled = list_slots(&listing, 0, recut->cost, recut->volume);
    *tried = larger(*tried, listing.number);
    return filled;
}

bool recut_at_random(recut *recut, size_t patterns, int64_t work) {
    listing listing = listing_of(recut, patterns, work);
    listing.is_random = true;
    return list_slots(&listing, 0, recut->cost, recut->volume) == FILLED_YES;
}

/* ---- Choices nearby ---- */

/* Moves copies from one slot to another of its mode: all of them, or as many as some slot has, or a part of that.
 */
static void move_copies(slot *slots, size_t count, uint64_t *random) {
    slot *picks[3];
    for (size_t index = 0; index < 3; index++)
        picks[index] = &slots[random_between(random, 0, (int64_t)count - 1)];
    int64_t third = picks[2]->copies, own = picks[0]->copies;
    const int64_t amounts[] = {own, third, third, llabs(own - third), third / 2, llabs(own - picks[1]->copies) / 2,
                               1};
    int64_t amount = amounts[random_between(random, 0, sizeof amounts / sizeof *amounts - 1)];
    if (picks[0]->level == picks[1]->level && amount <= own) {
        picks[0]->copies -= amount;
        picks[1]->copies += amount;
    }
}

static int compare_copies(const void *left_slot, const void *right_slot) {
    const slot *left = left_slot, *right = right_slot;
    if (left->copies != right->copies)
        return left->copies > right->copies ? -1 : 1;
    return (left->level > right->level) - (left->level < right->level);
}

bool recut_nearby(recut *recut, int64_t work) {
    listing listing = listing_of(recut, 0, work);
    uint64_t *random = &listing.choice->random;
    listing.is_random = true;
    slot own[SLOT_LIMIT];
    size_t count = recut->taken_count;
    for (size_t index = 0; index < count; index++)
        own[index] = slot_of(listing.choice->instance, &recut->taken[index]);
    qsort(own, count, sizeof *own, compare_copies);
    for (int trial = 0; trial < NEARBY_TRIALS && !has_ended(&listing); trial++) {
        memcpy(listing.slots, own, count * sizeof *own);
        for (int64_t moves = random_between(random, 1, 3); moves > 0; moves--)
            move_copies(listing.slots, count, random);
        qsort(listing.slots, count, sizeof *own, compare_copies);
        listing.choice->work += 20;
        for (listing.slot_count = count; listing.slots[listing.slot_count - 1].copies == 0;)
            listing.slot_count--;
        /* The same copies would mostly give the same patterns back, so they come last. */
        bool is_same = memcmp(listing.slots, own, count * sizeof *own) == 0;
        if (!is_same && try_slots(&listing) == FILLED_YES)
            return true;
    }
    memcpy(listing.slots, own, count * sizeof *own);
    listing.slot_count = count;
    return !has_ended(&listing) && try_slots(&listing) == FILLED_YES;
}
