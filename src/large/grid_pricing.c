#include "large/grid_pricing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/tuning.h"

/* The dearest level costs TOP_PRICE units. Prices are cut off so that no bin is worth 2^61. */
#define TOP_PRICE (INT64_C(1) << 48)
#define PRICE_LIMIT (64 * TOP_PRICE)
#define PLACES_LIMIT (INT64_C(1) << 60)
#define IMPOSSIBLE (INT64_MIN / 2)

bool grid_pricer_open(grid_pricer *pricer, const grid *grid) {
    level top = grid->top;
    *pricer = (grid_pricer){.grid = grid,
                            .unit = (double)top.cost / (double)TOP_PRICE,
                            .layers = (int)smaller(top.most, grid->steps / grid->least_step),
                            .find_count = 2 * (grid->steps + 1) + grid->first_whole + 1 +
                                          (instance_is_plain(grid->instance) ? 0 : grid->mode_count)};
    pricer->values = array_new((size_t)grid->mode_count, sizeof *pricer->values);
    pricer->prices = array_new((size_t)grid->node_count, sizeof *pricer->prices);
    pricer->table = array_new((size_t)(pricer->layers + 1) * (size_t)(grid->steps + 1), sizeof *pricer->table);
    pricer->finds = array_new((size_t)pricer->find_count, sizeof *pricer->finds);
    return pricer->values != NULL && pricer->prices != NULL && pricer->table != NULL && pricer->finds != NULL;
}

void grid_pricer_close(grid_pricer *pricer) {
    free(pricer->values);
    free(pricer->prices);
    free(pricer->table);
    free(pricer->finds);
    *pricer = (grid_pricer){0};
}

/* ---- Prices ---- */

static int64_t spacing_after(const grid *grid, int node) {
    return grid->positions[node + 1] - grid->positions[node];
}

/* Rounds the prices, and lowers the fluid's until they rise ever more slowly. A whole node without weight gets
 * the price 0, at which it adds nothing to any bin. */
static void set_prices(grid_pricer *pricer, const double *prices) {
    const grid *grid = pricer->grid;
    int64_t *rounded = pricer->prices;
    for (int node = 0; node < grid->node_count; node++) {
        bool matters = grid->weights[node] > 0 || (node <= grid->first_whole && grid->first_whole > 0);
        rounded[node] = matters ? (int64_t)fmin(fmax(prices[node] / pricer->unit, 0), (double)PRICE_LIMIT) : 0;
    }
    int64_t per_place = PLACES_LIMIT / grid->top.most;
    for (int node = 0; node <= grid->first_whole; node++)
        rounded[node] =
            smaller(rounded[node], per_place + PRICE_LIMIT / grid_capacity(grid) * grid->positions[node]);
    int64_t rise = PRICE_LIMIT;
    for (int node = 0; node < grid->first_whole; node++) {
        rise = larger(0, smaller(rise, rounded[node + 1] - rounded[node]));
        rounded[node + 1] = rounded[node] + rise;
        rise *= spacing_after(grid, node + 1) / spacing_after(grid, node);
    }
}

static int64_t price_at_step(const grid_pricer *pricer, int step) {
    return pricer->prices[grid_node_at_step(pricer->grid, step)];
}

/* ---- Whole items ---- */

static int64_t *layer_of(const grid_pricer *pricer, int count) {
    return pricer->table + (size_t)count * (size_t)(pricer->grid->steps + 1);
}

/* Layer j holds the most that j items are worth within each load. The smallest of j items takes at most 1/j of
 * the load, which keeps the later layers cheap. */
static void fill_table(grid_pricer *pricer) {
    int steps = pricer->grid->steps;
    int least = pricer->grid->least_step;
    for (int count = 1; count <= pricer->layers; count++) {
        const int64_t *restrict fewer = layer_of(pricer, count - 1);
        int64_t *restrict layer = layer_of(pricer, count);
        for (int load = 0; load <= steps; load++)
            layer[load] = IMPOSSIBLE;
        for (int step = least; step * count <= steps; step++) {
            int64_t price = price_at_step(pricer, step);
            if (step > least && price == 0)
                continue;
            for (int load = step * count; load <= steps; load++)
                layer[load] = larger(layer[load], fewer[load - step] + price);
        }
    }
}

static void trace_wholes(const grid_pricer *pricer, int count, int load, uint16_t *steps) {
    int least = pricer->grid->least_step;
    for (; count > 0; count--) {
        const int64_t *fewer = layer_of(pricer, count - 1);
        int64_t value = layer_of(pricer, count)[load];
        int step = load / count;
        while (step > least && fewer[load - step] + price_at_step(pricer, step) != value)
            step--;
        steps[count - 1] = (uint16_t)step;
        load -= step;
    }
}

