#include "large/grid_lp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "lp/batch.h"
#include "lp/stabilise.h"

bool grid_lp_open(grid_lp *lp, search *search) {
    size_t kinds = instance_kind_count(search->instance);
    *lp = (grid_lp){.search = search, .rates = array_new(kinds, sizeof(rates))};
    bool fine = lp->rates != NULL;
    for (size_t index = 0; fine && index < kinds; index++)
        fine = rates_open(&lp->rates[index], search->instance, index);
    return fine;
}

static void close_grid(grid_lp *lp) {
    lp_free(lp->program);
    grid_pricer_close(&lp->pricer);
    grid_close(&lp->grid);
    free(lp->columns);
    free(lp->row_scales);
    free(lp->prices);
    free(lp->trial);
    free(lp->mode_costs);
}

void grid_lp_close(grid_lp *lp) {
    close_grid(lp);
    for (size_t index = 0; lp->rates != NULL && index < instance_kind_count(lp->search->instance); index++)
        rates_close(&lp->rates[index]);
    free(lp->rates);
}

/* ---- Rows ---- */

static int main_rows(const grid_lp *lp) {
    return lp->grid.node_count + lp->grid.stock_count;
}

/* The row that counts a mode's bins, or -1. */
static int mode_row(const grid *grid, int index) {
    int row = instance_is_plain(grid->instance) ? index : grid->modes[index].stock_row;
    return row < 0 ? -1 : grid->node_count + row;
}

static int range_row(const grid *grid, int level_index) {
    return grid->node_count + grid->mode_count + level_index;
}

double grid_lp_bins(const grid_lp *lp, size_t column) {
    return fmax(0, lp_values(lp->program)[(size_t)lp->helper_count + column]) * lp->item_unit;
}

/* ---- Columns ---- */

/* A row may come up more than once in a column. */
static void add_term(lp_batch *batch, int row, double value) {
    int term = batch->first_term;
    while (term < batch->term_count && batch->indices[term] != row)
        term++;
    if (term < batch->term_count)
        batch->values[term] += value;
    else
        lp_batch_put(batch, (size_t)row, value);
}

static void add_items(const grid_lp *lp, lp_batch *batch, int node, double items) {
    add_term(batch, node, items * lp->row_scales[node]);
}

/* Writes a column's terms, without ending it. */
static void write_column(const grid_lp *lp, lp_batch *batch, const grid_column *column) {
    const grid *grid = &lp->grid;
    for (int list = 0; list < 1 + (column->second_share > 0); list++)
        for (int place = 0; place < column->whole_count; place++)
            add_items(lp, batch, grid_node_at_step(grid, column->steps[list][place]),
                      list == 0 ? 1 - column->second_share : column->second_share);
    double places = (double)(grid->modes[column->mode].most - column->whole_count);
    if (places > 0) {
        double share = 0;
        int node = grid_locate(grid, fmin(column->fluid_room / places, (double)grid->positions[grid->first_whole]),
                               &share);
        add_items(lp, batch, node, places * (1 - share));
        add_items(lp, batch, node + 1, places * share);
    }
    if (mode_row(grid, column->mode) >= 0)
        add_term(batch, mode_row(grid, column->mode), 1);
}

static double column_cost(const grid_lp *lp, const grid_column *column) {
    return (double)lp->grid.modes[column->mode].cost / lp->cost_unit;
}

static bool keep_column(grid_lp *lp, grid_column column) {
    if (!array_reserve(&lp->columns, &lp->column_room, lp->column_count + 1, sizeof column))
        return false;
    lp->columns[lp->column_count++] = column;
    return true;
}

/* Free columns that make the prices rise with the size, and the fluid's concave: a place serves any smaller
 * item, and places of the fluid serve any mixture of the same mean. */
static void write_exchanges(const grid_lp *lp, lp_batch *batch) {
    const grid *grid = &lp->grid;
    for (int node = grid->first_whole > 0 ? grid->first_whole : 1, below = node - 1; node < grid->node_count;
         node++) {
        if (node > grid->first_whole && grid->weights[node] == 0)
            continue;
        add_items(lp, batch, node, -1 / lp->row_scales[node]);
        add_items(lp, batch, below, 1 / lp->row_scales[node]);
        lp_batch_end(batch, 0);
        below = node;
    }
    for (int node = 1; node < grid->first_whole; node++) {
        const int64_t *position = grid->positions + node;
        double upper_share = (double)(position[0] - position[-1]) / (double)(position[1] - position[-1]);
        add_items(lp, batch, node, -1 / lp->row_scales[node]);
        add_items(lp, batch, node - 1, (1 - upper_share) / lp->row_scales[node]);
        add_items(lp, batch, node + 1, upper_share / lp->row_scales[node]);
        lp_batch_end(batch, 0);
    }
}

