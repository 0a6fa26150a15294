/* Some optimal packing has only singles, pairs and at most one "odd bin" of 3, 5, ... items. The paper tries
 * every number of singles and every odd count, with a weighted matching for each. One matching is enough.
 *
 * Call an item big if it is above half the capacity. No two big items share a bin, and any two others can. Let
 * each big item, largest first, take the largest partner that fits; call the other items that are not taken
 * free. This leaves the fewest big items alone, and the lightest free items. If the free items are even in
 * number they pair up, and no odd bin pays. Otherwise one of them would be a single, and the odd bin may save
 * that. The lightest odd bin of j items that leaves the rest in pairs is
 *
 *     the j smallest free items,   or   the lightest big pair and the j - 2 smallest free items.
 *
 * A fitting odd bin stays feasible when it gives up a pair, so every odd count up to the largest is on offer.
 * verify/pairs_bound.c proves the matching lower bound.
 */
#include "classes/pairs.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef struct pairing {
    const instance *instance;
    size_t first_small; /* the first size that is not big */
    int64_t *left;      /* the items of each size that have no bin yet */
    size_t *stack;      /* the sizes that fit beside the current big item and have items left, largest on top */
    bool has_big_pair;
    size_t lightest_big, lightest_partner;
} pairing;

typedef struct odd_bin {
    bool holds_big_pair;
    int64_t items; /* 0 for no odd bin */
} odd_bin;

static int64_t lightest_pair_load(const pairing *pairing) {
    return pairing->instance->sizes[pairing->lightest_big] + pairing->instance->sizes[pairing->lightest_partner];
}

static void note_big_pair(pairing *pairing, size_t big, size_t partner) {
    const int64_t *sizes = pairing->instance->sizes;
    if (pairing->has_big_pair && sizes[big] + sizes[partner] >= lightest_pair_load(pairing))
        return;
    pairing->has_big_pair = true;
    pairing->lightest_big = big;
    pairing->lightest_partner = partner;
}

/* Appends the big items' bins to `result`, unless that is NULL. Afterwards `left` holds the free items. */
static bool match_big_items(pairing *pairing, packing *result) {
    const instance *instance = pairing->instance;
    int64_t *left = pairing->left;
    size_t height = 0;
    size_t stacked_from = instance->size_count;
    for (size_t big = 0; big < pairing->first_small; big++) {
        int64_t room = instance->capacity - instance->sizes[big];
        while (stacked_from > pairing->first_small && instance->sizes[stacked_from - 1] <= room)
            if (left[--stacked_from] > 0)
                pairing->stack[height++] = stacked_from;
        while (left[big] > 0 && height > 0) {
            size_t partner = pairing->stack[height - 1];
            int64_t copies = smaller(left[big], left[partner]);
            if (result && !packing_add(result, (entry[]){entry_of(big, 1), entry_of(partner, 1)}, 2, copies))
                return false;
            note_big_pair(pairing, big, partner);
            left[big] -= copies;
            left[partner] -= copies;
            height -= left[partner] == 0;
        }
        if (result && !packing_add(result, (entry[]){entry_of(big, 1)}, 1, left[big]))
            return false;
        left[big] = 0;
    }
    return true;
}

/* Pairs neighbours; the smallest item stays single if their number is odd. */
static bool match_free_items(const pairing *pairing, packing *result) {
    entry waiting = {0};
    for (size_t i = pairing->first_small; i < pairing->instance->size_count; i++) {
        int64_t count = pairing->left[i];
        if (count == 0)
            continue;
        if (waiting.count > 0 && !packing_add(result, (entry[]){waiting, entry_of(i, 1)}, 2, 1))
            return false;
        count -= waiting.count;
        if (!packing_add(result, (entry[]){entry_of(i, 2)}, 1, count / 2))
            return false;
        waiting = entry_of(i, count % 2);
    }
    return packing_add(result, &waiting, 1, 1);
}

