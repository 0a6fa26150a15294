#include "exact/master/benders.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define FEW_SIZES 20 /* the master is then as quick */
#define LEVEL_LIMIT 200
#define LESSON_LIMIT 60
#define PENALTY 1e3 /* for each bin's worth that is missing, in the LP's unit of cost */

bool outline_suits(const master *master) {
    const instance *instance = &master->instance;
    return instance->level_count > 2 && instance->level_count <= LEVEL_LIMIT && instance->size_count > FEW_SIZES &&
           !master->has_huge_counts;
}

static size_t row_of(const constraint *constraint) {
    return 2 * constraint->subject.level + (constraint->kind == CONSTRAINT_EXCESS);
}

/* The columns are n(l) for each level, and an artificial one. */
static bool open_lp(outline *outline, const master *master) {
    int levels = (int)master->instance.level_count, rows[2 * LEVEL_LIMIT];
    double values[2 * LEVEL_LIMIT];
    bool fine = (outline->lp = lp_new(2 * levels, NULL, NULL, NULL, NULL)) != NULL;
    for (int level = 0; fine && level <= levels; level++) {
        for (int row = 0; row < 2 * level + 2 && level < levels; row++) {
            rows[row] = row;
            values[row] = row % 2 == 0 ? 1 : level - row / 2 + 1;
        }
        double cost = level == levels ? PENALTY : (double)master->instance.levels[level].cost / master->cost_unit;
        int starts[] = {0, level == levels ? 0 : 2 * level + 2};
        fine = lp_add_columns(outline->lp, (lp_vectors){1, starts, rows, values}, &cost, NULL);
    }
    return fine;
}

/* Makes room by dropping the lesson that has been slack the longest. */
static bool forget_one(outline *outline, const instance *instance) {
    size_t idlest = 0, sizes = instance->size_count;
    for (size_t lesson = 1; lesson < outline->lesson_count; lesson++)
        if (outline->idle_rounds[lesson] > outline->idle_rounds[idlest])
            idlest = lesson;
    size_t later = --outline->lesson_count - idlest;
    memmove(outline->lessons + idlest * sizes, outline->lessons + (idlest + 1) * sizes,
            later * sizes * sizeof(double));
    memmove(outline->idle_rounds + idlest, outline->idle_rounds + idlest + 1, later * sizeof(int));
    return lp_delete_rows(outline->lp, 1, &(int){(int)(2 * instance->level_count + idlest)});
}

static bool add_lesson(outline *outline, const instance *instance, const int64_t *prices, const int64_t *worths) {
    int levels = (int)instance->level_count, places[LEVEL_LIMIT + 1];
    double row[LEVEL_LIMIT + 1], scale = (double)larger(1, worths[levels - 1]), total = 0;
    size_t count = outline->lesson_count + 1;
    if (!array_reserve(&outline->lessons, &outline->lesson_room, count * instance->size_count, sizeof(double)) ||
        !array_reserve(&outline->idle_rounds, &outline->idle_room, count, sizeof(int)))
        return false;
    double *lesson = outline->lessons + outline->lesson_count * instance->size_count;
    for (size_t index = 0; index < instance->size_count; index++) {
        lesson[index] = (double)prices[index] / scale;
        total += lesson[index] * (double)instance->counts[index];
    }
    for (int level = 0; level <= levels; level++) {
        places[level] = level;
        row[level] = level == levels ? 1 : (double)worths[level] / scale;
    }
    outline->idle_rounds[outline->lesson_count++] = 0;
    return lp_add_rows(outline->lp, (lp_vectors){1, (int[]){0, levels + 1}, places, row}, &total, NULL);
}

bool outline_learn(outline *outline, master *master) {
    int64_t worths[LEVEL_LIMIT];
    return (outline->lp != NULL || open_lp(outline, master)) &&
           (outline->lesson_count < LESSON_LIMIT || forget_one(outline, &master->instance)) &&
           pricer_worths(&master->worker->pricer, &master->rules, &master->prices, master->most_gain, worths) &&
           add_lesson(outline, &master->instance, master->prices.sizes, worths);
}

static void copy_level_constraints(outline *outline, const master *master) {
    size_t rows = 2 * master->instance.level_count;
    double fewest[2 * LEVEL_LIMIT], most[2 * LEVEL_LIMIT];
    for (size_t row = 0; row < rows; row++) {
        fewest[row] = -LP_INFINITY;
        most[row] = LP_INFINITY;
    }
    for (size_t side = 0; side < master->side_count; side++) {
        const constraint *constraint = &master->sides[side].constraint;
        if (master->sides[side].is_active && is_on_levels(constraint))
            (constraint->is_upper ? most : fewest)[row_of(constraint)] = (double)constraint->limit;
    }
    for (size_t row = 0; row < rows; row++)
        lp_set_row_bounds(outline->lp, (int)row, fewest[row], most[row]);
}

static void mix_lessons(outline *outline, const master *master) {
    size_t sizes = master->instance.size_count;
    const double *duals = lp_duals(outline->lp);
    memset(outline->guess, 0, sizes * sizeof(double));
    for (size_t lesson = 0; lesson < outline->lesson_count; lesson++) {
        double weight = duals[2 * master->instance.level_count + lesson];
        outline->idle_rounds[lesson] = weight > 0 ? 0 : outline->idle_rounds[lesson] + 1;
        for (size_t index = 0; weight > 0 && index < sizes; index++)
            outline->guess[index] += weight * outline->lessons[lesson * sizes + index];
    }
    for (size_t side = 0; side < master->side_count; side++) {
        const constraint *constraint = &master->sides[side].constraint;
        double dual = is_on_levels(constraint) ? duals[row_of(constraint)] : 0;
        outline->guess[sizes + side] = constraint->is_upper ? fmin(dual, 0) : fmax(dual, 0);
    }
}

bool outline_solve(outline *outline, master *master, amount *bins) {
    const instance *instance = &master->instance;
    if (outline->lp == NULL || !array_reserve(&outline->guess, &outline->guess_room,
                                              instance->size_count + master->side_count, sizeof(double)))
        return false;
    copy_level_constraints(outline, master);
    master->worker->pricer.work += 10000 + 10 * (int64_t)(instance->level_count * outline->lesson_count);
    if (lp_solve_dual(outline->lp) != LP_OPTIMAL)
        return false;
    outline->objective = lp_objective(outline->lp) * master->cost_unit;
    mix_lessons(outline, master);
    double above = 0;
    for (size_t level = instance->level_count; level-- > 0;) {
        above += lp_values(outline->lp)[level];
        bins[level] = amount_of(0, fmax(0, above));
    }
    return true;
}

void outline_free(outline *outline) {
    lp_free(outline->lp);
    free(outline->lessons);
    free(outline->idle_rounds);
    free(outline->guess);
}
