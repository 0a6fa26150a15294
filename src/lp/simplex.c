#include "lp/simplex.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/random.h"
#include "base/tuning.h"
#include "lp/sliced.h"

/* The arrays by variable take negative indices too. */
typedef struct simplex {
    program *program;
    inverse *inverse;
    int rows, columns;
    double *lower, *upper, *values, *reduced_costs;
    double *sense;     /* 1 if it may rise, -1 if it may fall, and 0 if it is basic or fixed */
    double *weights;   /* the square of its edge's length, or 0 until that is needed */
    double *slopes;    /* its entry in the pivot row */
    double *crossings; /* its column times `product` */
    int *candidates;
    sliced sliced;
    pair *multipliers;                                 /* by row */
    double *image, *pivot_row, *product, *row_weights; /* by position or by row */
    double primal_tolerance, push;
    uint64_t random;
    int iteration_limit;
} simplex;

typedef enum round_end { ROUND_DONE, ROUND_IMPRECISE, ROUND_FAILED, ROUND_STOPPED } round_end;

static variables *side_of(program *program, int variable) {
    return variable < 0 ? &program->rows : &program->columns;
}

static int index_of(int variable) {
    return variable < 0 ? ~variable : variable;
}

static double times_column(const program *program, const double *by_row, int variable) {
    if (variable < 0)
        return -by_row[~variable];
    double sum = 0;
    for (int term = program->starts[variable], end = program->starts[variable + 1]; term < end; term++)
        sum += program->coefficients[term] * by_row[program->indices[term]];
    return sum;
}

static bool is_free(const simplex *simplex, int variable) {
    return simplex->lower[variable] == -LP_INFINITY && simplex->upper[variable] == LP_INFINITY;
}

/* A free variable keeps its value. */
static void rest_at(simplex *simplex, int variable, standing standing) {
    bool is_up = simplex->upper[variable] < LP_INFINITY &&
                 (standing == AT_UPPER || simplex->lower[variable] == -LP_INFINITY);
    if (!is_free(simplex, variable))
        simplex->values[variable] = (is_up ? simplex->upper : simplex->lower)[variable];
    simplex->sense[variable] = simplex->lower[variable] == simplex->upper[variable] ? 0 : is_up ? -1 : 1;
    side_of(simplex->program, variable)->standings[index_of(variable)] = is_up ? AT_UPPER : AT_LOWER;
}

/* ---- Values and reduced costs ---- */

/* One step of iterative refinement. Returns the largest error that it found. */
static double refine_values(simplex *simplex) {
    const program *program = simplex->program;
    double *errors = simplex->product, worst = 0, largest = 1;
    for (int row = 0; row < simplex->rows; row++)
        errors[row] = simplex->values[~row];
    for (int column = 0; column < simplex->columns; column++) {
        double value = simplex->values[column];
        for (int term = program->starts[column]; value != 0 && term < program->starts[column + 1]; term++)
            errors[program->indices[term]] -= value * program->coefficients[term];
        largest = fabs(value) > largest ? fabs(value) : largest;
    }
    for (int row = 0; row < simplex->rows; row++)
        worst = fabs(errors[row]) <= worst ? worst : fabs(errors[row]);
    if (worst > 0)
        inverse_times(simplex->inverse, errors, simplex->image);
    for (int position = 0; worst > 0 && position < simplex->rows; position++)
        simplex->values[simplex->inverse->basis[position]] += simplex->image[position];
    simplex->primal_tolerance = program->primal_tolerance + 1e-14 * largest;
    return worst / largest;
}

static double refine_duals(simplex *simplex) {
    const program *program = simplex->program;
    double *duals = program->rows.reduced_costs, worst = 0, largest = 1;
    for (int position = 0; position < simplex->rows; position++) {
        int variable = simplex->inverse->basis[position];
        double error = simplex->image[position] =
            (variable < 0 ? 0 : program->columns.costs[variable]) - times_column(program, duals, variable);
        worst = fabs(error) <= worst ? worst : fabs(error);
        largest = fabs(duals[position]) > largest ? fabs(duals[position]) : largest;
    }
    if (worst > 0)
        inverse_times_left(simplex->inverse, simplex->image, simplex->product);
    for (int row = 0; worst > 0 && row < simplex->rows; row++)
        duals[row] += simplex->product[row];
    return worst / largest;
}

/* False if two passes do not suffice. */
static bool refine_until_precise(simplex *state, double (*refine)(simplex *)) {
    for (int pass = 0; pass < 2; pass++)
        if (refine(state) <= SIMPLEX_DRIFT)
            return true;
    return false;
}

