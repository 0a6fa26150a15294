#include "exact/corner/basis.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"

/* So that a pivot's products stay within 128 bits. */
#define ENTRY_LIMIT (INT64_C(1) << 60)

static wide add_product(basis *basis, wide sum, wide left, wide right) {
    wide product = 0;
    basis->has_overflowed |=
        __builtin_mul_overflow(left, right, &product) || __builtin_add_overflow(sum, product, &sum);
    return basis->has_overflowed ? 0 : sum;
}

static int64_t narrow(basis *basis, wide value) {
    basis->has_overflowed |= value > ENTRY_LIMIT || value < -ENTRY_LIMIT;
    return basis->has_overflowed ? 0 : (int64_t)value;
}

const constraint *basis_constraint(const basis *basis, size_t row) {
    size_t sizes = basis->master->instance.size_count;
    return row < sizes ? NULL : &basis->master->rows[basis->lp_rows[row] - sizes].constraint;
}

void basis_slack(const basis *basis, size_t row, variable *slack) {
    *slack = (variable){.mode = SLACK_MODE};
    const constraint *constraint = basis_constraint(basis, row);
    slack->coefficients[row] = constraint != NULL && constraint->is_upper ? 1 : -1;
}

void basis_column(const basis *basis, const column *column, variable *variable) {
    const master *master = basis->master;
    size_t sizes = master->instance.size_count;
    memset(variable->coefficients, 0, sizes * sizeof(int64_t));
    for (size_t place = 0; place < column->length; place++)
        variable->coefficients[column->entries[place].size_index] = column->entries[place].count;
    for (size_t row = sizes; row < basis->rows; row++)
        variable->coefficients[row] = constraint_coefficient(basis_constraint(basis, row), column);
    variable->cost = master_column_cost(master, column);
    variable->mode = column->mode;
}

wide basis_reduced_cost(basis *basis, const variable *variable) {
    wide sum = (wide)variable->cost * basis->determinant;
    for (size_t row = 0; row < basis->rows; row++)
        if (variable->coefficients[row] != 0)
            sum = add_product(basis, sum, basis->duals[row], -variable->coefficients[row]);
    return sum;
}

wide basis_objective(basis *basis) {
    wide sum = 0;
    for (size_t row = 0; row < basis->rows; row++)
        sum = add_product(basis, sum, basis->duals[row], basis->limits[row]);
    return sum;
}

wide basis_value(basis *basis, size_t member, const wide *sums) {
    wide sum = 0;
    for (size_t row = 0; row < basis->rows; row++)
        sum = add_product(basis, sum, basis->inverse[member][row], sums[row]);
    return sum;
}

/* ---- Pivots ---- */

/* How much of each member one unit of the variable replaces. */
static void find_direction(basis *basis, const variable *variable, int64_t *direction) {
    wide sums[BASIS_ROW_LIMIT];
    for (size_t row = 0; row < basis->rows; row++)
        sums[row] = variable->coefficients[row];
    for (size_t member = 0; member < basis->rows; member++)
        direction[member] = narrow(basis, basis_value(basis, member, sums));
}

static void pivot(basis *basis, const variable *variable, const int64_t *direction, size_t leaving) {
    int64_t sign = direction[leaving] > 0 ? 1 : -1;
    for (size_t row = 0; row < basis->rows; row++) {
        int64_t kept = basis->inverse[leaving][row];
        for (size_t member = 0; member < basis->rows; member++) {
            wide crossed = (wide)direction[leaving] * basis->inverse[member][row] - (wide)direction[member] * kept;
            basis->inverse[member][row] =
                sign * (member == leaving ? kept : narrow(basis, crossed / basis->determinant));
        }
    }
    basis->determinant = sign * direction[leaving];
    basis->members[leaving] = *variable;
    for (size_t row = 0; row < basis->rows; row++) {
        basis->duals[row] = 0;
        for (size_t member = 0; member < basis->rows; member++)
            basis->duals[row] =
                add_product(basis, basis->duals[row], basis->members[member].cost, basis->inverse[member][row]);
    }
}

/* The ratios only choose the basis. What is proven of it does not depend on the signs of its values. */
bool basis_enter(basis *basis, const variable *variable) {
    int64_t direction[BASIS_ROW_LIMIT];
    wide limits[BASIS_ROW_LIMIT];
    find_direction(basis, variable, direction);
    for (size_t row = 0; row < basis->rows; row++)
        limits[row] = basis->limits[row];
    size_t leaving = basis->rows;
    double least = INFINITY;
    for (size_t member = 0; member < basis->rows; member++) {
        double ratio = direction[member] > 0
                           ? (double)basis_value(basis, member, limits) / (double)direction[member]
                           : INFINITY;
        if (ratio < least) {
            least = ratio;
            leaving = member;
        }
    }
    if (leaving == basis->rows || basis->has_overflowed)
        return false;
    pivot(basis, variable, direction, leaving);
    return !basis->has_overflowed;
}

