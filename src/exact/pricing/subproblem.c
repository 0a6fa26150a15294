#include "exact/pricing/subproblem.h"

#include <stdlib.h>

#include "base/memory.h"

#define FIRST_TABLE_WIDTH 2048

/* A level of more than LAYER_LIMIT items gets only FEW_LAYERS layers; the search over patterns does the rest. */
#define LAYER_LIMIT 1000
#define FEW_LAYERS 16

typedef struct ranked_good {
    good good;
    good_detail detail;
} ranked_good;

bool market_open(market *market, search *search, size_t memory_limit) {
    const instance *instance = search->instance;
    size_t sizes = instance->size_count;
    *market = (struct market){.goods = array_new(sizes, sizeof(good)),
                              .details = array_new(sizes, sizeof(good_detail)),
                              .good_of_size = array_new(sizes, sizeof(size_t)),
                              .ranking = array_new(sizes, sizeof(ranked_good)),
                              .table = {.kernel = kernel_fastest(), .cell_limit = memory_limit / sizeof(int32_t)},
                              .frontier = {.point_limit = memory_limit / 2 / sizeof(frontier_point)},
                              .search = search,
                              .hopes = array_new(instance->level_count, sizeof(int64_t)),
                              .levels = array_new(instance->level_count, sizeof(size_t))};
    while (instance->capacity >> market->table.cell_shift > FIRST_TABLE_WIDTH)
        market->table.cell_shift++;
    return market->goods != NULL && market->details != NULL && market->good_of_size != NULL &&
           market->ranking != NULL && market->hopes != NULL && market->levels != NULL;
}

void market_close(market *market) {
    free(market->goods);
    free(market->details);
    free(market->good_of_size);
    free(market->ranking);
    free(market->touches);
    free(market->hopes);
    free(market->levels);
    table_free(&market->table);
    frontier_free(&market->frontier);
}

/* ---- Goods ---- */

static int compare_size_per_item(const void *left_good, const void *right_good) {
    const ranked_good *left = left_good, *right = right_good;
    wide difference = (wide)right->good.size * left->good.items - (wide)left->good.size * right->good.items;
    if (difference != 0)
        return difference > 0 ? 1 : -1;
    return left->detail.first_size < right->detail.first_size ? -1 : 1;
}

/* The good that starts at a size. Its `most` is 0 if the size is not its bundle's first, or it fits no bin. */
static ranked_good gather_good(const market *market, size_t first) {
    const instance *instance = market->rules->instance;
    ranked_good ranked = {.detail.first_size = first};
    good *good = &ranked.good;
    size_t index = first;
    do {
        if (index < first || instance->sizes[index] > instance->capacity - good->size)
            return ranked;
        good->size += instance->sizes[index];
        good->items++;
        good->worth += market->prices->sizes[index];
        index = market->rules->bundle_next[index];
    } while (index != first);
    ranked.detail.price = good->worth;
    good->worth = larger(0, good->worth); /* a tier's prices may be negative */
    good->most = smaller(instance->counts[first], instance_item_limit(instance) / good->items);
    if (good->most > 1 && good->size > 0)
        good->most = smaller(good->most, instance->capacity / good->size);
    return ranked;
}

static bool has_rewards(const prices *prices) {
    for (size_t index = 0; index < prices->constraint_count; index++)
        if (prices->constraints[index].constraint.kind == CONSTRAINT_SUBSET && prices->constraints[index].price > 0)
            return true;
    return false;
}

static void list_goods(market *market, bool is_complete) {
    const instance *instance = market->rules->instance;
    bool needs_all = is_complete || market->rules->waste < instance->capacity || has_rewards(market->prices);
    bool has_bundles = false;
    size_t count = 0;
    for (size_t index = 0; index < instance->size_count; index++) {
        ranked_good ranked = gather_good(market, index);
        market->good_of_size[index] = SIZE_MAX;
        has_bundles |= ranked.good.items > 1;
        if (ranked.good.most > 0 && (needs_all || ranked.good.worth > 0))
            market->ranking[count++] = ranked;
    }
    if (has_bundles)
        qsort(market->ranking, count, sizeof(ranked_good), compare_size_per_item);
    for (size_t place = 0; place < count; place++) {
        market->goods[place] = market->ranking[place].good;
        market->details[place] = market->ranking[place].detail;
        for (size_t index = market->details[place].first_size; market->good_of_size[index] == SIZE_MAX;
             index = market->rules->bundle_next[index])
            market->good_of_size[index] = place;
    }
    market->knapsack = (knapsack){market->goods, count, instance->capacity, market->rules->waste};
}

/* ---- Side terms ---- */

static side_term side_term_at(const market *market, size_t index) {
    const prices *prices = market->prices;
    if (index < prices->constraint_count)
        return (side_term){&prices->constraints[index].constraint, prices->constraints[index].price, false};
    return (side_term){&market->rules->bans[index - prices->constraint_count], 0, true};
}

/* Counts the term in each good that it touches, and stores it there if `stores`. */
static void enter_term(market *market, side_term term, bool stores) {
    const column *subject = &term.constraint->subject;
    for (size_t place = 0; place < subject->length; place++) {
        size_t good_index = market->good_of_size[subject->entries[place].size_index];
        bool is_new = good_index != SIZE_MAX;
        for (size_t earlier = 0; earlier < place; earlier++)
            is_new &= market->good_of_size[subject->entries[earlier].size_index] != good_index;
        if (!is_new)
            continue;
        good_detail *detail = &market->details[good_index];
        if (stores)
            market->touches[detail->first_touch + detail->touch_count] = term;
        detail->touch_count++;
    }
}