/* Returns whether the inverse is still precise. */
static bool refresh(simplex *simplex) {
    program *program = simplex->program;
    for (int variable = -simplex->rows; variable < simplex->columns; variable++) {
        standing standing = side_of(program, variable)->standings[index_of(variable)];
        simplex->sense[variable] = simplex->weights[variable] = 0;
        if (standing != BASIC)
            rest_at(simplex, variable, standing);
    }
    bool is_precise = refine_until_precise(simplex, refine_values);
    is_precise &= refine_until_precise(simplex, refine_duals);
    for (int variable = -simplex->rows; variable < simplex->columns; variable++) {
        double reduced_cost = (variable < 0 ? 0 : program->columns.costs[variable]) -
                              times_column(program, program->rows.reduced_costs, variable);
        simplex->reduced_costs[variable] = reduced_cost;
        if (is_free(simplex, variable) && simplex->sense[variable] != 0)
            simplex->sense[variable] = reduced_cost > 0 ? -1 : 1;
    }
    simplex->inverse->flops += SPARSE_FLOPS * program->starts[simplex->columns];
    return is_precise;
}

/* From the pivot row and the product. Those of basic and fixed variables mean nothing. */
static void find_slopes(simplex *simplex) {
    for (int row = 0; row < simplex->rows; row++) {
        simplex->multipliers[row] = (pair){simplex->pivot_row[row], simplex->product[row]};
        simplex->slopes[~row] = -simplex->pivot_row[row];
        simplex->crossings[~row] = -simplex->product[row];
    }
    sliced_multiply(&simplex->sliced, simplex->multipliers, simplex->slopes, simplex->crossings);
    simplex->inverse->flops +=
        SLICED_FLOPS * simplex->sliced.term_count + SPARSE_FLOPS * (simplex->rows + simplex->columns);
}

static void move(simplex *simplex, int entering, double change) {
    for (int position = 0; change != 0 && position < simplex->rows; position++)
        simplex->values[simplex->inverse->basis[position]] -= change * simplex->image[position];
    simplex->values[entering] += change;
}

/* The slopes are at hand, and the values have moved. */
VECTOR_LOOP static void exchange(simplex *simplex, int entering, int leaving, standing standing) {
    double *restrict reduced_costs = simplex->reduced_costs,
                     change = reduced_costs[entering] / simplex->slopes[entering];
    const double *restrict slopes = simplex->slopes;
    for (int variable = -simplex->rows, end = simplex->columns; variable < end; variable++)
        reduced_costs[variable] -= change * slopes[variable];
    reduced_costs[leaving] = -change;
    reduced_costs[entering] = simplex->sense[entering] = 0;
    side_of(simplex->program, entering)->standings[index_of(entering)] = BASIC;
    rest_at(simplex, leaving, standing);
}

/* ROUND_DONE if it may go on. */
static round_end count_iteration(simplex *simplex) {
    program *program = simplex->program;
    if (++program->iterations > simplex->iteration_limit)
        return ROUND_FAILED;
    return program->iterations % 16 == 0 && program->should_stop != NULL && program->should_stop(program->user)
               ? ROUND_STOPPED
               : ROUND_DONE;
}

static double random_push(simplex *simplex) {
    return simplex->push * (1 + random_share(&simplex->random));
}

/* ---- The primal method ---- */

#define NO_VARIABLE INT32_MAX

/* The steepest edge that lowers the cost, or else a free variable, so that the solution ends as a vertex. */
static int choose_entering(simplex *simplex) {
    int best = NO_VARIABLE;
    double highest = 0, tolerance = simplex->program->dual_tolerance;
    int count = 0;
    for (int variable = -simplex->rows; variable < simplex->columns; variable++) {
        simplex->candidates[count] = variable;
        count += -simplex->sense[variable] * simplex->reduced_costs[variable] > tolerance;
    }
    for (int place = 0; place < count; place++) {
        int variable = simplex->candidates[place];
        double descent = simplex->reduced_costs[variable];
        if (simplex->weights[variable] == 0 && descent * descent > highest) {
            inverse_image(simplex->inverse, simplex->program, variable, simplex->image);
            simplex->weights[variable] = 1 + inverse_norm(simplex->inverse, simplex->image);
        }
        if (descent * descent > highest * simplex->weights[variable] && simplex->weights[variable] > 0) {
            highest = descent * descent / simplex->weights[variable];
            best = variable;
        }
    }
    for (int variable = -simplex->rows; best == NO_VARIABLE && variable < 0; variable++)
        if (simplex->sense[variable] != 0 && is_free(simplex, variable))
            best = variable;
    return best;
}

