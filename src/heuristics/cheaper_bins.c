#include "heuristics/cheaper_bins.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/tuning.h"
#include "heuristics/catalogue.h"
#include "heuristics/room_order.h"
#include "heuristics/swaps.h"

typedef struct priced_mould {
    mould mould;
    int64_t cost;
} priced_mould;

typedef struct improver {
    search *search;
    const instance *instance;
    int64_t *stock; /* by kind: what is not in use */
    catalogue catalogue;
    uint64_t random;
    int64_t work, idle_from, patience; /* the work counts down */
    uint64_t attempts;
    draft draft, trial;
    priced_mould palette[2 * PALETTE_MODES];
    int palette_length;
} improver;

typedef struct exchange {
    int bins[EXCHANGED_BINS], bin_count; /* that go */
    mould moulds[EXCHANGED_BINS + 1];    /* that come */
    int mould_count;
    wide saving, lost_room;
} exchange;

static int pick(improver *improver, int choices) {
    return (int)random_between(&improver->random, 0, choices - 1);
}

static bool goes_on(improver *improver) {
    return improver->work > 0 && improver->idle_from - improver->work < improver->patience &&
           !search_should_stop(improver->search);
}

/* ---- Choosing an exchange ---- */

static void add_to_palette(improver *improver, size_t kind_index, int64_t items) {
    const instance *instance = improver->instance;
    level level = instance->levels[instance_kind_level(instance, kind_index, items)];
    for (int index = 0; index < improver->palette_length; index++)
        if (improver->palette[index].mould.kind_index == kind_index &&
            improver->palette[index].mould.most == level.most)
            return;
    improver->palette[improver->palette_length++] =
        (priced_mould){{kind_index, instance->kinds[kind_index].capacity, level.most}, level.cost};
}

/* The modes in stock with the best rates that hold some item drawn at random, and those of some bins in use. */
static void mix_palette(improver *improver) {
    const draft *draft = &improver->draft;
    catalogue_cursor cursor = catalogue_start(&improver->catalogue, draft->bins->group);
    extent item = {smaller(draft_size(draft, pick(improver, draft->item_count)),
                           draft_size(draft, pick(improver, draft->item_count))),
                   1};
    improver->palette_length = 0;
    for (int count = 0; count < PALETTE_MODES; count++) {
        const listed_mode *mode = catalogue_next(&improver->catalogue, &cursor, item);
        if (mode != NULL)
            add_to_palette(improver, mode->kind_index, mode->extent.items);
        const draft_bin *bin = &draft->bins[pick(improver, draft->bin_count)];
        add_to_palette(improver, bin->kind_index, bin->count - pick(improver, 2));
    }
}

static bool is_in_stock(const improver *improver, const exchange *exchange, size_t kind_index) {
    int64_t wanted = 1;
    for (int place = 0; place < exchange->mould_count; place++)
        wanted += exchange->moulds[place].kind_index == kind_index;
    for (int place = 0; place < exchange->bin_count; place++)
        wanted -= improver->draft.bins[exchange->bins[place]].kind_index == kind_index;
    return wanted <= improver->stock[kind_index];
}

/* Of two bins drawn at random, the one that costs more for its load goes. */
static void give_up_bin(improver *improver, exchange *exchange) {
    const draft *draft = &improver->draft;
    const draft_bin *bin = &draft->bins[pick(improver, draft->bin_count)];
    const draft_bin *other = &draft->bins[pick(improver, draft->bin_count)];
    if ((wide)draft_bin_cost(other) * (bin->overload + draft_capacity(draft, bin)) >
        (wide)draft_bin_cost(bin) * (other->overload + draft_capacity(draft, other)))
        bin = other;
    if (draft_bin_cost(bin) == 0)
        return;
    for (int place = 0; place < exchange->bin_count; place++)
        if (exchange->bins[place] == bin - draft->bins)
            return;
    exchange->bins[exchange->bin_count++] = (int)(bin - draft->bins);
    exchange->saving += draft_bin_cost(bin);
    exchange->lost_room += draft_capacity(draft, bin);
}

/* Takes a mould that leaves a saving: one at random, or the largest. */
static void take_mould(improver *improver, exchange *exchange, bool takes_largest) {
    const priced_mould *best = NULL;
    int start = pick(improver, improver->palette_length);
    for (int turn = 0; turn < improver->palette_length && (best == NULL || takes_largest); turn++) {
        const priced_mould *next = &improver->palette[(start + turn) % improver->palette_length];
        if (next->cost < exchange->saving && (best == NULL || next->mould.capacity > best->mould.capacity) &&
            is_in_stock(improver, exchange, next->mould.kind_index))
            best = next;
    }
    if (best == NULL)
        return;
    exchange->moulds[exchange->mould_count++] = best->mould;
    exchange->saving -= best->cost;
    exchange->lost_room -= best->mould.capacity;
}

