#include "exact/tree/branching.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/tuning.h"

static double distance_to_whole(double fraction) {
    return fmin(fraction, 1 - fraction);
}

static void set_split(split *split, constraint constraint, amount sum) {
    split->at_most = constraint;
    split->at_most.limit = sum.whole;
    split->fraction = sum.fraction;
    split->prefers_more = constraint.type == CONSTRAINT_SUBSET || sum.fraction >= 0.5;
}

/* Of several broken limits, the one where the cost bends most moves the bound most. */
bool split_on_cardinality(split *split, const amount *counts, const master *master) {
    const modes *modes = master->modes;
    if (!cardinality_applies(&master->counters) || modes->count > CARDINALITY_LEVEL_LIMIT)
        return false;
    double best = 0;
    amount excess = {0, 0};
    for (size_t mode = modes->count; mode-- > 1;) {
        excess = (amount){excess.whole + counts[mode].whole, excess.fraction + counts[mode].fraction};
        int64_t most = excess.whole == 0 && excess.fraction == 0 ? 0 : cardinality_limit(&master->counters, mode);
        double beyond = (double)(excess.whole - most) + excess.fraction;
        double bend = fabs((double)(modes->list[mode].rise - modes->list[mode - 1].rise));
        if (beyond > LEAST_CARDINALITY_EXCESS && beyond * (1 + bend) > best) {
            best = beyond * (1 + bend);
            set_split(split, constraint_on(CONSTRAINT_CARDINALITY, NULL, 0, mode, modes->count),
                      (amount){most, LEAST_CARDINALITY_EXCESS});
        }
    }
    statistics_count(master->worker->search->statistics, TALLY_CARDINALITY_CUTS, best > 0);
    return best > 0;
}

/* The number of all bins comes first, unless some are free. Then a large rise in cost and an even split move the
 * bound most. Equal counters on the next levels count the same bins, so their rises add up, and the middle one is
 * split. Where items are left out at a cost, the bins are free, and their numbers matter only at a leaf. */
bool split_on_counters(split *split, const amount *counts, const master *master) {
    const modes *modes = master->modes;
    double best = 0;
    for (size_t mode = 0, end = 0; mode < modes->count && modes->count > 1 && master->instance.forfeits == NULL;
         mode = end) {
        double distance = distance_to_whole(counts[mode].fraction),
               rise = fmax(0.5, fabs((double)modes->list[mode].rise));
        for (end = mode + 1; mode > modes->list[mode].kind_first && end < modes->list[mode].kind_end &&
                             counts[end].whole == counts[mode].whole &&
                             fabs(counts[end].fraction - counts[mode].fraction) < WHOLE_TOLERANCE;
             end++)
            rise += (double)modes->list[end].rise;
        rise = mode == 0 && modes_have_one_kind(modes) ? INFINITY : rise;
        if (distance >= SPLIT_TOLERANCE && distance * rise * rise > best) {
            best = distance * rise * rise;
            set_split(split, counter_of(modes, (mode + end - 1) / 2), counts[mode]);
        }
    }
    return best > 0;
}

/* ---- Groups ---- */

/* How much a counter's next bin changes: in cost or, where the bins are free, in room. */
static double weight_of_counter(const master *master, size_t index) {
    const mode *mode = &master->modes->list[index];
    if (master->instance.forfeits == NULL)
        return fmax(0.5, fabs((double)mode->rise));
    return fmax(0.5, (double)(mode->capacity - (index == 0 ? 0 : mode[-1].capacity)));
}

static void count_bins_of_group(const solution *solution, const modes *modes, entry group, amount *counts) {
    memset(counts, 0, modes->count * sizeof *counts);
    for (const share *share = solution->shares; share < solution->shares + solution->count; share++) {
        const column *column = share->column;
        if (column->mode < modes->count && column->length > 0 && group_holds(group, column->entries->size_index)) {
            counts[column->mode].whole += share->copies.whole;
            counts[column->mode].fraction += share->copies.fraction;
        }
    }
    counts_accumulate(modes, counts);
}

bool split_on_group_counters(split *split, const solution *solution, const master *master) {
    const instance *instance = &master->instance;
    const modes *modes = master->modes;
    if (instance->groups == NULL || instance_group_end(instance, 0) == instance->size_count)
        return false;
    amount *counts = array_new(modes->count, sizeof *counts);
    double best = 0;
    for (size_t first = 0, end = 0; counts != NULL && first < instance->size_count; first = end) {
        end = instance_group_end(instance, first);
        entry group = entry_of(first, (int64_t)(end - first));
        count_bins_of_group(solution, modes, group, counts);
        /* The LP may add free bins without end, and the tree must not chase them. */
        int64_t items =
            instance_items(&(struct instance){.size_count = end - first, .counts = instance->counts + first});
        for (size_t mode = 0; mode < modes->count; mode++) {
            double distance = distance_to_whole(counts[mode].fraction), weight = weight_of_counter(master, mode);
            if (distance >= SPLIT_TOLERANCE && counts[mode].whole < items && distance * weight * weight > best) {
                best = distance * weight * weight;
                split->pair[0] = group;
                set_split(split,
                          constraint_on(CONSTRAINT_GROUP, split->pair, 1, mode, modes->list[mode].counter_end),
                          counts[mode]);
            }
        }
    }
    free(counts);
    return best > 0;
}

/* ---- Large items ---- */

/* The highest mode below `above` that has a fractional bin, or 0. */
static size_t next_fractional_mode(const solution *solution, size_t above) {
    size_t mode = 0;
    for (const share *share = solution->shares; share < solution->shares + solution->count; share++)
        if (share->copies.fraction > 0 && share->column->mode < above && share->column->mode > mode)
            mode = share->column->mode;
    return mode;
}

