#include "exact/master/master.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "exact/master/rows.h"

/* The LP's columns are: an artificial one for each size, one for all constraint rows, the dual inequalities, the
 * patterns. */

#define BANNED_IDLENESS 0.02 /* a column that one node bans may serve the next */
#define COMFORTABLE_COUNT (1 << 24)

bool worker_open(worker *worker, search *search, int number) {
    worker->search = search;
    worker->random = random_mix(search->settings.seed) + (uint64_t)number;
    worker->aim = WIDE_MAX;
    return pricer_open(&worker->pricer, search);
}

void worker_close(worker *worker) {
    pricer_close(&worker->pricer);
}

/* ---- Columns ---- */

typedef struct lp_batch {
    int count;
    int *starts, *lp_rows;
    double *values, *costs;
} lp_batch;

static bool batch_open(lp_batch *batch, size_t columns, size_t entries) {
    *batch = (lp_batch){0, array_new(columns + 1, sizeof(int)), array_new(entries, sizeof(int)),
                        array_new(entries, sizeof(double)), array_new(columns, sizeof(double))};
    return batch->starts != NULL && batch->lp_rows != NULL && batch->values != NULL && batch->costs != NULL;
}

static void batch_begin_column(lp_batch *batch, double cost) {
    batch->costs[batch->count++] = cost;
    batch->starts[batch->count] = batch->starts[batch->count - 1];
}

static void batch_put(lp_batch *batch, size_t row, int64_t value) {
    if (value == 0)
        return;
    int place = batch->starts[batch->count]++;
    batch->lp_rows[place] = (int)row;
    batch->values[place] = (double)value;
}

static bool batch_close(lp_batch *batch, lp *lp, bool is_whole) {
    bool added =
        is_whole && lp_add_columns(lp, (lp_vectors){batch->count, batch->starts, batch->lp_rows, batch->values},
                                   batch->costs, NULL);
    free(batch->starts);
    free(batch->lp_rows);
    free(batch->values);
    free(batch->costs);
    return added;
}

int master_add_columns(master *master, const columns *added) {
    lp_batch batch;
    bool fine = batch_open(&batch, added->count, added->entry_count + added->count * master->row_count) &&
                array_reserve(&master->states, &master->state_room, master->columns.count + added->count + 1,
                              sizeof(column_state));
    for (size_t index = 0; fine && index < added->count; index++) {
        const column *column = &added->list[index];
        size_t position = master->columns.count;
        fine = columns_add(&master->columns, column);
        if (master->columns.count == position)
            continue;
        master->states[position] = (column_state){.is_allowed = true};
        batch_begin_column(&batch, (double)master->instance.levels[column->level].cost / master->cost_unit);
        for (size_t place = 0; place < column->length; place++)
            batch_put(&batch, column->entries[place].size_index, column->entries[place].count);
        for (size_t row_index = 0; row_index < master->row_count; row_index++)
            batch_put(&batch, master->instance.size_count + row_index,
                      constraint_coefficient(&master->rows[row_index].constraint, column));
    }
    master->only_tightened &= batch.count == 0;
    return batch_close(&batch, master->lp, fine) ? batch.count : -1;
}

bool master_add_patterns(master *master, const packing *patterns) {
    packing tidy = {0};
    columns added = {0};
    bool fine = packing_append(&tidy, patterns) && packing_normalise(&tidy);
    for (size_t index = 0; fine && index < tidy.pattern_count; index++) {
        size_t level = instance_level_of(&master->instance, packing_pattern_items(&tidy, index));
        column column = column_of(packing_entries(&tidy, index), tidy.patterns[index].entry_count, level);
        fine = level == master->instance.level_count || columns_add(&added, &column);
    }
    fine = fine && master_add_columns(master, &added) >= 0;
    packing_free(&tidy);
    columns_free(&added);
    return fine;
}

static int compare_doubles(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) - (*(const double *)left < *(const double *)right);
}

/* How little the LP wants a column; negative for one that must stay. */
static double column_idleness(const master *master, size_t index) {
    int position = master->first_column + (int)index;
    if (master->states[index].base > 0 || lp_column_is_basic(master->lp, position))
        return -1;
    double age = 1e-12 * (double)(master->columns.count - index);
    return age +
           (master->states[index].is_allowed ? fabs(lp_reduced_costs(master->lp)[position]) : BANNED_IDLENESS);
}

