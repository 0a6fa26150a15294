#include "exact/master/generation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "exact/master/duals.h"

#include "base/tuning.h"
#include "lp/stabilise.h"
#include "resources/surrogate.h"

typedef struct generation {
    master *master;
    goal goal;
    dual_bound trial;
    double *duals;  /* where the next pass prices */
    double *centre; /* the duals of the best bound */
    bool has_centre;
    bool is_precise, wants_no_columns;
    double best_estimate;   /* the best bound before rounding */
    int64_t last_interlude; /* the work when it ended */
} generation;

outcome run_out_of_memory(const master *master) {
    search_stop(master->worker->search, STOP_MEMORY);
    return OUTCOME_STOPPED;
}

static outcome run_simplex(master *master) {
    lp_status status = master_solve(master);
    if (status == LP_NO_MEMORY)
        return run_out_of_memory(master);
    if (search_should_stop(master->worker->search))
        return OUTCOME_STOPPED;
    return status == LP_OPTIMAL ? OUTCOME_SOLVED : OUTCOME_FAILED;
}

static bool is_far_from_base(const master *master) {
    bool is_far = false;
    for (size_t index = 0; master->has_base && index < master->columns.count; index++)
        is_far |= fabs(master_values(master)[index]) > FAR_FROM_BASE;
    return is_far;
}

static outcome solve_lp(master *master) {
    outcome outcome = run_simplex(master);
    for (int moves = 0; outcome == OUTCOME_SOLVED && moves < BASE_MOVE_LIMIT && is_far_from_base(master); moves++)
        outcome = master_move_base(master, 1) ? run_simplex(master) : run_out_of_memory(master);
    return outcome;
}

/* The least whole cost that the LP's objective leaves possible. */
static wide rounded_objective(const master *master) {
    double objective = master_objective(master);
    return master->base_cost + (wide)ceil(objective - 1e-7 * master->cost_unit - 1e-13 * fabs(objective));
}

static void record_bound(generation *generation) {
    master *master = generation->master;
    dual_bound *trial = &generation->trial;
    dual_bound_evaluate(trial, master);
    wide bound = trial->value;
    double estimate = (double)trial->lagrangian * (double)trial->prices.divisor / (double)trial->prices.multiplier;
    if (bound < master->bound.value || (bound == master->bound.value && estimate <= generation->best_estimate))
        return;
    generation->best_estimate = estimate;
    generation->has_centre = true;
    memcpy(generation->centre, generation->duals,
           (master->instance.size_count + master->row_count) * sizeof(double));
    master_swap_bound(master, trial);
    if (generation->goal.is_root) {
        /* The bound speaks only of packings up to the cutoff. */
        wide beyond = master_cutoff(master) + 1;
        search *search = master->worker->search;
        search_offer_bound(search, (bound < beyond ? bound : beyond) * search->cost_step);
    }
}

/* Prices at `duals` and adds what it finds; a gain up to `harmless`, in steps, need not be ruled out. Returns the
 * number of new columns, or -1 for lack of memory. */
static int price(generation *generation, double harmless) {
    master *master = generation->master;
    pricer *pricer = &master->worker->pricer;
    prices *trial = &generation->trial.prices;
    if (!prices_from_duals(trial, master, generation->duals, generation->is_precise))
        return -1;
    double scale = (double)trial->multiplier / (double)trial->divisor;
    demand demand = {0, 0};
    if (!generation->is_precise) {
        demand.tolerance = 1 + (int64_t)(PRICING_TOLERANCE * master->cost_unit * scale);
        demand.enough = larger(demand.tolerance, (int64_t)fmin(harmless * scale, (double)PRICE_LIMIT));
    }
    if (generation->wants_no_columns)
        demand.tolerance = demand.enough;
    double start = clock_seconds();
    if (!pricer_find(pricer, &master->restrictions, trial, demand, &generation->trial.most_gain))
        return -1;
    statistics_time(master->worker->search->statistics, PHASE_PRICING, clock_seconds() - start);
    statistics_count(master->worker->search->statistics, TALLY_COLUMNS, (int64_t)pricer->found.count);
    record_bound(generation);
    return master_add_columns(master, &pricer->found);
}

