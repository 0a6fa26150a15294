#include "exact/tree/branching.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "exact/master/rows.h"

/* A fraction this near to a whole number may be the LP's rounding. */
#define SPLIT_TOLERANCE 1e-4

#define LEAST_CARDINALITY_EXCESS 0.05
#define CARDINALITY_LEVEL_LIMIT 500

static constraint level_constraint(size_t level) {
    return (constraint){CONSTRAINT_LEVEL, true, 0, column_of(NULL, 0, level)};
}

static double distance_to_whole(double fraction) {
    return fmin(fraction, 1 - fraction);
}

static void set_split(split *split, constraint constraint, amount sum) {
    split->at_most = constraint;
    split->at_most.limit = sum.whole;
    split->fraction = sum.fraction;
    split->prefers_more = constraint.type == CONSTRAINT_SUBSET || sum.fraction >= 0.5;
}

static double step_of(const instance *instance, size_t level) {
    return (double)(instance->levels[level].cost - (level == 0 ? 0 : instance->levels[level - 1].cost));
}

/* Of several broken limits, the one where the cost bends most moves the bound most. */
bool split_on_cardinality(split *split, const amount *level_bins, const master *master) {
    const instance *instance = &master->instance;
    double best = 0;
    amount excess = {0, 0};
    for (size_t level = instance->level_count; level-- > 1 && instance->level_count <= CARDINALITY_LEVEL_LIMIT;) {
        excess = (amount){excess.whole + level_bins[level].whole, excess.fraction + level_bins[level].fraction};
        int64_t most = excess.whole == 0 && excess.fraction == 0 ? 0 : master_most_excess(master, level);
        double beyond = (double)(excess.whole - most) + excess.fraction;
        double bend = fabs(step_of(instance, level) - step_of(instance, level - 1));
        if (beyond > LEAST_CARDINALITY_EXCESS && beyond * (1 + bend) > best) {
            best = beyond * (1 + bend);
            set_split(split, (constraint){CONSTRAINT_CARDINALITY, true, 0, column_of(NULL, 0, level)},
                      (amount){most, LEAST_CARDINALITY_EXCESS});
        }
    }
    return best > 0;
}

/* The number of all bins comes first. Then a large step in cost and an even split move the bound most. */
bool split_on_levels(split *split, const amount *level_bins, const master *master) {
    double best = 0;
    for (size_t level = 0; level < master->instance.level_count && master->instance.level_count > 1; level++) {
        double distance = distance_to_whole(level_bins[level].fraction);
        double step = level == 0 ? INFINITY : step_of(&master->instance, level);
        if (distance >= SPLIT_TOLERANCE && distance * step * step > best) {
            best = distance * step * step;
            set_split(split, level_constraint(level), level_bins[level]);
        }
    }
    return best > 0;
}

/* ---- Large items ---- */

/* Weaker splits only put off the cuts and the splits on pairs. */
#define LEAST_VOID_SCORE 0.02

/* The highest level below `above` that has a fractional bin, or 0. */
static size_t next_fractional_level(const solution *solution, size_t above) {
    size_t level = 0;
    for (const share *share = solution->shares; share < solution->shares + solution->count; share++)
        if (share->copies.fraction > 0 && share->column->level < above && share->column->level > level)
            level = share->column->level;
    return level;
}

static void tally_level(const solution *solution, size_t level, double *fractions) {
    for (const share *share = solution->shares; share < solution->shares + solution->count; share++)
        for (size_t place = 0; share->column->level == level && place < share->column->length; place++)
            fractions[share->column->entries[place].size_index] +=
                share->copies.fraction * (double)share->column->entries[place].count;
}

/* `fractions` has by size the items in fractional bins. The LP finds it hardest to evade a split that lies in the
 * middle of a wide void between the sizes of those items. Stores the size above that split, and returns its score.
 */
static double find_void(const instance *instance, const double *fractions, size_t *smallest) {
    double best = 0, sum = 0;
    for (size_t index = 0, last_used = 0; index + 1 < instance->size_count; index++) {
        sum += fractions[index];
        last_used = fractions[index] > 0 ? index : last_used;
        double distance = distance_to_whole(sum - floor(sum));
        double width =
            (double)(instance->sizes[last_used] - instance->sizes[index + 1]) / (double)instance->capacity;
        if (distance * width > best) {
            best = distance * width;
            *smallest = (last_used + index) / 2;
        }
    }
    return best;
}

bool split_on_large_items(split *split, const solution *solution, const master *master) {
    const instance *instance = &master->instance;
    double *fractions = array_new(instance->size_count, sizeof *fractions), best = LEAST_VOID_SCORE;
    for (size_t level = instance->level_count;
         fractions != NULL && (level = next_fractional_level(solution, level)) > 0;) {
        size_t smallest = 0;
        tally_level(solution, level, fractions);
        double score = find_void(instance, fractions, &smallest);
        if (score > best) {
            best = score;
            split->pair[0] = entry_of(smallest, 1);
            constraint constraint = {CONSTRAINT_LARGE, true, 0, column_of(split->pair, 1, level)};
            set_split(split, constraint, solution_sum(solution, &constraint));
        }
    }
    free(fractions);
    return best > LEAST_VOID_SCORE;
}

/* ---- Contents ---- */

typedef struct pair_share {
    size_t first, second;
    double fraction;
} pair_share;

static int compare_pairs(const void *left_pair, const void *right_pair) {
    const pair_share *left = left_pair, *right = right_pair;
    if (left->first != right->first)
        return left->first < right->first ? -1 : 1;
    return (left->second > right->second) - (left->second < right->second);
}

