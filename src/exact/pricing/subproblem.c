#include "exact/pricing/subproblem.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"

typedef struct ranked_item {
    item item;
    item_detail detail;
} ranked_item;

bool subproblem_open(subproblem *subproblem, search *search, size_t memory_limit) {
    const instance *instance = search->instance;
    size_t sizes = instance->size_count;
    *subproblem =
        (struct subproblem){.items = array_new(sizes, sizeof(item)),
                            .details = array_new(sizes, sizeof(item_detail)),
                            .item_of_size = array_new(sizes, sizeof(size_t)),
                            .uses = array_new(sizes, (instance->resource_count + 1) * sizeof(int64_t)),
                            .ranking = array_new(sizes, sizeof(ranked_item)),
                            .table = {.kernel = kernel_fastest(), .cell_limit = memory_limit / sizeof(int32_t)},
                            .pareto = {.point_limit = memory_limit / 2 / sizeof(pareto_point)},
                            .search = search,
                            .completion_bounds = array_new(instance->level_count, sizeof(int64_t)),
                            .modes = array_new(instance->level_count, sizeof(size_t))};
    while (instance->capacity >> subproblem->table.cell_shift > FIRST_TABLE_WIDTH)
        subproblem->table.cell_shift++;
    return subproblem->items != NULL && subproblem->details != NULL && subproblem->item_of_size != NULL &&
           subproblem->ranking != NULL && subproblem->completion_bounds != NULL && subproblem->modes != NULL &&
           subproblem->uses != NULL;
}

void subproblem_close(subproblem *subproblem) {
    free(subproblem->items);
    free(subproblem->details);
    free(subproblem->item_of_size);
    free(subproblem->ranking);
    free(subproblem->touches);
    free(subproblem->completion_bounds);
    free(subproblem->modes);
    free(subproblem->uses);
    table_free(&subproblem->table);
    pareto_free(&subproblem->pareto);
}

/* ---- Items ---- */

static int compare_size_per_item(const void *left_item, const void *right_item) {
    const ranked_item *left = left_item, *right = right_item;
    wide difference = (wide)right->item.size * left->item.members - (wide)left->item.size * right->item.members;
    if (difference != 0)
        return difference > 0 ? 1 : -1;
    return left->detail.first_size < right->detail.first_size ? -1 : 1;
}

/* The item that starts at a size. Its `most` is 0 if the size is not the first of those that go together, or it
 * fits no bin. */
static ranked_item gather_item(const subproblem *subproblem, size_t first) {
    const instance *instance = subproblem->restrictions->instance;
    ranked_item ranked = {.detail.first_size = first};
    item *item = &ranked.item;
    size_t index = first;
    do {
        if (index < first || instance->sizes[index] > instance->capacity - item->size)
            return ranked;
        item->size += instance->sizes[index];
        item->members++;
        item->worth += subproblem->prices->sizes[index];
        index = subproblem->restrictions->together_next[index];
    } while (index != first);
    ranked.detail.price = item->worth;
    item->worth = larger(0, item->worth); /* a tier's prices may be negative */
    item->most = smaller(instance->counts[first], subproblem->restrictions->modes->most_items / item->members);
    if (item->most > 1 && item->size > 0)
        item->most = smaller(item->most, instance->capacity / item->size);
    return ranked;
}

static bool has_rewards(const prices *prices) {
    for (size_t index = 0; index < prices->constraint_count; index++)
        if (prices->constraints[index].constraint.type == CONSTRAINT_SUBSET && prices->constraints[index].price > 0)
            return true;
    return prices->rewards_group;
}

/* Adds up the uses of the sizes that go together, as far as any limit can be, and keeps the item's copies within
 * the highest limits. */
static void gather_uses(subproblem *subproblem, size_t item_index) {
    const restrictions *restrictions = subproblem->restrictions;
    size_t resources = restrictions->instance->resource_count, first = subproblem->details[item_index].first_size;
    for (size_t resource = 0; resource < resources; resource++) {
        int64_t use = 0, *most = &subproblem->items[item_index].most;
        size_t index = first;
        do
            use = smaller(CAPACITY_LIMIT + 1, use + instance_uses(restrictions->instance, index)[resource]);
        while ((index = restrictions->together_next[index]) != first);
        subproblem->uses[item_index * resources + resource] = use;
        if (use > 0 && *most > 1)
            *most = larger(1, smaller(*most, restrictions->modes->highest_limits[resource] / use));
    }
}

