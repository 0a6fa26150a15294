#include "large/grid.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/tuning.h"

bool grid_needs_level(const grid *grid, size_t kind_index, size_t index) {
    const rates *rates = &grid->rates[kind_index];
    return index == 0 || instance_kind(grid->instance, kind_index).stock != UNLIMITED_STOCK ||
           rate_is_lower(rates_level(rates, index), rates_level(rates, rates->cheapest[index - 1]));
}

/* Takes every level, unless its bins can be split into whole bins of an earlier one at no higher cost. Returns
 * their number, or 0 if that leaves too many. */
static int choose_all_levels(const rates *rates, level *levels) {
    int count = 0;
    for (size_t index = 0; index < rates->level_count; index++) {
        level candidate = rates_level(rates, index);
        bool splits = false;
        for (int earlier = 0; earlier < count && !splits; earlier++)
            splits =
                (wide)((candidate.most - 1) / levels[earlier].most + 1) * levels[earlier].cost <= candidate.cost;
        if (splits)
            continue;
        if (count == MOST_COMPLETE_LEVELS)
            return 0;
        levels[count++] = candidate;
    }
    return count;
}

/* Takes every level that is needed while there is room for them. Otherwise it takes those of up to MOST_WHOLES
 * items, and spaces the other counts by equal ratios. */
static int choose_needed_levels(const grid *grid, size_t kind_index, level *levels) {
    const rates *rates = &grid->rates[kind_index];
    size_t needed = 0;
    level last = {0};
    for (size_t index = 0; index < rates->level_count; index++) {
        if (grid_needs_level(grid, kind_index, index)) {
            needed++;
            last = rates_level(rates, index);
        }
    }
    int count = 0;
    double next_count = 0;
    for (size_t index = 0; needed > 0; index++) {
        if (!grid_needs_level(grid, kind_index, index))
            continue;
        level next = rates_level(rates, index);
        int places = MOST_GRID_LEVELS - count;
        if (needed <= (size_t)places || next.most <= MOST_WHOLES ||
            (places > 1 && (double)next.most >= next_count)) {
            levels[count++] = next;
            next_count = (double)next.most * pow((double)last.most / (double)next.most, 1.0 / places);
        }
        needed--;
    }
    return count;
}

static bool add_modes(grid *grid, size_t kind_index) {
    const instance *instance = grid->instance;
    kind kind = instance_kind(instance, kind_index);
    if (kind.stock == 0 || !instance_fits(instance, instance->size_count - 1, kind_index))
        return true;
    level levels[MOST_GRID_LEVELS];
    int count = instance_is_plain(instance) ? choose_all_levels(grid->rates, levels) : 0;
    grid->has_complete_levels = count > 0;
    count = count > 0 ? count : choose_needed_levels(grid, kind_index, levels);
    if (grid->mode_count + count > GRID_MODES ||
        !array_reserve(&grid->modes, &grid->mode_room, (size_t)grid->mode_count + (size_t)count, sizeof(grid_mode)))
        return false;
    int stock_row = kind.stock == UNLIMITED_STOCK ? -1 : grid->stock_count++;
    if (stock_row < 0 && instance_fits(instance, 0, kind_index) &&
        (grid->lone_mode < 0 || levels->cost < grid->modes[grid->lone_mode].cost))
        grid->lone_mode = grid->mode_count;
    int64_t room = (int64_t)ceiling_divide((wide)kind.capacity * grid_capacity(grid), instance->capacity);
    for (const level *level = levels; level < levels + count; level++) {
        grid->modes[grid->mode_count++] = (grid_mode){level->most, level->cost, room, kind_index, stock_row};
        grid->top = (struct level){larger(grid->top.most, level->most), larger(grid->top.cost, level->cost)};
    }
    return true;
}

/* Lengths that were cut off at the capacity are common. On the grid they would pass for slightly smaller items,
 * with room for tiny ones beside them. Only those that no cheaper bin holds are set aside. */