bool master_trim_columns(master *master) {
    size_t count = master->columns.count;
    size_t wanted = 3 * (master->instance.size_count + master->row_count) / 2 + 100;
    if (2 * count < 3 * wanted)
        return true;
    double *idleness = array_new(count, sizeof *idleness);
    bool *is_kept = array_new(count, sizeof *is_kept);
    int *dropped = array_new(count, sizeof *dropped), dropped_count = 0;
    bool fine = idleness != NULL && is_kept != NULL && dropped != NULL;
    if (fine) {
        for (size_t index = 0; index < count; index++)
            idleness[index] = column_idleness(master, index);
        qsort(idleness, count, sizeof *idleness, compare_doubles);
        for (size_t index = 0; index < count; index++)
            is_kept[index] = column_idleness(master, index) <= idleness[wanted];
        for (size_t index = 0; index < count; index++) {
            if (is_kept[index])
                master->states[index - (size_t)dropped_count] = master->states[index];
            else
                dropped[dropped_count++] = master->first_column + (int)index;
        }
        columns_keep(&master->columns, is_kept);
        fine = lp_delete_columns(master->lp, dropped_count, dropped);
    }
    free(idleness);
    free(is_kept);
    free(dropped);
    return fine;
}

void master_use_dual_inequalities(master *master, bool allowed) {
    allowed &= !master->has_huge_counts;
    master->only_tightened &= !allowed || master->has_dual_inequalities;
    master->has_dual_inequalities = allowed;
    int first = (int)master->instance.size_count + 1;
    for (int column = first; column < master->first_column; column++)
        lp_set_column_upper(master->lp, column, allowed ? LP_INFINITY : 0);
    for (const constraint_row *row = master->rows; row < master->rows + master->row_count; row++)
        if (row->is_active && row->constraint.type == CONSTRAINT_LARGE &&
            first + (int)row->entries->size_index < master->first_column)
            lp_set_column_upper(master->lp, first + (int)row->entries->size_index, 0);
}

void master_set_penalty(master *master, double penalty) {
    if (penalty == master->penalty)
        return;
    master->penalty = penalty;
    master->only_tightened = false;
    for (int index = 0; index <= (int)master->instance.size_count; index++)
        lp_set_column_cost(master->lp, index, penalty);
}

bool master_uses_artificials(const master *master) {
    const double *values = lp_values(master->lp);
    for (size_t index = 0; index <= master->instance.size_count; index++)
        if (values[index] > 1e-7)
            return true;
    return false;
}

/* ---- Making masters ---- */

static bool poll_search(void *search) {
    return search_should_stop(search);
}

/* A master with room for the sizes of `model`, and none of them entered. */
static master *allocate(worker *worker, const instance *model, const level *levels) {
    master *made = array_new(1, sizeof *made);
    if (made == NULL)
        return NULL;
    size_t room = model->size_count;
    *made =
        (master){.worker = worker,
                 .sizes = array_new(room, sizeof(int64_t)),
                 .counts = array_new(room, sizeof(int64_t)),
                 .origins = array_new(room, sizeof(size_t)),
                 .restrictions = {.instance = &made->instance, .together_next = array_new(room, sizeof(size_t))},
                 .dearest = WIDE_MAX,
                 .bound = -1};
    made->instance = (instance){.size_count = 0,
                                .sizes = made->sizes,
                                .counts = made->counts,
                                .capacity = model->capacity,
                                .level_count = model->level_count,
                                .levels = levels};
    made->cost_unit = (double)larger(1, levels[levels[0].cost == 0 && model->level_count > 1].cost);
    if (made->sizes != NULL && made->counts != NULL && made->origins != NULL &&
        made->restrictions.together_next != NULL && prices_open(&made->prices, model))
        return made;
    master_free(made);
    return NULL;
}

static void enter_size(master *master, int64_t size, int64_t count, size_t origin) {
    size_t index = master->instance.size_count++;
    master->sizes[index] = size;
    master->counts[index] = count;
    master->origins[index] = origin;
    master->has_huge_counts |= count > COMFORTABLE_COUNT;
    master->restrictions.together_next[index] = index;
}

static bool open_lp(master *master) {
    size_t sizes = master->instance.size_count;
    double *limits = array_new(2 * sizes, sizeof *limits);
    for (size_t index = 0; limits != NULL && index < sizes; index++) {
        limits[index] = (double)master->counts[index];
        limits[sizes + index] = LP_INFINITY;
    }
    if (limits != NULL)
        master->lp = lp_new((int)sizes, limits, limits + sizes, poll_search, master->worker->search);
    free(limits);
    if (master->lp == NULL)
        return false;
    lp_set_tolerance(master->lp, 1e-8, 1e-9);
    lp_batch batch;
    bool fine = batch_open(&batch, 2 * sizes + 1, 3 * sizes);
    master->penalty = FIRST_PENALTY;
    for (size_t index = 0; fine && index <= sizes; index++) {
        batch_begin_column(&batch, master->penalty);
        batch_put(&batch, index, index < sizes);
    }
    for (size_t index = 1; fine && index < sizes; index++) {
        batch_begin_column(&batch, 0);
        batch_put(&batch, index - 1, -1);
        batch_put(&batch, index, 1);
    }
    master->has_dual_inequalities = true;
    master->first_column = batch.count;
    master->restrictions.waste = master->instance.capacity;
    return batch_close(&batch, master->lp, fine);
}