static void list_items(subproblem *subproblem, size_t first_size, bool is_complete) {
    const instance *instance = subproblem->restrictions->instance;
    bool needs_all =
        is_complete || subproblem->restrictions->waste < instance->capacity || has_rewards(subproblem->prices);
    bool has_merged = false;
    size_t count = 0, end = instance_group_end(instance, first_size);
    for (size_t index = 0; index < instance->size_count; index++)
        subproblem->item_of_size[index] = SIZE_MAX;
    for (size_t index = first_size; index < end; index++) {
        ranked_item ranked = gather_item(subproblem, index);
        has_merged |= ranked.item.members > 1;
        if (ranked.item.most > 0 && (needs_all || ranked.item.worth > 0))
            subproblem->ranking[count++] = ranked;
    }
    if (has_merged)
        qsort(subproblem->ranking, count, sizeof(ranked_item), compare_size_per_item);
    for (size_t place = 0; place < count; place++) {
        subproblem->items[place] = subproblem->ranking[place].item;
        subproblem->details[place] = subproblem->ranking[place].detail;
        gather_uses(subproblem, place);
        for (size_t index = subproblem->details[place].first_size; subproblem->item_of_size[index] == SIZE_MAX;
             index = subproblem->restrictions->together_next[index])
            subproblem->item_of_size[index] = place;
    }
    subproblem->knapsack =
        (knapsack){subproblem->items, count, instance->capacity, subproblem->restrictions->waste};
}

/* ---- Row terms ---- */

static row_term row_term_at(const subproblem *subproblem, size_t index) {
    const prices *prices = subproblem->prices;
    if (index < prices->constraint_count)
        return (row_term){&prices->constraints[index].constraint, prices->constraints[index].price, false};
    return (row_term){&subproblem->restrictions->apart[index - prices->constraint_count], 0, true};
}

/* Counts the term in each item that it touches, and stores it there if `stores`. */
static void enter_term(subproblem *subproblem, row_term term, bool stores) {
    const column *subject = &term.constraint->subject;
    for (size_t place = 0; place < subject->length; place++) {
        size_t item_index = subproblem->item_of_size[subject->entries[place].size_index];
        bool is_new = item_index != SIZE_MAX;
        for (size_t earlier = 0; earlier < place; earlier++)
            is_new &= subproblem->item_of_size[subject->entries[earlier].size_index] != item_index;
        if (!is_new)
            continue;
        item_detail *detail = &subproblem->details[item_index];
        if (stores)
            subproblem->touches[detail->first_touch + detail->touch_count] = term;
        detail->touch_count++;
    }
}

/* The search takes items from the last to the first, so a subset is completed by its earliest item. */
static void credit_reward(subproblem *subproblem, row_term term) {
    const column *subject = &term.constraint->subject;
    size_t earliest = SIZE_MAX;
    int64_t copies = 1;
    for (size_t place = 0; place < subject->length; place++) {
        size_t item_index = subproblem->item_of_size[subject->entries[place].size_index];
        if (item_index < earliest) {
            earliest = item_index;
            copies = subject->entries[place].count;
        }
    }
    if (earliest != SIZE_MAX)
        subproblem->items[earliest].worth += (term.price + copies - 1) / copies;
}

static bool list_row_terms(subproblem *subproblem) {
    size_t term_count = subproblem->prices->constraint_count + subproblem->restrictions->apart_count, total = 0;
    for (size_t index = 0; index < term_count; index++)
        enter_term(subproblem, row_term_at(subproblem, index), false);
    for (size_t index = 0; index < subproblem->knapsack.item_count; index++) {
        item_detail *detail = &subproblem->details[index];
        detail->first_touch = total;
        total += detail->touch_count;
        detail->touch_count = 0;
    }
    if (!array_reserve(&subproblem->touches, &subproblem->touch_room, total + 1, sizeof(row_term)))
        return false;
    for (size_t index = 0; index < term_count; index++) {
        row_term term = row_term_at(subproblem, index);
        enter_term(subproblem, term, true);
        if (term.price > 0)
            credit_reward(subproblem, term);
    }
    return true;
}

bool subproblem_set(subproblem *subproblem, const restrictions *restrictions, const prices *prices,
                    size_t first_size, bool is_complete) {
    subproblem->restrictions = restrictions;
    subproblem->prices = prices;
    subproblem->group = instance_group(restrictions->instance, first_size);
    list_items(subproblem, first_size, is_complete);
    return list_row_terms(subproblem);
}

/* ---- Modes ---- */

static int64_t layers_of(const subproblem *subproblem) {
    return subproblem->is_sparse ? subproblem->pareto.item_count_layers : subproblem->table.item_count_layers;
}

static int64_t best_of_all(const subproblem *subproblem, int64_t items, const mode *mode) {
    return subproblem_best(subproblem, subproblem->knapsack.item_count, items, mode->capacity);
}