/* Long columns add many pairs of small items, which make poor splits. */
#define PAIRED_ENTRIES 12

static size_t list_pairs(const solution *solution, pair_share *pairs) {
    size_t count = 0;
    for (size_t index = 0; index < solution->count; index++) {
        const share *share = &solution->shares[index];
        const entry *entries = share->column->entries;
        for (size_t second = 0;
             share->copies.fraction > 0 && second < share->column->length && second < PAIRED_ENTRIES; second++)
            for (size_t first = 0; first < second + (entries[second].count > 1); first++)
                pairs[count++] =
                    (pair_share){entries[first].size_index, entries[second].size_index, share->copies.fraction};
    }
    return count;
}

/* Large items settle more of a bin, single items keep the pricing simple, and an even split moves both
 * children. */
static double pair_score(const master *master, pair_share pair) {
    double load =
        (double)(master->sizes[pair.first] + master->sizes[pair.second] + 1) / (double)master->instance.capacity;
    bool are_single = master->counts[pair.first] == 1 && master->counts[pair.second] == 1;
    double noise = 1 + 0.02 * random_share(&master->worker->random);
    return noise * load * pair.fraction * sqrt(1 - pair.fraction) * (are_single ? 2 : 1);
}

static bool split_on_pair(split *split, const solution *solution, const master *master, const double *activity) {
    pair_share *pairs = array_new(solution->count * PAIRED_ENTRIES * (PAIRED_ENTRIES + 1) / 2, sizeof *pairs),
               best = {0};
    if (pairs == NULL)
        return false;
    size_t count = list_pairs(solution, pairs);
    qsort(pairs, count, sizeof *pairs, compare_pairs);
    double best_score = 0;
    for (size_t index = 0; index < count;) {
        pair_share pair = pairs[index];
        while (++index < count && compare_pairs(&pair, &pairs[index]) == 0)
            pair.fraction += pairs[index].fraction;
        pair.fraction -= floor(pair.fraction);
        double score = distance_to_whole(pair.fraction) < SPLIT_TOLERANCE
                           ? 0
                           : pair_score(master, pair) * (1 + activity[pair.first] + activity[pair.second]);
        if (score > best_score) {
            best_score = score;
            best = pair;
        }
    }
    free(pairs);
    bool is_twin = best.first == best.second;
    split->pair[0] = entry_of(best.first, is_twin ? 2 : 1);
    split->pair[1] = entry_of(best.second, 1);
    constraint constraint = {CONSTRAINT_SUBSET, true, 0, column_of(split->pair, is_twin ? 1 : 2, 0)};
    set_split(split, constraint, solution_sum(solution, &constraint));
    return best_score > 0 && split->fraction > 0;
}

bool split_on_contents(split *split, const solution *solution, const master *master, const double *activity) {
    if (split_on_pair(split, solution, master, activity))
        return true;
    double best = 0;
    for (size_t index = 0; index < solution->count; index++) {
        const column *column = solution->shares[index].column;
        if (solution->shares[index].copies.fraction == 0 || column->length == 0)
            continue;
        constraint constraint = {CONSTRAINT_SUBSET, true, 0, column_of(column->entries, column->length, 0)};
        amount bins = solution_sum(solution, &constraint);
        if (distance_to_whole(bins.fraction) > best) {
            best = distance_to_whole(bins.fraction);
            set_split(split, constraint, bins);
        }
    }
    return best > 0;
}

bool split_to_pin_counts(split *split, const amount *level_bins, const master *master) {
    const level *levels = master->instance.levels;
    wide cost = 0;
    bool has_split = false;
    int64_t most = INT64_MAX;
    for (size_t level = 0; level < master->instance.level_count && most > 0; level++) {
        int64_t bins = level_bins[level].whole + (level_bins[level].fraction > SPLIT_TOLERANCE);
        cost += (wide)bins * (levels[level].cost - (level == 0 ? 0 : levels[level - 1].cost));
        most = smaller(most, master_most_bins(master, level));
        if (bins < most && !has_split) {
            set_split(split, level_constraint(level), (amount){bins, 0});
            has_split = true;
        }
    }
    return has_split && cost < master_cutoff(master);
}

static int64_t fewest_bins_demanded(const master *master, size_t level) {
    int64_t fewest = 0;
    for (size_t row_index = 0; row_index < master->row_count; row_index++) {
        const constraint *constraint = &master->rows[row_index].constraint;
        if (master->rows[row_index].is_active && constraint->type == CONSTRAINT_LEVEL && !constraint->is_upper &&
            constraint->subject.level >= level)
            fewest = larger(fewest, constraint->limit);
    }
    return fewest;
}

bool split_to_pin_cost(split *split, const amount *level_bins, const master *master) {
    const level *levels = master->instance.levels;
    wide cost = 0;
    bool has_split = false;
    for (size_t level = 0; level < master->instance.level_count; level++) {
        constraint constraint = level_constraint(level);
        amount sum = level_bins[level];
        int64_t bins = sum.whole + (sum.fraction > SPLIT_TOLERANCE);
        if (bins == 0)
            break;
        cost += (wide)bins * (levels[level].cost - (level == 0 ? 0 : levels[level - 1].cost));
        if (bins > fewest_bins_demanded(master, level)) {
            set_split(split, constraint, (amount){bins - 1, 0});
            split->prefers_more = true;
            has_split = true;
        }
    }
    return has_split && cost > master_cutoff(master);
}
