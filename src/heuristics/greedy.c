#include "heuristics/greedy.h"

#include "base/tuning.h"
#include "bounds/cover.h"
#include "bounds/karamata.h"
#include "heuristics/fill.h"
#include "heuristics/kind_greedy.h"
#include "resources/resources.h"

#define MOST_PLANS 12

typedef struct plan_list {
    fill_plan plans[MOST_PLANS];
    size_t count;
} plan_list;

static void add_plan(plan_list *list, fill_plan plan) {
    for (size_t i = 0; i < list->count; i++)
        if (list->plans[i].rule == plan.rule && list->plans[i].limit == plan.limit)
            return;
    list->plans[list->count++] = plan;
}

/* The promising limits are the count of the lowest rate, and the counts on either side of the mean. */
static plan_list list_plans(const rates *rates, spread spread) {
    const instance *instance = rates->instance;
    int64_t best_count = rates_best_up_to(rates, rates->most_items).most;
    int64_t mean = smaller((instance_items(instance) - 1) / larger(spread.bins, 1) + 1, rates->most_items);
    plan_list list = {.count = 0};
    add_plan(&list, (fill_plan){FILL_DECREASING, best_count, spread});
    add_plan(&list, (fill_plan){FILL_ANCHORED, best_count, spread});
    if (rates->level_count == 1) {
        add_plan(&list, (fill_plan){FILL_ANCHORED, larger(mean, 1), spread});
        return list;
    }
    add_plan(&list, (fill_plan){FILL_CROWDED, best_count, spread});
    add_plan(&list, (fill_plan){FILL_BALANCED, spread.high, spread});
    size_t mean_level = instance_level_of(instance, larger(mean, 1));
    add_plan(&list, (fill_plan){FILL_ANCHORED, rates_level(rates, mean_level).most, spread});
    add_plan(&list, (fill_plan){FILL_DECREASING, rates_level(rates, mean_level).most, spread});
    if (mean_level > 0)
        add_plan(&list, (fill_plan){FILL_DECREASING, rates_level(rates, mean_level - 1).most, spread});
    add_plan(&list, (fill_plan){FILL_DECREASING, rates->most_items, spread});
    return list;
}

static bool is_close_enough(search *search, wide cost, wide bound) {
    return cost <= bound || (double)(cost - bound) < search->settings.gap * (double)cost;
}

/* Only the best packing is offered, since an offer runs the checker. */
static void try_plans(search *search, filler *filler, const plan_list *list) {
    wide bound = search_bound(search);
    wide best_cost = search_cost(search);
    packing best = {0};
    packing candidate = {0};
    for (size_t i = 0; i < list->count; i++) {
        bool must_finish = best_cost == WIDE_MAX;
        if (!must_finish && (is_close_enough(search, best_cost, bound) || search_should_stop(search)))
            break;
        wide cost = filler_pack(filler, list->plans[i], must_finish ? NULL : search, best_cost, &candidate);
        if (cost < best_cost) {
            packing beaten = best;
            best = candidate;
            candidate = beaten;
            best_cost = cost;
        }
    }
    packing_free(&candidate);
    if (best_cost < search_cost(search))
        search_offer_packing(search, &best);
    packing_free(&best);
}

static spread offer_bounds(search *search, const rates *rates) {
    spread spread;
    search_offer_bound(search, cheap_bound(rates, &spread));
    if (rates->level_count > 1 && rates->most_items >= KARAMATA_FROM_ITEMS)
        search_offer_bound(search, karamata_bound(rates));
    return spread;
}

void greedy_offer_bound(search *search) {
    if (!instance_is_plain(search->instance)) {
        search_offer_bound(search, cover_bound(search->instance));
        return;
    }
    rates rates;
    if (rates_open(&rates, search->instance, 0))
        offer_bounds(search, &rates);
    rates_close(&rates);
}

static void solve_with_plans(search *search, size_t most_plans) {
    if (!instance_is_plain(search->instance)) {
        greedy_offer_bound(search);
        if (search->instance->resource_count == 0)
            kind_greedy_solve(search, most_plans);
        else
            resources_greedy(search, most_plans > 1);
        return;
    }
    rates rates;
    filler filler = {0};
    if (rates_open(&rates, search->instance, 0) && filler_open(&filler, search->instance, rates.most_items)) {
        filler.rates = &rates;
        plan_list list = list_plans(&rates, offer_bounds(search, &rates));
        list.count = list.count < most_plans ? list.count : most_plans;
        try_plans(search, &filler, &list);
    }
    filler_close(&filler);
    rates_close(&rates);
    if (search_cost(search) == WIDE_MAX)
        search_stop(search, STOP_MEMORY);
}

void greedy_solve(search *search) {
    solve_with_plans(search, MOST_PLANS);
}

void greedy_start(search *search) {
    solve_with_plans(search, 1);
}
