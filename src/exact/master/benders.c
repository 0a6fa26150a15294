#include "exact/master/benders.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "lp/batch.h"

bool benders_suits(const master *master) {
    const instance *instance = &master->instance;
    return master->modes->count > 2 && master->modes->count <= BENDERS_MODE_LIMIT &&
           instance->size_count > BENDERS_FEW_SIZES && !master->has_huge_counts &&
           !instance_allows_shortfall(instance);
}

/* Each mode has a row for its counter, and one for its cardinality cut or, with several kinds, its kind's stock. */
static size_t row_of(const modes *modes, const constraint *constraint) {
    return 2 * constraint->subject.mode + !is_a_counter(modes, constraint);
}

/* The columns are n(m) for each mode, and an artificial one. */
static bool open_lp(benders *benders, const master *master) {
    const modes *modes = master->modes;
    if ((benders->lp = lp_new(2 * (int)modes->count, NULL, NULL, NULL, NULL)) == NULL)
        return false;
    lp_batch batch = {0};
    for (size_t mode = 0; mode < modes->count; mode++) {
        for (size_t first = 0; first <= mode; first++) {
            lp_batch_put(&batch, 2 * first, mode < modes->list[first].counter_end);
            lp_batch_put(&batch, 2 * first + 1,
                         modes_have_one_kind(modes) ? (double)(mode - first + 1)
                                                    : first == modes->list[mode].kind_first);
        }
        lp_batch_end(&batch, (double)modes->list[mode].cost / master->cost_unit);
    }
    lp_batch_end(&batch, BENDERS_PENALTY);
    return lp_batch_add_columns(&batch, benders->lp);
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
    int modes = (int)instance->level_count, places[BENDERS_MODE_LIMIT + 1];
    double row[BENDERS_MODE_LIMIT + 1], scale = 1, total = 0;
    for (int mode = 0; mode < modes; mode++)
        scale = fmax(scale, (double)worths[mode]);
    size_t count = benders->cut_count + 1;
    if (!array_reserve(&benders->cuts, &benders->cut_room, count * instance->size_count, sizeof(double)) ||
        !array_reserve(&benders->idle_rounds, &benders->idle_room, count, sizeof(int)))
        return false;
    double *cut = benders->cuts + benders->cut_count * instance->size_count;
    for (size_t index = 0; index < instance->size_count; index++) {
        cut[index] = (double)prices[index] / scale;
        total += cut[index] * (double)instance->counts[index];
    }
    for (int mode = 0; mode <= modes; mode++) {
        places[mode] = mode;
        row[mode] = mode == modes ? 1 : (double)worths[mode] / scale;
    }
    benders->idle_rounds[benders->cut_count++] = 0;
    return lp_add_rows(benders->lp, (lp_vectors){1, (int[]){0, modes + 1}, places, row}, &total, NULL);
}

static bool learn(benders *benders, const master *master, const int64_t *prices, const int64_t *worths) {
    return (benders->lp != NULL || open_lp(benders, master)) &&
           (benders->cut_count < BENDERS_CUT_LIMIT || drop_idlest_cut(benders, &master->instance)) &&
           add_cut(benders, &master->instance, prices, worths);
}

static int64_t *place_in_ring(const cut_exchange *exchange, const master *master, size_t cut) {
    return exchange->ring + cut % BENDERS_CUT_LIMIT * (master->instance.size_count + master->modes->count);
}

bool benders_add_cut(benders *benders, master *master) {
    int64_t worths[BENDERS_MODE_LIMIT];
    const prices *prices = &master->bound.prices;
    cut_exchange *exchange = benders->exchange;
    if (!pricer_worths(&master->worker->pricer, &master->restrictions, prices, master->bound.most_gain, worths))
        return false;
    if (exchange == NULL)
        return learn(benders, master, prices->sizes, worths);
    size_t sizes = master->instance.size_count, modes = master->modes->count;
    pthread_mutex_lock(&exchange->lock);
    bool fine = exchange->ring != NULL ||
                (exchange->ring = array_new(BENDERS_CUT_LIMIT * (sizes + modes), sizeof(int64_t))) != NULL;
    if (fine) {
        int64_t *cut = place_in_ring(exchange, master, exchange->count++);
        memcpy(cut, prices->sizes, sizes * sizeof *cut);
        memcpy(cut + sizes, worths, modes * sizeof *cut);
    }
    pthread_mutex_unlock(&exchange->lock);
    return fine;
}

static bool take_exchanged_cuts(benders *benders, const master *master) {
    cut_exchange *exchange = benders->exchange;
    if (exchange == NULL)
        return true;
    bool fine = true;
    pthread_mutex_lock(&exchange->lock);
    for (; fine && benders->exchanged < exchange->count; benders->exchanged++) {
        const int64_t *cut = place_in_ring(exchange, master, benders->exchanged);
        fine = exchange->count - benders->exchanged > BENDERS_CUT_LIMIT ||
               learn(benders, master, cut, cut + master->instance.size_count);
    }
    pthread_mutex_unlock(&exchange->lock);
    return fine;
}

static void copy_mode_constraints(benders *benders, const master *master) {
    size_t rows = 2 * master->instance.level_count;
    double fewest[2 * BENDERS_MODE_LIMIT], most[2 * BENDERS_MODE_LIMIT];
    for (size_t row = 0; row < rows; row++) {
        fewest[row] = -LP_INFINITY;
        most[row] = LP_INFINITY;
    }
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        if (master->rows[row_index].is_active && is_on_modes(constraint))
            (constraint->is_upper ? most : fewest)[row_of(master->modes, constraint)] = (double)constraint->limit;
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
        double dual = is_on_modes(constraint) ? duals[row_of(master->modes, constraint)] : 0;
        benders->guess[sizes + row_index] = constraint->is_upper ? fmin(dual, 0) : fmax(dual, 0);
    }
}

bool benders_solve(benders *benders, master *master, amount *counts) {
    const instance *instance = &master->instance;
    if (!take_exchanged_cuts(benders, master)) {
        search_stop(master->worker->search, STOP_MEMORY);
        return false;
    }
    if (benders->lp == NULL || !array_reserve(&benders->guess, &benders->guess_room,
                                              instance->size_count + master->row_count, sizeof(double)))
        return false;
    copy_mode_constraints(benders, master);
    lp_status status = lp_solve_dual(benders->lp);
    master->worker->pricer.work += lp_work(benders->lp);
    if (status != LP_OPTIMAL)
        return false;
    benders->objective = lp_objective(benders->lp) * master->cost_unit;
    mix_cuts(benders, master);
    for (size_t mode = 0; mode < master->modes->count; mode++)
        counts[mode] = (amount){0, fmax(0, lp_values(benders->lp)[mode])};
    counts_accumulate(master->modes, counts);
    return true;
}

void benders_free(benders *benders) {
    lp_free(benders->lp);
    free(benders->cuts);
    free(benders->idle_rounds);
    free(benders->guess);
}
