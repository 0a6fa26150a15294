/* A basis of a small master, in exact arithmetic. Each row is an equation, with a slack variable of its own:
 *
 *     minimise c x   subject to   A x = b,  x >= 0.
 *
 * The inverse of the basis is kept as whole numbers over its determinant, and so are duals, reduced costs and
 * values. Pivots divide without remainder (J. Edmonds, 1967; E. H. Bareiss, 1968).
 */
#ifndef GCBP_EXACT_CORNER_BASIS_H
#define GCBP_EXACT_CORNER_BASIS_H

#include "exact/master/master.h"

#define BASIS_ROW_LIMIT 32
#define SLACK_MODE SIZE_MAX

/* A column or a slack. */
typedef struct variable {
    int64_t coefficients[BASIS_ROW_LIMIT];
    int64_t cost;
    size_t mode;
} variable;

typedef struct basis {
    const master *master;
    size_t rows;                     /* the sizes', and then some of the master's own */
    size_t lp_rows[BASIS_ROW_LIMIT]; /* their numbers in the LP */
    int64_t limits[BASIS_ROW_LIMIT];
    variable members[BASIS_ROW_LIMIT];
    int64_t determinant; /* positive */
    int64_t inverse[BASIS_ROW_LIMIT][BASIS_ROW_LIMIT];
    wide duals[BASIS_ROW_LIMIT];
    bool has_overflowed; /* then no number means anything */
} basis;

/* Takes over the basis of a solved master, which has no dual inequalities. Of the rows that do not bind, it keeps
 * only small upper limits, while there is room. False if the rest is too large. The master must stay as it is. */
bool basis_open(basis *basis, const master *master);

/* NULL for the row of a size. */
const constraint *basis_constraint(const basis *basis, size_t row);

void basis_slack(const basis *basis, size_t row, variable *slack);
void basis_column(const basis *basis, const column *column, variable *variable);

wide basis_reduced_cost(basis *basis, const variable *variable);
wide basis_objective(basis *basis);

/* A step of the primal simplex method. False if there is none, or on overflow. */
bool basis_enter(basis *basis, const variable *variable);

/* The value of a member when the rows must add up to `sums`. */
wide basis_value(basis *basis, size_t member, const wide *sums);

/* The duals, which must have the signs of their rows, rounded so that no bin gains less than it does exactly: a bin
 * gains at least its negated reduced cost, as a numerator, over the prices' divisor. False on overflow or for lack
 * of memory. */
bool basis_prices(basis *basis, prices *prices);

#endif
