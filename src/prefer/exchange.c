#include "prefer/exchange.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "prefer/pair.h"

typedef struct exchange {
    choice *choice;
    lots lots;
    pair pair;
    size_t most_lots;
    int64_t gains; /* in this round */
    int64_t next_poll;
    bool has_stopped;
} exchange;

/* `copies` bins of each lot take the pair's new contents. The first index gets the new lot of the larger measure,
 * and the second the other; what remains of the old lots goes to the end. The two may be the same lot. */
static bool apply(exchange *exchange, size_t first, size_t second, int64_t copies) {
    lots *lots = &exchange->lots;
    const size_t indices[2] = {first, second};
    lot made[2] = {{0}, {0}};
    bool fine = array_reserve(&lots->lots, &lots->room, lots->count + 2, sizeof(lot));
    for (int side = 0; fine && side < 2; side++)
        fine = lot_make(&made[side], exchange->choice, lots->lots[indices[side]].kind, exchange->pair.sides[side],
                        exchange->pair.entry_count, copies);
    if (!fine) {
        free(made[0].entries);
        return false;
    }
    for (int side = 0; side < 2; side++) {
        lot *old = &lots->lots[indices[side]];
        int64_t freed = old->items > 0 ? copies : 0;
        old->copies -= freed;
        lots->stock[old->kind] += freed - made[side].copies;
    }
    int higher = made[1].measure > made[0].measure;
    for (int side = 0; side < 2; side++) {
        lot *old = &lots->lots[indices[side]];
        if (old->copies > 0)
            lots->lots[lots->count++] = *old;
        else
            free(old->entries);
        *old = made[side ^ higher];
    }
    return true;
}

/* The second lot may be an empty one, which stands for the unused stock of its kind. */
static void try_pair(exchange *exchange, size_t first, size_t second) {
    lots *lots = &exchange->lots;
    const lot *one = &lots->lots[first], *other = &lots->lots[second];
    int64_t partners = first == second     ? one->copies / 2
                       : other->items == 0 ? lots->stock[other->kind]
                                           : other->copies;
    int64_t copies = smaller(one->copies, partners);
    bool splits = first == second || other->items == 0 || one->copies != other->copies;
    if (copies == 0 || exchange->has_stopped || (splits && lots->count >= exchange->most_lots))
        return;
    pair_outcome outcome = pair_share(&exchange->pair, exchange->choice, one, other);
    if (outcome == PAIR_BETTER || (outcome == PAIR_EQUAL && !splits)) {
        exchange->has_stopped = !apply(exchange, first, second, copies);
        exchange->gains += outcome == PAIR_BETTER;
    }
    if (exchange->choice->work >= exchange->next_poll) {
        exchange->next_poll = exchange->choice->work + PREFERENCE_POLL_WORK;
        exchange->has_stopped |= search_should_stop(exchange->choice->search);
    }
}

static void try_unused_bin(exchange *exchange, size_t index, size_t kind_index) {
    lots *lots = &exchange->lots;
    const instance *instance = exchange->choice->instance;
    kind kind = instance_kind(instance, kind_index);
    int64_t price = instance->levels[kind.first_level].cost, cost = lot_cost(&lots->lots[index], instance);
    bool could_pay = kind_index == lots->lots[index].kind ? price <= cost - price : price <= cost;
    if (!could_pay || kind.capacity < 0 || (kind.group != EVERY_GROUP && kind.group != lots->lots[index].group) ||
        !array_reserve(&lots->lots, &lots->room, lots->count + 1, sizeof(lot)))
        return;
    size_t place = lots->count++;
    lots->lots[place] = (lot){.kind = (uint32_t)kind_index};
    try_pair(exchange, index, place);
    lots->count -= lots->count == place + 1 && lots->lots[place].items == 0;
}

/* A lot meets all the later ones if it leads its group or they are few, and otherwise its mirror image and some at
 * random. */
static void try_partners(exchange *exchange, size_t begin, size_t index, size_t end) {
    uint64_t *random = &exchange->choice->random;
    size_t kinds = instance_kind_count(exchange->choice->instance);
    bool is_small = end - begin <= ALL_PAIRS_LOTS;
    if (end - 1 - (index - begin) > index)
        try_pair(exchange, index, end - 1 - (index - begin));
    if (is_small || (index == begin && exchange->choice->preference == PREFER_OFFCUT))
        for (size_t other = index + 1; other < end; other++)
            try_pair(exchange, index, other);
    for (int trial = 0; !is_small && trial < RANDOM_PARTNERS; trial++)
        try_pair(exchange, index, (size_t)random_between(random, (int64_t)begin, (int64_t)end - 1));
    try_pair(exchange, index, index);
    size_t trials = is_small ? ALL_PAIRS_LOTS : RANDOM_PARTNERS;
    size_t first_kind = (size_t)random_between(random, 0, (int64_t)kinds - 1);
    for (size_t trial = 0; trial < trials && trial < kinds; trial++)
        try_unused_bin(exchange, index, (first_kind + trial) % kinds);
}

/* The lots must be tidy. */
static void run_round(exchange *exchange) {
    size_t count = exchange->lots.count;
    exchange->gains = 0;
    for (size_t begin = 0, end = 0; begin < count && !exchange->has_stopped; begin = end) {
        end = (size_t)smaller((int64_t)lots_group_end(&exchange->lots, begin), (int64_t)count);
        for (size_t index = begin; index < end && !exchange->has_stopped; index++)
            try_partners(exchange, begin, index, end);
    }
}

/* The largest measure, and the number of bins that have it. */
static keyed head_of_profile(const lots *lots) {
    keyed head = {0, 0};
    for (const lot *lot = lots->lots; lot < lots->lots + lots->count; lot++)
        if (lot->measure >= head.key)
            head = (keyed){lot->measure, lot->copies + (lot->measure == head.key ? head.value : 0)};
    return head;
}

void exchange_items(choice *choice, int64_t goal, int64_t patience) {
    if (search_should_stop(choice->search))
        return;
    exchange exchange = {.choice = choice};
    bool has_gained = false;
    exchange.has_stopped = !lots_open(&exchange.lots, choice);
    exchange.most_lots = exchange.lots.count + exchange.lots.count / 2 + SPARE_LOTS + choice->instance->size_count;
    keyed head = {choice->value, -1};
    int64_t last_gain = choice->work;
    for (int idle_rounds = 0; !exchange.has_stopped; idle_rounds++) {
        lots_tidy(&exchange.lots);
        choice->work += ENTRY_WORK * (int64_t)exchange.lots.count;
        run_round(&exchange);
        has_gained |= exchange.gains > 0;
        keyed next = head_of_profile(&exchange.lots);
        /* With huge counts, a few bins fewer at the head are no progress. */
        if (next.key != head.key || llabs(next.value - head.value) > head.value / HEAD_PROGRESS) {
            head = next;
            last_gain = choice->work;
            idle_rounds = 0;
        }
        bool is_impatient = !choice_prefers(choice, goal, head.key) || choice->work - last_gain >= patience;
        if (idle_rounds >= MOST_IDLE_ROUNDS ||
            (is_impatient && (exchange.gains == 0 || idle_rounds >= LEAST_IDLE_ROUNDS)))
            break;
    }
    if (has_gained)
        lots_offer(&exchange.lots);
    lots_close(&exchange.lots);
    pair_free(&exchange.pair);
}
