/* Making masters: for the whole instance, and for what some fixed bins leave of another. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"
#include "exact/columns/places.h"
#include "exact/master/master.h"
#include "lp/batch.h"

bool worker_open(worker *worker, search *search, const modes *modes, int number) {
    *worker = (struct worker){.search = search,
                              .modes = modes,
                              .random = random_mix(search->settings.seed) + (uint64_t)number,
                              .aim = WIDE_MAX,
                              .phase = PHASE_EXACT};
    return pricer_open(&worker->pricer, search);
}

void worker_close(worker *worker) {
    pricer_close(&worker->pricer);
}

bool master_add_standing(master *master, constraint constraint) {
    if (!array_reserve(&master->standing, &master->standing_room, master->standing_count + 1, sizeof constraint))
        return false;
    master->standing[master->standing_count++] = constraint;
    return true;
}

/* The price of the dearest kind's cheapest bin that is not free, or of the dearest item to leave out. */
static double unit_of_cost(const modes *modes) {
    int64_t unit = 1;
    for (size_t index = 0; index < modes->count; index = modes->list[index].kind_end) {
        const mode *mode = &modes->list[index];
        unit = larger(unit, mode[mode->cost == 0 && index + 1 < mode->kind_end].cost);
    }
    for (size_t index = 0; modes->instance.forfeits != NULL && index < modes->instance.size_count; index++)
        unit = larger(unit, modes->instance.forfeits[index]);
    return (double)unit;
}

static bool open_lp(master *master) {
    size_t sizes = master->instance.size_count;
    if ((master->lp = lp_new((int)sizes, NULL, NULL, search_poll, master->worker->search)) == NULL)
        return false;
    lp_set_tolerance(master->lp, PRIMAL_TOLERANCE, DUAL_TOLERANCE);
    lp_batch batch = {0};
    for (size_t index = 0; index <= sizes; index++) {
        if (index < sizes)
            lp_set_row_bounds(master->lp, (int)index, (double)master->instance.counts[index], LP_INFINITY);
        lp_batch_put(&batch, index, index < sizes);
        lp_batch_end(&batch, FIRST_PENALTY);
    }
    for (size_t index = 1; index < sizes; index++) {
        lp_batch_put(&batch, index - 1, -1);
        lp_batch_put(&batch, index, 1);
        lp_batch_end(&batch, 0);
    }
    master->penalty = FIRST_PENALTY;
    master->has_dual_inequalities = true;
    master->first_column = batch.count;
    return lp_batch_add_columns(&batch, master->lp);
}

/* A stock of 0 needs no row, as it has no columns. */
static bool limit_stock(master *master) {
    const modes *modes = master->modes;
    int64_t items = instance_items(&master->instance);
    bool fine = true;
    for (size_t mode = 0; fine && mode < modes->count; mode = modes->list[mode].kind_end) {
        constraint stock = constraint_on(CONSTRAINT_BINS, NULL, 0, mode, modes->list[mode].kind_end);
        stock.limit = instance_kind(&master->instance, modes->list[mode].kind_index).stock;
        fine = stock.limit <= 0 || stock.limit >= items || master_add_standing(master, stock);
    }
    return fine;
}

/* A whole price on sizes of many digits would round to 0, and the allowance may be too large for a row. So all lose
 * their last bits, which keeps every packing. A certificate has no such row. */
static int shift_for_allowance(const master *master) {
    const instance *instance = &master->instance;
    int64_t largest = 0;
    for (size_t index = 0; index < instance->size_count; index++)
        largest = larger(largest, instance->true_sizes[index]);
    int shift = 0;
    while (!master->worker->search->settings.certificate && shift < 62 &&
           (largest >> shift > PRICED_SIZE_LIMIT || instance->allowance.size >> shift > CAPACITY_LIMIT))
        shift++;
    return shift;
}

static bool allow_shortfall(master *master) {
    const instance *instance = &master->instance;
    size_t left_out = master->modes->count;
    columns added = {0};
    bool fine = true;
    for (size_t index = 0; fine && index < instance->size_count; index++) {
        column column = column_of((entry[]){entry_of(index, 1)}, 1, left_out);
        fine = columns_add(&added, &column);
    }
    fine = fine && master_add_columns(master, &added) >= 0;
    for (size_t index = 0; fine && index < added.count; index++)
        lp_set_column_upper(master->lp, master->first_column + (int)index,
                            master_column_limit(master, &added.list[index]));
    columns_free(&added);
    constraint limit = constraint_on(CONSTRAINT_LEFT_ZEROS, NULL, 0, left_out, left_out + 1);
    limit.true_sizes = instance->true_sizes;
    limit.limit = instance->allowance.zeros;
    fine = fine && (limit.limit >= ITEM_LIMIT || master_add_standing(master, limit));
    limit.shift = shift_for_allowance(master);
    if (!fine || instance->allowance.size >> limit.shift > CAPACITY_LIMIT) /* which only weakens the bounds */
        return fine;
    limit.type = CONSTRAINT_LEFT_SIZE;
    limit.limit = (int64_t)(instance->allowance.size >> limit.shift);
    return master_add_standing(master, limit);
}

