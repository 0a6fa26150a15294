#include "exact/master/benders.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define FEW_SIZES 20 /* the master is then as quick */
#define LEVEL_LIMIT 200
#define BENDERS_CUT_LIMIT 60
#define PENALTY 1e3 /* for each bin's worth that is missing, in the LP's unit of cost */

bool benders_suits(const master *master) {
    const instance *instance = &master->instance;
    return instance->level_count > 2 && instance->level_count <= LEVEL_LIMIT && instance->size_count > FEW_SIZES &&
           !master->has_huge_counts;
}

static size_t row_of(const constraint *constraint) {
    return 2 * constraint->subject.level + (constraint->type == CONSTRAINT_CARDINALITY);
}

/* The columns are n(l) for each level, and an artificial one. */
static bool open_lp(benders *benders, const master *master) {
    int levels = (int)master->instance.level_count, rows[2 * LEVEL_LIMIT];
    double values[2 * LEVEL_LIMIT];
    bool fine = (benders->lp = lp_new(2 * levels, NULL, NULL, NULL, NULL)) != NULL;
    for (int level = 0; fine && level <= levels; level++) {
        for (int row = 0; row < 2 * level + 2 && level < levels; row++) {
            rows[row] = row;
            values[row] = row % 2 == 0 ? 1 : level - row / 2 + 1;
        }
        double cost = level == levels ? PENALTY : (double)master->instance.levels[level].cost / master->cost_unit;
        int starts[] = {0, level == levels ? 0 : 2 * level + 2};
        fine = lp_add_columns(benders->lp, (lp_vectors){1, starts, rows, values}, &cost, NULL);
    }
    return fine;
}

/* Makes room by dropping the cut that has been slack the longest. */
static bool drop_idlest_cut(benders *benders, const instance *instance) {
    size_t idlest = 0, sizes = instance->size_count;
    for (size_t cut = 1; cut < benders->cut_count; cut++)
        if (benders->idle_rounds[cut] > benders->idle_rounds[idlest])
            idlest = cut;
    size_t later = --benders->cut_count - idlest;
    memmove(benders->cuts + idlest * sizes, benders->cuts + (idlest + 1) * sizes, later * sizes * sizeof(double));
    memmove(benders->idle_rounds + idlest, benders->idle_rounds + idlest + 1, later * sizeof(int));
    return lp_delete_rows(benders->lp, 1, &(int){(int)(2 * instance->level_count + idlest)});
}

static bool add_cut(benders *benders, const instance *instance, const int64_t *prices, const int64_t *worths) {
    int levels = (int)instance->level_count, places[LEVEL_LIMIT + 1];
    double row[LEVEL_LIMIT + 1], scale = (double)larger(1, worths[levels - 1]), total = 0;
    size_t count = benders->cut_count + 1;
    if (!array_reserve(&benders->cuts, &benders->cut_room, count * instance->size_count, sizeof(double)) ||
        !array_reserve(&benders->idle_rounds, &benders->idle_room, count, sizeof(int)))
        return false;
    double *cut = benders->cuts + benders->cut_count * instance->size_count;
    for (size_t index = 0; index < instance->size_count; index++) {
        cut[index] = (double)prices[index] / scale;
        total += cut[index] * (double)instance->counts[index];
    }
    for (int level = 0; level <= levels; level++) {
        places[level] = level;
        row[level] = level == levels ? 1 : (double)worths[level] / scale;
    }
    benders->idle_rounds[benders->cut_count++] = 0;
    return lp_add_rows(benders->lp, (lp_vectors){1, (int[]){0, levels + 1}, places, row}, &total, NULL);
}

bool benders_add_cut(benders *benders, master *master) {
    int64_t worths[LEVEL_LIMIT];
    return (benders->lp != NULL || open_lp(benders, master)) &&
           (benders->cut_count < BENDERS_CUT_LIMIT || drop_idlest_cut(benders, &master->instance)) &&
           pricer_worths(&master->worker->pricer, &master->restrictions, &master->prices, master->most_gain,
                         worths) &&
           add_cut(benders, &master->instance, master->prices.sizes, worths);
}

static void copy_level_constraints(benders *benders, const master *master) {
    size_t rows = 2 * master->instance.level_count;
    double fewest[2 * LEVEL_LIMIT], most[2 * LEVEL_LIMIT];
    for (size_t row = 0; row < rows; row++) {
        fewest[row] = -LP_INFINITY;
        most[row] = LP_INFINITY;
    }
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        if (master->rows[row_index].is_active && is_on_levels(constraint))
            (constraint->is_upper ? most : fewest)[row_of(constraint)] = (double)constraint->limit;
    }
    for (size_t row = 0; row < rows; row++)
        lp_set_row_bounds(benders->lp, (int)row, fewest[row], most[row]);
}

static void mix_cuts(benders *benders, const master *master) {
    size_t sizes = master->instance.size_count;
    const double *duals = lp_duals(benders->lp);
    memset(benders->guess, 0, sizes * sizeof(double));
    for (size_t cut = 0; cut < benders->cut_count; cut++) {
        double weight = duals[2 * master->instance.level_count + cut];
        benders->idle_rounds[cut] = weight > 0 ? 0 : benders->idle_rounds[cut] + 1;
        for (size_t index = 0; weight > 0 && index < sizes; index++)
            benders->guess[index] += weight * benders->cuts[cut * sizes + index];
    }
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        double dual = is_on_levels(constraint) ? duals[row_of(constraint)] : 0;
        benders->guess[sizes + row_index] = constraint->is_upper ? fmin(dual, 0) : fmax(dual, 0);
    }
}

bool benders_solve(benders *benders, master *master, amount *bins) {
    const instance *instance = &master->instance;
    if (benders->lp == NULL || !array_reserve(&benders->guess, &benders->guess_room,
                                              instance->size_count + master->row_count, sizeof(double)))
        return false;
    copy_level_constraints(benders, master);
    master->worker->pricer.work += 10000 + 10 * (int64_t)(instance->level_count * benders->cut_count);
    if (lp_solve_dual(benders->lp) != LP_OPTIMAL)
        return false;
    benders->objective = lp_objective(benders->lp) * master->cost_unit;
    mix_cuts(benders, master);
    double above = 0;
    for (size_t level = instance->level_count; level-- > 0;) {
        above += lp_values(benders->lp)[level];
        bins[level] = amount_of(0, fmax(0, above));
    }
    return true;
}

void benders_free(benders *benders) {
    lp_free(benders->lp);
    free(benders->cuts);
    free(benders->idle_rounds);
    free(benders->guess);
}