/* The gain that every bin may have while the LP's own duals still prove its rounded objective. */
static double harmless_gain(const generation *generation) {
    const master *master = generation->master;
    double above = master_objective(master) - (double)(rounded_objective(master) - 1 - master->base_cost);
    return generation->goal.converges ? 0 : 0.9 * above / (double)larger(1, master->counters.most[0]);
}

static void choose_duals(generation *generation, double smoothing) {
    const master *master = generation->master;
    const double *duals = lp_duals(master->lp);
    for (size_t row = 0; row < master->instance.size_count + master->row_count; row++)
        generation->duals[row] = smooth_dual(duals[row], generation->centre[row], smoothing);
}

static bool is_close_enough(const generation *generation) {
    wide rounded = rounded_objective(generation->master);
    return rounded <= generation->goal.enough ||
           (!generation->goal.converges && generation->master->bound.value >= rounded);
}

/* Pricing has found nothing new. Changes something that lets it go on, or returns false if it is done. A higher
 * penalty also magnifies the table's rounding, so precision comes first once the objective is high enough. */
static bool loosen(generation *generation, bool uses_artificials) {
    master *master = generation->master;
    wide rounded = rounded_objective(master);
    bool can_penalise = uses_artificials && master->penalty < PENALTY_LIMIT;
    if (!generation->is_precise && master->bound.value < rounded &&
        (!can_penalise || rounded > master_node_cutoff(master) + 1))
        generation->is_precise = true;
    else if (can_penalise)
        master_set_penalty(master, PENALTY_GROWTH * master->penalty);
    else
        return false;
    return true;
}

/* Also gives the interlude its turn. */
static bool is_still_patient(generation *generation) {
    const goal *goal = &generation->goal;
    const int64_t *work = &generation->master->worker->pricer.work;
    if (goal->interlude != NULL && *work >= FIRST_INTERLUDE_WORK &&
        *work / INTERLUDE_GROWTH >= generation->last_interlude) {
        goal->interlude(generation->master);
        generation->last_interlude = *work;
    }
    const master *master = generation->master;
    if (generation->last_interlude > 0 && master->modes->count > 1) {
        double objective = master_objective(master), cutoff = (double)(master_cutoff(master) - master->base_cost);
        if (objective - (double)(master->bound.value - master->base_cost) < TAIL_SHARE * (cutoff - objective))
            return false;
    }
    return goal->work_limit == 0 || *work < goal->work_limit;
}

/* `smoothing_share` is the centre's share in the duals that are priced. */
static outcome iterate(generation *generation, double smoothing_share) {
    master *master = generation->master;
    double trimmed_at = INFINITY;
    int added = -1, lean_passes = 0;
    for (bool is_solved = false;;) {
        outcome outcome = is_solved ? OUTCOME_SOLVED : solve_lp(master);
        if (outcome != OUTCOME_SOLVED)
            return outcome;
        bool uses_artificials = master_uses_artificials(master);
        double objective = master_objective(master);
        if (!uses_artificials && (is_close_enough(generation) || !is_still_patient(generation)))
            return OUTCOME_SOLVED;
        /* Columns from smoothed duals may be of no use to the LP; then price nearer to its own. */
        bool is_stalled = added == 0 || (added > 0 && lp_iterations(master->lp) == 0) ||
                          (added > 0 && added < LEAN_PASS_COLUMNS && ++lean_passes % 2 == 0);
        double smoothing = generation->has_centre && !generation->is_precise && !is_stalled ? smoothing_share : 0;
        choose_duals(generation, smoothing);
        size_t known = master->columns.count;
        if (objective < trimmed_at - 1e-7 * master->cost_unit && !master_trim_columns(master))
            return run_out_of_memory(master);
        if (master->columns.count < known)
            trimmed_at = objective;
        added = price(generation, smoothing > 0 ? INFINITY : harmless_gain(generation));
        if (added < 0)
            return run_out_of_memory(master);
        if (master->bound.value > master_node_cutoff(master))
            return OUTCOME_PRUNED;
        if (added == 0 && smoothing == 0 && !loosen(generation, uses_artificials))
            return master->columns.count < known ? solve_lp(master) : OUTCOME_SOLVED;
        is_solved = master->only_tightened && master->columns.count == known && added == 0 &&
                    !search_should_stop(master->worker->search);
    }
}

