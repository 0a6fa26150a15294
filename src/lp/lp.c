#include "lp/lp.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "lp/coin.h"
#include "lp/simplex.h"

struct lp {
    program program;
    inverse inverse;
};

/* ---- Variables ---- */

static bool reserve_variables(variables *side, int more) {
    size_t needed = (size_t)side->count + (size_t)more + 1, room = side->room;
    double **arrays[] = {&side->lower, &side->upper, &side->costs, &side->values, &side->reduced_costs};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++, room = side->room)
        if (!array_reserve(arrays[index], &room, needed, sizeof(double)))
            return false;
    return array_reserve(&side->standings, &side->room, needed, 1);
}

static void append_variable(variables *side, double lower, double upper, double cost, standing standing) {
    int index = side->count++;
    side->lower[index] = lower;
    side->upper[index] = upper;
    side->costs[index] = cost;
    side->values[index] = side->reduced_costs[index] = 0;
    side->standings[index] = (unsigned char)standing;
}

/* Returns each variable's new index or -1, for the caller to free. NULL when memory is short. */
static int *drop_variables(variables *side, int count, const int *dropped) {
    int *new_indices = array_new((size_t)side->count, sizeof *new_indices), kept = 0;
    if (new_indices == NULL)
        return NULL;
    for (int place = 0; place < count; place++)
        new_indices[dropped[place]] = -1;
    for (int index = 0; index < side->count; index++) {
        if (new_indices[index] < 0)
            continue;
        side->lower[kept] = side->lower[index];
        side->upper[kept] = side->upper[index];
        side->costs[kept] = side->costs[index];
        side->values[kept] = side->values[index];
        side->reduced_costs[kept] = side->reduced_costs[index];
        side->standings[kept] = side->standings[index];
        new_indices[index] = kept++;
    }
    side->count = kept;
    return new_indices;
}

static void free_variables(variables *side) {
    free(side->lower);
    free(side->upper);
    free(side->costs);
    free(side->values);
    free(side->reduced_costs);
    free(side->standings);
}

/* ---- The program ---- */

static bool reserve_terms(program *program, int more) {
    size_t needed = (size_t)program->starts[program->columns.count] + (size_t)more + 1;
    return array_reserve(&program->indices, &program->index_room, needed, sizeof(int)) &&
           array_reserve(&program->coefficients, &program->coefficient_room, needed, sizeof(double));
}

static bool append_rows(program *program, int count, const double *lower, const double *upper) {
    if (!reserve_variables(&program->rows, count))
        return false;
    for (int row = 0; row < count; row++)
        append_variable(&program->rows, lower == NULL ? -LP_INFINITY : lower[row],
                        upper == NULL ? LP_INFINITY : upper[row], 0, BASIC);
    return true;
}

lp *lp_new(int rows, const double *row_lower, const double *row_upper, bool (*should_stop)(void *), void *user) {
    lp *made = array_new(1, sizeof *made);
    if (made == NULL)
        return NULL;
    program *program = &made->program;
    *program = (struct program){.starts = array_new(1, sizeof(int)),
                                .start_room = 1,
                                .should_stop = should_stop,
                                .user = user,
                                .primal_tolerance = 1e-7,
                                .dual_tolerance = 1e-7};
    if (program->starts != NULL && reserve_terms(program, 0) && reserve_variables(&program->columns, 0) &&
        append_rows(program, rows, row_lower, row_upper))
        return made;
    lp_free(made);
    return NULL;
}

void lp_free(lp *lp) {
    if (lp == NULL)
        return;
    free_variables(&lp->program.rows);
    free_variables(&lp->program.columns);
    free(lp->program.starts);
    free(lp->program.indices);
    free(lp->program.coefficients);
    inverse_free(&lp->inverse);
    free(lp);
}

bool lp_add_columns(lp *lp, lp_vectors columns, const double *costs, const double *column_upper) {
    program *program = &lp->program;
    if (columns.count == 0)
        return true;
    if (!reserve_variables(&program->columns, columns.count) ||
        !reserve_terms(program, columns.starts[columns.count]) ||
        !array_reserve(&program->starts, &program->start_room, program->columns.room + 1, sizeof(int)))
        return false;
    for (int column = 0, end = program->starts[program->columns.count]; column < columns.count; column++) {
        for (int term = columns.starts[column]; term < columns.starts[column + 1]; term++) {
            program->indices[end] = columns.indices[term];
            program->coefficients[end++] = columns.values[term];
        }
        append_variable(&program->columns, 0, column_upper == NULL ? LP_INFINITY : column_upper[column],
                        costs[column], AT_LOWER);
        program->starts[program->columns.count] = end;
    }
    return true;
}

/* Moves the columns apart, from the last one back, and fills the gaps. */
bool lp_add_rows(lp *lp, lp_vectors rows, const double *row_lower, const double *row_upper) {
    program *program = &lp->program;
    if (rows.count == 0)
        return true;
    int first_row = program->rows.count, shift = rows.starts[rows.count] - rows.starts[0];
    int *places = array_new((size_t)program->columns.count, sizeof *places);
    bool fine =
        places != NULL && reserve_terms(program, shift) && append_rows(program, rows.count, row_lower, row_upper);
    for (int term = rows.starts[0]; fine && term < rows.starts[rows.count]; term++)
        places[rows.indices[term]]++;
    for (int column = program->columns.count; fine && column-- > 0;) {
        int start = program->starts[column], end = program->starts[column + 1];
        program->starts[column + 1] += shift;
        shift -= places[column];
        places[column] = end + shift;
        for (int term = end; shift > 0 && term-- > start;) {
            program->indices[term + shift] = program->indices[term];
            program->coefficients[term + shift] = program->coefficients[term];
        }
    }
    for (int row = 0; fine && row < rows.count; row++)
        for (int term = rows.starts[row]; term < rows.starts[row + 1]; term++) {
            program->indices[places[rows.indices[term]]] = first_row + row;
            program->coefficients[places[rows.indices[term]]++] = rows.values[term];
        }
    free(places);
    return fine;
}

