#include "aptas/program.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "lp/batch.h"

#define LARGEST_DEMAND 1e7
#define LARGEST_COST 1e8

/* A threshold row may fall short by this many items for each bin. Each missing item is one more leftover, where
 * Lemma 11 allows two for each bin and the rounding needs only one. */
#define TOLERATED_SHORTFALL 0.5

static bool note_memory(program *program, bool had_enough) {
    program->lacked_memory |= !had_enough;
    return had_enough;
}

static configuration column_at(const program *program, size_t column) {
    return configuration_at(program->rounded, &program->configurations, column);
}

/* ---- Rows ---- */

/* The right side of a threshold row. */
static double threshold_demand(const rounded_instance *rounded, int64_t threshold) {
    if (threshold == 0)
        return (double)rounded->small_items;
    size_t below = instance_first_at_most(rounded->guess->instance, threshold - 1) - rounded->first_small;
    return (double)(rounded->small_items - rounded->items_from[below]) +
           rounded->volume_from[below] / (double)threshold;
}

/* Fills `demands` with what each row lacks after these bins. For whole bins, the large sizes' rows and the row of
 * places are exact, since no count reaches 2^53. */
static void subtract_bins(program *program, const double *bins) {
    const rounded_instance *rounded = program->rounded;
    double *threshold_demands = program->demands + rounded->large_count;
    for (size_t large = 0; large < rounded->large_count; large++)
        program->demands[large] = (double)rounded->large_counts[large];
    for (size_t i = 0; i < program->threshold_count; i++)
        threshold_demands[i] = threshold_demand(rounded, program->thresholds[i]);
    for (size_t column = 0; column < program->configurations.pattern_count; column++) {
        if (bins[column] == 0)
            continue;
        configuration configuration = column_at(program, column);
        for (size_t i = 0; i < configuration.large_count; i++)
            program->demands[configuration.large[i].size_index] -=
                bins[column] * (double)configuration.large[i].count;
        for (size_t i = 0; i < program->threshold_count; i++)
            threshold_demands[i] -= bins[column] * configuration_supply(configuration, program->thresholds[i]);
    }
}

void program_update_demands(program *program) {
    subtract_bins(program, program->fixed);
    program->bin_unit = 1;
    for (size_t row = 0; row < program_row_count(program); row++)
        program->bin_unit = fmax(program->bin_unit, program->demands[row] / LARGEST_DEMAND);
    for (size_t row = 0; row < program_row_count(program); row++)
        lp_set_row_bounds(program->lp, (int)row, fmax(0, program->demands[row]) / program->bin_unit, LP_INFINITY);
}

static bool add_row(program *program, int64_t threshold) {
    lp_batch batch = {0};
    for (size_t column = 0; column < program->configurations.pattern_count; column++)
        lp_batch_put(&batch, column, configuration_supply(column_at(program, column), threshold));
    lp_batch_end(&batch, 0);
    bool fine =
        lp_batch_add_rows(&batch, program->lp) &&
        array_reserve(&program->thresholds, &program->threshold_room, program->threshold_count + 1,
                      sizeof threshold) &&
        array_reserve(&program->demands, &program->demand_room, program_row_count(program) + 1, sizeof(double));
    if (fine) {
        program->thresholds[program->threshold_count++] = threshold;
        program_update_demands(program);
    }
    return note_memory(program, fine);
}

/* ---- Finding a broken row ---- */

/* All the bins of one configuration together. */
typedef struct bin_stack {
    double room_per_place;
    double room, places;
} bin_stack;

typedef struct deficit {
    double items_per_bin;
    int64_t threshold;
} deficit;

static int compare_roomiest_first(const void *left, const void *right) {
    double first = ((const bin_stack *)left)->room_per_place;
    double second = ((const bin_stack *)right)->room_per_place;
    return (first < second) - (first > second);
}

/* The size of the largest among the `items` smallest items. */
static int64_t size_at_rank_from_below(const rounded_instance *rounded, double items) {
    size_t low = 0;
    size_t high = rounded_small_count(rounded) - 1;
    while (low < high) {
        size_t middle = (low + high + 1) / 2;
        if ((double)rounded->items_from[middle] >= items)
            low = middle;
        else
            high = middle - 1;
    }
    return rounded_small_size(rounded, low);
}

static bool has_row(const program *program, int64_t threshold) {
    for (size_t i = 0; i < program->threshold_count; i++)
        if (program->thresholds[i] == threshold)
            return true;
    return false;
}

