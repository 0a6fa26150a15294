/* Linear and mixed-integer programs, on Clp and Cbc or, where they are small, on a dense basis inverse:
 *
 *     minimise cost . x   subject to   row_lower <= A x <= row_upper,   column_lower <= x <= column_upper.
 *
 * The answers are floating point. They may steer a search, but never decide feasibility or a bound.
 * Use a program from one thread at a time.
 */
#ifndef GCBP_LP_LP_H
#define GCBP_LP_LP_H

#include <stdbool.h>
#include <stdint.h>

#include "lp/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lp lp;

/* Sparse vectors: vector i has the indices and values from starts[i] up to starts[i + 1]. */
typedef struct lp_vectors {
    int count;
    const int *starts;
    const int *indices;
    const double *values;
} lp_vectors;

/* A program with rows and no columns, or NULL. `should_stop` is polled during solves. */
lp *lp_new(int rows, const double *row_lower, const double *row_upper, bool (*should_stop)(void *), void *user);
void lp_free(lp *lp);

/* These keep the basis, and return false when memory is short. Deleting renumbers what remains.
 * `column_upper` may be NULL for no bounds. */
bool lp_add_columns(lp *lp, lp_vectors columns, const double *costs, const double *column_upper);
bool lp_add_rows(lp *lp, lp_vectors rows, const double *row_lower, const double *row_upper);
bool lp_delete_columns(lp *lp, int count, const int *columns);
bool lp_delete_rows(lp *lp, int count, const int *rows);

void lp_set_row_bounds(lp *lp, int row, double lower, double upper);
void lp_set_column_lower(lp *lp, int column, double lower);
void lp_set_column_upper(lp *lp, int column, double upper);
void lp_set_column_cost(lp *lp, int column, double cost);

/* Scaling is off at first, which suits rows of small integers. A scaled program always goes to Clp. */
void lp_enable_scaling(lp *lp);
void lp_set_tolerance(lp *lp, double primal, double dual);

/* Suggests a basis for the next solve, which mends it if it is not one. */
bool lp_suggest_basis(lp *lp, const bool *column_is_basic, const bool *row_is_basic);

/* The simplex method, from the last basis: primal after new columns, dual after new rows or bounds.
 * The solution is basic. */
lp_status lp_solve_primal(lp *lp);
lp_status lp_solve_dual(lp *lp);

/* Of the last solve; the arrays live until the program changes. */
double lp_objective(const lp *lp);
const double *lp_values(const lp *lp);
const double *lp_duals(const lp *lp);
const double *lp_reduced_costs(const lp *lp);
bool lp_column_is_basic(const lp *lp, int column);
bool lp_row_is_basic(const lp *lp, int row);
int lp_iterations(const lp *lp);
int64_t lp_work(const lp *lp); /* in the unit of base/tuning.h */

/* Branch and bound, with the columns marked in `is_integer` whole, over at most `node_limit` nodes. Stores
 * the best solution in `values` and sets `*found`, which may also be true with LP_STOPPED. Calls from
 * different threads take turns. */
lp_status lp_solve_integer(lp *lp, const bool *is_integer, int node_limit, double *values, bool *found);

#ifdef __cplusplus
}
#endif

#endif