/* How far the basic variable is from the bound that it falls towards at this rate. */
static double room_of(const simplex *simplex, int position, double fall) {
    int variable = simplex->inverse->basis[position];
    return fall > 0 ? simplex->values[variable] - simplex->lower[variable]
                    : simplex->upper[variable] - simplex->values[variable];
}

/* Of the positions that block first, give or take the tolerance, the one with the largest pivot; or -1. */
static int choose_leaving(const simplex *simplex, double sense, double *step) {
    double reach = INFINITY, largest = 0;
    int count = 0, best = -1;
    for (int position = 0; position < simplex->rows; position++) {
        int variable = simplex->inverse->basis[position];
        double fall = sense * simplex->image[position];
        simplex->candidates[count] = position;
        count += ((fall >= LEAST_PIVOT) & (simplex->lower[variable] > -LP_INFINITY)) |
                 ((fall <= -LEAST_PIVOT) & (simplex->upper[variable] < LP_INFINITY));
    }
    for (int place = 0; place < count; place++) {
        double fall = sense * simplex->image[simplex->candidates[place]],
               room = room_of(simplex, simplex->candidates[place], fall);
        double relaxed = ((room > 0 ? room : 0) + simplex->primal_tolerance / 2) / fabs(fall);
        reach = relaxed < reach ? relaxed : reach;
    }
    *step = INFINITY;
    for (int place = 0; place < count; place++) {
        int position = simplex->candidates[place];
        double rate = fabs(simplex->image[position]),
               room = room_of(simplex, position, sense * simplex->image[position]);
        if (room <= reach * rate && rate > largest) {
            largest = rate;
            best = position;
            *step = room > 0 ? room / rate : 0;
        }
    }
    return best;
}

/* Goldfarb and Reid's recurrence. `weight` is the entering variable's. */
VECTOR_LOOP static void update_edge_weights(simplex *simplex, int leaving, double pivot, double weight) {
    double *restrict weights = simplex->weights, reciprocal = 1 / pivot;
    const double *restrict slopes = simplex->slopes, *restrict crossings = simplex->crossings;
    for (int variable = -simplex->rows, end = simplex->columns; variable < end; variable++) {
        double ratio = slopes[variable] * reciprocal, least = 1 + ratio * ratio;
        double updated = weights[variable] + ratio * (ratio * weight - 2 * crossings[variable]);
        weights[variable] = (updated > least ? updated : least) * (weights[variable] == 0 ? 0 : 1);
    }
    weights[leaving] = weight * reciprocal * reciprocal;
}

static void push_values(simplex *simplex) {
    for (int position = 0; position < simplex->rows; position++) {
        int variable = simplex->inverse->basis[position];
        double below = room_of(simplex, position, 1), above = room_of(simplex, position, -1);
        if ((below < simplex->push) != (above < simplex->push))
            simplex->values[variable] += below < above ? random_push(simplex) : -random_push(simplex);
    }
}

static round_end run_primal(simplex *simplex, int entering) {
    for (int stalls = 0; entering != NO_VARIABLE; entering = choose_entering(simplex)) {
        inverse_image(simplex->inverse, simplex->program, entering, simplex->image);
        double sense = simplex->sense[entering], step = 0;
        int position = choose_leaving(simplex, sense, &step);
        if (position < 0 && is_free(simplex, entering) &&
            fabs(simplex->reduced_costs[entering]) <= simplex->program->dual_tolerance)
            position = choose_leaving(simplex, sense = -sense, &step);
        bool is_boxed = simplex->lower[entering] > -LP_INFINITY && simplex->upper[entering] < LP_INFINITY;
        if (is_boxed && simplex->upper[entering] - simplex->lower[entering] <= step) {
            move(simplex, entering, sense * (simplex->upper[entering] - simplex->lower[entering]));
            rest_at(simplex, entering, sense > 0 ? AT_UPPER : AT_LOWER);
            continue;
        }
        if (position < 0)
            return ROUND_IMPRECISE;
        move(simplex, entering, sense * step);
        int leaving = simplex->inverse->basis[position];
        double pivot = simplex->image[position];
        inverse_row(simplex->inverse, position, simplex->pivot_row);
        inverse_pivot(simplex->inverse, position, entering, simplex->image, simplex->pivot_row, simplex->product,
                      NULL);
        find_slopes(simplex);
        update_edge_weights(simplex, leaving, pivot, 1 + inverse_norm(simplex->inverse, simplex->image));
        exchange(simplex, entering, leaving, sense * pivot > 0 ? AT_LOWER : AT_UPPER);
        stalls = step < simplex->primal_tolerance ? stalls + 1 : 0;
        if (stalls % SIMPLEX_STALLS == SIMPLEX_STALLS - 1)
            push_values(simplex);
        round_end end = count_iteration(simplex);
        if (end != ROUND_DONE)
            return end;
    }
    return ROUND_DONE;
}