/* The column takes the place of a slack that is not in the LP's basis. */
static void replace_slack(basis *basis, const column *column) {
    variable variable;
    int64_t direction[BASIS_ROW_LIMIT];
    basis_column(basis, column, &variable);
    find_direction(basis, &variable, direction);
    for (size_t row = 0; row < basis->rows && !basis->has_overflowed; row++)
        if (direction[row] != 0 && basis->members[row].mode == SLACK_MODE &&
            !lp_row_is_basic(basis->master->lp, (int)basis->lp_rows[row])) {
            pivot(basis, &variable, direction, row);
            return;
        }
}

static bool is_narrow(const constraint *constraint) {
    return constraint->is_upper && constraint->limit <= CORNER_WATCHED_LIMIT;
}

/* False if one finds no room. */
static bool take_rows(basis *basis, bool binding) {
    const master *master = basis->master;
    size_t sizes = master->instance.size_count;
    for (size_t row = 0; row < sizes + master->row_count; row++) {
        const constraint_row *own = row < sizes ? NULL : &master->rows[row - sizes];
        bool binds = own == NULL || !lp_row_is_basic(master->lp, (int)row);
        if (binds != binding || (own != NULL && !own->is_active) || (!binds && !is_narrow(&own->constraint)))
            continue;
        if (basis->rows == BASIS_ROW_LIMIT)
            return false;
        basis->lp_rows[basis->rows++] = row;
    }
    return true;
}

bool basis_open(basis *basis, const master *master) {
    *basis = (struct basis){.master = master, .determinant = 1};
    if (!take_rows(basis, true))
        return false;
    take_rows(basis, false);
    for (size_t row = 0; row < basis->rows; row++) {
        const constraint *constraint = basis_constraint(basis, row);
        basis->limits[row] = constraint == NULL ? master->instance.counts[row] : constraint->limit;
        basis_slack(basis, row, &basis->members[row]);
        basis->inverse[row][row] = basis->members[row].coefficients[row];
    }
    for (size_t index = 0; index < master->columns.count; index++)
        if (lp_column_is_basic(master->lp, master->first_column + (int)index))
            replace_slack(basis, &master->columns.list[index]);
    return !basis->has_overflowed;
}

/* ---- Prices ---- */

static wide exact_charge(basis *basis, size_t mode) {
    variable empty;
    column column = column_of(NULL, 0, mode);
    basis_column(basis, &column, &empty);
    return basis_reduced_cost(basis, &empty);
}

/* Whether the row counts something in a bin's contents. */
static bool is_on_contents(const constraint *constraint) {
    return !is_on_modes(constraint) && constraint->true_sizes == NULL;
}

/* At least the sum of the magnitudes of all terms in any bin's gain. */
static double reach_of_gains(basis *basis) {
    const instance *instance = &basis->master->instance;
    const modes *modes = basis->master->modes;
    double reach = 1, on_contents = 0;
    for (size_t mode = 0; mode < modes->count; mode++)
        reach = fmax(reach, fabs((double)exact_charge(basis, mode)));
    for (size_t row = instance->size_count; row < basis->rows; row++)
        if (is_on_contents(basis_constraint(basis, row)))
            on_contents += fabs((double)basis->duals[row]) + 1;
    reach += on_contents;
    for (size_t index = 0; index < instance->size_count; index++) {
        int64_t fitting = instance->sizes[index] == 0 ? ITEM_LIMIT : instance->capacity / instance->sizes[index];
        reach += ((double)basis->duals[index] + on_contents) *
                 (double)smaller(fitting, smaller(instance->counts[index], modes->most_items));
    }
    return reach;
}

bool basis_prices(basis *basis, prices *prices) {
    /* Half of the limit is left for rounding. */
    int shift = (int)larger(0, ilogb(reach_of_gains(basis) / (double)PRICE_LIMIT) + 2);
    if (shift > 120 ||
        !array_reserve(&prices->constraints, &prices->constraint_room, basis->rows, sizeof(priced_constraint)))
        return false;
    prices->multiplier = basis->determinant;
    prices->divisor = (wide)1 << shift;
    prices->constraint_count = 0;
    for (size_t row = 0; row < basis->rows; row++) {
        const constraint *constraint = basis_constraint(basis, row);
        if (constraint != NULL && !is_on_contents(constraint))
            continue;
        int64_t price = narrow(basis, ceiling_divide(basis->duals[row], prices->divisor));
        if (constraint == NULL)
            prices->sizes[row] = price;
        else if (price != 0)
            prices->constraints[prices->constraint_count++] = (priced_constraint){*constraint, price};
    }
    for (size_t mode = 0; mode < basis->master->modes->count; mode++)
        prices->charges[mode] = narrow(basis, -ceiling_divide(-exact_charge(basis, mode), prices->divisor));
    return !basis->has_overflowed;
}
