#include "aptas/milp.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "aptas/program.h"
#include "base/memory.h"
#include "base/tuning.h"

#define WHOLE_TOLERANCE 1e-7

typedef struct milp {
    search *search;
    size_t top_level;
    bool is_guided;
    program program;
    int64_t work;
    milp_solution *best;
} milp;

static bool is_expensive(const milp *milp, const packing *configurations, size_t index) {
    const rounded_instance *rounded = milp->program.rounded;
    return configuration_is_expensive(configuration_at(rounded, configurations, index).cost,
                                      rounded->costs->levels[milp->top_level].cost, rounded->guess->q);
}

/* ---- Solutions ---- */

/* Adds `value` bins of a configuration to the figures, and returns that number rounded up. */
static int64_t count_bins(const milp *milp, const packing *configurations, size_t index, double value,
                          milp_figures *figures) {
    double cost = configuration_at(milp->program.rounded, configurations, index).cost;
    bool expensive = is_expensive(milp, configurations, index);
    if (expensive || fabs(value - round(value)) < WHOLE_TOLERANCE)
        value = round(value);
    int64_t bins = (int64_t)ceil(value);
    figures->objective += cost * value;
    *(expensive ? &figures->expensive_bins : &figures->cheap_bins) += bins;
    if ((double)bins > value) {
        figures->supplementary_bins++;
        figures->supplementary_cost += cost;
    }
    return bins;
}

/* Rounds the program's values up, and keeps them if they beat the best solution. Returns whether they are sound. */
static bool offer_values(milp *milp) {
    program *program = &milp->program;
    const packing *columns = &program->configurations;
    milp_figures figures = {0};
    for (size_t i = 0; i < columns->pattern_count; i++)
        program->values[i] =
            program->values[i] > 0 ? (double)count_bins(milp, columns, i, program->values[i], &figures) : 0;
    if (!program_is_satisfied(program))
        return false;
    if (figures.objective >= milp->best->figures.objective)
        return true;
    packing chosen = {0};
    for (size_t i = 0; i < columns->pattern_count; i++)
        program->lacked_memory |= !packing_add(&chosen, packing_entries(columns, i),
                                               columns->patterns[i].entry_count, (int64_t)program->values[i]);
    packing_free(program->lacked_memory ? &chosen : &milp->best->configurations);
    if (!program->lacked_memory)
        *milp->best = (milp_solution){chosen, figures};
    return !program->lacked_memory;
}

static bool start_from_guide(milp *milp, const packing *guide_bins) {
    milp_solution *best = milp->best;
    if (!configurations_read_off(milp->program.rounded, guide_bins, &best->configurations))
        return false;
    best->figures.objective = 0;
    for (size_t i = 0; i < best->configurations.pattern_count; i++)
        count_bins(milp, &best->configurations, i, (double)best->configurations.patterns[i].copies, &best->figures);
    return true;
}

/* ---- The relaxation ---- */

/* Returns whether any column was added. */
static bool add_priced_columns(milp *milp) {
    program *program = &milp->program;
    size_t large_count = program->rounded->large_count;
    double *duals = array_new(program_row_count(program), sizeof *duals);
    packing found = {0};
    bool fine = duals != NULL;
    if (fine) {
        for (size_t row = 0; row < program_row_count(program); row++)
            duals[row] = lp_duals(program->lp)[row] * program->cost_unit;
        configuration_prices prices = {duals, program->demands, program->threshold_count, program->thresholds,
                                       duals + large_count};
        fine = configurations_price(milp->search, program->rounded, milp->top_level, &prices, &found, &milp->work);
    }
    program->lacked_memory |= !fine;
    bool added = fine && found.pattern_count > 0 && program_add_columns(program, &found);
    packing_free(&found);
    free(duals);
    return added;
}

static bool add_broken_row(milp *milp) {
    if (!milp->is_guided)
        return program_add_broken_row(&milp->program, EXACT_ROW_DEFICIT);
    return milp->program.threshold_count < SCHEME_THRESHOLDS &&
           program_add_broken_row(&milp->program, GUIDED_ROW_DEFICIT);
}

static int64_t work_of_last_solve(const program *program) {
    size_t coefficients =
        program->configurations.entry_count + program->configurations.pattern_count * program->threshold_count;
    return (30 + lp_iterations(program->lp)) * (int64_t)(100 * program_row_count(program) + coefficients);
}

/* Solves the LP into the program's values, with new rows as needed and new columns while the work is below the
 * limit. */
static bool relax(milp *milp, int64_t work_limit) {
    program *program = &milp->program;
    lp_status status = lp_solve_dual(program->lp);
    while (status == LP_OPTIMAL && !program->lacked_memory) {
        milp->work += work_of_last_solve(program) / 10;
        for (size_t i = 0; i < program->configurations.pattern_count; i++)
            program->values[i] = program->fixed[i] + program->bin_unit * fmax(0, lp_values(program->lp)[i]);
        if (add_broken_row(milp))
            status = lp_solve_dual(program->lp);
        else if (milp->work < work_limit && add_priced_columns(milp))
            status = lp_solve_primal(program->lp);
        else
            return !program->lacked_memory && !search_should_stop(milp->search);
    }
    return false;
}

/* ---- Diving ---- */

/* Fixes the whole part of every value. Returns whether that changed anything. */
static bool fix_whole_parts(program *program) {
    bool changed = false;
    for (size_t i = 0; i < program->configurations.pattern_count; i++) {
        double whole = floor(program->values[i] + WHOLE_TOLERANCE);
        changed |= whole > program->fixed[i];
        program->fixed[i] = fmax(whole, program->fixed[i]);
    }
    return changed;
}