static void set_loners_aside(grid *grid) {
    const instance *instance = grid->instance;
    size_t last = grid->end_size - 1;
    bool ignores_zeros = instance->sizes[last] == 0 && instance->sizes[0] == instance->capacity &&
                         instance->counts[last] < instance->counts[0] / 8;
    grid->end_size -= ignores_zeros;
    int64_t room = instance->capacity - instance->sizes[grid->end_size - 1];
    for (const grid_mode *mode = grid->modes; mode < grid->modes + grid->mode_count; mode++)
        if (mode->cost < grid->modes[grid->lone_mode].cost)
            room = larger(room, instance_kind(instance, mode->kind_index).capacity);
    for (; grid->first_size + 1 < grid->end_size && instance->sizes[grid->first_size] > room; grid->first_size++)
        grid->loners += instance->counts[grid->first_size];
}

/* The halvings that take the fluid's nodes well below the mean size in the most crowded bin. */
static int count_octaves(const grid *grid) {
    int octaves = 2;
    while (octaves < GRID_STEP_BITS - FINE_FLUID_HALVINGS &&
           ((int64_t)MOST_WHOLES << (octaves - 2)) < grid->top.most)
        octaves++;
    return octaves;
}

/* The fluid has 2^(fineness + extra - 1) nodes to an octave, like a floating-point number. */
static void place_nodes(grid *grid, int octaves, int extra) {
    int64_t spacing = GRID_STEP >> (octaves + extra);
    for (int node = 1; node < grid->node_count; node++) {
        grid->positions[node] = grid->positions[node - 1] + (node > grid->first_whole ? GRID_STEP : spacing);
        if (grid->positions[node] == spacing << (grid->fineness + extra))
            spacing *= 2;
    }
}

/* The least capacity from a node up to the next, of the kinds with enough stock to matter for the sizes there. */
static int64_t cut_of_cell(const grid *grid, int node) {
    int64_t cut = INT64_MAX;
    if (node < grid->first_whole || node == grid->node_count - 1)
        return cut;
    for (const grid_mode *mode = grid->modes; mode < grid->modes + grid->mode_count; mode++)
        if (mode->room >> GRID_STEP_BITS == grid->positions[node] >> GRID_STEP_BITS &&
            grid_stock(grid, mode) > (int64_t)(grid->cell_ends[node] - grid->cell_ends[node + 1]) / 2)
            cut = smaller(cut, instance_kind(grid->instance, mode->kind_index).capacity);
    return cut;
}

/* Splits the items from a node up to the next between the two. Both shares are rounded down. Sizes above
 * `cut` go wholly to the next. */
static void weigh_cell(grid *grid, int node, int64_t cut) {
    const instance *instance = grid->instance;
    bool is_last = node == grid->node_count - 1;
    wide items = 0;
    wide volume = 0;
    for (size_t index = is_last ? grid->first_size : grid->cell_ends[node + 1]; index < grid->cell_ends[node];
         index++) {
        if (instance->sizes[index] > cut) {
            grid->weights[node + 1] += (wide)instance->counts[index] << GRID_WEIGHT_BITS;
            continue;
        }
        items += instance->counts[index];
        volume += (wide)instance->counts[index] * instance->sizes[index];
    }
    grid->weights[node] += items << GRID_WEIGHT_BITS;
    if (is_last || items == 0)
        return;
    bool exact = true;
    wide beyond = fraction_scaled_up((fraction){volume, instance->capacity}, grid_capacity(grid),
                                     items * grid_capacity(grid), &exact) -
                  items * grid->positions[node];
    int64_t spacing = grid->positions[node + 1] - grid->positions[node];
    grid->weights[node] -= ceiling_divide(beyond << GRID_WEIGHT_BITS, spacing);
    grid->weights[node + 1] += ((beyond - !exact) << GRID_WEIGHT_BITS) / spacing;
}