/* The master for what `taken` leaves of an instance, with the part's origins still in that instance. */
static master *open_master(worker *worker, const instance *whole, const packing *taken) {
    master *made = array_new(1, sizeof *made);
    if (made == NULL)
        return NULL;
    *made = (master){.worker = worker,
                     .modes = worker->modes,
                     .cost_unit = unit_of_cost(worker->modes),
                     .dearest = WIDE_MAX,
                     .bound.value = -1};
    bool fine = part_open_remainder(&made->part, whole, taken);
    made->instance = made->part.instance;
    size_t sizes = fine ? made->instance.size_count : 0;
    made->restrictions = (restrictions){.instance = &made->instance,
                                        .modes = made->modes,
                                        .together_next = array_new(sizes, sizeof(size_t)),
                                        .waste = whole->capacity};
    fine = fine && made->restrictions.together_next != NULL;
    for (size_t index = 0; fine && index < sizes; index++) {
        made->has_huge_counts |= made->instance.counts[index] > COMFORTABLE_COUNT;
        made->restrictions.together_next[index] = index;
    }
    if (fine && prices_open(&made->bound.prices, &made->instance) &&
        counters_open(&made->counters, made->modes, &made->instance) && open_lp(made) && limit_stock(made) &&
        (!instance_allows_shortfall(whole) || allow_shortfall(made)))
        return made;
    master_free(made);
    return NULL;
}

master *master_new(worker *worker) {
    return open_master(worker, &worker->modes->instance, &(packing){0});
}

/* ---- Remainders ---- */

/* From the parent's sizes to the child's. */
typedef struct lineage {
    const master *parent;
    master *child;
    int64_t *left;
    size_t
        *next_index; /* the child's index of the first size from this one on; one longer than the parent's sizes */
} lineage;

static int64_t sum_over_bins(const modes *modes, const constraint *constraint, const packing *bins) {
    int64_t sum = 0;
    for (size_t index = 0; index < bins->pattern_count; index++) {
        column bin = {.entries = packing_entries(bins, index),
                      .length = bins->patterns[index].entry_count,
                      .mode = modes_find(modes, packing_kind(bins, index), packing_pattern_items(bins, index))};
        sum += bins->patterns[index].copies * constraint_coefficient(constraint, &bin);
    }
    return sum;
}

/* The child has stock rows of its own. */
static bool inherit_decisions(const lineage *lineage, const packing *fixing) {
    const master *parent = lineage->parent;
    master *child = lineage->child;
    bool fine = (child->standing_entries = array_new(parent->row_count, sizeof(entry))) != NULL;
    for (size_t row = 0; fine && row < parent->row_count; row++) {
        constraint kept = parent->rows[row].constraint;
        if (!parent->rows[row].is_active || !bears_dual_inequalities(&kept) ||
            (kept.type == CONSTRAINT_BINS && !is_a_counter(parent->modes, &kept)))
            continue;
        kept.limit = larger(0, kept.limit - sum_over_bins(parent->modes, &kept, fixing));
        if (kept.type == CONSTRAINT_LARGE) {
            size_t large_sizes = lineage->next_index[kept.subject.entries->size_index + 1];
            if (large_sizes == 0)
                continue;
            child->standing_entries[row] = entry_of(large_sizes - 1, 1);
            kept.subject = column_of(&child->standing_entries[row], 1, kept.subject.mode);
        } else if (kept.type == CONSTRAINT_GROUP) {
            const size_t *group = &lineage->next_index[kept.subject.entries->size_index];
            child->standing_entries[row] =
                entry_of(group[0], (int64_t)(group[kept.subject.entries->count] - group[0]));
            if (child->standing_entries[row].count == 0)
                continue;
            kept.subject = column_of(&child->standing_entries[row], 1, kept.subject.mode);
        }
        fine = (!kept.is_upper && kept.limit == 0) || master_add_standing(child, kept);
    }
    return fine;
}

/* The parent's column with the items that remain, and the next smaller ones in place of the others. It is empty if
 * the child has no use for it. */
