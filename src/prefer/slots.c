/* With x[j] copies of slot j, size i of count d[i] needs whole numbers a[i][j] with sum_j a[i][j] x[j] = d[i]. The
 * search takes the sizes from the largest down, and within a size the slots from the most copied down. Three facts
 * prune it:
 *
 * - What remains of a count must be a sum of the remaining slots' copies.
 * - All the bins together have a known amount of spare room. A slot wastes, in each copy, the part of its room that
 *   no sum of the remaining sizes fills, where it can take at most d[i] / x[j] of size i.
 * - Size i appears, over one copy of each slot, at least as often as the fewest x[j] that add up to d[i]. These
 *   appearances must fit in one copy of each. */
#include "prefer/slots.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

#define SMALL_COUNT 128 /* the counts below this are bits of one wide number */
#define CACHED_COPIES 64

/* The sums that a slot can still add, as a bit set for each first size. */
typedef struct sums {
    int64_t copies; /* that they hold for; 0 if there are none yet */
    uint64_t *bits;
} sums;

typedef struct vacancy {
    int64_t room, items, dead; /* `dead` is the part of the room that cannot be filled */
} vacancy;

/* The search's state as it reaches a size. */
typedef struct stage {
    vacancy vacancies[SLOT_LIMIT];
    int64_t fits[SLOT_LIMIT];       /* the most of this size that each slot can take */
    int64_t covers[SLOT_LIMIT + 1]; /* and that the slots from each on can, over all their copies */
    int64_t amounts[SLOT_LIMIT];
    unsigned twins;    /* the slots that cannot be told from the one before */
    wide least_volume; /* of the appearances of this size and the later ones */
} stage;

struct slot_filler {
    const instance *instance;
    entry items[SLOT_SIZE_LIMIT];
    int64_t sizes[SLOT_SIZE_LIMIT];
    size_t size_count;
    wide volume;

    size_t words; /* in a bit set; 0 if the capacity is too large for them */
    sums cache[CACHED_COPIES];
    const uint64_t *sums[SLOT_LIMIT];

    slot slots[SLOT_LIMIT];
    size_t slot_count;
    unsigned_wide countable[SLOT_LIMIT + 1]; /* the small counts that the slots from each on can add up to */
    int64_t resource_rooms[SLOT_LIMIT][RESOURCE_LIMIT];
    stage stages[SLOT_SIZE_LIMIT + 1];
    uint64_t *random;
    int64_t work, most_work;
};

slot_filler *slot_filler_new(const instance *instance) {
    slot_filler *filler = array_new(1, sizeof *filler);
    if (filler == NULL)
        return NULL;
    filler->instance = instance;
    filler->words = instance->capacity <= SUMS_CAPACITY ? (size_t)instance->capacity / 64 + 1 : 0;
    return filler;
}

void slot_filler_free(slot_filler *filler) {
    for (size_t index = 0; filler != NULL && index < CACHED_COPIES; index++)
        free(filler->cache[index].bits);
    free(filler);
}

void slot_filler_set_items(slot_filler *filler, const entry *items, size_t size_count) {
    filler->size_count = size_count;
    filler->volume = 0;
    for (size_t index = 0; index < size_count; index++) {
        filler->items[index] = items[index];
        filler->sizes[index] = filler->instance->sizes[items[index].size_index];
        filler->volume += (wide)filler->sizes[index] * items[index].count;
    }
    for (size_t index = 0; index < CACHED_COPIES; index++)
        filler->cache[index].copies = 0;
}

/* ---- Sums of sizes ---- */

static void add_shifted(uint64_t *bits, size_t words, size_t shift) {
    size_t whole = shift / 64, part = shift % 64;
    for (size_t word = words - 1; word > whole; word--)
        bits[word] |= bits[word - whole] << part | bits[word - whole - 1] >> 1 >> (63 - part);
    bits[whole] |= bits[0] << part;
}

/* NULL where there are none to be had. The sums for fewer copies include those for more. */
static const uint64_t *sums_for(slot_filler *filler, int64_t copies) {
    size_t words = filler->words, place = (size_t)copies - 1;
    if (copies > CACHED_COPIES / 2) {
        int doublings = 63 - __builtin_clzll((uint64_t)copies / (CACHED_COPIES / 2));
        doublings = doublings < CACHED_COPIES / 2 ? doublings : CACHED_COPIES / 2 - 1;
        copies = (int64_t)(CACHED_COPIES / 2) << doublings;
        place = CACHED_COPIES / 2 + (size_t)doublings;
    }
    sums *sums = &filler->cache[place];
    if (words == 0 ||
        (sums->bits == NULL && (sums->bits = array_new(SLOT_SIZE_LIMIT + 1, words * sizeof(uint64_t))) == NULL))
        return NULL;
    if (sums->copies == copies)
        return sums->bits;
    sums->copies = copies;
    uint64_t *bits = memset(sums->bits + filler->size_count * words, 0, words * sizeof *bits);
    bits[0] = 1;
    for (size_t index = filler->size_count; index-- > 0;) {
        bits = memcpy(bits - words, bits, words * sizeof *bits);
        int64_t size = filler->sizes[index];
        int64_t left =
            size == 0 ? 0 : smaller(filler->items[index].count / copies, filler->instance->capacity / size);
        for (int64_t step = 1; left > 0; left -= step, step = smaller(2 * step, left)) {
            add_shifted(bits, words, (size_t)(step * size));
            filler->work += (int64_t)words / 8;
        }
    }
    return sums->bits;
}

