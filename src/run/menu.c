#include "run/menu.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/sort.h"
#include "base/tuning.h"

bool menu_open(menu *menu, const instance *instance, size_t group_count) {
    *menu = (struct menu){instance,
                          group_count,
                          .latest = array_new(group_count, sizeof(size_t)),
                          .chosen = array_new(group_count, sizeof(size_t)),
                          .prices = array_new(instance->kind_count, sizeof(double)),
                          .used = array_new(instance->kind_count, sizeof(int64_t))};
    for (size_t index = 0; menu->latest != NULL && index < group_count; index++)
        menu->latest[index] = SIZE_MAX;
    return menu->latest && menu->chosen && menu->prices && menu->used;
}

void menu_close(menu *menu) {
    packing_free(&menu->bins);
    free(menu->options);
    free(menu->latest);
    free(menu->chosen);
    free(menu->prices);
    free(menu->used);
}

bool menu_add(menu *menu, size_t group_index, const packing *bins) {
    menu_option added = {group_index,
                         menu->bins.pattern_count,
                         menu->bins.pattern_count + bins->pattern_count,
                         menu->latest[group_index],
                         packing_cost(bins, menu->instance),
                         0};
    for (size_t index = 0; index < bins->pattern_count; index++)
        if (kind_is_shared(&menu->instance->kinds[packing_kind(bins, index)]))
            added.hash += random_mix(1 + packing_kind(bins, index)) * (uint64_t)bins->patterns[index].copies;
    for (size_t index = added.next; index != SIZE_MAX; index = menu->options[index].next)
        if (menu->options[index].hash == added.hash && menu->options[index].cost <= added.cost)
            return true;
    if (!array_reserve(&menu->options, &menu->option_room, menu->option_count + 1, sizeof added) ||
        !packing_append(&menu->bins, bins))
        return false;
    menu->latest[group_index] = menu->option_count;
    menu->options[menu->option_count++] = added;
    return true;
}

static double priced_cost(const menu *menu, size_t option_index) {
    const menu_option *option = &menu->options[option_index];
    double cost = (double)option->cost;
    for (size_t index = option->first_pattern; index < option->end_pattern; index++)
        cost += menu->prices[packing_kind(&menu->bins, index)] * (double)menu->bins.patterns[index].copies;
    return cost;
}

/* Adds an option's bins to those used, or with a sign of -1 takes them off. Returns how the excess changes. */
static int64_t count_bins(menu *menu, size_t option_index, int sign) {
    const menu_option *option = &menu->options[option_index];
    int64_t change = 0;
    for (size_t index = option->first_pattern; index < option->end_pattern; index++) {
        size_t kind_index = packing_kind(&menu->bins, index);
        int64_t stock = menu->instance->kinds[kind_index].stock, before = menu->used[kind_index];
        menu->used[kind_index] += sign * menu->bins.patterns[index].copies;
        change += larger(stock, menu->used[kind_index]) - larger(stock, before);
    }
    return change;
}

double menu_choose(menu *menu) {
    const instance *instance = menu->instance;
    double total = 0;
    for (size_t index = 0; index < instance->kind_count; index++) {
        menu->used[index] = 0;
        total -= menu->prices[index] * (double)instance->kinds[index].stock;
    }
    for (size_t group = 0; group < menu->group_count && total < INFINITY; group++) {
        double least = INFINITY;
        for (size_t index = menu->latest[group]; index != SIZE_MAX; index = menu->options[index].next) {
            double cost = priced_cost(menu, index);
            menu->chosen[group] = cost < least ? index : menu->chosen[group];
            least = fmin(least, cost);
        }
        if (least < INFINITY)
            count_bins(menu, menu->chosen[group], 1);
        total += least;
    }
    return total;
}

/* Each price has its own step, which grows while the kind stays in excess or to spare, and halves when that turns.
 */
