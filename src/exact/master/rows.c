#include "exact/master/rows.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define IDLE_LIMIT 3

/* A row that the base covers by this much cannot bind, and such limits upset the LP solver. */
#define FAR_SURPLUS 1e10

/* The LP may give up this many copies of a column's base in one solve. */
#define BASE_REACH 100000000

static int lp_row_of(const master *master, size_t row_index) {
    return (int)(master->instance.size_count + row_index);
}

static void set_row_limits(master *master, size_t row_index, double shrink) {
    const constraint_row *row = &master->rows[row_index];
    double limit = (double)(row->constraint.limit - row->in_base) / shrink;
    bool is_upper = row->constraint.is_upper;
    lp_set_row_bounds(master->lp, lp_row_of(master, row_index), row->is_active && !is_upper ? limit : -LP_INFINITY,
                      row->is_active && is_upper ? limit : LP_INFINITY);
}

static int64_t sum_over_base(const master *master, const constraint *constraint) {
    int64_t sum = 0;
    for (size_t index = 0; master->has_base && index < master->columns.count; index++)
        sum += master->states[index].base * constraint_coefficient(constraint, &master->columns.list[index]);
    return sum;
}

bool master_apply_base(master *master, double shrink) {
    int64_t *left = array_new(master->instance.size_count, sizeof *left);
    if (left == NULL)
        return false;
    memcpy(left, master->counts, master->instance.size_count * sizeof *left);
    master->base_cost = 0;
    for (size_t index = 0; index < master->columns.count; index++) {
        const column *column = &master->columns.list[index];
        int64_t base = master->states[index].base;
        lp_set_column_lower(master->lp, master->first_column + (int)index, -(double)smaller(base, BASE_REACH));
        master->base_cost += (wide)base * master->instance.levels[column->level].cost;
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

/* ---- Rows ---- */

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
    *row = (constraint_row){*constraint, entries, sum_over_base(master, constraint), true, 0};
    row->constraint.subject.entries = entries;
    return true;
}

typedef struct row_batch {
    int *starts, *columns;
    double *values;
    size_t length, column_room, value_room;
} row_batch;

static bool put(row_batch *batch, int column, int64_t value) {
    if (value == 0)
        return true;
    if (!array_reserve(&batch->columns, &batch->column_room, batch->length + 1, sizeof(int)) ||
        !array_reserve(&batch->values, &batch->value_room, batch->length + 1, sizeof(double)))
        return false;
    batch->columns[batch->length] = column;
    batch->values[batch->length++] = (double)value;
    return true;
}

/* Gives the LP the constraint rows from `first` on, and every constraint row's limits. */
static bool publish_rows(master *master, size_t first) {
    size_t count = master->row_count - first;
    row_batch batch = {.starts = array_new(count + 1, sizeof(int))};
    bool fine = batch.starts != NULL;
    for (size_t row_index = first; fine && row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        fine = put(&batch, (int)master->instance.size_count, constraint->is_upper ? -1 : 1);
        for (size_t index = 0; fine && index < master->columns.count; index++)
            fine = put(&batch, master->first_column + (int)index,
                       constraint_coefficient(constraint, &master->columns.list[index]));
        batch.starts[row_index - first + 1] = (int)batch.length;
    }
    fine = fine &&
           lp_add_rows(master->lp, (lp_vectors){(int)count, batch.starts, batch.columns, batch.values}, NULL, NULL);
    for (size_t row_index = 0; fine && row_index < master->row_count; row_index++)
        set_row_limits(master, row_index, 1);
    free(batch.starts);
    free(batch.columns);
    free(batch.values);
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
        if (row.idle_rounds > IDLE_LIMIT) {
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
        binds = master->counts[decision->subject.entries[place].size_index] == 1;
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
    if (decision->type == CONSTRAINT_LEVEL && decision->is_upper && subject->level == 0)
        master->bin_limit = smaller(master->bin_limit, decision->limit);
    return impose_row(master, decision);
}

/* All the room that the most bins of interest have to spare. No one bin can leave more unused, under any cost. */
static wide spare_room(const master *master) {
    return (wide)master->bin_limit * master->instance.capacity - instance_volume(&master->instance);
}

static void apply_rules(master *master) {
    const restrictions *restrictions = &master->restrictions;
    for (size_t index = 0; index < master->columns.count; index++) {
        const column *column = &master->columns.list[index];
        bool is_allowed =
            restrictions_allow(restrictions, column) &&
            (restrictions->enumeration == NULL || columns_find(restrictions->enumeration, column) != NO_COLUMN);
        if (is_allowed == master->states[index].is_allowed)
            continue;
        master->states[index].is_allowed = is_allowed;
        lp_set_column_upper(master->lp, master->first_column + (int)index, is_allowed ? LP_INFINITY : 0);
    }
    master->worker->pricer.work += (int64_t)(master->columns.count * (2 + restrictions->apart_count / 8));
}

int64_t master_most_bins(const master *master, size_t level) {
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint_row *row = &master->rows[row_index];
        if (row->is_active && row->constraint.type == CONSTRAINT_LEVEL && row->constraint.is_upper &&
            row->constraint.subject.level == level)
            return smaller(row->constraint.limit, master->bin_limit);
    }
    return master->bin_limit;
}

static wide dearest_packing(const master *master) {
    const level *levels = master->instance.levels;
    wide cost = 0;
    int64_t most = master->bin_limit;
    for (size_t level = 0; level < master->instance.level_count && most > 0; level++) {
        most = smaller(most, master_most_bins(master, level));
        cost += (wide)most * (levels[level].cost - (level == 0 ? 0 : levels[level - 1].cost));
    }
    return cost;
}

bool master_restrict(master *master, node_setup node_setup) {
    const instance *instance = &master->instance;
    restrictions *restrictions = &master->restrictions;
    restrictions->apart_count = 0;
    restrictions->enumeration = node_setup.enumeration;
    for (size_t index = 0; index < instance->size_count; index++)
        restrictions->together_next[index] = index;
    for (size_t row_index = 0; row_index < master->row_count; row_index++)
        master->rows[row_index].is_active = master->rows[row_index].constraint.type == CONSTRAINT_SUBSET_ROW;

    wide affordable = instance->levels[0].cost == 0 ? WIDE_MAX : master_cutoff(master) / instance->levels[0].cost;
    master->bin_limit = instance_items(instance);
    if (affordable < master->bin_limit)
        master->bin_limit = affordable < 0 ? 0 : (int64_t)affordable;

    size_t first = master->row_count;
    bool fine = true;
    for (size_t index = 0; fine && index < master->standing_count; index++)
        fine = impose(master, &master->standing[index]);
    for (size_t index = 0; fine && index < node_setup.decision_count; index++)
        fine = impose(master, &node_setup.decisions[index]);

    wide spare = spare_room(master);
    restrictions->waste =
        node_setup.limits_waste && spare >= 0 && spare < instance->capacity ? (int64_t)spare : instance->capacity;
    master->dearest = node_setup.limits_waste ? dearest_packing(master) : WIDE_MAX;
    apply_rules(master);
    master_use_dual_inequalities(master, node_setup.dual_inequalities);
    master_set_penalty(master, FIRST_PENALTY);
    return fine && publish_rows(master, first);
}

static int64_t smallest_that_fit(const instance *instance, wide room) {
    int64_t items = 0;
    for (size_t index = instance->size_count; index-- > 0;) {
        wide volume = (wide)instance->counts[index] * instance->sizes[index];
        if (volume > room)
            return items + (int64_t)(room / instance->sizes[index]);
        room -= volume;
        items += instance->counts[index];
    }
    return items;
}

/* Let the levels below this one allow t items. A bin of n > t items counts at most n - t, so k such bins count at
 * most K(k) - k t, where K(k) of the smallest items fit in k capacities. Before K is rounded down, that rises with
 * k while the next item is below a t-th of the capacity, and then falls. So the two k around that point suffice. */
int64_t master_most_excess(const master *master, size_t level) {
    const instance *instance = &master->instance;
    int64_t allowed = instance->levels[level - 1].most;
    wide volume = 0, most = 0;
    for (size_t index = instance->size_count;
         index-- > 0 && (wide)instance->sizes[index] * allowed < instance->capacity;)
        volume += (wide)instance->counts[index] * instance->sizes[index];
    for (wide first = volume / instance->capacity, bins = first + (first == 0); bins <= first + 1; bins++) {
        wide excess = smallest_that_fit(instance, bins * instance->capacity) - bins * allowed;
        most = excess > most ? excess : most;
    }
    return (int64_t)most;
}

static bool demands_too_much_excess(const master *master) {
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        if (master->rows[row_index].is_active && constraint->type == CONSTRAINT_CARDINALITY &&
            !constraint->is_upper && constraint->limit > master_most_excess(master, constraint->subject.level))
            return true;
    }
    return false;
}

/* With M(l) bins that pay for level l or more, a packing costs the sum of (cost(l) - cost(l - 1)) M(l), and M
 * never rises with l. */
wide master_counted_bound(const master *master) {
    const level *levels = master->instance.levels;
    wide bound = 0;
    int64_t fewest = 0;
    for (size_t level = master->instance.level_count; level-- > 0;) {
        int64_t most = level == 0 ? master->bin_limit : INT64_MAX;
        for (size_t row_index = 0; row_index < master->row_count; row_index++) {
            const constraint *constraint = &master->rows[row_index].constraint;
            if (!master->rows[row_index].is_active || constraint->type != CONSTRAINT_LEVEL ||
                constraint->subject.level != level)
                continue;
            if (constraint->is_upper)
                most = smaller(most, constraint->limit);
            else
                fewest = larger(fewest, constraint->limit);
        }
        if (fewest > most)
            return WIDE_MAX;
        bound += (wide)fewest * (levels[level].cost - (level == 0 ? 0 : levels[level - 1].cost));
    }
    return spare_room(master) < 0 || demands_too_much_excess(master) ? WIDE_MAX : bound;
}