/* For each level, a column that carries its number of bins into the ranges, and one that exceeds its range. */
static void write_level_counters(const grid_lp *lp, lp_batch *batch) {
    const grid *grid = &lp->grid;
    for (int index = 0; index < grid->mode_count; index++) {
        add_term(batch, grid->node_count + index, -1);
        for (int cheaper = 0; cheaper <= index; cheaper++)
            add_term(batch, range_row(grid, cheaper), 1);
        lp_batch_end(batch, 0);
        add_term(batch, range_row(grid, index), -1);
        lp_batch_end(batch, GRID_EXCESS_COST * (double)grid->top.cost / lp->cost_unit);
    }
}

/* Where no unlimited kind holds every size, items may be left out at a high cost. */
static void write_omissions(const grid_lp *lp, lp_batch *batch) {
    for (int node = 0; node < lp->grid.node_count; node++) {
        add_term(batch, node, 1);
        lp_batch_end(batch, GRID_EXCESS_COST * (double)lp->grid.top.cost / lp->cost_unit);
    }
}

/* ---- Setting up a grid ---- */

static bool poll_search(void *search) {
    return search_should_stop(search);
}

/* A row counts a node's items by their rough share of a bin, so that the duals are of like size. */
static bool make_program(grid_lp *lp) {
    const grid *grid = &lp->grid;
    bool is_plain = instance_is_plain(grid->instance);
    int rows = is_plain ? range_row(grid, grid->mode_count) : grid->node_count + grid->stock_count;
    double *lower = array_new(2 * (size_t)rows, sizeof *lower);
    if (lower == NULL)
        return false;
    double total = 0;
    for (int node = 0; node < grid->node_count; node++) {
        lp->row_scales[node] =
            fmax((double)grid->positions[node] / (double)grid_capacity(grid), 1 / (double)grid->top.most);
        lower[node] = ldexp((double)grid->weights[node], -GRID_WEIGHT_BITS) * lp->row_scales[node];
        total += lower[node];
    }
    lp->item_unit = total / 1000;
    for (int row = 0; row < rows; row++) {
        lower[row] = row < grid->node_count ? lower[row] / lp->item_unit : -LP_INFINITY;
        lower[rows + row] = LP_INFINITY;
    }
    int64_t cheapest = grid->top.cost;
    for (int index = 0; index < grid->mode_count; index++) {
        const grid_mode *mode = &grid->modes[index];
        cheapest = mode->cost > 0 ? smaller(cheapest, mode->cost) : cheapest;
        if (is_plain)
            lower[mode_row(grid, index)] = lower[rows + mode_row(grid, index)] = 0;
        else if (mode->stock_row >= 0)
            lower[rows + mode_row(grid, index)] = (double)grid_stock(grid, mode) / lp->item_unit;
    }
    lp->cost_unit = sqrt((double)cheapest * (double)grid->top.cost);
    lp->program = lp_new(rows, lower, lower + rows, poll_search, lp->search);
    free(lower);
    if (lp->program != NULL)
        lp_set_tolerance(lp->program, 1e-7, 1e-8);
    return lp->program != NULL;
}

/* Keeps the columns that the coarser LP uses, and adds those that differ from one by a step up and a step down. */
static bool inherit_columns(grid_lp *lp, const grid_lp *coarse) {
    bool fine = true;
    for (size_t index = 0; fine && index < coarse->column_count; index++) {
        if (!lp_column_is_basic(coarse->program, coarse->helper_count + (int)index))
            continue;
        grid_column column = coarse->columns[index];
        column.fluid_room *= 2;
        for (int place = 0; place < column.whole_count; place++) {
            column.steps[0][place] *= 2;
            column.steps[1][place] *= 2;
        }
        fine = keep_column(lp, column);
        int variants = column.second_share > 0 || column.whole_count < 2 ? 0 : (int)smaller(column.whole_count, 3);
        for (int up = 0; fine && up < variants; up++) {
            grid_column variant = column;
            variant.steps[0][up]++;
            if (--variant.steps[0][(up + 1) % variants] >= lp->grid.least_step)
                fine = keep_column(lp, variant);
        }
    }
    return fine;
}