/* The best of some exchanges drawn at random, where room counts for a little more than its mean price. It saves
 * nothing if none leaves room for the items. */
static exchange choose_exchange(improver *improver) {
    const draft *draft = &improver->draft;
    wide room = 0, capacity = 1;
    for (const draft_bin *bin = draft->bins; bin < draft->bins + draft->bin_count; bin++) {
        room -= bin->overload;
        capacity += draft_bin_cost(bin) > 0 ? draft_capacity(draft, bin) : 0;
    }
    double price = ROOM_PREMIUM * (double)draft->cost / (double)capacity, best_score = -INFINITY;
    room = (wide)((double)room * fmin(1, 1.25 * random_share(&improver->random)));
    mix_palette(improver);
    exchange best = {0};
    int most_bins = 1 + pick(improver, EXCHANGED_BINS);
    for (int draws = 1 << pick(improver, EXCHANGE_DRAW_DOUBLINGS); draws > 0; draws--) {
        exchange next = {0};
        for (int count = 1 + pick(improver, most_bins); count > 0; count--)
            give_up_bin(improver, &next);
        for (int count = next.bin_count - 1 + pick(improver, 3); count > 0; count--)
            take_mould(improver, &next, count == 1);
        double score = (double)next.saving - price * (double)next.lost_room;
        if (next.saving > 0 && next.lost_room <= room && score > best_score) {
            best = next;
            best_score = score;
        }
        improver->work -= 10 * (int64_t)next.bin_count + improver->palette_length / 2;
    }
    improver->work -= 100 + draft->bin_count / 4;
    return best;
}

/* ---- Trying it ---- */

/* Adds `change` to the stock for each bin of the draft. */
static void count_stock(improver *improver, int64_t change) {
    bool has_returned = false;
    for (int index = 0; index < improver->draft.bin_count; index++) {
        int64_t *stock = &improver->stock[improver->draft.bins[index].kind_index];
        has_returned |= *stock == 0;
        *stock += change;
    }
    if (has_returned) {
        catalogue_restock(&improver->catalogue);
        improver->work -= (int64_t)improver->catalogue.leaf_count / 4;
    }
}

static void accept_trial(improver *improver) {
    draft *draft = &improver->draft, *trial = &improver->trial;
    improver->idle_from = trial->cost < draft->cost ? improver->work : improver->idle_from;
    count_stock(improver, 1);
    draft_copy(draft, trial);
    draft->bin_count = 0;
    for (int index = 0; index < trial->bin_count; index++)
        if (trial->bins[index].count > 0)
            draft->bins[draft->bin_count++] = trial->bins[index];
    count_stock(improver, -1);
}

static wide overload_of(const draft *draft) {
    wide overload = 0;
    for (int index = 0; index < draft->bin_count; index++)
        overload += larger(0, draft->bins[index].overload);
    return overload;
}

/* The effort follows the ruler sequence, so that long attempts get a fair share. It doubles for as long as that
 * halves the overload. */
static bool make_fit(improver *improver) {
    draft *trial = &improver->trial;
    int doublings = (int)smaller(__builtin_ctzll(++improver->attempts), ATTEMPT_DOUBLINGS);
    int64_t effort = (ATTEMPT_WORK_PER_BIN * (int64_t)trial->bin_count) << doublings;
    for (wide before = overload_of(trial); improver->work > 0; effort *= 2) {
        int64_t allowed = smaller(improver->work, effort), left = allowed;
        bool fits = swaps_make_fit(trial, improver->draft.cost - 1, improver->search, &improver->random, &left);
        improver->work -= allowed - left;
        wide overload = overload_of(trial);
        if (fits || overload > before - before / ATTEMPT_PROGRESS - 1)
            return fits;
        before = overload;
    }
    return false;
}

static bool try_exchange(improver *improver, exchange *exchange) {
    draft *draft = &improver->draft, *trial = &improver->trial;
    draft_copy(trial, draft);
    trial->bin_count = 0;
    for (int index = 0; index < draft->bin_count; index++) {
        int place = 0;
        while (place < exchange->bin_count && exchange->bins[place] != index)
            place++;
        trial->bins[place < exchange->bin_count ? draft->bin_count - 1 - place : trial->bin_count++] =
            draft->bins[index];
    }
    trial->bin_count = draft->bin_count;
    improver->work -= draft->item_count;
    bool fits = draft_recast(trial, exchange->bin_count, exchange->moulds, exchange->mould_count) &&
                trial->cost < draft->cost && make_fit(improver);
    if (!fits)
        return false;
    accept_trial(improver);
    return true;
}

static void gather_room(improver *improver) {
    draft_copy(&improver->trial, &improver->draft);
    swaps_gather_room(&improver->trial, GATHERING_ROUNDS, &improver->random, &improver->work);
    accept_trial(improver);
}