/* ---- Bins ---- */

/* The bins of one mode with one number of whole items. */
typedef struct family {
    int mode, whole_count;
    int64_t room, most_load; /* in positions; the second is for the whole items */
    int64_t places;          /* for the fluid */
    double gain_per_unit;
} family;

static void note(grid_pricer *pricer, const family *family, int key, int64_t value, int forced, int64_t load) {
    pricer->values[family->mode] = larger(pricer->values[family->mode], value);
    double gain = (double)value * family->gain_per_unit;
    grid_find find = {gain, family->mode, family->whole_count, forced, load};
    if (gain > pricer->finds[key].gain)
        pricer->finds[key] = find;
    if (!instance_is_plain(pricer->grid->instance) &&
        gain > pricer->finds[pricer->find_count - 1 - family->mode].gain)
        pricer->finds[pricer->find_count - 1 - family->mode] = find;
}

/* start + rise * distance / spacing, rounded up; the spacing is a power of two. */
static int64_t along_line(wide start, int64_t rise, wide distance, int64_t spacing) {
    return (int64_t)(start + ((rise * distance + spacing - 1) >> __builtin_ctzll((uint64_t)spacing)));
}

/* The most that the whole items are worth if their load is at a position. */
static int64_t wholes_value(const int64_t *layer, int64_t position) {
    int64_t step = position >> GRID_STEP_BITS, beyond = position & (GRID_STEP - 1);
    return beyond == 0 ? layer[step] : along_line(layer[step], layer[step + 1] - layer[step], beyond, GRID_STEP);
}

/* The fluid's value in a room in which its mean size is from `node` up to the next. */
static int64_t fluid_value(const grid_pricer *pricer, int64_t places, int64_t room, int node) {
    const grid *grid = pricer->grid;
    const int64_t *prices = pricer->prices;
    int64_t rise = node == grid->first_whole ? 0 : prices[node + 1] - prices[node];
    return along_line((wide)places * prices[node], rise, room - (wide)places * grid->positions[node],
                      spacing_after(grid, node));
}

/* As the load of the whole items grows, the bin's value is linear between the points at which that load is at a
 * step or fills the bin, or the fluid's mean size is at a node. So its greatest value is at one of those. */
static void sweep_loads(grid_pricer *pricer, const family *family) {
    const grid *grid = pricer->grid;
    const int64_t *layer = layer_of(pricer, family->whole_count);
    int first = family->whole_count * grid->least_step;
    int node = grid->first_whole;
    for (int load = first; (load - 1) * GRID_STEP < family->most_load; load++) {
        int64_t position = smaller(load * GRID_STEP, family->most_load), room = family->room - position;
        for (; (wide)family->places * grid->positions[node] > room; node--) {
            if (load == first)
                continue;
            int64_t between = family->room - family->places * grid->positions[node];
            int64_t value = wholes_value(layer, between) + family->places * pricer->prices[node];
            note(pricer, family, 2 * (grid->steps + 1) + node, value, 0, between);
        }
        note(pricer, family, load, wholes_value(layer, position) + fluid_value(pricer, family->places, room, node),
             0, position);
    }
}

/* The best bin around each size, for variety. */
static void force_each_step(grid_pricer *pricer, const family *family) {
    const grid *grid = pricer->grid;
    const int64_t *others = layer_of(pricer, family->whole_count - 1);
    int least = grid->least_step, steps = (int)(family->room / GRID_STEP);
    int64_t empty_places = family->places * pricer->prices[0];
    for (int step = least; step <= steps - (family->whole_count - 1) * least; step++) {
        int64_t value = price_at_step(pricer, step) + others[steps - step] + empty_places;
        if (grid->weights[grid_node_at_step(grid, step)] > 0)
            note(pricer, family, grid->steps + 1 + step, value, step, steps * GRID_STEP);
    }
}

void grid_price(grid_pricer *pricer, const double *prices, const double *mode_costs) {
    const grid *grid = pricer->grid;
    set_prices(pricer, prices);
    fill_table(pricer);
    memset(pricer->finds, 0, (size_t)pricer->find_count * sizeof *pricer->finds);
    for (int index = 0; index < grid->mode_count; index++) {
        pricer->values[index] = 0;
        grid_mode mode = grid->modes[index];
        for (int count = 0; count <= smaller(mode.most, mode.room / GRID_STEP / grid->least_step); count++) {
            int64_t load = grid->is_cautious && count == 1 ? mode.room / GRID_STEP * GRID_STEP : mode.room;
            family family = {index, count, mode.room, load, mode.most - count, pricer->unit / mode_costs[index]};
            int64_t when_full = wholes_value(layer_of(pricer, count), load) + family.places * pricer->prices[0];
            note(pricer, &family, (int)(mode.room / GRID_STEP), when_full, 0, load);
            if (grid->first_whole > 0 && family.places > 0)
                sweep_loads(pricer, &family);
            if (count > 0 && (double)when_full * family.gain_per_unit >= LEAST_USEFUL_GAIN)
                force_each_step(pricer, &family);
        }
    }
}