/* The part of a slot's room that the sizes from `first` on cannot fill. */
static int64_t dead_room(const slot_filler *filler, size_t slot_index, size_t first, int64_t room) {
    if (first == filler->size_count || room < filler->sizes[filler->size_count - 1])
        return room;
    if (filler->sums[slot_index] == NULL)
        return 0;
    const uint64_t *bits = filler->sums[slot_index] + first * filler->words;
    size_t word = (size_t)room / 64;
    uint64_t found = bits[word] & UINT64_MAX >> (63 - room % 64);
    while (found == 0)
        found = bits[--word];
    return room - (int64_t)(64 * word + 63) + __builtin_clzll(found);
}

/* ---- The search ---- */

static bool place_size(slot_filler *filler, size_t index, wide spare);

static void take_resources(slot_filler *filler, size_t index, size_t slot_index, int64_t amount) {
    for (size_t resource = 0; resource < filler->instance->resource_count; resource++)
        filler->resource_rooms[slot_index][resource] -=
            amount * instance_uses(filler->instance, filler->items[index].size_index)[resource];
}

/* Puts the `left` remaining items of a size in the slots from this one on, and then places the later sizes. */
static bool place_in_slot(slot_filler *filler, size_t index, size_t slot_index, int64_t left, wide spare) {
    if (slot_index == filler->slot_count)
        return place_size(filler, index + 1, spare);
    stage *stage = &filler->stages[index];
    const vacancy *vacancy = &stage->vacancies[slot_index];
    int64_t copies = filler->slots[slot_index].copies, excess = left - stage->covers[slot_index + 1];
    int64_t most = stage->fits[slot_index] * copies <= left ? stage->fits[slot_index]
                   : left < copies                          ? 0
                                                            : left / copies;
    int64_t least = excess <= 0 ? 0 : excess <= copies ? 1 : (excess + copies - 1) / copies;
    if (slot_index > 0 && (stage->twins >> slot_index & 1))
        most = smaller(most, stage->amounts[slot_index - 1]);
    int64_t amount = filler->random != NULL && least < most ? random_between(filler->random, least, most) : most;
    for (int64_t turns = most - least + 1; turns > 0; turns--, amount = amount == least ? most : amount - 1) {
        int64_t rest = left - amount * copies, room = vacancy->room - amount * filler->sizes[index];
        if (++filler->work >= filler->most_work)
            return false;
        if (rest < SMALL_COUNT && (filler->countable[slot_index + 1] >> rest & 1) == 0)
            continue;
        int64_t items = vacancy->items - amount,
                dead = items == 0 ? room : dead_room(filler, slot_index, index + 1, room);
        wide still_spare = spare - (wide)(dead - vacancy->dead) * copies;
        if (still_spare < 0)
            continue;
        stage->amounts[slot_index] = amount;
        stage[1].vacancies[slot_index] = (struct vacancy){room, items, dead};
        take_resources(filler, index, slot_index, amount);
        if (place_in_slot(filler, index, slot_index + 1, rest, still_spare))
            return true;
        take_resources(filler, index, slot_index, -amount);
    }
    return false;
}

/* How many of the size fit in one copy of the slot. */
static int64_t count_fitting(const slot_filler *filler, size_t index, size_t slot_index) {
    const vacancy *vacancy = &filler->stages[index].vacancies[slot_index];
    int64_t size = filler->sizes[index], count = filler->items[index].count,
            copies = filler->slots[slot_index].copies;
    if (vacancy->room < size || count < copies)
        return 0;
    int64_t fits = smaller(vacancy->items, count / copies);
    fits = (wide)fits * size <= vacancy->room ? fits : vacancy->room / size;
    for (size_t resource = 0; resource < filler->instance->resource_count; resource++) {
        int64_t use = instance_uses(filler->instance, filler->items[index].size_index)[resource];
        fits = use == 0 ? fits : smaller(fits, filler->resource_rooms[slot_index][resource] / use);
    }
    return fits;
}