/* Improves the bins in place, until they cost `least`. Returns whether they have become cheaper. */
static bool improve_portion(improver *improver, packing *bins, wide least, int most_failures) {
    bool fine = draft_open(&improver->draft, improver->instance, bins);
    fine = draft_open(&improver->trial, improver->instance, bins) && fine;
    wide before = improver->draft.cost;
    if (fine)
        gather_room(improver);
    for (int failures = 0; fine && failures < most_failures && improver->draft.cost > least && goes_on(improver);
         failures++) {
        exchange exchange = choose_exchange(improver);
        if (exchange.saving > 0 && try_exchange(improver, &exchange))
            failures = -1;
    }
    bool has_helped = fine && improver->draft.cost < before;
    if (!fine || !draft_write(&improver->draft, bins))
        search_stop(improver->search, STOP_MEMORY);
    draft_close(&improver->draft);
    draft_close(&improver->trial);
    return has_helped;
}

/* ---- Portions ---- */

/* Moves bins of one group from `rank` on into a portion, as many as suit a draft, and returns the next rank. */
static size_t take_portion(const improver *improver, packing *bins, const keyed *order, size_t rank,
                           packing *portion) {
    int64_t items = 0, group = order[rank].key >> ROOM_RANK_BITS, count = 0;
    int64_t most_bins = smaller(PORTION_BINS, INT64_MAX / 4 / improver->instance->capacity);
    packing_clear(portion);
    for (; rank < bins->pattern_count && order[rank].key >> ROOM_RANK_BITS == group && count < larger(1, most_bins);
         rank++) {
        size_t index = (size_t)order[rank].value;
        pattern *pattern = &bins->patterns[index];
        int64_t each = packing_pattern_items(bins, index);
        int64_t copies = smaller(smaller(pattern->copies, 1 + PORTION_BINS * 4 / (int64_t)bins->pattern_count),
                                 smaller(most_bins - count, (DRAFT_ITEMS - items) / each));
        if (packing_add_kind(portion, packing_kind(bins, index), packing_entries(bins, index), pattern->entry_count,
                             copies)) {
            pattern->copies -= copies;
            items += copies * each;
            count += copies;
        }
    }
    return rank;
}

/* One round over the packing, which it changes in place. A group's later portions have ever less room, so it stops
 * at the first one that does not gain. */
static bool improve_all(improver *improver, packing *bins, keyed *order) {
    search *search = improver->search;
    packing portion = {0}, result = {0};
    order_by_room(improver->instance, bins, &improver->random, order);
    improver->work -= 10 * (int64_t)bins->entry_count;
    wide gap = search_cost(search) < WIDE_MAX ? search_cost(search) - search_bound(search) : WIDE_MAX;
    bool fine = true, has_helped = false;
    for (size_t rank = 0; fine && rank < bins->pattern_count && goes_on(improver);) {
        int64_t group = order[rank].key >> ROOM_RANK_BITS;
        rank = take_portion(improver, bins, order, rank, &portion);
        wide before = packing_cost(&portion, improver->instance);
        int failures = (int)smaller(PORTION_FAILURES, 4 * packing_bins(&portion));
        bool has_gained =
            before > 0 && improve_portion(improver, &portion, before > gap ? before - gap : 0, failures);
        while (!has_gained && rank < bins->pattern_count && order[rank].key >> ROOM_RANK_BITS == group)
            rank++;
        has_helped |= has_gained;
        gap -= before - packing_cost(&portion, improver->instance);
        fine = search->stopped != STOP_MEMORY && packing_append(&result, &portion);
    }
    fine = fine && packing_append(&result, bins) && packing_normalise(&result);
    packing_clear(bins);
    fine = fine && packing_append(bins, &result);
    if (fine && has_helped)
        search_offer_packing(search, &result);
    packing_free(&portion);
    packing_free(&result);
    return fine;
}

void try_cheaper_bins(search *search, int64_t work, int64_t patience) {
    const instance *instance = search->instance;
    improver improver = {search,
                         instance,
                         array_new(instance->kind_count, sizeof(int64_t)),
                         .random = random_mix(search->settings.seed),
                         .work = work,
                         .idle_from = work,
                         .patience = patience};
    packing bins = {0};
    bool fine = improver.stock != NULL && catalogue_open(&improver.catalogue, instance, BY_RATE, improver.stock);
    fine = fine && work > 20 * (int64_t)instance->size_count && search_copy_best(search, &bins);
    for (size_t index = 0; fine && index < instance->kind_count; index++)
        improver.stock[index] = instance->kinds[index].stock;
    for (size_t index = 0; fine && index < bins.pattern_count; index++)
        improver.stock[packing_kind(&bins, index)] -= bins.patterns[index].copies;
    while (fine && bins.pattern_count > 0 && goes_on(&improver)) {
        keyed *order = array_new(2 * bins.pattern_count, sizeof *order);
        fine = order != NULL && improve_all(&improver, &bins, order);
        free(order);
    }
    packing_free(&bins);
    catalogue_close(&improver.catalogue);
    free(improver.stock);
}
