#include "exact/corner/relaxation.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/sort.h"
#include "base/tuning.h"
#include "exact/columns/places.h"
#include "exact/corner/paths.h"
#include "exact/master/generation.h"

/* Variables are named by number: first the rows' slacks, then the listed columns. Lengths, like all of the basis's
 * numbers, are in steps times its determinant. */
typedef struct corner {
    master *master;
    int64_t work_limit; /* by the worker's count */
    wide bound;
    basis basis;
    prices prices;
    columns listed;
    keyed *ranking; /* the variables within reach, by rising reduced cost */
    size_t ranked_count;
    move *moves;
    int64_t *uses; /* by variable */
    bool is_watched[BASIS_ROW_LIMIT];
} corner;

static size_t count_variables(const corner *corner) {
    return corner->basis.rows + corner->listed.count;
}

static void get_variable(const corner *corner, size_t name, variable *variable) {
    if (name < corner->basis.rows)
        basis_slack(&corner->basis, name, variable);
    else
        basis_column(&corner->basis, &corner->listed.list[name - corner->basis.rows], variable);
}

/* ---- The variables within reach ---- */

/* Lists at least the columns with a reduced cost up to `reach`. */
static bool list_columns(corner *corner, int64_t reach) {
    master *master = corner->master;
    pricer *pricer = &master->worker->pricer;
    columns_clear(&corner->listed);
    if (!basis_prices(&corner->basis, &corner->prices))
        return false;
    int64_t least_gain = -(int64_t)ceiling_divide(reach, corner->prices.divisor);
    int64_t limit = smaller((corner->work_limit - pricer->work) / CORNER_COLUMN_WORK, CORNER_COLUMN_LIMIT);
    bool fine = limit > 0 && pricer_enumerate(pricer, &master->restrictions, &corner->prices, least_gain,
                                              (size_t)limit, &corner->listed);
    for (size_t index = 0;
         fine && instance_allows_shortfall(&master->instance) && index < master->instance.size_count; index++)
        fine = columns_add(&corner->listed, &master->columns.list[index]);
    pricer->work += CORNER_COLUMN_WORK * (int64_t)corner->listed.count;
    return fine;
}

/* Stores the variable with the least reduced cost, and returns whether that is negative. */
static bool find_entering(corner *corner, variable *entering) {
    wide least = 0;
    for (size_t name = 0; name < count_variables(corner); name++) {
        variable variable;
        get_variable(corner, name, &variable);
        wide reduced_cost = basis_reduced_cost(&corner->basis, &variable);
        if (reduced_cost < least) {
            least = reduced_cost;
            *entering = variable;
        }
    }
    return least < 0;
}

/* Makes the pivots that the LP's tolerances have hidden, until no reduced cost is negative. */
static bool make_dual_feasible(corner *corner) {
    variable entering;
    for (int pivots = 0; pivots < CORNER_PIVOT_LIMIT; pivots++) {
        if (!find_entering(corner, &entering)) {
            if (!list_columns(corner, 0))
                return false;
            if (!find_entering(corner, &entering))
                return !corner->basis.has_overflowed;
        }
        if (!basis_enter(&corner->basis, &entering))
            return false;
    }
    return false;
}

/* A packing has no surplus of any size, so those slacks are left out. */
static bool rank_variables(corner *corner, int64_t reach) {
    size_t count = count_variables(corner);
    free(corner->ranking);
    free(corner->moves);
    free(corner->uses);
    corner->ranking = array_new(2 * count, sizeof(keyed));
    corner->moves = array_new(count, sizeof(move));
    corner->uses = array_new(count, sizeof(int64_t));
    if (corner->ranking == NULL || corner->moves == NULL || corner->uses == NULL)
        return false;
    corner->ranked_count = 0;
    for (size_t name = corner->master->instance.size_count; name < count; name++) {
        variable variable;
        get_variable(corner, name, &variable);
        wide reduced_cost = basis_reduced_cost(&corner->basis, &variable);
        if (reduced_cost <= reach)
            corner->ranking[corner->ranked_count++] = (keyed){(int64_t)reduced_cost, (int64_t)name};
    }
    sort_by_key(corner->ranking, corner->ranking + count, corner->ranked_count);
    return !corner->basis.has_overflowed;
}

/* ---- Paths ---- */

/* Whether a path may take the variable at will. */
static bool is_free(const corner *corner, keyed ranked, const variable *variable) {
    for (size_t row = 0; row < corner->basis.rows; row++)
        if (corner->is_watched[row] && variable->coefficients[row] != 0)
            return false;
    return ranked.key == 0;
}