bool grid_open(grid *grid, const rates *rates, int fineness, bool is_cautious) {
    const instance *instance = rates->instance;
    *grid = (struct grid){instance,
                          rates,
                          .end_size = instance->size_count,
                          .is_cautious = is_cautious,
                          .fineness = fineness,
                          .steps = MOST_WHOLES << fineness,
                          .lone_mode = -1};
    for (size_t index = 0; index < instance_kind_count(instance); index++)
        if (!add_modes(grid, index))
            return false;
    if (grid->mode_count == 0)
        return false;
    grid->top.cost = larger(grid->top.cost, 1);
    bool has_fluid = grid->top.most > MOST_WHOLES;
    int octaves = has_fluid ? count_octaves(grid) : 0;
    int extra = grid->top.most >= FINE_FLUID_ITEMS ? FINE_FLUID_HALVINGS : 0;
    grid->first_whole = has_fluid ? (octaves + 2) << (fineness + extra - 1) : 0;
    grid->node_count = grid->first_whole + grid->steps + 1 - (has_fluid ? 1 << fineness : 0);
    grid->positions = array_new((size_t)grid->node_count, sizeof *grid->positions);
    grid->weights = array_new((size_t)grid->node_count, sizeof *grid->weights);
    grid->cell_ends = array_new((size_t)grid->node_count, sizeof *grid->cell_ends);
    if (grid->positions == NULL || grid->weights == NULL || grid->cell_ends == NULL)
        return false;

    place_nodes(grid, octaves, extra);
    if (grid->lone_mode >= 0)
        set_loners_aside(grid);
    for (int node = 0; node < grid->node_count; node++) {
        wide least_size = ceiling_divide((wide)grid->positions[node] * instance->capacity, grid_capacity(grid));
        size_t end = instance_first_at_most(instance, (int64_t)least_size - 1);
        grid->cell_ends[node] =
            (size_t)smaller(larger((int64_t)end, (int64_t)grid->first_size), (int64_t)grid->end_size);
    }
    for (int node = 0; node < grid->node_count; node++)
        weigh_cell(grid, node, grid->is_cautious ? cut_of_cell(grid, node) : INT64_MAX);
    int least = grid->first_whole;
    while (least + 1 < grid->node_count && grid->cell_ends[least + 1] == grid->cell_ends[least])
        least++;
    grid->least_step = (int)larger(1, grid->positions[least] >> GRID_STEP_BITS);
    return true;
}

void grid_close(grid *grid) {
    free(grid->modes);
    free(grid->positions);
    free(grid->weights);
    free(grid->cell_ends);
    *grid = (struct grid){0};
}

int grid_locate(const grid *grid, double position, double *share) {
    int low = 0;
    for (int high = grid->node_count - 2; low < high;) {
        int middle = (low + high + 1) / 2;
        if ((double)grid->positions[middle] <= position)
            low = middle;
        else
            high = middle - 1;
    }
    *share = (position - (double)grid->positions[low]) / (double)(grid->positions[low + 1] - grid->positions[low]);
    return low;
}

void grid_interpolate(const grid *grid, const double *by_node, float *by_size) {
    const instance *instance = grid->instance;
    double scale = (double)grid_capacity(grid) / (double)instance->capacity;
    size_t index = 0;
    for (; index < grid->first_size; index++)
        by_size[index] = (float)grid->modes[grid->lone_mode].cost;
    for (int node = grid->node_count - 2; node >= 0; node--) {
        double start = (double)grid->positions[node];
        double slope = (by_node[node + 1] - by_node[node]) / ((double)grid->positions[node + 1] - start);
        for (; index < grid->cell_ends[node]; index++)
            by_size[index] = (float)(by_node[node] + slope * ((double)instance->sizes[index] * scale - start));
    }
    for (; index < instance->size_count; index++)
        by_size[index] = 0;
}