grid_column grid_pricer_column(const grid_pricer *pricer, const grid_find *find) {
    grid_column column = {.mode = find->mode,
                          .whole_count = find->whole_count,
                          .second_share = (double)(find->load % GRID_STEP) / (double)GRID_STEP,
                          .fluid_room = (double)(pricer->grid->modes[find->mode].room - find->load)};
    int load = (int)(find->load / GRID_STEP);
    int free_count = find->whole_count - (find->forced > 0);
    trace_wholes(pricer, free_count, load - find->forced, column.steps[0]);
    if (find->forced > 0)
        column.steps[0][free_count] = (uint16_t)find->forced;
    if (column.second_share > 0)
        trace_wholes(pricer, free_count, load + 1, column.steps[1]);
    return column;
}

/* ---- The bound ---- */

/* No bin of n items is worth more than base + n * per_item. */
typedef struct ceiling {
    wide base, per_item;
} ceiling;

/* The concave prices of the fluid lie below the line of any of their cells. Charge every item by the line of the
 * cell in which the mean size of `items` items lies, and add the most by which whole items can exceed it. */
static ceiling ceiling_near(const grid_pricer *pricer, int64_t room, int64_t items) {
    const grid *grid = pricer->grid;
    int node = grid->first_whole - 1;
    while (node > 0 && (wide)items * grid->positions[node] >= room)
        node--;
    int64_t rise = pricer->prices[node + 1] - pricer->prices[node];
    int64_t per_step = rise * (GRID_STEP / spacing_after(grid, node));
    int64_t per_item = pricer->prices[node] - rise * (grid->positions[node] / spacing_after(grid, node));
    int64_t excess = 0;
    for (int count = 1; count <= pricer->layers; count++)
        for (int load = count * grid->least_step; load <= grid->steps; load++)
            excess = larger(excess, layer_of(pricer, count)[load] - count * per_item - load * per_step);
    return (ceiling){ceiling_divide((wide)room * per_step, GRID_STEP) + excess, per_item};
}

/* Goes through the levels of one kind that a linear program may need, and gives for each the most that a bin is
 * worth. One outside the grid's sample, which only happens with a fluid, is bounded from its neighbours in the
 * sample. Any other level is no better: its bins split, in fractions, into bins of an earlier level at no higher
 * cost. */
typedef struct level_walk {
    int next; /* mode */
    size_t kind_index, index;
    ceiling ceiling;
    int64_t value, cost; /* of the level in hand */
} level_walk;

static level_walk walk_from(const grid *grid, int first_mode) {
    return (level_walk){first_mode, grid->modes[first_mode].kind_index, .ceiling.base = -1};
}

static bool walk_on(const grid_pricer *pricer, level_walk *walk) {
    const grid *grid = pricer->grid;
    const grid_mode *next = &grid->modes[walk->next];
    if (walk->next == grid->mode_count || next->kind_index != walk->kind_index)
        return false;
    const rates *rates = &grid->rates[walk->kind_index];
    while (rates_level(rates, walk->index).most != next->most &&
           !grid_needs_level(grid, walk->kind_index, walk->index))
        walk->index++;
    level level = rates_level(rates, walk->index++);
    wide value = pricer->values[walk->next];
    if (level.most == next->most) {
        walk->next++;
        walk->ceiling.base = -1;
    } else {
        if (walk->ceiling.base < 0)
            walk->ceiling = ceiling_near(pricer, next->room, (level.most + next->most) / 2);
        wide by_line = walk->ceiling.base + level.most * walk->ceiling.per_item;
        wide by_share = ceiling_divide((wide)pricer->values[walk->next - 1] * level.most, next[-1].most);
        value = by_line < value ? by_line : value;
        value = by_share < value ? by_share : value;
    }
    walk->value = (int64_t)value;
    walk->cost = level.cost;
    return true;
}

/* A value and a cost, such that no unlimited bin has more value for its cost. With limited stock it is no better
 * than the prices' own unit, at which the LP has weighed that stock. */
