/* Puts a node's decisions and the cuts into the master: as rows of the LP, or as restrictions on its columns. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/master/master.h"
#include "lp/batch.h"

static int lp_row_of(const master *master, size_t row_index) {
    return (int)(master->instance.size_count + row_index);
}

static void set_row_limits(master *master, size_t row_index, double shrink) {
    const constraint_row *row = &master->rows[row_index];
    double limit = (double)(row->constraint.limit - row->in_base) * row->scale / shrink;
    bool is_upper = row->constraint.is_upper;
    lp_set_row_bounds(master->lp, lp_row_of(master, row_index), row->is_active && !is_upper ? limit : -LP_INFINITY,
                      row->is_active && is_upper ? limit : LP_INFINITY);
}

static wide sum_over_base(const master *master, const constraint *constraint) {
    wide sum = 0;
    for (size_t index = 0; master->has_base && index < master->columns.count; index++)
        sum += (wide)master->states[index].base * constraint_coefficient(constraint, &master->columns.list[index]);
    return sum;
}

bool master_apply_base(master *master, double shrink) {
    int64_t *left = array_new(master->instance.size_count, sizeof *left);
    if (left == NULL)
        return false;
    memcpy(left, master->instance.counts, master->instance.size_count * sizeof *left);
    master->base_cost = 0;
    for (size_t index = 0; index < master->columns.count; index++) {
        const column *column = &master->columns.list[index];
        int64_t base = master->states[index].base;
        lp_set_column_lower(master->lp, master->first_column + (int)index, -(double)smaller(base, BASE_REACH));
        master->base_cost += (wide)base * master_column_cost(master, column);
        for (size_t place = 0; place < column->length; place++)
            left[column->entries[place].size_index] -= base * column->entries[place].count;
    }
    for (size_t index = 0; index < master->instance.size_count; index++) {
        double limit = (double)left[index] / shrink;
        lp_set_row_bounds(master->lp, (int)index, limit < -FAR_SURPLUS ? -LP_INFINITY : limit, LP_INFINITY);
    }
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        master->rows[row_index].in_base = sum_over_base(master, &master->rows[row_index].constraint);
        set_row_limits(master, row_index, shrink);
    }
    free(left);
    return true;
}

bool master_move_base(master *master, double shrink) {
    for (size_t index = 0; index < master->columns.count; index++)
        master->states[index].base =
            larger(0, master->states[index].base + (int64_t)(master_values(master)[index] * shrink));
    master->has_base = true;
    master->only_tightened = false;
    return master_apply_base(master, 1);
}

/* ---- Rows ---- */

/* Sizes may have 18 digits, and the LP needs coefficients near 1. */
static double scale_of(const master *master, const constraint *constraint) {
    int64_t largest = 1;
    for (size_t index = 0; constraint->type == CONSTRAINT_LEFT_SIZE && index < master->instance.size_count; index++)
        largest = larger(largest, constraint->true_sizes[index] >> constraint->shift);
    return ldexp(1, -ilogb((double)largest));
}

/* Appends a constraint row that the LP does not know of yet. */
static bool append_row(master *master, const constraint *constraint) {
    entry *entries = array_new(constraint->subject.length, sizeof *entries);
    if (entries == NULL ||
        !array_reserve(&master->rows, &master->row_room, master->row_count + 1, sizeof(constraint_row))) {
        free(entries);
        return false;
    }
    for (size_t place = 0; place < constraint->subject.length; place++)
        entries[place] = constraint->subject.entries[place];
    constraint_row *row = &master->rows[master->row_count++];
    *row = (constraint_row){*constraint, entries, scale_of(master, constraint), sum_over_base(master, constraint),
                            true,        0};
    row->constraint.subject.entries = entries;
    return true;
}

/* Gives the LP the rows from `first` on, and every row's limits. */
static bool publish_rows(master *master, size_t first) {
    lp_batch batch = {0};
    for (size_t row_index = first; row_index < master->row_count; row_index++) {
        const constraint_row *row = &master->rows[row_index];
        lp_batch_put(&batch, master->instance.size_count, row->constraint.is_upper ? -1 : 1);
        for (size_t index = 0; index < master->columns.count; index++) {
            int64_t coefficient = constraint_coefficient(&row->constraint, &master->columns.list[index]);
            if (coefficient != 0)
                lp_batch_put(&batch, (size_t)master->first_column + index, (double)coefficient * row->scale);
        }
        lp_batch_end(&batch, 0);
    }
    bool fine = lp_batch_add_rows(&batch, master->lp);
    for (size_t row_index = 0; fine && row_index < master->row_count; row_index++)
        set_row_limits(master, row_index, 1);
    return fine;
}

static bool impose_row(master *master, const constraint *constraint) {
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        constraint_row *row = &master->rows[row_index];
        if (!constraints_alike(&row->constraint, constraint))
            continue;
        bool is_tighter = constraint->is_upper == (constraint->limit < row->constraint.limit);
        if (!row->is_active || is_tighter)
            row->constraint.limit = constraint->limit;
        row->is_active = true;
        return true;
    }
    return append_row(master, constraint);
}