/* ---- The dual method ---- */

/* How far the position's value is above its bounds or, if negative, below them. */
static double excess_of(const simplex *simplex, int position) {
    double below = -room_of(simplex, position, 1), above = -room_of(simplex, position, -1);
    return below > simplex->primal_tolerance ? -below : above > simplex->primal_tolerance ? above : 0;
}

static bool is_feasible(const simplex *simplex) {
    for (int position = 0; position < simplex->rows; position++)
        if (excess_of(simplex, position) != 0)
            return false;
    return true;
}

static int choose_infeasible(const simplex *simplex) {
    int best = -1;
    double highest = 0;
    for (int position = 0; position < simplex->rows; position++) {
        double excess = excess_of(simplex, position);
        if (excess * excess > highest * simplex->row_weights[position]) {
            highest = excess * excess / simplex->row_weights[position];
            best = position;
        }
    }
    return best;
}

/* Of the variables that can take up the excess, and whose reduced costs reach 0 first, give or take the tolerance,
 * the one with the largest pivot. */
static int choose_replacement(const simplex *simplex, double direction) {
    double reach = INFINITY, largest = 0;
    int best = NO_VARIABLE, count = 0;
    for (int variable = -simplex->rows; variable < simplex->columns; variable++) {
        simplex->candidates[count] = variable;
        count += direction * simplex->sense[variable] * simplex->slopes[variable] >= LEAST_PIVOT;
    }
    for (int place = 0; place < count; place++) {
        int variable = simplex->candidates[place];
        double room = simplex->sense[variable] * simplex->reduced_costs[variable];
        double relaxed =
            ((room > 0 ? room : 0) + simplex->program->dual_tolerance / 2) / fabs(simplex->slopes[variable]);
        reach = relaxed < reach ? relaxed : reach;
    }
    for (int place = 0; place < count; place++) {
        int variable = simplex->candidates[place];
        double rate = fabs(simplex->slopes[variable]);
        if (simplex->sense[variable] * simplex->reduced_costs[variable] <= reach * rate && rate > largest) {
            largest = rate;
            best = variable;
        }
    }
    return best;
}

/* Forrest and Goldfarb's recurrence. */
static void update_row_weights(simplex *simplex, int position) {
    double reciprocal = 1 / simplex->image[position], weight = simplex->product[position];
    for (int other = 0; other < simplex->rows; other++) {
        double ratio = simplex->image[other] * reciprocal;
        double updated = simplex->row_weights[other] + ratio * (ratio * weight - 2 * simplex->product[other]);
        simplex->row_weights[other] = updated > 1e-4 ? updated : 1e-4;
    }
    simplex->row_weights[position] = weight * reciprocal * reciprocal;
}

static round_end run_dual(simplex *simplex) {
    for (int variable = -simplex->rows; variable < simplex->columns; variable++)
        if (simplex->sense[variable] != 0 &&
            simplex->sense[variable] * simplex->reduced_costs[variable] < simplex->push)
            simplex->reduced_costs[variable] = simplex->sense[variable] * random_push(simplex);
    bool has_free = false;
    for (int variable = -simplex->rows; variable < 0; variable++)
        has_free |= simplex->sense[variable] != 0 && is_free(simplex, variable);
    inverse_row_norms(simplex->inverse, simplex->row_weights);
    for (int position = 0; (position = choose_infeasible(simplex)) >= 0;) {
        double excess = excess_of(simplex, position);
        inverse_row(simplex->inverse, position, simplex->pivot_row);
        find_slopes(simplex);
        for (int variable = -simplex->rows; has_free && variable < 0; variable++)
            if (simplex->sense[variable] != 0 && is_free(simplex, variable))
                simplex->sense[variable] = excess * simplex->slopes[variable] > 0 ? 1 : -1;
        int entering = choose_replacement(simplex, excess > 0 ? 1 : -1);
        if (entering == NO_VARIABLE)
            return ROUND_IMPRECISE;
        if (simplex->sense[entering] * simplex->reduced_costs[entering] < 0)
            simplex->reduced_costs[entering] = 0;
        inverse_image(simplex->inverse, simplex->program, entering, simplex->image);
        move(simplex, entering, excess / simplex->image[position]);
        int leaving = simplex->inverse->basis[position];
        inverse_pivot(simplex->inverse, position, entering, simplex->image, simplex->pivot_row, NULL,
                      simplex->product);
        update_row_weights(simplex, position);
        exchange(simplex, entering, leaving, excess > 0 ? AT_UPPER : AT_LOWER);
        round_end end = count_iteration(simplex);
        if (end != ROUND_DONE)
            return end;
    }
    return ROUND_DONE;
}