static level best_bargain(const grid_pricer *pricer) {
    const grid *grid = pricer->grid;
    level best = grid->stock_count > 0 ? (level){TOP_PRICE, grid->top.cost} : (level){0, 1};
    for (int first = 0; first < grid->mode_count;) {
        level_walk walk = walk_from(grid, first);
        while (walk_on(pricer, &walk))
            if (grid->modes[first].stock_row < 0 && (wide)walk.value * best.cost > (wide)best.most * walk.cost)
                best = (level){walk.value, walk.cost};
        first = walk.next;
    }
    return best;
}

/* Takes off the total what the limited bins can be worth beyond what their costs buy at the bargain. */
static wide deduct_stock(const grid_pricer *pricer, level bargain, wide total) {
    const grid *grid = pricer->grid;
    for (int first = 0; first < grid->mode_count && total > 0;) {
        level_walk walk = walk_from(grid, first);
        wide most = 0;
        while (walk_on(pricer, &walk)) {
            wide surplus = walk.value - (wide)walk.cost * bargain.most / bargain.cost;
            most = surplus > most ? surplus : most;
        }
        total -= grid->modes[first].stock_row < 0 ? 0 : most * grid_stock(grid, &grid->modes[first]);
        first = walk.next;
    }
    return total;
}

/* In units of 2^-GRID_WEIGHT_BITS, and rounded down. */
static wide total_price(const grid_pricer *pricer) {
    wide total = 0;
    for (int node = 0; node < pricer->grid->node_count; node++)
        total += pricer->grid->weights[node] * pricer->prices[node];
    return total;
}

/* Farley's bound: all the items' prices must be paid for, at no better than the best bargain once the
 * limited stock has taken its share. */
wide grid_pricer_bound(const grid_pricer *pricer) {
    wide total = total_price(pricer);
    level best = best_bargain(pricer);
    if (pricer->grid->stock_count > 0 && best.cost > 0)
        total = deduct_stock(pricer, best, total >> GRID_WEIGHT_BITS);
    if (best.most == 0 || total <= 0)
        return 0;
    wide unit = pricer->grid->stock_count > 0 ? best.most : (wide)best.most << GRID_WEIGHT_BITS;
    bool exact = true;
    wide bound = fraction_scaled_up((fraction){total, unit}, best.cost, (wide)ITEM_LIMIT * COST_LIMIT, &exact);
    return (bound < 0 ? 0 : bound) + grid_cost_of_loners(pricer->grid);
}

/* A packing costs the total price, plus what each bin costs beyond its items' prices. That surplus is at least
 * the level's cost less its value. Its sum is linear in the numbers of bins M(0) >= M(1) >= ..., and so is least
 * where each of them equals one of the limits; a pass over the levels tries those. */
wide grid_pricer_bound_within(const grid_pricer *pricer, const bin_range *ranges) {
    const grid *grid = pricer->grid;
    int candidates = 2 * grid->mode_count;
    int64_t bins[2 * MOST_COMPLETE_LEVELS];
    wide sums[2 * MOST_COMPLETE_LEVELS] = {0};
    for (int candidate = 0; candidate < candidates; candidate++)
        bins[candidate] = candidate % 2 == 0 ? ranges[candidate / 2].low : ranges[candidate / 2].high;
    wide surplus_before = 0;
    wide least = WIDE_MAX;
    for (int index = 0; index < grid->mode_count; index++) {
        wide surplus = (wide)grid->modes[index].cost * TOP_PRICE / grid->top.cost - pricer->values[index];
        wide former[2 * MOST_COMPLETE_LEVELS];
        memcpy(former, sums, sizeof sums);
        least = WIDE_MAX;
        for (int candidate = 0; candidate < candidates; candidate++) {
            wide sum = WIDE_MAX;
            bool is_allowed = ranges[index].low <= bins[candidate] && bins[candidate] <= ranges[index].high;
            for (int other = 0; is_allowed && other < candidates; other++)
                if (bins[other] >= bins[candidate] && former[other] < sum)
                    sum = former[other];
            sums[candidate] = sum == WIDE_MAX ? sum : sum + (surplus - surplus_before) * bins[candidate];
            least = sums[candidate] < least ? sums[candidate] : least;
        }
        surplus_before = surplus;
    }
    if (least == WIDE_MAX)
        return WIDE_MAX;
    wide total = (total_price(pricer) >> GRID_WEIGHT_BITS) + least;
    bool exact = true;
    wide bound = total <= 0 ? 0
                            : fraction_scaled_up((fraction){total, TOP_PRICE}, grid->top.cost,
                                                 (wide)ITEM_LIMIT * COST_LIMIT, &exact);
    return (bound < 0 ? 0 : bound) + grid_cost_of_loners(grid);
}
