#include "large/grid.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/number.h"
#include "base/tuning.h"

bool level_sets_record(const rates *rates, size_t index) {
    return index == 0 || rate_is_lower(rates_level(rates, index), rates_level(rates, rates->cheapest[index - 1]));
}

/* Takes every level, unless its bins can be split into whole bins of an earlier one at no higher cost. False if
 * that leaves too many. */
static bool choose_all_levels(grid *grid) {
    const rates *rates = grid->rates;
    int count = 0;
    for (size_t index = 0; index < rates->level_count; index++) {
        level candidate = rates_level(rates, index);
        bool splits = false;
        for (int earlier = 0; earlier < count && !splits; earlier++)
            splits = (wide)((candidate.most - 1) / grid->levels[earlier].most + 1) * grid->levels[earlier].cost <=
                     candidate.cost;
        if (splits)
            continue;
        if (count == MOST_COMPLETE_LEVELS)
            return false;
        grid->levels[count++] = candidate;
    }
    grid->level_count = count;
    return true;
}

/* Takes every record while there is room for them. Otherwise it takes those of up to MOST_WHOLES items, and spaces
 * the other counts by equal ratios. */
static void choose_records(grid *grid) {
    const rates *rates = grid->rates;
    size_t records = 0;
    level last = {0};
    for (size_t index = 0; index < rates->level_count; index++) {
        if (level_sets_record(rates, index)) {
            records++;
            last = rates_level(rates, index);
        }
    }
    double next_count = 0;
    for (size_t index = 0; records > 0; index++) {
        if (!level_sets_record(rates, index))
            continue;
        level record = rates_level(rates, index);
        int places = MOST_GRID_LEVELS - grid->level_count;
        if (records <= (size_t)places || record.most <= MOST_WHOLES ||
            (places > 1 && (double)record.most >= next_count)) {
            grid->levels[grid->level_count++] = record;
            next_count = (double)record.most * pow((double)last.most / (double)record.most, 1.0 / places);
        }
        records--;
    }
}

/* Lengths that were cut off at the capacity are common. On the grid they would pass for slightly smaller items,
 * with room for tiny ones beside them. */
static void set_loners_aside(grid *grid) {
    const instance *instance = grid->rates->instance;
    size_t last = instance->size_count - 1;
    bool ignores_zeros = instance->sizes[last] == 0 && instance->sizes[0] == instance->capacity &&
                         instance->counts[last] < instance->counts[0] / 8;
    grid->end_size = instance->size_count - ignores_zeros;
    int64_t room = instance->capacity - instance->sizes[grid->end_size - 1];
    for (; grid->first_size + 1 < grid->end_size && instance->sizes[grid->first_size] > room; grid->first_size++)
        grid->loners += instance->counts[grid->first_size];
}

/* The halvings that take the fluid's nodes well below the mean size in the most crowded bin. */
static int count_octaves(const grid *grid) {
    int octaves = 2;
    while (octaves < GRID_STEP_BITS - FINE_FLUID_HALVINGS &&
           ((int64_t)MOST_WHOLES << (octaves - 2)) < grid_top_level(grid).most)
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

/* Splits the items from a node up to the next between the two. Both shares are rounded down. */
static void weigh_cell(grid *grid, int node) {
    const instance *instance = grid->rates->instance;
    bool is_last = node == grid->node_count - 1;
    wide items = 0;
    wide volume = 0;
    for (size_t index = is_last ? grid->first_size : grid->cell_ends[node + 1]; index < grid->cell_ends[node];
         index++) {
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

bool grid_open(grid *grid, const rates *rates, int fineness) {
    *grid = (struct grid){.rates = rates, .fineness = fineness, .steps = MOST_WHOLES << fineness};
    grid->has_complete_levels = choose_all_levels(grid);
    if (!grid->has_complete_levels)
        choose_records(grid);
    bool has_fluid = grid_top_level(grid).most > MOST_WHOLES;
    int octaves = has_fluid ? count_octaves(grid) : 0;
    int extra = grid_top_level(grid).most >= FINE_FLUID_ITEMS ? FINE_FLUID_HALVINGS : 0;
    grid->first_whole = has_fluid ? (octaves + 2) << (fineness + extra - 1) : 0;
    grid->node_count = grid->first_whole + grid->steps + 1 - (has_fluid ? 1 << fineness : 0);
    grid->positions = array_new((size_t)grid->node_count, sizeof *grid->positions);
    grid->weights = array_new((size_t)grid->node_count, sizeof *grid->weights);
    grid->cell_ends = array_new((size_t)grid->node_count, sizeof *grid->cell_ends);
    if (grid->positions == NULL || grid->weights == NULL || grid->cell_ends == NULL)
        return false;

    place_nodes(grid, octaves, extra);
    set_loners_aside(grid);
    const instance *instance = rates->instance;
    for (int node = 0; node < grid->node_count; node++) {
        wide least_size = ceiling_divide((wide)grid->positions[node] * instance->capacity, grid_capacity(grid));
        size_t end = instance_first_at_most(instance, (int64_t)least_size - 1);
        grid->cell_ends[node] =
            (size_t)smaller(larger((int64_t)end, (int64_t)grid->first_size), (int64_t)grid->end_size);
    }
    for (int node = 0; node < grid->node_count; node++)
        weigh_cell(grid, node);
    int least = grid->first_whole;
    while (least + 1 < grid->node_count && grid->cell_ends[least + 1] == grid->cell_ends[least])
        least++;
    grid->least_step = (int)larger(1, grid->positions[least] >> GRID_STEP_BITS);
    return true;
}

void grid_close(grid *grid) {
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
    const instance *instance = grid->rates->instance;
    double scale = (double)grid_capacity(grid) / (double)instance->capacity;
    size_t index = 0;
    for (; index < grid->first_size; index++)
        by_size[index] = (float)grid->levels[0].cost;
    for (int node = grid->node_count - 2; node >= 0; node--) {
        double start = (double)grid->positions[node];
        double slope = (by_node[node + 1] - by_node[node]) / ((double)grid->positions[node + 1] - start);
        for (; index < grid->cell_ends[node]; index++)
            by_size[index] = (float)(by_node[node] + slope * ((double)instance->sizes[index] * scale - start));
    }
    for (; index < instance->size_count; index++)
        by_size[index] = 0;
}