/* ---- Rounds ---- */

static lp_status run_rounds(simplex *simplex) {
    for (int round = 0, rebuilds = 0; round < SIMPLEX_ROUNDS; round++) {
        simplex->push = FIRST_PUSH / (1 + round * round * round);
        round_end end = ROUND_IMPRECISE;
        if (refresh(simplex)) {
            bool is_primal = is_feasible(simplex);
            int entering = is_primal ? choose_entering(simplex) : 0;
            if (entering == NO_VARIABLE)
                return LP_OPTIMAL;
            if (simplex->sliced.slices == NULL && !sliced_fill(&simplex->sliced, simplex->program))
                return LP_NO_MEMORY;
            end = is_primal ? run_primal(simplex, entering) : run_dual(simplex);
        }
        if (end == ROUND_STOPPED)
            return LP_STOPPED;
        if (end == ROUND_FAILED || (end == ROUND_IMPRECISE && ++rebuilds > 2))
            return LP_FAILED;
        simplex->inverse->size = end == ROUND_IMPRECISE ? 0 : simplex->inverse->size;
        if (!inverse_prepare(simplex->inverse, simplex->program))
            return LP_NO_MEMORY;
    }
    return LP_FAILED;
}

static void write_solution(const simplex *simplex, bool is_solved) {
    program *program = simplex->program;
    program->objective = 0;
    for (int variable = -simplex->rows; variable < simplex->columns; variable++) {
        variables *side = side_of(program, variable);
        int index = index_of(variable);
        side->values[index] = is_solved ? simplex->values[variable] : 0;
        side->reduced_costs[index] =
            is_solved && side->standings[index] != BASIC ? simplex->reduced_costs[variable] : 0;
        program->objective += side->costs[index] * side->values[index];
    }
}

lp_status simplex_solve(program *program, inverse *inverse) {
    if (!inverse_prepare(inverse, program))
        return LP_NO_MEMORY;
    int rows = program->rows.count, columns = program->columns.count;
    size_t count = (size_t)rows + (size_t)columns, stride = (size_t)inverse->stride;
    double *numbers = array_new(6 * stride + 8 * count, sizeof *numbers);
    int *candidates = array_new(count + 1, sizeof *candidates);
    lp_status status = LP_NO_MEMORY;
    if (numbers != NULL && candidates != NULL) {
        double *first = numbers + 6 * stride + rows;
        simplex simplex = {.program = program,
                           .inverse = inverse,
                           .rows = rows,
                           .columns = columns,
                           .lower = first,
                           .upper = first + count,
                           .values = first + 2 * count,
                           .reduced_costs = first + 3 * count,
                           .sense = first + 4 * count,
                           .weights = first + 5 * count,
                           .slopes = first + 6 * count,
                           .crossings = first + 7 * count,
                           .candidates = candidates,
                           .multipliers = (pair *)(numbers + 4 * stride),
                           .image = numbers,
                           .pivot_row = numbers + stride,
                           .product = numbers + 2 * stride,
                           .row_weights = numbers + 3 * stride,
                           .random = count,
                           .iteration_limit = SIMPLEX_PIVOTS_PER_ROW * (rows + 20)};
        for (int variable = -rows; variable < columns; variable++) {
            const variables *side = side_of(program, variable);
            simplex.lower[variable] = side->lower[index_of(variable)];
            simplex.upper[variable] = side->upper[index_of(variable)];
            simplex.values[variable] = side->values[index_of(variable)];
        }
        status = run_rounds(&simplex);
        write_solution(&simplex, status == LP_OPTIMAL);
        sliced_free(&simplex.sliced);
    }
    free(numbers);
    free(candidates);
    return status;
}