/* A choice of more than k items still fits without its smallest ones, none of which is above capacity / (k + 1).
 * So each item past the k-th adds at most the best worth among such sizes. That needs single items, and no
 * limit on waste; otherwise this gives -1. */
static int64_t worth_of_a_further_item(const subproblem *subproblem, int64_t items) {
    const knapsack *knapsack = &subproblem->knapsack;
    int64_t worth = knapsack->waste < knapsack->capacity ? -1 : 0, largest = knapsack->capacity / (items + 1);
    for (size_t index = 0; index < knapsack->item_count && worth >= 0; index++) {
        if (knapsack->items[index].members > 1)
            worth = -1;
        else if (knapsack->items[index].size <= largest)
            worth = larger(worth, knapsack->items[index].worth);
    }
    return worth;
}

/* An upper bound on the worth of a bin of the mode, for which it adds layers until the bound is at most
 * `enough`, or until more layers would not help or do not fit. */
static int64_t bound_worth(subproblem *subproblem, const mode *mode, int64_t enough, bool *can_grow) {
    int64_t items = mode->most;
    int64_t unlimited = best_of_all(subproblem, INT64_MAX, mode), bound = best_of_all(subproblem, items, mode);
    while (bound > enough && layers_of(subproblem) < items && *can_grow) {
        int64_t layers = layers_of(subproblem), further = worth_of_a_further_item(subproblem, layers);
        wide extended = best_of_all(subproblem, layers, mode) + (wide)(items - layers) * further;
        if (further >= 0 && extended <= enough)
            return (int64_t)extended;
        if ((layers > 0 && items > layers + 8 && best_of_all(subproblem, layers, mode) == unlimited) ||
            (items > LAYER_LIMIT && layers >= FEW_LAYERS) || search_should_stop(subproblem->search))
            break;
        *can_grow =
            subproblem->is_sparse ? pareto_add_layer(&subproblem->pareto) : table_add_layer(&subproblem->table);
        bound = best_of_all(subproblem, items, mode);
    }
    return bound;
}

static bool is_open(const subproblem *subproblem, size_t index) {
    const mode *mode = &subproblem->restrictions->modes->list[index];
    return mode->capacity >= 0 && (mode->group == EVERY_GROUP || mode->group == subproblem->group) &&
           subproblem->prices->charges[index] != PROHIBITIVE_CHARGE &&
           mode_is_in_stock(subproblem->restrictions, index);
}

void subproblem_list_modes(subproblem *subproblem, bool is_complete) {
    const modes *modes = subproblem->restrictions->modes;
    const int64_t *charges = subproblem->prices->charges;
    int64_t *bounds = subproblem->completion_bounds, lowest_charge = INT64_MAX;
    for (size_t index = modes->count; index-- > 0;) {
        lowest_charge = index + 1 == modes->list[index].kind_end ? INT64_MAX : lowest_charge;
        bounds[index] =
            is_open(subproblem, index) && (is_complete || charges[index] < lowest_charge) ? 0 : IMPOSSIBLE;
        lowest_charge = smaller(lowest_charge, charges[index]);
    }
    subproblem->mode_count = 0;
    for (size_t index = 0; index < modes->count; index++)
        if (bounds[index] != IMPOSSIBLE)
            subproblem->modes[subproblem->mode_count++] = index;
}

bool subproblem_solve(subproblem *subproblem, bool is_sparse, int64_t threshold, bool is_complete) {
    subproblem->is_sparse = is_sparse;
    if (is_sparse ? !pareto_build(&subproblem->pareto, &subproblem->knapsack)
                  : !table_build(&subproblem->table, &subproblem->knapsack))
        return false;
    const modes *modes = subproblem->restrictions->modes;
    const int64_t *charges = subproblem->prices->charges;
    int64_t *bounds = subproblem->completion_bounds;
    int64_t most_that_fit = instance_most_that_fit(subproblem->restrictions->instance);
    subproblem_list_modes(subproblem, is_complete);
    bool can_grow = true;
    subproblem->mode_count = 0;
    for (size_t index = 0; index < modes->count; index++) {
        const mode *mode = &modes->list[index];
        if (bounds[index] == IMPOSSIBLE)
            continue;
        int64_t worth = mode->most >= most_that_fit
                            ? best_of_all(subproblem, mode->most, mode)
                            : bound_worth(subproblem, mode, threshold + charges[index], &can_grow);
        bounds[index] = worth - charges[index];
        if (bounds[index] > threshold)
            subproblem->modes[subproblem->mode_count++] = index;
    }
    return true;
}

int64_t subproblem_work(const subproblem *subproblem) {
    return (int64_t)(subproblem->is_sparse ? subproblem->pareto.point_count : subproblem->table.cell_count / 16);
}
