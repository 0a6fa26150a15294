#include "exact/master/duals.h"

#include <math.h>

#include "base/memory.h"

#define DENOMINATOR_LIMIT 1e7

/* A row's dual in steps, with the sign that its row demands. */
static double dual_of_row(const master *master, const double *duals, size_t row) {
    double dual = isfinite(duals[row]) ? fmax(-1e12, fmin(duals[row], 1e12)) * master->cost_unit : 0;
    if (row < master->instance.size_count)
        return fmax(0, dual);
    const side_row *side = &master->sides[row - master->instance.size_count];
    if (!side->is_active || fabs(duals[row]) < 1e-11)
        return 0;
    return side->constraint.is_upper ? fmin(0, dual) : fmax(0, dual);
}

static double most_in_a_bin(const instance *instance, size_t index) {
    int64_t most = smaller(instance->counts[index], instance_item_limit(instance));
    return (double)(most == 1 || instance->sizes[index] == 0
                        ? most
                        : smaller(most, instance->capacity / instance->sizes[index]));
}

/* At least any column's coefficient. */
static double reach_of_constraint(const instance *instance, const constraint *constraint) {
    const column *subject = &constraint->subject;
    double most = constraint->kind == CONSTRAINT_EXCESS ? (double)instance->level_count : 1;
    for (size_t place = 0; place < subject->length; place++)
        most += most_in_a_bin(instance, subject->entries[place].size_index);
    for (size_t index = 0; constraint->kind == CONSTRAINT_LARGE && index < subject->entries->size_index; index++)
        most += most_in_a_bin(instance, index);
    return most;
}

/* At least the sum of the magnitudes of all terms in any column's gain. */
static double reach_of_gains(const master *master, const double *duals) {
    const instance *instance = &master->instance;
    double reach = 1 + (double)instance->levels[instance->level_count - 1].cost;
    for (size_t index = 0; index < instance->size_count; index++)
        reach += dual_of_row(master, duals, index) * most_in_a_bin(instance, index);
    for (size_t side = 0; side < master->side_count; side++)
        reach += fabs(dual_of_row(master, duals, instance->size_count + side)) *
                 reach_of_constraint(instance, &master->sides[side].constraint);
    return reach;
}

/* The least q that brings q * value within q * error of a whole number, by continued fractions. */
static double denominator_near(double value, double error) {
    double fraction = value - floor(value), rest = fraction, before = 0, denominator = 1;
    while (fabs(denominator * fraction - round(denominator * fraction)) > denominator * error &&
           denominator <= DENOMINATOR_LIMIT) {
        rest = 1 / rest;
        double next = floor(rest) * denominator + before;
        rest -= floor(rest);
        before = denominator;
        denominator = next;
    }
    return denominator;
}

/* The duals' common denominator, or 0 if they do not seem to have a small one. */
static double common_denominator(const master *master, const double *duals) {
    size_t rows = master->instance.size_count + master->side_count;
    double largest = master->cost_unit, denominator = 1;
    for (size_t row = 0; row < rows; row++)
        largest = fmax(largest, fabs(dual_of_row(master, duals, row)));
    for (size_t row = 0; row < rows && denominator <= DENOMINATOR_LIMIT; row++)
        denominator *=
            denominator_near(denominator * fabs(dual_of_row(master, duals, row)), denominator * largest * 2e-14);
    return denominator <= DENOMINATOR_LIMIT ? denominator : 0;
}

bool prices_from_duals(prices *prices, const master *master, const double *duals, bool snaps) {
    const instance *instance = &master->instance;
    if (!array_reserve(&prices->constraints, &prices->constraint_room, master->side_count + 1,
                       sizeof(priced_constraint)))
        return false;
    /* A price is round(dual * grain) * repeat. Half of the limit is left for rounding. */
    double scale = (double)PRICE_LIMIT / 2 / reach_of_gains(master, duals);
    double grain = snaps ? common_denominator(master, duals) : 0;
    int64_t repeat = 1;
    if (grain >= 1 && grain <= scale)
        repeat = INT64_C(1) << ilogb(scale / grain);
    else
        grain = ldexp(1, ilogb(scale));
    prices->multiplier = grain >= 1 ? (int64_t)grain * repeat : 1;
    prices->divisor = grain >= 1 ? 1 : (wide)(1 / grain);

    for (size_t index = 0; index < instance->size_count; index++)
        prices->sizes[index] = llround(dual_of_row(master, duals, index) * grain) * repeat;
    for (size_t level = 0; level < instance->level_count; level++)
        prices->charges[level] =
            (int64_t)((wide)instance->levels[level].cost * prices->multiplier / prices->divisor);
    prices->constraint_count = 0;
    for (size_t side = 0; side < master->side_count; side++) {
        const constraint *constraint = &master->sides[side].constraint;
        int64_t price = llround(dual_of_row(master, duals, instance->size_count + side) * grain) * repeat;
        if (price != 0)
            prices->constraints[prices->constraint_count++] = (priced_constraint){*constraint, price};
        for (size_t level = constraint->subject.level; is_on_levels(constraint) && level < instance->level_count;
             level++)
            prices->charges[level] -= price * level_coefficient(constraint, level);
    }
    return true;
}

wide prices_evidence(const prices *prices, const master *master, int64_t most_gain) {
    wide evidence = -(wide)master->bin_limit * most_gain;
    for (size_t index = 0; index < master->instance.size_count; index++)
        evidence += (wide)prices->sizes[index] * master->counts[index];
    for (size_t index = 0; index < prices->constraint_count; index++)
        evidence += (wide)prices->constraints[index].price * prices->constraints[index].constraint.limit;
    return evidence;
}

wide prices_bound(const prices *prices, wide evidence) {
    wide scaled = 0;
    if (evidence <= 0)
        return 0;
    return __builtin_mul_overflow(evidence, prices->divisor, &scaled) ? WIDE_MAX
                                                                      : ceiling_divide(scaled, prices->multiplier);
}
