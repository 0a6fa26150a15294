#include "run/shared_stock.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "run/menu.h"
#include "run/split.h"

typedef struct relaxation {
    search *search;
    menu menu;
    instance priced;
    level *levels;
    int64_t scale; /* of the priced costs, so that a price may be a fraction of the cost unit */
} relaxation;

/* Returns the charges on all the stock, or -1 if those pass any packing's cost. */
static wide set_prices(relaxation *relaxation) {
    const instance *instance = relaxation->search->instance;
    wide charges = 0;
    for (size_t index = 0; index < instance->kind_count; index++) {
        kind kind = instance->kinds[index];
        size_t end = kind.first_level + kind.level_count;
        int64_t most = COST_LIMIT - relaxation->scale * instance->levels[end - 1].cost;
        int64_t price =
            smaller(most, llround(fmin(relaxation->menu.prices[index] * (double)relaxation->scale, (double)most)));
        for (size_t level = kind.first_level; level < end; level++)
            relaxation->levels[level] = (struct level){instance->levels[level].most,
                                                       relaxation->scale * instance->levels[level].cost + price};
        charges += (wide)price * kind.stock;
        if (charges > (wide)ITEM_LIMIT * COST_LIMIT)
            return -1;
    }
    return charges;
}

static bool add_to_menu(menu *menu, const split *split) {
    bool fine = true;
    for (size_t index = 0; fine && index < split->group_count; index++) {
        const group_result *group = &split->groups[index];
        fine = group->shortfall.size > 0 || group->shortfall.zeros > 0 || menu_add(menu, index, &group->best);
    }
    return fine;
}

static void offer_from_menu(relaxation *relaxation) {
    packing bins = {0};
    if (menu_serve(&relaxation->menu, &bins) &&
        packing_cost(&bins, relaxation->search->instance) < search_cost(relaxation->search))
        search_offer_packing(relaxation->search, &bins);
    packing_free(&bins);
}

/* Solves the groups at the menu's prices, and offers the bound. Returns whether that added to the menu. */
static bool solve_at_prices(relaxation *relaxation, solver *solver, double deadline) {
    size_t options = relaxation->menu.option_count;
    wide charges = set_prices(relaxation), bound = -charges;
    split split;
    bool fine = split_open(&split, relaxation->search, &relaxation->priced, solver) && charges >= 0;
    if (fine) {
        split_solve(&split, deadline);
        for (size_t index = 0; index < split.group_count; index++)
            bound += split.groups[index].bound;
        search_offer_bound(relaxation->search, ceiling_divide(bound, relaxation->scale));
        fine = add_to_menu(&relaxation->menu, &split);
    }
    split_close(&split);
    return fine && relaxation->menu.option_count > options;
}

static bool stock_suffices(menu *menu) {
    bool suffices = menu_choose(menu) < INFINITY;
    for (size_t index = 0; index < menu->instance->kind_count; index++)
        suffices &= menu->used[index] <= menu->instance->kinds[index].stock;
    return suffices;
}

/* Shares each kind out in proportion to what the groups take at the prices, as far as it goes. A ration is a
 * pattern of the chosen option, with the copies that the group may have. */
static bool share_out(const menu *menu, split *split, keyed *rations) {
    const instance *instance = menu->instance;
    int64_t *taken = array_new(instance->kind_count, sizeof *taken);
    for (size_t index = 0; taken != NULL && index < menu->group_count; index++) {
        const menu_option *option = &menu->options[menu->chosen[index]];
        group_result *group = &split->groups[index];
        group->rations = rations;
        for (size_t pattern = option->first_pattern; pattern < option->end_pattern; pattern++) {
            size_t kind_index = packing_kind(&menu->bins, pattern);
            wide stock = instance->kinds[kind_index].stock, before = taken[kind_index];
            taken[kind_index] += menu->bins.patterns[pattern].copies;
            int64_t used = menu->used[kind_index];
            if (kind_is_shared(&instance->kinds[kind_index]))
                rations[group->ration_count++] = (keyed){
                    (int64_t)kind_index, (int64_t)(stock * taken[kind_index] / used - stock * before / used)};
        }
        rations += group->ration_count;
    }
    free(taken);
    return taken != NULL;
}

/* Where the groups are few, no choice from the menu comes close to the stock. So each is solved within a ration. */
static void solve_within_rations(relaxation *relaxation, solver *solver, double deadline) {
    menu *menu = &relaxation->menu;
    keyed *rations = array_new(menu->bins.pattern_count, sizeof *rations);
    packing bins = {0};
    split split;
    bool fine = split_open(&split, relaxation->search, menu->instance, solver) && rations != NULL &&
                menu_choose(menu) < INFINITY && share_out(menu, &split, rations);
    if (fine)
        split_solve(&split, deadline);
    for (size_t index = 0; fine && index < split.group_count; index++)
        fine = packing_append(&bins, &split.groups[index].best);
    if (fine)
        search_offer_packing(relaxation->search, &bins);
    if (fine && add_to_menu(menu, &split))
        offer_from_menu(relaxation);
    split_close(&split);
    packing_free(&bins);
    free(rations);
}

static bool relaxation_open(relaxation *relaxation, search *search) {
    const instance *instance = search->instance;
    *relaxation =
        (struct relaxation){search, .priced = *instance, .levels = array_new(instance->level_count, sizeof(level)),
                            .scale = STOCK_PRICE_SCALE};
    relaxation->priced.levels = relaxation->levels;
    for (size_t index = 0; index < instance->level_count; index++)
        if (instance->levels[index].cost > COST_LIMIT / STOCK_PRICE_SCALE / (HIGHEST_STOCK_PRICE + 1))
            relaxation->scale = 1;
    split split;
    bool fine = split_open(&split, search, instance, NULL) && split_start_from(&split, &search->best) &&
                menu_open(&relaxation->menu, instance, split.group_count) && add_to_menu(&relaxation->menu, &split);
    split_close(&split);
    return fine && relaxation->levels != NULL;
}

static double after_share(const search *search, double share) {
    double now = clock_seconds();
    return now + share * (search->deadline - now);
}

void solve_with_shared_stock(search *search, solver *quick, solver *complete, bool sets_prices) {
    relaxation relaxation;
    if (relaxation_open(&relaxation, search)) {
        double end = after_share(search, PRICING_TIME_SHARE);
        solve_at_prices(&relaxation, quick, after_share(search, PRICING_ROUND_TIME_SHARE));
        offer_from_menu(&relaxation);
        bool binds = !stock_suffices(&relaxation.menu);
        if (!binds && complete != NULL && !search_should_stop(search) &&
            solve_at_prices(&relaxation, complete, end))
            offer_from_menu(&relaxation);
        for (int round = 0; binds && sets_prices && round < PRICING_ROUNDS && clock_seconds() < end; round++) {
            double value = menu_find_prices(&relaxation.menu);
            offer_from_menu(&relaxation);
            if (value <= (double)search_bound(search) || search_should_stop(search) ||
                !solve_at_prices(&relaxation, quick, fmin(end, after_share(search, PRICING_ROUND_TIME_SHARE))))
                break;
        }
        if (binds && sets_prices && !search_should_stop(search)) {
            menu_find_prices(&relaxation.menu);
            offer_from_menu(&relaxation);
            solve_within_rations(&relaxation, quick, after_share(search, PRICING_TIME_SHARE));
        }
    }
    menu_close(&relaxation.menu);
    free(relaxation.levels);
}