/* What the path leaves of each row's limit. */
static void find_rest(const corner *corner, wide *rest) {
    for (size_t row = 0; row < corner->basis.rows; row++)
        rest[row] = corner->basis.limits[row];
    for (size_t name = 0; name < count_variables(corner); name++) {
        if (corner->uses[name] == 0)
            continue;
        variable variable;
        get_variable(corner, name, &variable);
        for (size_t row = 0; row < corner->basis.rows; row++)
            rest[row] -= (wide)corner->uses[name] * variable.coefficients[row];
    }
}

static path_outcome find_path(corner *corner, path_request request, int64_t *length) {
    request.moves = corner->moves;
    request.worker = corner->master->worker;
    request.work_limit = corner->work_limit;
    return find_shortest_path(&request, length, corner->uses);
}

/* The free variables join the lattice, which leaves far fewer residues. */
static path_outcome find_paid_moves(corner *corner, lattice lattice, int64_t reach, int64_t *length) {
    variable variable;
    for (size_t rank = 0; rank < corner->ranked_count && corner->ranking[rank].key == 0; rank++) {
        get_variable(corner, (size_t)corner->ranking[rank].value, &variable);
        if (is_free(corner, corner->ranking[rank], &variable))
            lattice_extend(&lattice, variable.coefficients);
    }
    residues residues;
    if (!residues_open(&residues, &lattice, corner->basis.limits, corner->is_watched))
        return PATH_UNKNOWN;
    for (size_t rank = 0; rank < corner->ranked_count; rank++) {
        size_t name = (size_t)corner->ranking[rank].value;
        get_variable(corner, name, &variable);
        corner->moves[rank] = (move){residue_of(&residues, variable.coefficients), corner->ranking[rank].key, name};
    }
    path_request request = {.residues = &residues,
                            .move_count = corner->ranked_count,
                            .target = residue_of(&residues, corner->basis.limits),
                            .longest = reach};
    return find_path(corner, request, length);
}

/* Adds the fewest free variables that bring the path into the lattice of the basis. */
static bool add_free_moves(corner *corner, const lattice *lattice) {
    residues residues;
    if (!residues_open(&residues, lattice, corner->basis.limits, (bool[BASIS_ROW_LIMIT]){false}))
        return false;
    wide rest[BASIS_ROW_LIMIT];
    variable variable;
    find_rest(corner, rest);
    for (size_t row = 0; row < corner->basis.rows; row++)
        variable.coefficients[row] = (int64_t)(rest[row] % lattice->period);
    path_request request = {.residues = &residues, .target = residue_of(&residues, variable.coefficients)};
    for (size_t rank = 0; rank < corner->ranked_count && corner->ranking[rank].key == 0; rank++) {
        size_t name = (size_t)corner->ranking[rank].value;
        get_variable(corner, name, &variable);
        if (is_free(corner, corner->ranking[rank], &variable))
            corner->moves[request.move_count++] = (move){residue_of(&residues, variable.coefficients), 1, name};
    }
    path_outcome outcome = PATH_NONE;
    for (int64_t length = 0; outcome == PATH_NONE && request.longest < lattice->period;) {
        request.longest = smaller(2 * request.longest + 1, lattice->period);
        outcome = find_path(corner, request, &length);
    }
    return outcome == PATH_FOUND;
}

/* The length of a path that makes a packing of this cost, from -1 up to the limit. */
static int64_t length_for(corner *corner, wide cost) {
    wide objective = basis_objective(&corner->basis), length = 0;
    corner->basis.has_overflowed |= __builtin_mul_overflow(cost, (wide)corner->basis.determinant, &length) ||
                                    __builtin_sub_overflow(length, objective, &length);
    return length < 0 ? -1 : length < PATH_LENGTH_LIMIT ? (int64_t)length : PATH_LENGTH_LIMIT;
}

static void raise_bound(corner *corner, int64_t least_length) {
    wide sum = 0;
    corner->basis.has_overflowed |= __builtin_add_overflow(basis_objective(&corner->basis), least_length, &sum);
    wide bound = ceiling_divide(sum, corner->basis.determinant);
    if (!corner->basis.has_overflowed && bound > corner->bound)
        corner->bound = bound;
}

/* Looks a little further at each step, as the columns and residues within reach multiply quickly. Returns whether
 * it has found the shortest path, and that is of interest. */
static bool find_corner_optimum(corner *corner) {
    const int64_t *work = &corner->master->worker->pricer.work;
    lattice lattice;
    lattice_of_basis(&lattice, &corner->basis);
    raise_bound(corner, 0);
    int64_t gap = length_for(corner, master_cutoff(corner->master)), reach = -1, last_work = 0;
    bool was_cheap = false;
    while (reach < gap && corner->bound <= master_cutoff(corner->master) && !corner->basis.has_overflowed) {
        reach = length_for(corner, corner->bound);
        reach += was_cheap ? reach : reach / CORNER_GROWTH_DIVISOR;
        reach = smaller(gap, larger(reach, gap / CORNER_FIRST_REACH_DIVISOR));
        int64_t length = reach + 1, before = *work;
        path_outcome outcome = list_columns(corner, reach) && rank_variables(corner, reach)
                                   ? find_paid_moves(corner, lattice, reach, &length)
                                   : PATH_UNKNOWN;
        if (outcome == PATH_UNKNOWN)
            return false;
        raise_bound(corner, length);
        if (outcome == PATH_FOUND)
            return add_free_moves(corner, &lattice);
        was_cheap = *work - before < larger(CORNER_CHEAP_STEP, last_work + last_work / CORNER_GROWTH_DIVISOR);
        last_work = *work - before;
    }
    return false;
}

