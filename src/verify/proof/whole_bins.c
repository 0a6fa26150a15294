#include "verify/proof/whole_bins.h"

#include <stdlib.h>

#include "base/memory.h"

#define BEYOND_ANY_COST ((wide)ITEM_LIMIT * COST_LIMIT + 1)
#define STEP_LIMIT 200000
#define DEPTH_LIMIT 200

typedef struct bin_offer {
    int64_t capacity, cost, stock;
} bin_offer;

typedef struct purchase {
    bin_offer *offers; /* by rising rate */
    size_t count;
    int64_t step, steps_left;
} purchase;

static int compare_offers(const void *left_offer, const void *right_offer) {
    const bin_offer *left = left_offer, *right = right_offer;
    wide difference = (wide)left->cost * right->capacity - (wide)right->cost * left->capacity;
    difference = difference != 0 ? difference : right->capacity - left->capacity;
    difference = difference != 0 ? difference : right->stock - left->stock;
    return (difference > 0) - (difference < 0);
}

/* With the offers from `first` on, if part of a bin may be bought; rounded up to a step. */
static wide cost_in_fractions(purchase *purchase, size_t first, wide volume) {
    wide cost = 0;
    for (size_t index = first; index < purchase->count && volume > 0 && cost < BEYOND_ANY_COST; index++) {
        bin_offer offer = purchase->offers[index];
        wide taken = volume < (wide)offer.stock * offer.capacity ? volume : (wide)offer.stock * offer.capacity;
        cost += taken / offer.capacity * offer.cost +
                ceiling_divide(taken % offer.capacity * offer.cost, offer.capacity);
        volume -= taken;
        purchase->steps_left--;
    }
    return volume > 0 ? BEYOND_ANY_COST : ceiling_divide(cost, purchase->step) * purchase->step;
}

/* A lower bound for whole bins, but at most `best`. Once some volume is left over, buying fewer bins at the best
 * rate only raises the cost in fractions, so that of one number bounds all the lower ones. */
// NOLINTNEXTLINE(misc-no-recursion): DEPTH_LIMIT ends it.
static wide cost_in_bins(purchase *purchase, size_t first, wide volume, wide best) {
    bin_offer offer = purchase->offers[first];
    wide enough = ceiling_divide(volume, offer.capacity);
    if (enough <= offer.stock && enough * offer.cost < best)
        best = enough * offer.cost;
    for (wide bins = enough <= offer.stock ? enough - 1 : offer.stock; bins >= 0 && first + 1 < purchase->count;
         bins--) {
        wide spent = bins * offer.cost, rest = volume - bins * offer.capacity;
        wide relaxed = spent + cost_in_fractions(purchase, first + 1, rest);
        if (relaxed >= best)
            break;
        if (purchase->steps_left <= 0 || first == DEPTH_LIMIT)
            return relaxed;
        best = spent + cost_in_bins(purchase, first + 1, rest, best - spent);
    }
    return best;
}

wide whole_bins_bound(const instance *instance, int32_t group, wide volume) {
    purchase purchase = {array_new(instance_kind_count(instance), sizeof(bin_offer)), 0, 0, STEP_LIMIT};
    if (purchase.offers == NULL)
        return -1;
    for (size_t index = 0; index < instance_kind_count(instance); index++) {
        kind kind = instance_kind(instance, index);
        if (kind.capacity <= 0 || kind.stock == 0 ||
            (group != EVERY_GROUP && kind.group != EVERY_GROUP && kind.group != group))
            continue;
        int64_t cost = instance->levels[kind.first_level].cost;
        purchase.offers[purchase.count++] = (bin_offer){kind.capacity, cost, smaller(kind.stock, ITEM_LIMIT)};
        purchase.step = (int64_t)greatest_common_divisor(cost, purchase.step);
    }
    purchase.step = larger(1, purchase.step);
    qsort(purchase.offers, purchase.count, sizeof(bin_offer), compare_offers);
    wide bound = volume == 0 || purchase.count == 0 ? 0 : cost_in_bins(&purchase, 0, volume, BEYOND_ANY_COST);
    free(purchase.offers);
    return bound;
}
