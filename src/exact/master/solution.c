#include "exact/master/solution.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"
#include "exact/columns/places.h"

amount amount_of(int64_t whole, double more) {
    double below = floor(more + WHOLE_TOLERANCE), fraction = more - below;
    return (amount){whole + (int64_t)below, fraction < WHOLE_TOLERANCE ? 0 : fraction};
}

bool solution_read(solution *solution, const master *master) {
    *solution = (struct solution){array_new(master->columns.count, sizeof(share)), 0};
    const double *values = master_values(master);
    for (size_t index = 0; solution->shares != NULL && index < master->columns.count; index++)
        if (master->states[index].base > 0 || values[index] > WHOLE_TOLERANCE)
            solution->shares[solution->count++] = (share){
                &master->columns.list[index],
                amount_of(master->states[index].base, fmax(-(double)master->states[index].base, values[index]))};
    return solution->shares != NULL;
}

amount solution_sum(const solution *solution, const constraint *constraint) {
    int64_t whole = 0;
    double more = 0;
    for (size_t index = 0; index < solution->count; index++) {
        int64_t coefficient = constraint_coefficient(constraint, solution->shares[index].column);
        whole += coefficient * solution->shares[index].copies.whole;
        more += (double)coefficient * solution->shares[index].copies.fraction;
    }
    return amount_of(whole, more);
}

void counts_accumulate(const modes *modes, amount *counts) {
    amount of_kind = {0, 0}, of_later_kinds = {0, 0};
    for (size_t mode = modes->count; mode-- > 0;) {
        of_kind = (amount){of_kind.whole + counts[mode].whole, of_kind.fraction + counts[mode].fraction};
        counts[mode] = amount_of(of_kind.whole, of_kind.fraction);
        if (mode > modes->list[mode].kind_first)
            continue;
        of_later_kinds = (amount){of_later_kinds.whole + of_kind.whole, of_later_kinds.fraction + of_kind.fraction};
        counts[mode] = amount_of(of_later_kinds.whole, of_later_kinds.fraction);
        of_kind = (amount){0, 0};
    }
}

void solution_count_bins(const solution *solution, const modes *modes, amount *counts) {
    memset(counts, 0, modes->count * sizeof *counts);
    for (const share *share = solution->shares; share < solution->shares + solution->count; share++)
        if (share->column->mode < modes->count) {
            counts[share->column->mode].whole += share->copies.whole;
            counts[share->column->mode].fraction += share->copies.fraction;
        }
    counts_accumulate(modes, counts);
}

/* ---- Whole solutions ----
 *
 * Where the fractions of each contents add up to a whole number, they solve a transportation problem from the
 * contents to the modes. So that problem has a whole solution too, in which no mode gets more than its fractions
 * rounded up, and augmenting paths find it. If the counters are whole, it costs what the LP does.
 */

typedef struct assignment {
    const solution *solution;
    size_t *first_alike; /* by share: the first fractional one with the same contents, or SIZE_MAX if it is none */
    bool *is_rounded_up; /* by share */
    double *room;        /* by mode */
    bool *is_visited;    /* by mode */
} assignment;

/* Rounds up one more share with these contents, and moves others on where a mode has no room left. */
static bool augment(assignment *assignment, size_t contents) {
    const solution *solution = assignment->solution;
    for (size_t index = contents; index < solution->count; index++) {
        size_t mode = solution->shares[index].column->mode;
        if (assignment->first_alike[index] != contents || assignment->is_rounded_up[index] ||
            assignment->is_visited[mode])
            continue;
        assignment->is_visited[mode] = true;
        bool has_room = assignment->room[mode] > SPLIT_TOLERANCE;
        assignment->room[mode] -= has_room;
        for (size_t other = 0; !has_room && other < solution->count; other++)
            if (assignment->is_rounded_up[other] && solution->shares[other].column->mode == mode &&
                (has_room = augment(assignment, assignment->first_alike[other])))
                assignment->is_rounded_up[other] = false;
        if (has_room)
            return assignment->is_rounded_up[index] = true;
    }
    return false;
}

static bool is_a_fractional_bin(const share *share, const master *master) {
    return share->copies.fraction > 0 && share->column->length > 0 && !master_leaves_out(master, share->column);
}

/* Marks the shares with the contents of this one, and returns their fractions together. */
static amount pool_fractions(assignment *assignment, size_t contents, const master *master) {
    const column *own = assignment->solution->shares[contents].column;
    double fractions = 0;
    for (size_t index = contents; index < assignment->solution->count; index++) {
        const share *peer = &assignment->solution->shares[index];
        if (is_a_fractional_bin(peer, master) && peer->column->length == own->length &&
            same_entries(peer->column->entries, own->entries, own->length)) {
            assignment->first_alike[index] = contents;
            fractions += peer->copies.fraction;
        }
    }
    return amount_of(0, fractions);
}

static bool assign_modes(assignment *assignment, const master *master) {
    const solution *solution = assignment->solution;
    for (size_t index = 0; index < solution->count; index++) {
        assignment->first_alike[index] = SIZE_MAX;
        assignment->room[solution->shares[index].column->mode] += solution->shares[index].copies.fraction;
    }
    for (size_t index = 0; index < solution->count; index++) {
        if (assignment->first_alike[index] != SIZE_MAX || !is_a_fractional_bin(&solution->shares[index], master))
            continue;
        amount pooled = pool_fractions(assignment, index, master);
        if (pooled.fraction > 0)
            return false;
        for (int64_t bin = 0; bin < pooled.whole; bin++) {
            memset(assignment->is_visited, 0, master->modes->count * sizeof(bool));
            if (!augment(assignment, index))
                return false;
        }
    }
    return true;
}

static bool write_bins(const assignment *assignment, const master *master, packing *bins) {
    bool fine = true;
    for (size_t index = 0; fine && index < assignment->solution->count; index++) {
        const share *share = &assignment->solution->shares[index];
        fine = master_add_bins(master, share->column, share->copies.whole + assignment->is_rounded_up[index], bins);
    }
    return fine;
}

bool solution_offer_if_whole(const solution *solution, const master *master) {
    size_t modes = master->modes->count + 1;
    assignment assignment = {solution, array_new(solution->count, sizeof(size_t)),
                             array_new(solution->count, sizeof(bool)), array_new(modes, sizeof(double)),
                             array_new(modes, sizeof(bool))};
    packing bins = {0}, filled = {0};
    shortfall left_over = {0, 0};
    bool fine = assignment.first_alike != NULL && assignment.is_rounded_up != NULL && assignment.room != NULL &&
                assignment.is_visited != NULL;
    bool is_whole = fine && assign_modes(&assignment, master);
    fine = fine && (!is_whole || (write_bins(&assignment, master, &bins) &&
                                  places_fill(&master->instance, &bins, &filled, &left_over)));
    is_whole = fine && is_whole && shortfall_is_within(left_over, master->instance.allowance) &&
               packing_is_in_stock(&filled, &master->instance);
    if (!fine || (is_whole && !master_offer(master, &filled)))
        search_stop(master->worker->search, STOP_MEMORY);
    packing_free(&bins);
    packing_free(&filled);
    free(assignment.first_alike);
    free(assignment.is_rounded_up);
    free(assignment.room);
    free(assignment.is_visited);
    return is_whole;
}