/* Prices in proportion to size are near the optimum for many instances, and so make a good first centre. */
static int price_by_volume(generation *generation) {
    master *master = generation->master;
    search *search = master->worker->search;
    const instance *instance = &master->instance;
    double volume = 0;
    surrogate surrogate = instance->resource_count > 0 ? surrogate_choose(instance) : (struct surrogate){0};
    for (size_t index = 0; index < instance->size_count; index++) {
        generation->duals[index] = instance->resource_count > 0 ? surrogate_size(instance, &surrogate, index)
                                                                : (double)instance->sizes[index];
        volume += generation->duals[index] * (double)instance->counts[index];
    }
    double cost = (double)search_bound(search) / (double)search->cost_step;
    if (master->modes->count == 1)
        cost = (double)instance->levels[0].cost * volume /
               (instance->resource_count > 0 ? 1 : (double)instance->capacity);
    for (size_t index = 0; index < instance->size_count; index++)
        generation->duals[index] = volume > 0 ? generation->duals[index] * cost / volume / master->cost_unit : 0;
    return price(generation, INFINITY);
}

static bool generation_open(generation *generation, master *master, goal goal) {
    size_t lp_rows = master->instance.size_count + master->row_count;
    *generation = (struct generation){.master = master,
                                      .goal = goal,
                                      .duals = array_new(lp_rows, sizeof(double)),
                                      .centre = array_new(lp_rows, sizeof(double)),
                                      .is_precise = master->has_base,
                                      .best_estimate = -INFINITY};
    master_forget_bound(master);
    if (generation->duals != NULL && goal.guess != NULL)
        memcpy(generation->duals, goal.guess, lp_rows * sizeof(double));
    return prices_open(&generation->trial.prices, &master->instance) && generation->duals != NULL &&
           generation->centre != NULL;
}

static void generation_close(generation *generation) {
    prices_close(&generation->trial.prices);
    free(generation->duals);
    free(generation->centre);
}

static outcome generate(master *master, goal goal, bool is_first) {
    generation generation;
    bool fine = generation_open(&generation, master, goal);
    if (fine && is_first) {
        fine = price_by_volume(&generation) >= 0;
    } else if (fine && goal.guess != NULL) {
        fine = price(&generation, INFINITY) >= 0;
    }
    outcome outcome = fine ? iterate(&generation, is_first || goal.guess != NULL ? MASTER_SMOOTHING : 0)
                           : run_out_of_memory(master);
    generation_close(&generation);
    return outcome;
}

outcome generate_columns(master *master, goal goal) {
    return generate(master, goal, false);
}

bool price_guess(master *master, const double *guess, double objective) {
    generation generation;
    double cutoff = (double)master_cutoff(master);
    double above = objective > cutoff ? objective - cutoff : objective - ceil(objective - 1e-4) + 1;
    bool fine = generation_open(&generation, master, (goal){.guess = guess});
    generation.wants_no_columns = true;
    fine = fine && price(&generation, 0.9 * above / (double)larger(1, master->counters.most[0])) >= 0;
    generation_close(&generation);
    return fine;
}

/* Counts near 10^12 leave a double no digits for fractions. So solve the LP on shrunken counts first, and from
 * then on leave it only the differences from that solution. Bounds still use the true counts. */
static outcome set_base(master *master, double shrink, bool is_root) {
    if (!master_apply_base(master, shrink))
        return run_out_of_memory(master);
    outcome outcome = generate(master, (goal){.enough = -1, .converges = true, .is_root = is_root}, false);

    return outcome != OUTCOME_SOLVED || master_move_base(master, shrink) ? outcome : run_out_of_memory(master);
}

outcome generate_first_columns(master *master, goal goal) {
    if (!master->has_huge_counts)
        return generate(master, goal, true);
    int64_t largest = 0;
    for (size_t index = 0; index < master->instance.size_count; index++)
        largest = larger(largest, master->instance.counts[index]);
    outcome outcome = set_base(master, (double)largest / SHRUNKEN_COUNT, goal.is_root);
    return outcome == OUTCOME_SOLVED ? generate(master, goal, false) : outcome;
}