/* Each mode can hold the fluid alone, and the largest item has a bin or is left out, so the program is feasible. */
static bool add_first_columns(grid_lp *lp) {
    const grid *grid = &lp->grid;
    int top = grid->steps;
    while (top > grid->least_step && grid->weights[grid_node_at_step(grid, top)] == 0)
        top--;
    bool fine =
        grid->lone_mode < 0 || keep_column(lp, (grid_column){grid->lone_mode, 1, .steps = {{(uint16_t)top}}});
    for (int index = 0; fine && index < grid->mode_count; index++)
        fine = keep_column(lp, (grid_column){.mode = index, .fluid_room = (double)grid->modes[index].room});

    lp_batch batch = {0};
    if (grid->lone_mode < 0)
        write_omissions(lp, &batch);
    write_exchanges(lp, &batch);
    if (instance_is_plain(grid->instance))
        write_level_counters(lp, &batch);
    lp->helper_count = batch.count;
    for (size_t index = 0; index < lp->column_count; index++) {
        write_column(lp, &batch, &lp->columns[index]);
        lp_batch_end(&batch, column_cost(lp, &lp->columns[index]));
    }
    return lp_batch_add_columns(&batch, lp->program) && fine;
}

static void inherit_prices(grid_lp *lp, const grid_lp *coarse) {
    for (int node = 0; node < lp->grid.node_count; node++) {
        double share = 0;
        int below = grid_locate(&coarse->grid, (double)lp->grid.positions[node] / 2, &share);
        lp->prices[node] = (1 - share) * coarse->prices[below] + share * coarse->prices[below + 1];
    }
}

static bool move_to_finer_grid(grid_lp *lp) {
    grid_lp coarse = *lp;
    *lp = (grid_lp){.search = coarse.search, .rates = coarse.rates, .is_cautious = coarse.is_cautious};
    bool fine = grid_open(&lp->grid, lp->rates, coarse.grid.fineness + 1, lp->is_cautious);
    size_t nodes = (size_t)lp->grid.node_count;
    lp->row_scales = array_new(nodes, sizeof *lp->row_scales);
    lp->prices = array_new(nodes, sizeof *lp->prices);
    lp->trial = array_new(nodes, sizeof *lp->trial);
    lp->mode_costs = array_new((size_t)lp->grid.mode_count, sizeof *lp->mode_costs);
    fine = fine && lp->mode_costs != NULL && lp->row_scales != NULL && lp->prices != NULL && lp->trial != NULL &&
           grid_pricer_open(&lp->pricer, &lp->grid) && make_program(lp) && inherit_columns(lp, &coarse) &&
           add_first_columns(lp);
    if (fine && coarse.program != NULL)
        inherit_prices(lp, &coarse);
    close_grid(&coarse);
    return fine;
}

/* ---- Column generation ---- */

/* What the limited bins can be worth beyond their costs, if a price is so many cost units. */
static double surplus_of_stock(const grid_lp *lp, double unit) {
    const grid *grid = &lp->grid;
    double total = 0, most = 0;
    for (int index = 0; index < grid->mode_count; index++) {
        const grid_mode *mode = &grid->modes[index];
        most = index > 0 && mode[-1].stock_row == mode->stock_row ? most : 0;
        double more = fmax(0, (double)lp->pricer.values[index] * unit - (double)mode->cost - most);
        total += mode->stock_row < 0 ? 0 : more * (double)grid_stock(grid, mode);
        most += more;
    }
    return total;
}

/* Prices the trial prices, and keeps them if they give the best estimate of the LP's value so far. */
static void try_prices(grid_lp *lp, double level_income) {
    const grid *grid = &lp->grid;
    grid_pricer *pricer = &lp->pricer;
    grid_price(pricer, lp->trial, lp->mode_costs);
    lp->work += (int64_t)(grid->steps / 4 + grid->mode_count * pricer->layers) * grid->steps;
    double gain = grid->stock_count > 0 ? 1 : DBL_MIN;
    for (int index = 0; index < grid->mode_count; index++)
        if (grid->modes[index].stock_row < 0)
            gain = fmax(gain, (double)pricer->values[index] * pricer->unit / lp->mode_costs[index]);
    double total = 0;
    for (int node = 0; node < grid->node_count; node++)
        total += ldexp((double)grid->weights[node], -GRID_WEIGHT_BITS) * (double)pricer->prices[node];
    double estimate = total * pricer->unit / gain + level_income - surplus_of_stock(lp, pricer->unit / gain);
    if (!(estimate > lp->estimate))
        return;
    lp->estimate = estimate;
    for (int node = 0; node < grid->node_count; node++)
        lp->prices[node] = (double)pricer->prices[node] * pricer->unit / gain;
}