static bool is_twin(const slot_filler *filler, const stage *stage, size_t slot_index) {
    const vacancy *vacancy = &stage->vacancies[slot_index];
    return slot_index > 0 && filler->slots[slot_index].copies == filler->slots[slot_index - 1].copies &&
           vacancy[0].room == vacancy[-1].room && vacancy[0].items == vacancy[-1].items &&
           memcmp(filler->resource_rooms[slot_index], filler->resource_rooms[slot_index - 1],
                  filler->instance->resource_count * sizeof(int64_t)) == 0;
}

static bool place_size(slot_filler *filler, size_t index, wide spare) {
    if (index == filler->size_count)
        return true;
    stage *stage = &filler->stages[index];
    wide usable = 0;
    for (size_t slot_index = 0; slot_index < filler->slot_count; slot_index++)
        usable += stage->vacancies[slot_index].room - stage->vacancies[slot_index].dead;
    if (usable < stage->least_volume)
        return false;
    filler->work += (int64_t)filler->slot_count / 2;
    stage->twins = 0;
    stage->covers[filler->slot_count] = 0;
    for (size_t slot_index = filler->slot_count; slot_index-- > 0;) {
        stage->fits[slot_index] = count_fitting(filler, index, slot_index);
        stage->covers[slot_index] =
            stage->covers[slot_index + 1] + stage->fits[slot_index] * filler->slots[slot_index].copies;
        stage->twins |= (unsigned)is_twin(filler, stage, slot_index) << slot_index;
    }
    return place_in_slot(filler, index, 0, filler->items[index].count, spare);
}

/* False if some count is not a sum of the slots' copies. */
static bool list_countable(slot_filler *filler) {
    unsigned_wide countable = filler->countable[filler->slot_count] = 1;
    for (size_t slot_index = filler->slot_count; slot_index-- > 0;) {
        for (int64_t shift = filler->slots[slot_index].copies; shift < SMALL_COUNT; shift *= 2)
            countable |= countable << shift;
        filler->countable[slot_index] = countable;
    }
    for (size_t index = 0; index < filler->size_count; index++)
        if (filler->items[index].count < SMALL_COUNT && (countable >> filler->items[index].count & 1) == 0)
            return false;
    return true;
}

/* Every small count must be countable. */
static void list_least_volumes(slot_filler *filler) {
    unsigned_wide within[SMALL_COUNT] = {1}; /* the counts that are sums of up to so many of the slots' copies */
    int64_t known = 0, most_copies = filler->slots[0].copies;
    wide volume = 0;
    for (size_t index = filler->size_count; index-- > 0;) {
        int64_t count = filler->items[index].count, appearances = (count + most_copies - 1) / most_copies;
        for (; count < SMALL_COUNT; appearances++) {
            for (; known < appearances; known++) {
                within[known + 1] = within[known];
                for (const slot *slot = filler->slots; slot < filler->slots + filler->slot_count; slot++)
                    within[known + 1] |= slot->copies < SMALL_COUNT ? within[known] << slot->copies : 0;
            }
            if (within[appearances] >> count & 1)
                break;
        }
        filler->stages[index].least_volume = volume += (wide)appearances * filler->sizes[index];
    }
    filler->work += known * (int64_t)filler->slot_count / 4 + (int64_t)filler->size_count;
}

static bool fill(slot_filler *filler) {
    const instance *instance = filler->instance;
    if (!list_countable(filler))
        return false;
    wide spare = -filler->volume;
    for (size_t index = 0; index < filler->slot_count; index++) {
        const slot *slot = &filler->slots[index];
        kind kind = instance_kind(instance, slot->kind);
        filler->sums[index] = sums_for(filler, slot->copies);
        int64_t dead = dead_room(filler, index, 0, kind.capacity);
        filler->stages[0].vacancies[index] = (vacancy){kind.capacity, instance->levels[slot->level].most, dead};
        spare += (wide)(kind.capacity - dead) * slot->copies;
        for (size_t resource = 0; resource < instance->resource_count; resource++)
            filler->resource_rooms[index][resource] = kind.limits[resource];
    }
    if (spare < 0)
        return false;
    list_least_volumes(filler);
    return place_size(filler, 0, spare);
}

filled slots_fill(slot_filler *filler, const slot *slots, size_t slot_count, uint64_t *random, int64_t *work,
                  int64_t most_work) {
    memcpy(filler->slots, slots, slot_count * sizeof *slots);
    filler->slot_count = slot_count;
    filler->random = random;
    filler->work = *work + 2 * (int64_t)slot_count;
    filler->most_work = most_work;
    bool is_filled = fill(filler);
    *work = filler->work;
    return is_filled ? FILLED_YES : *work < most_work ? FILLED_NO : FILLED_UNKNOWN;
}

void slot_contents(const slot_filler *filler, size_t slot_index, entry *entries) {
    for (size_t index = 0; index < filler->size_count; index++)
        entries[index] = (entry){filler->items[index].size_index, filler->stages[index].amounts[slot_index]};
}
