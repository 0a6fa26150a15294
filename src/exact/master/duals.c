#include "exact/master/duals.h"

#include <math.h>

#include "base/memory.h"
#include "base/tuning.h"

/* A row's dual in steps, with the sign that its row demands. */
static double dual_of_row(const master *master, const double *duals, size_t row) {
    double dual = isfinite(duals[row]) ? fmax(-1e12, fmin(duals[row], 1e12)) * master->cost_unit : 0;
    if (row < master->instance.size_count)
        return fmax(0, dual);
    const constraint_row *held = &master->rows[row - master->instance.size_count];
    if (!held->is_active || fabs(duals[row]) < 1e-11)
        return 0;
    return held->scale * (held->constraint.is_upper ? fmin(0, dual) : fmax(0, dual));
}

static double most_in_a_bin(const master *master, size_t index) {
    const instance *instance = &master->instance;
    int64_t most = smaller(instance->counts[index], master->modes->most_items);
    return (double)(most == 1 || instance->sizes[index] == 0
                        ? most
                        : smaller(most, instance->capacity / instance->sizes[index]));
}

/* At least any column's coefficient. */
static double reach_of_constraint(const master *master, const constraint_row *row) {
    const constraint *constraint = &row->constraint;
    const column *subject = &constraint->subject;
    double most = constraint->type == CONSTRAINT_CARDINALITY ? (double)master->modes->count
                  : constraint->type == CONSTRAINT_LEFT_SIZE ? 2 / row->scale
                                                             : 1;
    for (size_t place = 0; place < subject->length; place++)
        most += most_in_a_bin(master, subject->entries[place].size_index);
    for (size_t index = 0; constraint->type == CONSTRAINT_LARGE && index < subject->entries->size_index; index++)
        most += most_in_a_bin(master, index);
    return most;
}

/* At least the sum of the magnitudes of all terms in any column's gain. */
static double reach_of_gains(const master *master, const double *duals) {
    const instance *instance = &master->instance;
    double reach = 1 + fmax((double)master->modes->highest_cost, master->cost_unit);
    for (size_t index = 0; index < instance->size_count; index++)
        reach += dual_of_row(master, duals, index) * most_in_a_bin(master, index);
    for (size_t row_index = 0; row_index < master->row_count; row_index++)
        reach += fabs(dual_of_row(master, duals, instance->size_count + row_index)) *
                 reach_of_constraint(master, &master->rows[row_index]);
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
    size_t lp_rows = master->instance.size_count + master->row_count;
    double largest = master->cost_unit, denominator = 1;
    for (size_t row = 0; row < lp_rows; row++)
        largest = fmax(largest, fabs(dual_of_row(master, duals, row)));
    for (size_t row = 0; row < lp_rows && denominator <= DENOMINATOR_LIMIT; row++)
        denominator *=
            denominator_near(denominator * fabs(dual_of_row(master, duals, row)), denominator * largest * 2e-14);
    return denominator <= DENOMINATOR_LIMIT ? denominator : 0;
}

/* Rounded down, which can only lower the bound. */
static int64_t in_price_units(const prices *prices, int64_t cost) {
    return (int64_t)((wide)cost * prices->multiplier / prices->divisor);
}

bool prices_from_duals(prices *prices, const master *master, const double *duals, bool snaps) {
    const instance *instance = &master->instance;
    if (!array_reserve(&prices->constraints, &prices->constraint_room, master->row_count + 1,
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
    for (size_t mode = 0; mode < master->modes->count; mode++)
        prices->charges[mode] = in_price_units(prices, master->modes->list[mode].cost);
    prices->constraint_count = 0;
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        int64_t price = llround(dual_of_row(master, duals, instance->size_count + row_index) * grain) * repeat;
        if (price != 0)
            prices->constraints[prices->constraint_count++] = (priced_constraint){*constraint, price};
        for (size_t mode = constraint->subject.mode;
             price != 0 && is_on_modes(constraint) && mode < constraint->end_mode; mode++)
            prices->charges[mode] -= price * mode_coefficient(constraint, mode);
    }
    return true;
}

static wide gain_from_leaving_out(const prices *prices, const master *master) {
    wide sum = 0;
    for (size_t index = 0; instance_allows_shortfall(&master->instance) && index < master->instance.size_count;
         index++) {
        const column *column = &master->columns.list[index];
        int64_t gain = prices->sizes[index] + prices_row_gain(prices, column) -
                       in_price_units(prices, master_column_cost(master, column));
        if (gain > 0 && master->states[index].is_allowed)
            sum += (wide)gain * master->instance.counts[index];
    }
    return sum;
}

void dual_bound_evaluate(dual_bound *bound, const master *master) {
    const prices *prices = &bound->prices;
    wide sum =
             -(wide)larger(0, master->counters.most[0]) * bound->most_gain - gain_from_leaving_out(prices, master),
         scaled = 0;
    for (size_t index = 0; index < master->instance.size_count; index++)
        sum += (wide)prices->sizes[index] * master->instance.counts[index];
    for (size_t index = 0; index < prices->constraint_count; index++)
        sum += (wide)prices->constraints[index].price * prices->constraints[index].constraint.limit;
    bound->lagrangian = sum;
    bound->value = sum <= 0 ? 0
                   : __builtin_mul_overflow(sum, prices->divisor, &scaled)
                       ? WIDE_MAX
                       : ceiling_divide(scaled, prices->multiplier);
}