/* A mode's cost, less the dual of its row if there are duals. */
static void set_mode_costs(grid_lp *lp, const double *duals) {
    const grid *grid = &lp->grid;
    for (int index = 0; index < grid->mode_count; index++) {
        double cost = (double)grid->modes[index].cost;
        double dual = duals == NULL || mode_row(grid, index) < 0 ? 0 : duals[mode_row(grid, index)];
        lp->mode_costs[index] = fmax(cost - dual * lp->cost_unit, 1e-9 * (cost > 0 ? cost : lp->cost_unit));
    }
}

/* What the ranges add to the LP's value. */
static double income_of_ranges(const grid_lp *lp) {
    const grid *grid = &lp->grid;
    const double *duals = lp_duals(lp->program);
    if (!instance_is_plain(grid->instance))
        return 0;
    double income = lp->objective;
    for (int node = 0; node < grid->node_count; node++)
        income -= ldexp((double)grid->weights[node], -GRID_WEIGHT_BITS) * duals[node] * lp->row_scales[node] *
                  lp->cost_unit;
    return income;
}

/* Whether the column that is being written improves the LP, and differs from those before it. */
static bool is_worth_adding(const grid_lp *lp, const lp_batch *batch, double cost, uint64_t *hashes) {
    const double *duals = lp_duals(lp->program);
    double value = 0;
    uint64_t hash = 0;
    for (int term = batch->first_term; term < batch->term_count; term++) {
        value += duals[batch->indices[term]] * batch->values[term];
        hash += random_mix(((uint64_t)batch->indices[term] << 40) + (uint64_t)ldexp(batch->values[term], 30));
    }
    if (value - cost <= GRID_TOLERANCE / 4 * (cost > 0 ? cost : 1))
        return false;
    for (int index = 0; index < batch->count; index++)
        if (hashes[index] == hash)
            return false;
    hashes[batch->count] = hash;
    return true;
}

static bool collect_columns(grid_lp *lp, lp_batch *batch, uint64_t *hashes) {
    for (int index = 0; index < lp->pricer.find_count; index++) {
        const grid_find *find = &lp->pricer.finds[index];
        if (find->gain < LEAST_USEFUL_GAIN)
            continue;
        grid_column column = grid_pricer_column(&lp->pricer, find);
        write_column(lp, batch, &column);
        if (!is_worth_adding(lp, batch, column_cost(lp, &column), hashes))
            batch->term_count = batch->first_term;
        else if (keep_column(lp, column))
            lp_batch_end(batch, column_cost(lp, &column));
        else
            return false;
    }
    return true;
}

/* Prices between the best so far and the LP's own, which steadies the search, and nearer the LP's if that finds
 * no column. */
static bool find_columns(grid_lp *lp, lp_batch *batch, uint64_t *hashes) {
    const double *duals = lp_duals(lp->program);
    set_mode_costs(lp, duals);
    double level_income = income_of_ranges(lp);
    for (int attempt = 2; attempt >= 0 && batch->count == 0; attempt--) {
        double pull = GRID_SMOOTHING * attempt / 2;
        for (int node = 0; node < lp->grid.node_count; node++)
            lp->trial[node] =
                smooth_dual(duals[node] * lp->row_scales[node] * lp->cost_unit, lp->prices[node], pull);
        try_prices(lp, level_income);
        if (lp->objective - lp->estimate <= GRID_TOLERANCE * lp->objective)
            return true;
        if (!collect_columns(lp, batch, hashes))
            return false;
    }
    return true;
}

/* Drops the half of the unused columns that are furthest from use, once there are many. The first ones, which
 * keep the program feasible, stay. */
static bool drop_columns(grid_lp *lp) {
    size_t count = lp->column_count;
    if (count <= (size_t)GRID_COLUMNS_PER_ROW * (size_t)main_rows(lp))
        return true;
    double *losses = array_new(count, sizeof *losses);
    bool *is_kept = array_new(count, sizeof *is_kept);
    bool fine = losses != NULL && is_kept != NULL;
    const double *reduced_costs = lp_reduced_costs(lp->program) + lp->helper_count;
    for (size_t index = 0; fine && index < count; index++) {
        const grid_column *column = &lp->columns[index];
        bool is_first = column->whole_count <= (column->mode == lp->grid.lone_mode);
        losses[index] = is_first ? -1 : fmax(reduced_costs[index] / fmax(column_cost(lp, column), 1e-3), 0);
    }
    fine = fine && lp_drop_idle_columns(lp->program, lp->helper_count, count, losses, count / 2, is_kept);
    lp->column_count = 0;
    for (size_t index = 0; fine && index < count; index++)
        if (is_kept[index])
            lp->columns[lp->column_count++] = lp->columns[index];
    free(losses);
    free(is_kept);
    return fine;
}