static void tally_mode(const solution *solution, size_t mode, double *fractions) {
    for (const share *share = solution->shares; share < solution->shares + solution->count; share++)
        for (size_t place = 0; share->column->mode == mode && place < share->column->length; place++)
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
    if (instance->groups != NULL || instance->resource_count > 0 || instance->forfeits != NULL)
        return false;
    double *fractions = array_new(instance->size_count, sizeof *fractions), best = LEAST_VOID_SCORE;
    for (size_t mode = instance->level_count;
         fractions != NULL && (mode = next_fractional_mode(solution, mode)) > 0;) {
        size_t smallest = 0;
        tally_mode(solution, mode, fractions);
        double score = find_void(instance, fractions, &smallest);
        if (score > best) {
            best = score;
            split->pair[0] = entry_of(smallest, 1);
            constraint constraint = constraint_on(CONSTRAINT_LARGE, split->pair, 1, mode, master->modes->count);
            set_split(split, constraint, solution_sum(solution, &constraint));
        }
    }
    free(fractions);
    return best > LEAST_VOID_SCORE;
}

/* The last size of the group that lies above the middle between one size and a lower figure. */
static size_t middle_of_void(const instance *instance, size_t index, int64_t below) {
    int64_t middle = below + (instance->sizes[index] - below) / 2;
    size_t end = instance_group_end(instance, index);
    while (index + 1 < end && (below == 0 || instance->sizes[index + 1] > middle))
        index++;
    return index;
}

/* The columns that leave items out come first, by size. The LP evades a split by leaving out another size in place
 * of this one, so it gains most in a wide void, and that below a group's smallest reaches down to 0. */
bool split_on_left_out(split *split, const solution *solution, const master *master) {
    const instance *instance = &master->instance;
    const share *end = solution->shares;
    while (end < solution->shares + solution->count && master_leaves_out(master, end->column))
        end++;
    double best = 0, sum = 0;
    size_t smallest = 0;
    for (const share *share = solution->shares; share < end; share++) {
        size_t index = share->column->entries->size_index,
               next = share + 1 < end ? share[1].column->entries->size_index : SIZE_MAX;
        int64_t below = next < instance_group_end(instance, index) ? instance->sizes[next] : 0;
        sum += share->copies.whole < instance->counts[index] ? share->copies.fraction : 0;
        double distance = distance_to_whole(sum - floor(sum));
        double score = distance < SPLIT_TOLERANCE ? 0 : distance * (double)(1 + instance->sizes[index] - below);
        if (score > best) {
            best = score;
            smallest = (size_t)smaller((int64_t)middle_of_void(instance, index, below),
                                       (int64_t)(next == SIZE_MAX ? instance->size_count : next) - 1);
        }
    }
    if (best == 0)
        return false;
    split->pair[0] = entry_of(smallest, 1);
    constraint constraint =
        constraint_on(CONSTRAINT_LARGE, split->pair, 1, master->modes->count, master->modes->count + 1);
    set_split(split, constraint, solution_sum(solution, &constraint));
    return split->fraction > 0;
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
    double load = (double)(master->instance.sizes[pair.first] + master->instance.sizes[pair.second] + 1) /
                  (double)master->instance.capacity;
    bool are_single = master->instance.counts[pair.first] == 1 && master->instance.counts[pair.second] == 1;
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
    constraint constraint = constraint_on(CONSTRAINT_SUBSET, split->pair, is_twin ? 1 : 2, 0, master->modes->count);
    set_split(split, constraint, solution_sum(solution, &constraint));
    return best_score > 0 && split->fraction > 0;
}

bool split_on_contents(split *split, const solution *solution, const master *master, const double *activity) {
    if (split_on_pair(split, solution, master, activity))
        return true;
    double best = 0;
    for (size_t index = 0; index < solution->count; index++) {
        const column *column = solution->shares[index].column;
        if (solution->shares[index].copies.fraction == 0 || column->length == 0 ||
            master_leaves_out(master, column))
            continue;
        constraint constraint =
            constraint_on(CONSTRAINT_SUBSET, column->entries, column->length, 0, master->modes->count);
        amount bins = solution_sum(solution, &constraint);
        if (distance_to_whole(bins.fraction) > best) {
            best = distance_to_whole(bins.fraction);
            set_split(split, constraint, bins);
        }
    }
    return best > 0;
}

/* Finds a counter that the node lets move so as to raise the cost or, unless `upwards`, to lower it; the first
 * such, or else the last. Stores what the counters cost. */
static bool split_to_pin(split *split, const amount *counts, const master *master, bool upwards, wide *cost) {
    const modes *modes = master->modes;
    bool has_split = false;
    for (size_t mode = 0; mode < modes->count; mode++) {
        int64_t bins = counts[mode].whole + (counts[mode].fraction > SPLIT_TOLERANCE);
        *cost += (wide)bins * modes->list[mode].rise;
        bool pins_from_above = upwards == (modes->list[mode].rise >= 0);
        if ((has_split && upwards) ||
            (pins_from_above ? bins >= master->counters.most[mode] : bins <= master->counters.fewest[mode]))
            continue;
        set_split(split, counter_of(modes, mode), (amount){bins - !pins_from_above, 0});
        split->prefers_more = !pins_from_above;
        has_split = true;
    }
    return has_split && master->instance.forfeits == NULL;
}

bool split_to_pin_counts(split *split, const amount *counts, const master *master) {
    wide cost = 0;
    return split_to_pin(split, counts, master, true, &cost) && cost < master_cutoff(master);
}

bool split_to_pin_cost(split *split, const amount *counts, const master *master) {
    wide cost = 0;
    return split_to_pin(split, counts, master, false, &cost) && cost > master_cutoff(master);
}