/* The search takes goods from the last to the first, so a subset is completed by its earliest good. */
static void credit_reward(market *market, side_term term) {
    const column *subject = &term.constraint->subject;
    size_t earliest = SIZE_MAX;
    int64_t copies = 1;
    for (size_t place = 0; place < subject->length; place++) {
        size_t good_index = market->good_of_size[subject->entries[place].size_index];
        if (good_index < earliest) {
            earliest = good_index;
            copies = subject->entries[place].count;
        }
    }
    if (earliest != SIZE_MAX)
        market->goods[earliest].worth += (term.price + copies - 1) / copies;
}

static bool list_side_terms(market *market) {
    size_t term_count = market->prices->constraint_count + market->rules->ban_count, total = 0;
    for (size_t index = 0; index < term_count; index++)
        enter_term(market, side_term_at(market, index), false);
    for (size_t index = 0; index < market->knapsack.good_count; index++) {
        good_detail *detail = &market->details[index];
        detail->first_touch = total;
        total += detail->touch_count;
        detail->touch_count = 0;
    }
    if (!array_reserve(&market->touches, &market->touch_room, total + 1, sizeof(side_term)))
        return false;
    for (size_t index = 0; index < term_count; index++) {
        side_term term = side_term_at(market, index);
        enter_term(market, term, true);
        if (term.price > 0)
            credit_reward(market, term);
    }
    return true;
}

bool market_stock(market *market, const rules *rules, const prices *prices, bool is_complete) {
    market->rules = rules;
    market->prices = prices;
    list_goods(market, is_complete);
    return list_side_terms(market);
}

/* ---- Levels ---- */

static int64_t layers_of(const market *market) {
    return market->is_sparse ? market->frontier.item_count_layers : market->table.item_count_layers;
}

static int64_t best_of_all(const market *market, int64_t items) {
    return market_best(market, market->knapsack.good_count, items, market->knapsack.capacity);
}

/* A choice of more than k items still fits without its smallest ones, none of which is above capacity / (k + 1).
 * So each item past the k-th adds at most the best worth among such sizes. That needs single items, and no
 * limit on waste; otherwise this gives -1. */
static int64_t worth_of_a_further_item(const market *market, int64_t items) {
    const knapsack *knapsack = &market->knapsack;
    int64_t worth = knapsack->waste < knapsack->capacity ? -1 : 0, largest = knapsack->capacity / (items + 1);
    for (size_t index = 0; index < knapsack->good_count && worth >= 0; index++) {
        if (knapsack->goods[index].items > 1)
            worth = -1;
        else if (knapsack->goods[index].size <= largest)
            worth = larger(worth, knapsack->goods[index].worth);
    }
    return worth;
}

/* An upper bound on the worth of up to `items` items, for which it adds layers until the bound is at most
 * `enough`, or until more layers would not help or do not fit. */
static int64_t bound_worth(market *market, int64_t items, int64_t enough, bool *can_grow) {
    int64_t unlimited = best_of_all(market, INT64_MAX), bound = best_of_all(market, items);
    while (bound > enough && layers_of(market) < items && *can_grow) {
        int64_t layers = layers_of(market), further = worth_of_a_further_item(market, layers);
        wide extended = best_of_all(market, layers) + (wide)(items - layers) * further;
        if (further >= 0 && extended <= enough)
            return (int64_t)extended;
        if ((layers > 0 && items > layers + 8 && best_of_all(market, layers) == unlimited) ||
            (items > LAYER_LIMIT && layers >= FEW_LAYERS) || search_should_stop(market->search))
            break;
        *can_grow = market->is_sparse ? frontier_add_layer(&market->frontier) : table_add_layer(&market->table);
        bound = best_of_all(market, items);
    }
    return bound;
}

bool market_survey(market *market, bool is_sparse, int64_t threshold, bool is_complete) {
    market->is_sparse = is_sparse;
    if (is_sparse ? !frontier_build(&market->frontier, &market->knapsack)
                  : !table_build(&market->table, &market->knapsack))
        return false;
    const instance *instance = market->rules->instance;
    const int64_t *charges = market->prices->charges;
    int64_t lowest_charge = INT64_MAX, most_that_fit = instance_most_that_fit(instance);
    for (size_t level = instance->level_count; level-- > 0;) {
        market->hopes[level] = is_complete || charges[level] < lowest_charge ? 0 : IMPOSSIBLE;
        lowest_charge = smaller(lowest_charge, charges[level]);
    }
    bool can_grow = true;
    market->level_count = 0;
    for (size_t level = 0; level < instance->level_count; level++) {
        int64_t most = instance->levels[level].most;
        if (market->hopes[level] == IMPOSSIBLE)
            continue;
        int64_t worth = most >= most_that_fit ? best_of_all(market, most)
                                              : bound_worth(market, most, threshold + charges[level], &can_grow);
        market->hopes[level] = worth - charges[level];
        if (market->hopes[level] > threshold)
            market->levels[market->level_count++] = level;
    }
    return true;
}

int64_t market_work(const market *market) {
    return (int64_t)(market->is_sparse ? market->frontier.point_count : market->table.cell_count / 16);
}