static bool solve_program(grid_lp *lp) {
    if (search_should_stop(lp->search) || lp_solve_primal(lp->program) != LP_OPTIMAL)
        return false;
    lp->work += (int64_t)(lp_iterations(lp->program) + 10) * main_rows(lp) * GRID_WORK_PER_ROW;
    lp->objective = lp_objective(lp->program) * lp->cost_unit * lp->item_unit;
    return true;
}

static bool generate_columns(grid_lp *lp) {
    size_t room = (size_t)lp->pricer.find_count;
    lp_batch batch = {0};
    uint64_t *hashes = array_new(room, sizeof *hashes);
    bool fine = hashes != NULL && solve_program(lp);
    for (int round = 0; fine && round < GRID_PRICING_ROUNDS; round++) {
        fine = find_columns(lp, &batch, hashes);
        if (batch.count == 0)
            break;
        fine = fine && lp_batch_add_columns(&batch, lp->program) && solve_program(lp);
        size_t before = lp->column_count;
        fine = fine && drop_columns(lp) && (lp->column_count == before || solve_program(lp));
    }
    lp_batch_free(&batch);
    free(hashes);
    return fine;
}

/* Prices the best prices against the true costs, which readies the pricer for a bound. */
static void retry_best_prices(grid_lp *lp) {
    set_mode_costs(lp, NULL);
    memcpy(lp->trial, lp->prices, (size_t)lp->grid.node_count * sizeof *lp->trial);
    try_prices(lp, 0);
}

bool grid_lp_refine(grid_lp *lp, int fineness, int64_t allowance) {
    bool fine = true;
    while (fine && lp->grid.fineness < fineness &&
           (lp->grid.fineness < LEAST_FINENESS || GRID_WORK_GROWTH * lp->root_work <= allowance)) {
        if (search_should_stop(lp->search) || !move_to_finer_grid(lp))
            return false;
        retry_best_prices(lp);
        fine = generate_columns(lp);
        retry_best_prices(lp);
        lp->root_work = lp->work;
        if (!lp->is_cautious)
            search_offer_bound(lp->search, grid_pricer_bound(&lp->pricer));
    }
    return fine;
}

bool grid_lp_is_short(const grid_lp *lp) {
    double omitted = 0;
    for (int node = 0; lp->grid.lone_mode < 0 && node < lp->grid.node_count; node++)
        omitted += lp_values(lp->program)[node];
    return omitted * lp->item_unit > 1;
}

void grid_lp_read_prices(const grid_lp *lp, float *prices) {
    const grid *grid = &lp->grid;
    grid_interpolate(grid, lp->prices, prices);
    for (int index = 0; index < grid->mode_count; index++)
        if (grid->modes[index].stock_row >= 0)
            prices[grid->instance->size_count + grid->modes[index].kind_index] =
                (float)(-lp_duals(lp->program)[mode_row(grid, index)] * lp->cost_unit);
}

/* ---- Numbers of bins ---- */

double grid_lp_bins_from(const grid_lp *lp, int level_index) {
    double bins = 0;
    for (size_t column = 0; column < lp->column_count; column++)
        if (lp->columns[column].mode >= level_index)
            bins += grid_lp_bins(lp, column);
    return bins;
}

bool grid_lp_restrict(grid_lp *lp, const bin_range *ranges) {
    for (int index = 0; index < lp->grid.mode_count; index++)
        lp_set_row_bounds(lp->program, range_row(&lp->grid, index), (double)ranges[index].low / lp->item_unit,
                          (double)ranges[index].high / lp->item_unit);
    lp->estimate = 0;
    bool fine = lp_solve_dual(lp->program) != LP_NO_MEMORY;
    lp->work += (int64_t)lp_iterations(lp->program) * lp->grid.node_count * GRID_WORK_PER_ROW;
    fine = fine && generate_columns(lp);
    retry_best_prices(lp);
    return fine;
}
