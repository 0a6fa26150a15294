#include "exact/master/master.h"

#include <math.h>
#include <stdlib.h>

#include "base/invariant.h"
#include "base/memory.h"
#include "base/tuning.h"
#include "lp/batch.h"
#include "lp/stabilise.h"

/* The LP's columns are: an artificial one for each size, one for all other rows, the dual inequalities, `columns`.
 */

/* ---- Columns ---- */

int master_add_columns(master *master, const columns *added) {
    lp_batch batch = {0};
    bool fine = array_reserve(&master->states, &master->state_room, master->columns.count + added->count + 1,
                              sizeof(column_state));
    for (size_t index = 0; fine && index < added->count; index++) {
        const column *column = &added->list[index];
        size_t position = master->columns.count;
        fine = columns_add(&master->columns, column);
        if (master->columns.count == position)
            continue;
        INVARIANT(master_leaves_out(master, column) || mode_is_in_stock(&master->restrictions, column->mode));
        master->states[position] = (column_state){.is_allowed = true};
        for (size_t place = 0; place < column->length; place++)
            lp_batch_put(&batch, column->entries[place].size_index, (double)column->entries[place].count);
        for (size_t row = 0; row < master->row_count; row++) {
            int64_t coefficient = constraint_coefficient(&master->rows[row].constraint, column);
            if (coefficient != 0)
                lp_batch_put(&batch, master->instance.size_count + row,
                             (double)coefficient * master->rows[row].scale);
        }
        lp_batch_end(&batch, (double)master_column_cost(master, column) / master->cost_unit);
    }
    int count = batch.count;
    master->only_tightened &= count == 0;
    return lp_batch_add_columns(&batch, master->lp) && fine ? count : -1;
}

bool master_add_patterns(master *master, const packing *patterns) {
    packing tidy = {0};
    columns added = {0};
    bool fine = packing_append(&tidy, patterns) && packing_normalise(&tidy);
    for (size_t index = 0; fine && index < tidy.pattern_count; index++) {
        size_t mode = modes_find(master->modes, packing_kind(&tidy, index), packing_pattern_items(&tidy, index));
        column column = column_of(packing_entries(&tidy, index), tidy.patterns[index].entry_count, mode);
        fine = columns_add(&added, &column);
    }
    fine = fine && master_add_columns(master, &added) >= 0;
    packing_free(&tidy);
    columns_free(&added);
    return fine;
}

/* How little the LP wants a column; negative for one that must stay. */
static double column_idleness(const master *master, size_t index) {
    if (master->states[index].base > 0 || master_leaves_out(master, &master->columns.list[index]))
        return -1;
    double age = 1e-12 * (double)(master->columns.count - index);
    return age + (master->states[index].is_allowed
                      ? fabs(lp_reduced_costs(master->lp)[master->first_column + (int)index])
                      : BANNED_IDLENESS);
}

bool master_trim_columns(master *master) {
    size_t count = master->columns.count, sizes = master->instance.size_count;
    size_t wanted = (size_t)(KEPT_COLUMNS_PER_ROW * (double)(sizes + master->row_count)) + KEPT_COLUMNS +
                    (instance_allows_shortfall(&master->instance) ? sizes : 0);
    if ((double)count < TRIMMING_EXCESS * (double)wanted)
        return true;
    double *idleness = array_new(count, sizeof *idleness);
    bool *is_kept = array_new(count, sizeof *is_kept), fine = idleness != NULL && is_kept != NULL;
    for (size_t index = 0; fine && index < count; index++)
        idleness[index] = column_idleness(master, index);
    fine = fine && lp_drop_idle_columns(master->lp, master->first_column, count, idleness, wanted, is_kept);
    for (size_t index = 0, kept = 0; fine && index < count; index++)
        if (is_kept[index])
            master->states[kept++] = master->states[index];
    if (fine)
        columns_keep(&master->columns, is_kept);
    free(idleness);
    free(is_kept);
    return fine;
}

void master_use_dual_inequalities(master *master, bool allowed) {
    const instance *instance = &master->instance;
    allowed &= !master->has_huge_counts;
    master->only_tightened &= !allowed || master->has_dual_inequalities;
    master->has_dual_inequalities = allowed;
    int first = (int)instance->size_count + 1;
    for (size_t index = 0; index + 1 < instance->size_count; index++)
        lp_set_column_upper(master->lp, first + (int)index,
                            allowed && instance_dominates(instance, index, index + 1) ? LP_INFINITY : 0);
    for (size_t index = 0; index < master->row_count; index++) {
        const constraint_row *row = &master->rows[index];
        if (row->is_active && row->constraint.type == CONSTRAINT_LARGE &&
            row->entries->size_index + 1 < instance->size_count)
            lp_set_column_upper(master->lp, first + (int)row->entries->size_index, 0);
    }
}

void master_set_penalty(master *master, double penalty) {
    if (penalty == master->penalty)
        return;
    master->penalty = penalty;
    master->only_tightened = false;
    for (int index = 0; index <= (int)master->instance.size_count; index++)
        lp_set_column_cost(master->lp, index, penalty);
}

/* ---- Solving ---- */

lp_status master_solve(master *master) {
    double start = clock_seconds();
    lp_status status = master->only_tightened ? lp_solve_dual(master->lp) : lp_solve_primal(master->lp);
    int64_t pivots = lp_iterations(master->lp);
    master->worker->pricer.work += lp_work(master->lp);
    if (status == LP_FAILED || status == LP_INFEASIBLE)
        status = lp_solve_primal(master->lp);
    master->only_tightened = true;
    statistics_count(master->worker->search->statistics, TALLY_PIVOTS, pivots);
    statistics_time(master->worker->search->statistics, PHASE_SIMPLEX, clock_seconds() - start);
    return status;
}

bool master_uses_artificials(const master *master) {
    const double *values = lp_values(master->lp);
    for (size_t index = 0; index <= master->instance.size_count; index++)
        if (values[index] > 1e-7)
            return true;
    return false;
}

void master_swap_bound(master *master, dual_bound *bound) {
    dual_bound former = master->bound;
    master->bound = *bound;
    *bound = former;
}

/* ---- Packings ---- */

wide master_cutoff(const master *master) {
    search *search = master->worker->search;
    INVARIANT(search_cost(search) != WIDE_MAX);
    wide cutoff = search_cost(search) / search->cost_step - 1;
    return (cutoff < master->worker->aim ? cutoff : master->worker->aim) - master->fixed_cost;
}

bool master_offer(const master *master, const packing *rest) {
    packing whole = {0};
    bool fine = packing_append(&whole, &master->fixed) && part_append(&master->part, rest, &whole);
    if (fine)
        search_offer_packing_from(master->worker->search, &whole, master->worker->phase);
    packing_free(&whole);
    return fine;
}