bool master_add_cuts(master *master, const constraint *cuts, size_t count) {
    size_t first = master->row_count;
    for (size_t index = 0; index < count; index++)
        if (!impose_row(master, &cuts[index]))
            return false;
    return publish_rows(master, first);
}

bool master_trim_rows(master *master) {
    int *dropped = array_new(master->row_count, sizeof *dropped), dropped_count = 0;
    if (dropped == NULL)
        return false;
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        constraint_row row = master->rows[row_index];
        bool is_slack = lp_row_is_basic(master->lp, lp_row_of(master, row_index));
        bool is_needed = row.is_active && row.constraint.type != CONSTRAINT_SUBSET_ROW;
        row.idle_rounds = is_slack && !is_needed ? row.idle_rounds + 1 : 0;
        if (row.idle_rounds > ROW_IDLE_LIMIT) {
            dropped[dropped_count++] = lp_row_of(master, row_index);
            free(row.entries);
        } else {
            master->rows[row_index - (size_t)dropped_count] = row;
        }
    }
    master->row_count -= (size_t)dropped_count;
    bool fine = lp_delete_rows(master->lp, dropped_count, dropped);
    free(dropped);
    return fine;
}

/* ---- Decisions ---- */

static bool binds_single_items(const master *master, const constraint *decision) {
    bool binds = decision->type == CONSTRAINT_SUBSET && !decision->is_upper && decision->limit == 1;
    for (size_t place = 0; binds && place < decision->subject.length; place++)
        binds = master->instance.counts[decision->subject.entries[place].size_index] == 1;
    return binds;
}

static void join_together(size_t *next, size_t left, size_t right) {
    for (size_t member = next[left]; member != left; member = next[member])
        if (member == right)
            return;
    size_t after_left = next[left];
    next[left] = next[right];
    next[right] = after_left;
}

static bool impose(master *master, const constraint *decision) {
    restrictions *restrictions = &master->restrictions;
    const column *subject = &decision->subject;
    if (binds_single_items(master, decision)) {
        for (size_t place = 1; place < subject->length; place++)
            join_together(restrictions->together_next, subject->entries[0].size_index,
                          subject->entries[place].size_index);
        return true;
    }
    if (decision->type == CONSTRAINT_SUBSET && decision->is_upper && decision->limit == 0) {
        if (!array_reserve(&restrictions->apart, &restrictions->apart_room, restrictions->apart_count + 1,
                           sizeof(constraint)))
            return false;
        restrictions->apart[restrictions->apart_count++] = *decision;
        return true;
    }
    counters_impose(&master->counters, decision);
    return impose_row(master, decision);
}

static void apply_rules(master *master) {
    const restrictions *restrictions = &master->restrictions;
    for (size_t index = 0; index < master->columns.count; index++) {
        const column *column = &master->columns.list[index];
        bool is_allowed = restrictions_allow(restrictions, column) &&
                          (restrictions->enumeration == NULL || master_leaves_out(master, column) ||
                           columns_find(restrictions->enumeration, column) != NO_COLUMN);
        if (is_allowed == master->states[index].is_allowed)
            continue;
        master->states[index].is_allowed = is_allowed;
        lp_set_column_upper(master->lp, master->first_column + (int)index,
                            is_allowed ? master_column_limit(master, column) : 0);
    }
    master->worker->pricer.work += (int64_t)(master->columns.count * (2 + restrictions->apart_count / 8));
}

bool master_restrict(master *master, node_setup setup) {
    const instance *instance = &master->instance;
    restrictions *restrictions = &master->restrictions;
    restrictions->apart_count = 0;
    restrictions->enumeration = setup.enumeration;
    for (size_t index = 0; index < instance->size_count; index++)
        restrictions->together_next[index] = index;
    for (size_t row_index = 0; row_index < master->row_count; row_index++)
        master->rows[row_index].is_active = master->rows[row_index].constraint.type == CONSTRAINT_SUBSET_ROW;

    wide cutoff = master_cutoff(master);
    counters_reset(&master->counters, cutoff);
    master->only_tightened &= !setup.is_a_jump;

    size_t first = master->row_count;
    bool fine = true;
    for (size_t index = 0; fine && index < master->standing_count; index++)
        fine = impose(master, &master->standing[index]);
    for (size_t index = 0; fine && index < setup.decision_count; index++)
        fine = impose(master, &setup.decisions[index]);

    counters_propagate(&master->counters);
    /* No one bin leaves more room unused than all of them do. */
    wide spare = counters_spare_room(&master->counters, cutoff);
    restrictions->waste =
        setup.limits_waste && spare >= 0 && spare < instance->capacity ? (int64_t)spare : instance->capacity;
    master->dearest = setup.limits_waste ? counters_most_cost(&master->counters) : WIDE_MAX;
    apply_rules(master);
    master_use_dual_inequalities(master, setup.dual_inequalities);
    master_set_penalty(master, FIRST_PENALTY);
    return fine && publish_rows(master, first);
}