master *master_new(worker *worker, const level *levels) {
    const instance *whole = worker->search->instance;
    master *made = allocate(worker, whole, levels);
    for (size_t index = 0; made != NULL && index < whole->size_count; index++)
        enter_size(made, whole->sizes[index], whole->counts[index], index);
    if (made != NULL && open_lp(made))
        return made;
    master_free(made);
    return NULL;
}

/* Appends bins in a master's size indices to a packing in the search's. */
static bool append_as_original(packing *target, const master *master, const packing *bins) {
    size_t first = target->entry_count;
    if (!packing_append(target, bins))
        return false;
    packing_renumber(target, first, master->origins);
    return true;
}

/* Enters the sizes that `fixing` leaves over, and stores for each size the new index of the first that is no
 * larger. */
static void enter_remainder(master *child, const master *parent, const packing *fixing, size_t *next_index) {
    int64_t *left = child->prices.sizes; /* free until the first pricing */
    memcpy(left, parent->counts, parent->instance.size_count * sizeof *left);
    for (size_t index = 0; index < fixing->pattern_count; index++) {
        const entry *entries = packing_entries(fixing, index);
        for (size_t place = 0; place < fixing->patterns[index].entry_count; place++)
            left[entries[place].size_index] -= entries[place].count * fixing->patterns[index].copies;
    }
    for (size_t index = 0; index < parent->instance.size_count; index++) {
        next_index[index] = child->instance.size_count;
        if (left[index] > 0)
            enter_size(child, parent->sizes[index], left[index], parent->origins[index]);
    }
}

static int64_t sum_over_bins(const instance *instance, const constraint *constraint, const packing *bins) {
    int64_t sum = 0;
    for (size_t index = 0; index < bins->pattern_count; index++) {
        column bin = {.entries = packing_entries(bins, index),
                      .length = bins->patterns[index].entry_count,
                      .level = instance_level_of(instance, packing_pattern_items(bins, index))};
        sum += bins->patterns[index].copies * constraint_coefficient(constraint, &bin);
    }
    return sum;
}

static bool inherit_levels(master *child, const master *parent, const packing *fixing, const size_t *next_index) {
    child->standing = array_new(parent->row_count, sizeof(constraint));
    child->standing_entries = array_new(parent->row_count, sizeof(entry));
    if (child->standing == NULL || child->standing_entries == NULL)
        return false;
    for (size_t row_index = 0; row_index < parent->row_count; row_index++) {
        constraint kept = parent->rows[row_index].constraint;
        if (!parent->rows[row_index].is_active || !bears_dual_inequalities(&kept))
            continue;
        kept.limit = larger(0, kept.limit - sum_over_bins(&parent->instance, &kept, fixing));
        if (kept.type == CONSTRAINT_LARGE) {
            size_t next = kept.subject.entries->size_index + 1;
            size_t large_sizes = next < parent->instance.size_count ? next_index[next] : child->instance.size_count;
            if (large_sizes == 0)
                continue;
            child->standing_entries[row_index] = entry_of(large_sizes - 1, 1);
            kept.subject = column_of(&child->standing_entries[row_index], 1, kept.subject.level);
        }
        if (kept.is_upper || kept.limit > 0)
            child->standing[child->standing_count++] = kept;
    }
    return true;
}

/* The parent's column with the items that remain, and the next smaller ones in place of the others. */
static column cut_down(const master *child, const column *whole, const size_t *next_index, entry *entries) {
    size_t length = 0, index = 0;
    int64_t items = 0, places = 0;
    for (size_t place = 0; place < whole->length; place++) {
        index = (size_t)larger((int64_t)index, (int64_t)next_index[whole->entries[place].size_index]);
        size_t next = place + 1 < whole->length ? next_index[whole->entries[place + 1].size_index] : SIZE_MAX;
        for (places += whole->entries[place].count;
             places > 0 && index < child->instance.size_count && index < next; index++) {
            entries[length] = entry_of(index, smaller(places, child->counts[index]));
            places -= entries[length].count;
            items += entries[length++].count;
        }
    }
    return column_of(entries, length, instance_level_of(&child->instance, items));
}