/* Rounds up the expensive configuration with the largest fraction. False if they are all whole. */
static bool fix_largest_fraction(milp *milp) {
    program *program = &milp->program;
    size_t chosen = SIZE_MAX;
    double largest = WHOLE_TOLERANCE;
    for (size_t i = 0; i < program->configurations.pattern_count; i++) {
        double fraction = program->values[i] - program->fixed[i];
        if (fraction > largest && is_expensive(milp, &program->configurations, i)) {
            largest = fraction;
            chosen = i;
        }
    }
    if (chosen != SIZE_MAX)
        program->fixed[chosen]++;
    return chosen != SIZE_MAX;
}

/* Rounds up one fraction, or more as the work mounts, so that the dive ends in a solution. */
static bool fix_fractions(milp *milp) {
    int64_t overtime = milp->work / SCHEME_WORK;
    int64_t wanted = 1 + overtime * overtime * overtime * (int64_t)program_row_count(&milp->program) / 100;
    int64_t fixed = 0;
    while (fixed < wanted && fix_largest_fraction(milp))
        fixed++;
    return fixed > 0;
}

/* Finds a solution where the MILP is too large for branch and bound, and columns for it where it is not. */
static void dive(milp *milp) {
    program *program = &milp->program;
    for (int64_t work_limit = SCHEME_WORK; milp->work < 8 * SCHEME_WORK && relax(milp, work_limit);) {
        if (!fix_whole_parts(program) && !fix_fractions(milp)) {
            offer_values(milp);
            break;
        }
        program_update_demands(program);
        work_limit = 2 * SCHEME_WORK;
    }
    memset(program->fixed, 0, program->configurations.pattern_count * sizeof *program->fixed);
    program_update_demands(program);
}

/* ---- Branch and bound ---- */

/* Runs Cbc, and again whenever its solution breaks a threshold row. Returns whether it found the optimum. */
static bool branch_and_bound(milp *milp, int node_limit, int round_limit) {
    program *program = &milp->program;
    bool *is_integer = array_new(program->configurations.pattern_count, sizeof *is_integer);
    program->lacked_memory |= is_integer == NULL;
    for (size_t i = 0; is_integer && i < program->configurations.pattern_count; i++)
        is_integer[i] = is_expensive(milp, &program->configurations, i);
    bool is_optimal = false;
    for (int round = 0; round < round_limit && !program->lacked_memory; round++) {
        bool found = false;
        lp_status status = lp_solve_integer(program->lp, is_integer, node_limit, program->values, &found);
        if (!found || !add_broken_row(milp)) {
            is_optimal = found && offer_values(milp) && status == LP_OPTIMAL;
            break;
        }
    }
    free(is_integer);
    return is_optimal;
}

/* ---- The two ways to run ---- */

static bool solve_with_every_configuration(milp *milp) {
    program *program = &milp->program;
    const rounded_instance *rounded = program->rounded;
    packing columns = {0};
    bool fine = configurations_list(rounded, milp->top_level, rounded->guess->q, &columns) &&
                program_add_columns(program, &columns);
    packing_free(&columns);
    if (fine && relax(milp, 0) && branch_and_bound(milp, INT_MAX, INT_MAX))
        milp->best->figures.is_optimal = true;
    return fine && !program->lacked_memory;
}

/* Bins without large items at every level, a bin for each large size, and a sample of the guide's configurations.
 */
static bool add_first_columns(milp *milp) {
    const rounded_instance *rounded = milp->program.rounded;
    const packing *guide = &milp->best->configurations;
    packing columns = {0};
    bool fine =
        configurations_list(rounded, milp->top_level, 0, &columns) && configurations_list(rounded, 0, 1, &columns);
    for (size_t i = 0; fine && i < guide->pattern_count; i += guide->pattern_count / GUIDE_COLUMNS + 1)
        fine = packing_add(&columns, packing_entries(guide, i), guide->patterns[i].entry_count, 1);
    fine = fine && packing_normalise(&columns) && program_add_columns(&milp->program, &columns);
    packing_free(&columns);
    return fine;
}

/* A lack of memory only ends the attempt, since there is a solution already. */
static void improve_on_guide(milp *milp) {
    program *program = &milp->program;
    if (!add_first_columns(milp))
        return;
    dive(milp);
    if (program->bin_unit == 1 && program_row_count(program) <= SCHEME_TREE_ROWS &&
        program->configurations.pattern_count <= SCHEME_TREE_COLUMNS && !search_should_stop(milp->search))
        branch_and_bound(milp, SCHEME_TREE_NODES, SCHEME_TREE_ROUNDS);
}

bool milp_solve(search *search, const rounded_instance *rounded, size_t top_level, const packing *guide_bins,
                milp_solution *solution) {
    *solution = (milp_solution){.figures.objective = INFINITY};
    milp milp = {search, top_level, guide_bins != NULL, {.rounded = rounded}, 0, solution};
    bool fine = true;
    if (!milp.is_guided) {
        fine = program_open(&milp.program, search, rounded, top_level) && solve_with_every_configuration(&milp);
    } else {
        fine = start_from_guide(&milp, guide_bins);
        if (fine && rounded->large_count <= SCHEME_LARGE_SIZES && !search_should_stop(search) &&
            program_open(&milp.program, search, rounded, top_level))
            improve_on_guide(&milp);
    }
    program_close(&milp.program);
    return fine;
}
