#include "resources/surrogate.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "lp/batch.h"

/* The integer that stands for a weight of 1. A total is at most ITEM_LIMIT units, so it weighs under 2^101. */
#define WEIGHT_SCALE 0x1p50

/* ---- Weights ---- */

static bool never_stop(void *user) {
    (void)user;
    return false;
}

/* The stock limits each level on its own here, which only blunts the weights. */
static bool add_bin_columns(lp *program, const instance *instance, const surrogate *surrogate,
                            const bin_type *types, size_t type_count, double scale) {
    double dearest = 1;
    for (size_t index = 0; index < type_count; index++)
        dearest = fmax(dearest, (double)types[index].cost);
    lp_batch batch = {0};
    for (size_t index = 0; index < type_count; index++) {
        for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++)
            lp_batch_put(&batch, dimension,
                         (double)type_extent(instance, &types[index], dimension) /
                             (double)surrogate->units[dimension]);
        lp_batch_end(&batch, (double)types[index].cost / dearest);
    }
    if (!lp_batch_add_columns(&batch, program))
        return false;
    for (size_t index = 0; index < type_count; index++)
        if (instance->kinds[types[index].kind].stock != UNLIMITED_STOCK)
            lp_set_column_upper(program, (int)index, (double)instance->kinds[types[index].kind].stock / scale);
    return true;
}

/* The best weights are the duals of the LP that buys bins to cover each dimension's total. */
static void weigh_by_duals(const instance *instance, surrogate *surrogate, const double *needs, double scale) {
    size_t rows = dimension_count(instance) + 1, type_count = 0;
    double lower[DIMENSION_LIMIT], upper[DIMENSION_LIMIT], sum = 0;
    for (size_t row = 0; row < rows; row++) {
        lower[row] = needs[row] / scale;
        upper[row] = LP_INFINITY;
    }
    bin_type *types = list_bin_types(instance, &type_count);
    lp *program = types != NULL && type_count > 1 ? lp_new((int)rows, lower, upper, never_stop, NULL) : NULL;
    if (program != NULL && add_bin_columns(program, instance, surrogate, types, type_count, scale) &&
        lp_solve_dual(program) == LP_OPTIMAL)
        for (size_t row = 0; row < rows; row++)
            sum += fmax(0, lp_duals(program)[row]);
    for (size_t row = 0; row < rows && sum > 0 && isfinite(sum); row++)
        surrogate->weights[row] = fmax(0, lp_duals(program)[row]) / sum;
    if (program != NULL)
        lp_free(program);
    free(types);
}

surrogate surrogate_choose(const instance *instance) {
    surrogate surrogate = {0};
    wide totals[DIMENSION_LIMIT];
    double needs[DIMENSION_LIMIT] = {0};
    size_t scarcest = 0;
    total_extents(instance, 0, instance->size_count, totals);
    largest_extents(instance, EVERY_GROUP, surrogate.units);
    for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++) {
        surrogate.units[dimension] = larger(surrogate.units[dimension], 1);
        needs[dimension] = (double)totals[dimension] / (double)surrogate.units[dimension];
        scarcest = needs[dimension] > needs[scarcest] ? dimension : scarcest;
    }
    surrogate.weights[scarcest] = 1;
    if (instance->level_count > 1 && needs[scarcest] > 0)
        weigh_by_duals(instance, &surrogate, needs, needs[scarcest]);
    return surrogate;
}

double surrogate_size(const instance *instance, const surrogate *surrogate, size_t size_index) {
    double size = 0;
    for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++)
        size += surrogate->weights[dimension] * (double)item_extent(instance, size_index, dimension) /
                (double)surrogate->units[dimension];
    return size;
}

/* ---- The bound ---- */

/* A kind at its best rate, which is `cost` for a weight of `held`, and the most weight that its stock can hold. */
typedef struct supply {
    int64_t cost, held;
    wide amount;
} supply;

/* Rounded down for a total, and up for a bin. */
static wide weigh(const surrogate *surrogate, size_t dimension, wide extent, bool rounds_up) {
    wide weight = (int64_t)(surrogate->weights[dimension] * WEIGHT_SCALE), unit = surrogate->units[dimension];
    wide whole = extent / unit < ITEM_LIMIT ? extent / unit : ITEM_LIMIT;
    return whole * weight + (extent % unit * weight + (rounds_up ? unit - 1 : 0)) / unit;
}

wide surrogate_total(const instance *instance, const surrogate *surrogate) {
    wide totals[DIMENSION_LIMIT], total = 0;
    total_extents(instance, 0, instance->size_count, totals);
    for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++)
        total += weigh(surrogate, dimension, totals[dimension], false);
    return total;
}

int64_t surrogate_capacity(const instance *instance, const surrogate *surrogate, const bin_type *type) {
    wide capacity = 0;
    for (size_t dimension = 0; dimension <= dimension_count(instance); dimension++)
        if (surrogate->weights[dimension] > 0)
            capacity += weigh(surrogate, dimension, type_extent(instance, type, dimension), true);
    return (int64_t)capacity;
}

static int compare_rates(const void *left_supply, const void *right_supply) {
    const supply *left = left_supply, *right = right_supply;
    wide difference = (wide)left->cost * right->held - (wide)right->cost * left->held;
    return (difference > 0) - (difference < 0);
}

static supply supply_of(const instance *instance, const surrogate *surrogate, size_t kind_index) {
    const kind *kind = &instance->kinds[kind_index];
    supply best = {1, 0, 0}, next = best;
    for (size_t place = 0; place < kind->level_count; place++) {
        level level = instance->levels[kind->first_level + place];
        next = (supply){level.cost, surrogate_capacity(instance, surrogate, &(bin_type){kind_index, level.most, 0}),
                        0};
        best = compare_rates(&next, &best) < 0 ? next : best;
    }
    best.amount = (wide)next.held * smaller(kind->stock, ITEM_LIMIT);
    return best;
}

wide surrogate_bound(const instance *instance, const surrogate *surrogate) {
    supply *supplies = array_new(instance->kind_count, sizeof *supplies);
    if (supplies == NULL)
        return 0;
    size_t count = 0;
    for (size_t index = 0; index < instance->kind_count; index++) {
        if (kind_is_usable(&instance->kinds[index])) {
            supplies[count] = supply_of(instance, surrogate, index);
            count += supplies[count].held > 0;
        }
    }
    qsort(supplies, count, sizeof *supplies, compare_rates);
    wide need = surrogate_total(instance, surrogate), bound = 0;
    bool has_fraction = false;
    for (const supply *supply = supplies; supply < supplies + count && need > 0; supply++) {
        wide taken = need < supply->amount ? need : supply->amount, bins = taken / supply->held;
        wide rest = taken % supply->held * supply->cost;
        bound += (bins < ITEM_LIMIT ? bins : ITEM_LIMIT) * supply->cost + rest / supply->held;
        has_fraction |= rest % supply->held > 0;
        need = bound < (wide)ITEM_LIMIT * COST_LIMIT ? need - taken : 0;
    }
    free(supplies);
    return bound + has_fraction;
}