static bool remains(const master *child, const master *parent, const size_t *next_index, size_t index) {
    return next_index[index] < child->instance.size_count &&
           child->sizes[next_index[index]] == parent->sizes[index];
}

static bool inherit_columns(master *child, const master *parent, const size_t *next_index) {
    columns inherited = {0};
    entry *entries = array_new(parent->instance.size_count, sizeof *entries);
    bool *is_basic = array_new((size_t)child->first_column + parent->columns.count, sizeof *is_basic);
    bool *row_is_basic = array_new(child->instance.size_count, sizeof *row_is_basic);
    bool fine = entries != NULL && is_basic != NULL && row_is_basic != NULL;
    for (size_t index = 0; fine && index < parent->columns.count; index++) {
        const column *whole = &parent->columns.list[index];
        bool was_basic = lp_column_is_basic(parent->lp, parent->first_column + (int)index);
        bool is_used = (double)parent->states[index].base + master_values(parent)[index] > WHOLE_TOLERANCE;
        bool is_intact = true;
        for (size_t place = 0; place < whole->length; place++)
            is_intact &= remains(child, parent, next_index, whole->entries[place].size_index);
        column part = is_intact || is_used ? cut_down(child, whole, next_index, entries) : (column){0};
        if (part.length == 0)
            continue;
        fine = columns_add(&inherited, &part);
        if (fine && was_basic)
            is_basic[(size_t)child->first_column + columns_find(&inherited, &part)] = true;
    }
    for (size_t index = 0; fine && index < parent->instance.size_count; index++) {
        if (!remains(child, parent, next_index, index))
            continue;
        row_is_basic[next_index[index]] = lp_row_is_basic(parent->lp, (int)index);
        if (next_index[index] > 0)
            is_basic[child->instance.size_count + next_index[index]] =
                lp_column_is_basic(parent->lp, (int)(parent->instance.size_count + index));
    }
    fine =
        fine && master_add_columns(child, &inherited) >= 0 && lp_suggest_basis(child->lp, is_basic, row_is_basic);
    columns_free(&inherited);
    free(entries);
    free(is_basic);
    free(row_is_basic);
    return fine;
}

master *master_derive(const master *parent, worker *worker, const packing *fixing, bool keeps_levels) {
    master *child = allocate(worker, &parent->instance, parent->instance.levels);
    size_t *next_index = array_new(parent->instance.size_count, sizeof *next_index);
    bool fine = child != NULL && next_index != NULL;
    if (fine) {
        enter_remainder(child, parent, fixing, next_index);
        child->fixed_cost = parent->fixed_cost + packing_cost(fixing, &parent->instance);
        worker->pricer.work += 10000 + 20 * (int64_t)parent->columns.count;
        fine = packing_append(&child->fixed, &parent->fixed) && append_as_original(&child->fixed, parent, fixing) &&
               (!keeps_levels || inherit_levels(child, parent, fixing, next_index)) && open_lp(child) &&
               inherit_columns(child, parent, next_index);
    }
    free(next_index);
    if (fine)
        return child;
    master_free(child);
    return NULL;
}

void master_free(master *master) {
    if (master == NULL)
        return;
    for (size_t row_index = 0; row_index < master->row_count; row_index++)
        free(master->rows[row_index].entries);
    lp_free(master->lp);
    columns_free(&master->columns);
    packing_free(&master->fixed);
    prices_close(&master->prices);
    free(master->sizes);
    free(master->counts);
    free(master->origins);
    free(master->standing);
    free(master->standing_entries);
    free(master->states);
    free(master->rows);
    free(master->restrictions.together_next);
    free(master->restrictions.apart);
    free(master);
}

/* ---- Packings ---- */

wide master_cutoff(const master *master) {
    search *search = master->worker->search;
    wide best = search_cost(search);
    if (best == WIDE_MAX)
        best = (wide)(instance_items(search->instance) + 1) *
               larger(search->cost_step, search->instance->levels[0].cost);
    wide cutoff = best / search->cost_step - 1;
    return (cutoff < master->worker->aim ? cutoff : master->worker->aim) - master->fixed_cost;
}

bool master_offer(const master *master, const packing *rest) {
    search *search = master->worker->search;
    packing whole = {0};
    bool fine = packing_append(&whole, &master->fixed) && append_as_original(&whole, master, rest);
    if (fine)
        search_offer_packing(search, &whole);
    packing_free(&whole);
    return fine;
}