static int64_t free_item_count(const pairing *pairing) {
    int64_t count = 0;
    for (size_t i = pairing->first_small; i < pairing->instance->size_count; i++)
        count += pairing->left[i];
    return count;
}

static int64_t most_free_items_in(const pairing *pairing, int64_t room) {
    int64_t items = 0;
    for (size_t i = pairing->instance->size_count; i-- > pairing->first_small;) {
        int64_t size = pairing->instance->sizes[i];
        int64_t taken = size == 0 ? pairing->left[i] : smaller(pairing->left[i], room / size);
        items += taken;
        room -= taken * size;
        if (taken < pairing->left[i])
            break;
    }
    return items;
}

/* The odd count from 3 to `most` that saves most over a single and pairs, or 0 if none saves anything. */
static int64_t cheapest_odd_count(const instance *instance, int64_t most) {
    wide single = instance_bin_cost(instance, 1);
    wide pair = instance_bin_cost(instance, 2);
    wide best_saving = 0;
    int64_t best = 0;
    for (size_t i = 0; i < instance->level_count; i++) {
        int64_t pairs = (smaller(instance->levels[i].most, most) - 1) / 2;
        wide saving = single + pairs * pair - instance->levels[i].cost;
        if (pairs > 0 && saving > best_saving) {
            best_saving = saving;
            best = 2 * pairs + 1;
        }
    }
    return best;
}

static odd_bin choose_odd_bin(const pairing *pairing) {
    if (free_item_count(pairing) % 2 == 0)
        return (odd_bin){0};
    int64_t capacity = pairing->instance->capacity;
    int64_t most_free = most_free_items_in(pairing, capacity);
    int64_t most = most_free;
    if (pairing->has_big_pair)
        most = larger(most, 2 + most_free_items_in(pairing, capacity - lightest_pair_load(pairing)));
    int64_t items = cheapest_odd_count(pairing->instance, most);
    return (odd_bin){.holds_big_pair = items > most_free, .items = items};
}

/* Appends the odd bin, and resets `left` to all the items outside it. */
static bool pack_odd_bin(pairing *pairing, odd_bin odd, packing *result) {
    const instance *instance = pairing->instance;
    entry *entries = array_new((size_t)smaller(odd.items, (int64_t)instance->size_count + 2), sizeof *entries);
    if (!entries)
        return false;
    size_t entry_count = 0;
    int64_t wanted = odd.items;
    if (odd.holds_big_pair) {
        entries[entry_count++] = entry_of(pairing->lightest_big, 1);
        entries[entry_count++] = entry_of(pairing->lightest_partner, 1);
        wanted -= 2;
    }
    for (size_t i = instance->size_count; wanted > 0 && i-- > pairing->first_small;) {
        int64_t taken = smaller(wanted, pairing->left[i]);
        if (taken > 0)
            entries[entry_count++] = entry_of(i, taken);
        wanted -= taken;
    }
    memcpy(pairing->left, instance->counts, instance->size_count * sizeof *pairing->left);
    for (size_t i = 0; i < entry_count; i++)
        pairing->left[entries[i].size_index] -= entries[i].count;
    bool added = packing_add(result, entries, entry_count, 1);
    free(entries);
    return added;
}

bool pairs_pack(const instance *instance, packing *result) {
    pairing pairing = {
        .instance = instance,
        .first_small = instance_first_at_most(instance, instance->capacity / 2),
        .left = array_new(instance->size_count, sizeof *pairing.left),
        .stack = array_new(instance->size_count, sizeof *pairing.stack),
    };
    bool packed = pairing.left && pairing.stack;
    if (packed) {
        memcpy(pairing.left, instance->counts, instance->size_count * sizeof *pairing.left);
        packed = match_big_items(&pairing, NULL) && pack_odd_bin(&pairing, choose_odd_bin(&pairing), result) &&
                 match_big_items(&pairing, result) && match_free_items(&pairing, result);
    }
    free(pairing.left);
    free(pairing.stack);
    return packed;
}