/* The stacks in use, tightest last, each with the room of itself and all later ones. Returns the number of bins. */
static double gather_stacks(const program *program, bin_stack *stacks, size_t *stack_count) {
    double bins = 0;
    for (size_t column = 0; column < program->configurations.pattern_count; column++) {
        double value = program->values[column];
        if (value <= 0)
            continue;
        configuration configuration = column_at(program, column);
        double room = (double)configuration.room;
        double places = (double)configuration.places;
        stacks[(*stack_count)++] = (bin_stack){room / places, value * room, value * places};
        bins += value;
    }
    qsort(stacks, *stack_count, sizeof *stacks, compare_roomiest_first);
    for (size_t i = *stack_count; i > 1; i--)
        stacks[i - 2].room += stacks[i - 1].room;
    return bins;
}

/* In any threshold row, the roomiest stacks count by their places and the others by their room. Each such split is
 * worst off at the threshold where the roomy stacks' places, filled with the largest items, run out. */
static deficit worst_shortfall(program *program, bool among_missing_rows) {
    const rounded_instance *rounded = program->rounded;
    deficit worst = {0};
    bin_stack *stacks = array_new(program->configurations.pattern_count, sizeof *stacks);
    if (rounded->small_items > 0 && note_memory(program, stacks != NULL)) {
        size_t stack_count = 0;
        double bins = fmax(1, gather_stacks(program, stacks, &stack_count));
        double places = 0;
        for (size_t i = 0; i < stack_count && places < (double)rounded->small_items; i++) {
            int64_t threshold = size_at_rank_from_below(rounded, (double)rounded->small_items - places);
            if (threshold == 0)
                break;
            double missing = threshold_demand(rounded, threshold) - places - stacks[i].room / (double)threshold;
            if (missing / bins > worst.items_per_bin && !(among_missing_rows && has_row(program, threshold)))
                worst = (deficit){missing / bins, threshold};
            places += stacks[i].places;
        }
    }
    free(stacks);
    return worst;
}

bool program_add_broken_row(program *program, double tolerance) {
    deficit worst = worst_shortfall(program, true);
    return worst.items_per_bin > tolerance && add_row(program, worst.threshold);
}

bool program_is_satisfied(program *program) {
    bool is_satisfied = worst_shortfall(program, false).items_per_bin <= TOLERATED_SHORTFALL;
    subtract_bins(program, program->values);
    for (size_t row = 0; row <= program->rounded->large_count; row++)
        is_satisfied &= program->demands[row] <= 0;
    subtract_bins(program, program->fixed);
    return is_satisfied && !program->lacked_memory;
}

/* ---- Columns ---- */

static bool add_columns_to_lp(program *program, const packing *configurations) {
    lp_batch batch = {0};
    for (size_t column = 0; column < configurations->pattern_count; column++) {
        configuration configuration = configuration_at(program->rounded, configurations, column);
        for (size_t i = 0; i < configuration.large_count; i++)
            lp_batch_put(&batch, configuration.large[i].size_index, (double)configuration.large[i].count);
        for (size_t i = 0; i < program->threshold_count; i++)
            lp_batch_put(&batch, program->rounded->large_count + i,
                         configuration_supply(configuration, program->thresholds[i]));
        lp_batch_end(&batch, configuration.cost / program->cost_unit);
    }
    return lp_batch_add_columns(&batch, program->lp);
}

bool program_add_columns(program *program, const packing *configurations) {
    size_t old_count = program->configurations.pattern_count;
    size_t new_count = old_count + configurations->pattern_count;
    bool fine = array_reserve(&program->fixed, &program->fixed_room, new_count, sizeof(double)) &&
                array_reserve(&program->values, &program->value_room, new_count, sizeof(double));
    for (size_t column = old_count; fine && column < new_count; column++)
        program->fixed[column] = program->values[column] = 0;
    return note_memory(program, fine && add_columns_to_lp(program, configurations) &&
                                    packing_append(&program->configurations, configurations));
}

/* ---- The whole ---- */

static bool stops(void *search) {
    return search_should_stop(search);
}

bool program_open(program *program, search *search, const rounded_instance *rounded, size_t top_level) {
    const rounded_level *levels = rounded->costs->levels;
    *program = (struct program){.rounded = rounded,
                                .cost_unit = fmax(fmax(1, levels[0].cost), levels[top_level].cost / LARGEST_COST)};
    double *lower = array_new(rounded->large_count, sizeof *lower);
    double *upper = array_new(rounded->large_count, sizeof *upper);
    for (size_t row = 0; upper && row < rounded->large_count; row++)
        upper[row] = LP_INFINITY;
    if (lower && upper)
        program->lp = lp_new((int)rounded->large_count, lower, upper, stops, search);
    free(lower);
    free(upper);
    if (!note_memory(program, program->lp != NULL))
        return false;
    lp_enable_scaling(program->lp);
    return add_row(program, 0);
}

void program_close(program *program) {
    lp_free(program->lp);
    packing_free(&program->configurations);
    free(program->fixed);
    free(program->values);
    free(program->thresholds);
    free(program->demands);
}