static column cut_down(const lineage *lineage, size_t index, entry *entries) {
    const master *parent = lineage->parent;
    const column *whole = &parent->columns.list[index];
    bool is_intact = true,
         is_used = (double)parent->states[index].base + master_values(parent)[index] > WHOLE_TOLERANCE;
    for (size_t place = 0; place < whole->length; place++)
        is_intact &= lineage->left[whole->entries[place].size_index] > 0;
    if (master_leaves_out(parent, whole)) {
        entries[0] = entry_of(lineage->next_index[whole->entries->size_index], 1);
        return column_of(entries, is_intact, whole->mode);
    }
    if ((!is_intact && !is_used) || !mode_is_in_stock(&lineage->child->restrictions, whole->mode))
        return (column){0};
    size_t length = places_fill_bin(&parent->instance, lineage->left, whole->entries, whole->length, entries);
    int64_t items = 0;
    for (size_t place = 0; place < length; place++) {
        items += entries[place].count;
        entries[place].size_index = (uint32_t)lineage->next_index[entries[place].size_index];
    }
    return column_of(entries, length,
                     modes_find(parent->modes, parent->modes->list[whole->mode].kind_index, items));
}

static bool inherit_columns(const lineage *lineage) {
    const master *parent = lineage->parent;
    master *child = lineage->child;
    size_t first = (size_t)child->first_column, sizes = child->instance.size_count;
    columns inherited = {0};
    entry *entries = array_new(parent->instance.size_count, sizeof *entries);
    bool *is_basic = array_new(first + parent->columns.count, sizeof *is_basic);
    bool *row_is_basic = array_new(sizes, sizeof *row_is_basic);
    bool fine = entries != NULL && is_basic != NULL && row_is_basic != NULL;
    for (size_t index = 0; fine && index < parent->columns.count; index++) {
        column part = cut_down(lineage, index, entries);
        fine = part.length == 0 || columns_add(&inherited, &part);
        if (fine && part.length > 0 && lp_column_is_basic(parent->lp, parent->first_column + (int)index))
            is_basic[first + columns_find(&inherited, &part)] = true;
    }
    for (size_t index = 0; fine && index < sizes; index++) {
        size_t origin = child->part.origins[index];
        row_is_basic[index] = lp_row_is_basic(parent->lp, (int)origin);
        if (index > 0)
            is_basic[sizes + index] = lp_column_is_basic(parent->lp, (int)(parent->instance.size_count + origin));
    }
    fine =
        fine && master_add_columns(child, &inherited) >= 0 && lp_suggest_basis(child->lp, is_basic, row_is_basic);
    columns_free(&inherited);
    free(entries);
    free(is_basic);
    free(row_is_basic);
    return fine;
}

master *master_derive(const master *parent, worker *worker, const packing *fixing, bool keeps_decisions) {
    size_t sizes = parent->instance.size_count;
    master *child = open_master(worker, &parent->instance, fixing);
    lineage lineage = {parent, child, array_new(sizes, sizeof(int64_t)), array_new(sizes + 1, sizeof(size_t))};
    bool fine = child != NULL && lineage.left != NULL && lineage.next_index != NULL;
    if (fine) {
        size_t *origins = child->part.origins;
        for (size_t index = 0; index < child->instance.size_count; index++)
            lineage.left[origins[index]] = child->instance.counts[index];
        for (size_t index = 0; index < sizes; index++)
            lineage.next_index[index + 1] = lineage.next_index[index] + (lineage.left[index] > 0);
        child->fixed_cost = parent->fixed_cost + packing_cost(fixing, &parent->instance);
        worker->pricer.work += DENSE_CALL_WORK + LP_COLUMN_WORK * (int64_t)parent->columns.count;
        fine = packing_append(&child->fixed, &parent->fixed) && part_append(&parent->part, fixing, &child->fixed) &&
               (!keeps_decisions || inherit_decisions(&lineage, fixing)) && inherit_columns(&lineage);
        for (size_t index = 0; index < child->instance.size_count; index++)
            origins[index] = parent->part.origins[origins[index]];
    }
    free(lineage.left);
    free(lineage.next_index);
    if (fine)
        return child;
    master_free(child);
    return NULL;
}

void master_free(master *master) {
    if (master == NULL)
        return;
    for (size_t row = 0; row < master->row_count; row++)
        free(master->rows[row].entries);
    lp_free(master->lp);
    columns_free(&master->columns);
    packing_free(&master->fixed);
    prices_close(&master->bound.prices);
    counters_close(&master->counters);
    part_close(&master->part);
    free(master->standing);
    free(master->standing_entries);
    free(master->states);
    free(master->rows);
    free(master->restrictions.together_next);
    free(master->restrictions.apart);
    free(master);
}
