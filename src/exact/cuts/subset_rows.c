#include "exact/cuts/subset_rows.h"

#include <stdlib.h>

#include "base/memory.h"

#include "base/tuning.h"

typedef struct candidate {
    entry triple[3];
    double excess;
} candidate;

/* Whole bins are set aside first, as they add the same to both sides of a cut but for its rounding. */
typedef struct separation {
    size_t size_count;
    float *together; /* by pair of sizes: the fractional bins that hold both */
    double *left;    /* by size: its items in fractional bins */
    candidate *candidates;
    size_t candidate_count;
} separation;

static void tally_pairs(separation *separation, const solution *solution) {
    for (size_t index = 0; index < solution->count; index++) {
        const share *share = &solution->shares[index];
        const entry *entries = share->column->entries;
        for (size_t first = 0; share->copies.fraction > 0 && first < share->column->length; first++) {
            separation->left[entries[first].size_index] += share->copies.fraction * (double)entries[first].count;
            for (size_t second = 0; second < share->column->length; second++)
                if (second != first)
                    separation->together[entries[first].size_index * separation->size_count +
                                         entries[second].size_index] += (float)share->copies.fraction;
        }
    }
}

static constraint cut_on(const master *master, const entry *triple) {
    int64_t items = 0;
    for (size_t place = 0; place < 3; place++)
        items += master->instance.counts[triple[place].size_index];
    constraint cut = constraint_on(CONSTRAINT_SUBSET_ROW, triple, 3, 0, master->modes->count);
    cut.limit = items / 2;
    return cut;
}

static void consider(separation *separation, const master *master, const solution *solution, size_t first,
                     size_t second, size_t third) {
    if ((master->instance.counts[first] + master->instance.counts[second] + master->instance.counts[third]) % 2 ==
            0 ||
        separation->candidate_count == CUT_CANDIDATE_LIMIT)
        return;
    candidate *candidate = &separation->candidates[separation->candidate_count];
    *candidate = (struct candidate){{entry_of(first, 1), entry_of(second, 1), entry_of(third, 1)}, 0};
    constraint cut = cut_on(master, candidate->triple);
    amount sum = solution_sum(solution, &cut);
    candidate->excess = (double)(sum.whole - cut.limit) + sum.fraction;
    separation->candidate_count += candidate->excess > LEAST_CUT_EXCESS;
    master->worker->pricer.work += (int64_t)solution->count / 4;
}

/* A broken cut needs pairs of its sizes in nearly half as many bins as it has items. */
static void find_candidates(separation *separation, const master *master, const solution *solution) {
    size_t count = separation->size_count;
    const double *left = separation->left;
    for (size_t first = 0; first < count; first++) {
        const float *with_first = separation->together + first * count;
        for (size_t second = first + 1; second < count; second++) {
            const float *with_second = separation->together + second * count;
            for (size_t third = second + 1; with_first[second] > 0 && third < count; third++)
                if (with_first[third] > 0 && with_second[third] > 0 &&
                    2 * (with_first[second] + with_first[third] + with_second[third]) >
                        left[first] + left[second] + left[third] - 0.8)
                    consider(separation, master, solution, first, second, third);
        }
    }
    master->worker->pricer.work += (int64_t)(count * count);
}

static int compare_excess(const void *left_candidate, const void *right_candidate) {
    const candidate *left = left_candidate, *right = right_candidate;
    if (left->excess != right->excess)
        return left->excess > right->excess ? -1 : 1;
    for (size_t place = 0; place < 3; place++)
        if (left->triple[place].size_index != right->triple[place].size_index)
            return left->triple[place].size_index < right->triple[place].size_index ? -1 : 1;
    return 0;
}

/* Takes the most broken cuts, spread over the sizes. */
static int add_best(separation *separation, master *master) {
    qsort(separation->candidates, separation->candidate_count, sizeof(candidate), compare_excess);
    double *uses = separation->left;
    for (size_t index = 0; index < separation->size_count; index++)
        uses[index] = 0;
    constraint cuts[CUTS_PER_ROUND];
    int count = 0;
    for (size_t index = 0; index < separation->candidate_count && count < CUTS_PER_ROUND; index++) {
        const entry *triple = separation->candidates[index].triple;
        bool is_spread = true;
        for (size_t place = 0; place < 3; place++)
            is_spread &= uses[triple[place].size_index] < CUTS_PER_SIZE;
        for (size_t place = 0; is_spread && place < 3; place++)
            uses[triple[place].size_index]++;
        if (is_spread)
            cuts[count++] = cut_on(master, triple);
    }
    statistics_count(master->worker->search->statistics, TALLY_SUBSET_ROW_CUTS, count);
    return count == 0 || master_add_cuts(master, cuts, (size_t)count) ? count : -1;
}

int separate_subset_rows(master *master, const solution *solution) {
    size_t sizes = master->instance.size_count;
    if (sizes > CUT_SIZE_LIMIT || master->row_count > master->standing_count + sizes / 2 + SPARE_ROWS)
        return 0;
    separation separation = {.size_count = sizes,
                             .together = array_new(sizes * sizes, sizeof(float)),
                             .left = array_new(sizes, sizeof(double)),
                             .candidates = malloc(CUT_CANDIDATE_LIMIT * sizeof(candidate))};
    int added = -1;
    if (separation.together != NULL && separation.left != NULL && separation.candidates != NULL) {
        tally_pairs(&separation, solution);
        find_candidates(&separation, master, solution);
        added = add_best(&separation, master);
    }
    free(separation.together);
    free(separation.left);
    free(separation.candidates);
    return added;
}