double menu_find_prices(menu *menu) {
    const instance *instance = menu->instance;
    size_t count = instance->kind_count;
    double best = menu_choose(menu), dearest = 1;
    double *steps = best < INFINITY ? array_new(2 * count, sizeof *steps) : NULL;
    if (steps == NULL)
        return best;
    double *best_prices = memcpy(steps + count, menu->prices, count * sizeof *steps);
    for (size_t index = 0; index < instance->level_count; index++)
        dearest = fmax(dearest, (double)instance->levels[index].cost);
    int64_t rounds = smaller(PRICE_STEPS, 1 + PRICE_WORK / (int64_t)(menu->bins.pattern_count + count));
    for (int64_t round = 0; round < rounds; round++) {
        for (size_t index = 0; index < count; index++) {
            int64_t excess = menu->used[index] - instance->kinds[index].stock;
            if (!kind_is_shared(&instance->kinds[index]) || excess == 0 || (excess < 0 && menu->prices[index] == 0))
                continue;
            double step = steps[index] == 0 ? dearest / 64
                                            : fabs(steps[index]) * ((steps[index] > 0) == (excess > 0) ? 1.2 : 0.5);
            steps[index] = copysign(fmin(step, dearest), (double)excess);
            menu->prices[index] = fmin(fmax(0, menu->prices[index] + steps[index]), HIGHEST_STOCK_PRICE * dearest);
        }
        double value = menu_choose(menu);
        if (value > best)
            memcpy(best_prices, menu->prices, count * sizeof *steps);
        best = fmax(best, value);
    }
    memcpy(menu->prices, best_prices, count * sizeof *steps);
    free(steps);
    return menu_choose(menu);
}

/* Takes the option if that lowers the excess, or else if it lowers the cost and adds no excess. */
static bool try_option(menu *menu, size_t index, int64_t *excess) {
    size_t *chosen = &menu->chosen[menu->options[index].group_index];
    int64_t change = count_bins(menu, *chosen, -1);
    change += count_bins(menu, index, 1);
    if (change < 0 || (change == 0 && *excess == 0 && menu->options[index].cost < menu->options[*chosen].cost)) {
        *chosen = index;
        *excess += change;
        return true;
    }
    count_bins(menu, index, -1);
    count_bins(menu, *chosen, 1);
    return false;
}

/* The options are tried by their loss at the prices. */
static bool keep_stock(menu *menu, keyed *order, double scale) {
    int64_t excess = 0;
    for (size_t index = 0; index < menu->instance->kind_count; index++)
        excess += larger(0, menu->used[index] - menu->instance->kinds[index].stock);
    for (size_t index = 0; index < menu->option_count; index++) {
        double loss = priced_cost(menu, index) - priced_cost(menu, menu->chosen[menu->options[index].group_index]);
        order[index] = (keyed){(int64_t)fmin(loss / scale * 0x1p40, 0x1p62), (int64_t)index};
    }
    sort_by_key(order, order + menu->option_count, menu->option_count);
    bool has_changed = true;
    for (int pass = 0; has_changed && pass < MENU_PASSES; pass++) {
        has_changed = false;
        for (size_t rank = 0; rank < menu->option_count; rank++)
            has_changed |= try_option(menu, (size_t)order[rank].value, &excess);
    }
    return excess == 0;
}

bool menu_serve(menu *menu, packing *result) {
    double value = menu_choose(menu);
    keyed *order = value < INFINITY ? array_new(2 * menu->option_count, sizeof *order) : NULL;
    bool fine = order != NULL && keep_stock(menu, order, fmax(1, fabs(value)));
    for (size_t group = 0; fine && group < menu->group_count; group++) {
        const menu_option *option = &menu->options[menu->chosen[group]];
        for (size_t index = option->first_pattern; fine && index < option->end_pattern; index++)
            fine = packing_add_kind(result, packing_kind(&menu->bins, index), packing_entries(&menu->bins, index),
                                    menu->bins.patterns[index].entry_count, menu->bins.patterns[index].copies);
    }
    free(order);
    return fine;
}