/* Keeps the terms whose rows and columns have a new index. Either list may be NULL, for no change. */
static void compact_terms(program *program, int former_columns, const int *new_rows, const int *new_columns) {
    for (int column = 0, term = 0, kept = 0; column < former_columns; column++) {
        int new_column = new_columns == NULL ? column : new_columns[column];
        for (; term < program->starts[column + 1]; term++) {
            program->indices[kept] = new_rows == NULL ? program->indices[term] : new_rows[program->indices[term]];
            program->coefficients[kept] = program->coefficients[term];
            kept += new_column >= 0 && program->indices[kept] >= 0;
        }
        if (new_column >= 0)
            program->starts[new_column + 1] = kept;
    }
}

bool lp_delete_columns(lp *lp, int count, const int *columns) {
    int former = lp->program.columns.count,
        *new_columns = count == 0 ? NULL : drop_variables(&lp->program.columns, count, columns);
    if (new_columns == NULL)
        return count == 0;
    compact_terms(&lp->program, former, NULL, new_columns);
    inverse_renumber_columns(&lp->inverse, new_columns);
    free(new_columns);
    return true;
}

bool lp_delete_rows(lp *lp, int count, const int *rows) {
    int former = lp->program.rows.count,
        *new_rows = count == 0 ? NULL : drop_variables(&lp->program.rows, count, rows);
    if (new_rows == NULL)
        return count == 0;
    compact_terms(&lp->program, lp->program.columns.count, new_rows, NULL);
    for (int row = former; row-- > 0;)
        if (new_rows[row] < 0)
            inverse_drop_row(&lp->inverse, row);
    free(new_rows);
    return true;
}

void lp_set_row_bounds(lp *lp, int row, double lower, double upper) {
    lp->program.rows.lower[row] = lower;
    lp->program.rows.upper[row] = upper;
}

void lp_set_column_lower(lp *lp, int column, double lower) {
    lp->program.columns.lower[column] = lower;
}

void lp_set_column_upper(lp *lp, int column, double upper) {
    lp->program.columns.upper[column] = upper;
}

void lp_set_column_cost(lp *lp, int column, double cost) {
    lp->program.columns.costs[column] = cost;
}

void lp_enable_scaling(lp *lp) {
    lp->program.is_scaled = true;
}

void lp_set_tolerance(lp *lp, double primal, double dual) {
    lp->program.primal_tolerance = primal;
    lp->program.dual_tolerance = dual;
}

bool lp_suggest_basis(lp *lp, const bool *column_is_basic, const bool *row_is_basic) {
    for (int column = 0; column < lp->program.columns.count; column++)
        lp->program.columns.standings[column] = column_is_basic[column] ? BASIC : AT_LOWER;
    for (int row = 0; row < lp->program.rows.count; row++)
        lp->program.rows.standings[row] = row_is_basic[row] ? BASIC : AT_LOWER;
    lp->inverse.size = 0;
    return true;
}

/* ---- Solving ---- */

/* Clp takes the large and the scaled programs, and has the last word on any that are not solved. */
static lp_status solve(lp *lp, bool is_dual) {
    program *program = &lp->program;
    int64_t rows = program->rows.count, columns = program->columns.count;
    program->iterations = 0;
    program->work = 0;
    if (rows <= DENSE_ROW_LIMIT && !program->is_scaled) {
        lp->inverse.flops = 0;
        lp_status status = simplex_solve(program, &lp->inverse);
        program->work = DENSE_CALL_WORK + 2 * (rows + columns) + lp->inverse.flops / FLOPS_PER_WORK;
        if (status != LP_FAILED)
            return status;
    }
    int dense_pivots = program->iterations;
    lp->inverse.size = 0;
    lp_status status = coin_solve(program, is_dual);
    program->work += LP_CALL_WORK + LP_COLUMN_WORK * columns +
                     (program->iterations - dense_pivots) * (PIVOT_WORK + PIVOT_ROW_WORK * rows + columns);
    return status;
}

lp_status lp_solve_primal(lp *lp) {
    return solve(lp, false);
}

lp_status lp_solve_dual(lp *lp) {
    return solve(lp, true);
}

double lp_objective(const lp *lp) {
    return lp->program.objective;
}

const double *lp_values(const lp *lp) {
    return lp->program.columns.values;
}

const double *lp_duals(const lp *lp) {
    return lp->program.rows.reduced_costs;
}

const double *lp_reduced_costs(const lp *lp) {
    return lp->program.columns.reduced_costs;
}

bool lp_column_is_basic(const lp *lp, int column) {
    return lp->program.columns.standings[column] == BASIC;
}

bool lp_row_is_basic(const lp *lp, int row) {
    return lp->program.rows.standings[row] == BASIC;
}

int lp_iterations(const lp *lp) {
    return lp->program.iterations;
}

int64_t lp_work(const lp *lp) {
    return lp->program.work;
}

lp_status lp_solve_integer(lp *lp, const bool *is_integer, int node_limit, double *values, bool *found) {
    *found = false;
    lp_status relaxed = lp_solve_primal(lp);
    if (relaxed != LP_OPTIMAL)
        return relaxed;
    for (int column = 0; column < lp->program.columns.count; column++)
        if (is_integer[column])
            return coin_solve_integer(&lp->program, is_integer, node_limit, values, found);
    memcpy(values, lp_values(lp), (size_t)lp->program.columns.count * sizeof *values);
    *found = true;
    return LP_OPTIMAL;
}
