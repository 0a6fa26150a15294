#include "resources/purchase.h"

#include "base/tuning.h"

/* The surrogate comes after the other dimensions, without so many of its last bits. */
#define ROW_LIMIT (DIMENSION_LIMIT + 1)
#define SURROGATE_SHIFT 20

/* One level of a kind. It may use all of the kind's stock, which only weakens the bound. */
typedef struct offer {
    int64_t cost, stock;
    int64_t extents[ROW_LIMIT];
} offer;

typedef struct buyer {
    size_t rows, count;
    offer offers[PURCHASE_LEVELS];                     /* the best rate in the surrogate first */
    const offer *cheapest[PURCHASE_LEVELS][ROW_LIMIT]; /* by rate in a row, of the offers up to this one */
    wide best;
    int64_t steps;
} buyer;

static bool is_cheaper(const offer *left, const offer *right, size_t row) {
    return left->extents[row] > 0 && (right->extents[row] == 0 || (wide)left->cost * right->extents[row] <
                                                                      (wide)right->cost * left->extents[row]);
}

static void add_offer(buyer *buyer, const instance *instance, const surrogate *surrogate, bin_type type) {
    offer offer = {type.cost, instance->kinds[type.kind].stock, {0}};
    size_t last = buyer->rows - 1, place = buyer->count++;
    for (size_t row = 0; row < last; row++)
        offer.extents[row] = type_extent(instance, &type, row);
    offer.extents[last] = (surrogate_capacity(instance, surrogate, &type) >> SURROGATE_SHIFT) + 1;
    for (; place > 0 && is_cheaper(&offer, &buyer->offers[place - 1], last); place--)
        buyer->offers[place] = buyer->offers[place - 1];
    buyer->offers[place] = offer;
}

/* Whether the first `count` offers might cover the needs for less than `budget`, which is positive. */
static bool is_affordable(const buyer *buyer, size_t count, const int64_t *needs, int64_t budget) {
    for (size_t row = 0; row < buyer->rows; row++) {
        const offer *offer = count > 0 ? buyer->cheapest[count - 1][row] : NULL;
        if (needs[row] > 0 && (offer == NULL || offer->extents[row] == 0 ||
                               (wide)needs[row] * offer->cost > (wide)(budget - 1) * offer->extents[row]))
            return false;
    }
    return true;
}

/* Tries each number of the last of `count` offers. That of the first follows from the needs. */
static void buy(buyer *buyer, size_t count, const int64_t *needs, wide cost) {
    const offer *offer = &buyer->offers[count - 1];
    int64_t most = 0, left[ROW_LIMIT];
    for (size_t row = 0; row < buyer->rows; row++)
        if (needs[row] > 0 && offer->extents[row] > 0)
            most = larger(most, (needs[row] - 1) / offer->extents[row] + 1);
    most = smaller(most, offer->stock);
    for (int64_t bins = count == 1 ? most : 0; bins <= most && ++buyer->steps <= PURCHASE_STEPS; bins++) {
        wide spent = cost + (wide)bins * offer->cost;
        if (spent >= buyer->best)
            return;
        for (size_t row = 0; row < buyer->rows; row++) {
            wide need = needs[row] - (wide)bins * offer->extents[row];
            left[row] = need > 0 ? (int64_t)need : 0;
        }
        if (!is_affordable(buyer, count - 1, left, (int64_t)(buyer->best - spent)))
            continue;
        if (count == 1)
            buyer->best = spent;
        else
            buy(buyer, count - 1, left, spent);
    }
}

wide purchase_bound(const instance *instance, const surrogate *surrogate, wide known) {
    if (instance->level_count < 2 || instance->level_count > PURCHASE_LEVELS || known > INT64_MAX)
        return 0;
    buyer buyer = {.rows = dimension_count(instance) + 2, .best = known};
    wide totals[ROW_LIMIT];
    int64_t needs[ROW_LIMIT];
    total_extents(instance, 0, instance->size_count, totals);
    totals[buyer.rows - 1] = surrogate_total(instance, surrogate) >> SURROGATE_SHIFT;
    for (size_t row = 0; row < buyer.rows; row++)
        needs[row] = totals[row] < INT64_MAX ? (int64_t)totals[row] : INT64_MAX;
    for (size_t index = 0; index < instance->kind_count; index++) {
        const kind *kind = &instance->kinds[index];
        for (const level *level = instance->levels + kind->first_level;
             kind_is_usable(kind) && level < instance->levels + kind->first_level + kind->level_count; level++)
            add_offer(&buyer, instance, surrogate, (bin_type){index, level->most, level->cost});
    }
    for (size_t place = 0; place < buyer.count; place++) {
        for (size_t row = 0; row < buyer.rows; row++) {
            const offer *offer = &buyer.offers[place], *former = place > 0 ? buyer.cheapest[place - 1][row] : offer;
            buyer.cheapest[place][row] = is_cheaper(offer, former, row) ? offer : former;
        }
    }
    if (buyer.count == 0)
        return 0;
    buy(&buyer, buyer.count, needs, 0);
    return buyer.steps <= PURCHASE_STEPS ? buyer.best : 0;
}