/* ---- Packings ---- */

static bool add_bins(const master *master, const variable *variable, int64_t copies, packing *bins) {
    if (variable->mode == SLACK_MODE || copies == 0)
        return true;
    entry entries[BASIS_ROW_LIMIT] = {0};
    size_t length = 0;
    for (size_t index = 0; index < master->instance.size_count; index++)
        if (variable->coefficients[index] > 0)
            entries[length++] = entry_of(index, variable->coefficients[index]);
    column column = column_of(entries, length, variable->mode);
    return length == 0 || master_add_bins(master, &column, copies, bins);
}

/* `copies` is by member of the basis. */
static void offer_packing(const corner *corner, const int64_t *copies) {
    const master *master = corner->master;
    packing bins = {0}, filled = {0};
    shortfall left_over = {0, 0};
    bool fine = true;
    for (size_t name = 0; fine && name < count_variables(corner); name++) {
        variable variable;
        get_variable(corner, name, &variable);
        fine = add_bins(master, &variable, corner->uses[name], &bins);
    }
    for (size_t member = 0; fine && member < corner->basis.rows; member++)
        fine = add_bins(master, &corner->basis.members[member], copies[member], &bins);
    fine = fine && places_fill(&master->instance, &bins, &filled, &left_over);
    if (fine && shortfall_is_within(left_over, master->instance.allowance) &&
        packing_is_in_stock(&filled, &master->instance))
        fine = master_offer(master, &filled);
    if (!fine)
        run_out_of_memory(master);
    packing_free(&bins);
    packing_free(&filled);
}

/* Watches the row with the least limit among those of the members that are short, or else the rarest size. */
static bool watch_another_row(corner *corner, const int64_t *copies) {
    const basis *basis = &corner->basis;
    size_t chosen = basis->rows;
    int64_t least = INT64_MAX;
    for (size_t row = 0; row < basis->rows; row++) {
        bool is_to_blame = false;
        for (size_t member = 0; member < basis->rows; member++)
            is_to_blame |= copies[member] < 0 && basis->members[member].coefficients[row] != 0;
        int64_t score = basis->limits[row] - (is_to_blame ? CORNER_WATCHED_LIMIT : 0);
        const constraint *constraint = basis_constraint(basis, row);
        if (!corner->is_watched[row] && (constraint == NULL || (constraint->is_upper && is_to_blame)) &&
            basis->limits[row] >= 0 && basis->limits[row] <= CORNER_WATCHED_LIMIT && score < least) {
            least = score;
            chosen = row;
        }
    }
    if (chosen < basis->rows)
        corner->is_watched[chosen] = true;
    return chosen < basis->rows;
}

/* Completes the path with the basis. Returns whether that failed, and another path should be sought. The packing
 * is of use even if it lies in another node. */
static bool complete_path(corner *corner) {
    wide rest[BASIS_ROW_LIMIT];
    int64_t copies[BASIS_ROW_LIMIT] = {0};
    bool is_a_packing = true;
    find_rest(corner, rest);
    for (size_t member = 0; member < corner->basis.rows; member++) {
        wide value = basis_value(&corner->basis, member, rest) / corner->basis.determinant;
        copies[member] = value < 0 ? -1 : value < ITEM_LIMIT ? (int64_t)value : ITEM_LIMIT;
        is_a_packing &= value >= 0 || corner->basis.members[member].mode == SLACK_MODE;
    }
    if (corner->basis.has_overflowed)
        return false;
    if (is_a_packing)
        offer_packing(corner, copies);
    return corner->bound <= master_cutoff(corner->master) && watch_another_row(corner, copies);
}

void corner_relax(master *master, int64_t work, wide *bound) {
    corner corner = {.master = master, .work_limit = master->worker->pricer.work + work, .bound = *bound};
    bool goes_on = prices_open(&corner.prices, &master->instance) && basis_open(&corner.basis, master) &&
                   make_dual_feasible(&corner);
    for (int watched = 0; goes_on && watched <= CORNER_WATCHED_ROWS; watched++)
        goes_on = find_corner_optimum(&corner) && complete_path(&corner);
    prices_close(&corner.prices);
    columns_free(&corner.listed);
    free(corner.ranking);
    free(corner.moves);
    free(corner.uses);
    *bound = corner.bound;
}
