#include "exact/pricing/pricer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/tuning.h"

typedef struct listed_gain {
    int64_t gain;
    size_t position;
} listed_gain;

bool pricer_open(pricer *pricer, search *search) {
    const instance *instance = search->instance;
    size_t memory_limit = TABLE_MEMORY_LIMIT;
    /* Small tables are not worth asking the system about. */
    if ((wide)instance->size_count * instance->capacity >
        UNASKED_TABLE_CELLS / larger(1, instance_most_that_fit(instance)))
        memory_limit =
            (size_t)smaller((int64_t)(memory_budget() / (size_t)search->settings.threads), TABLE_MEMORY_LIMIT);
    *pricer = (struct pricer){.patience = 2};
    return prices_open(&pricer->tier, instance) && subproblem_open(&pricer->subproblem, search, memory_limit) &&
           trail_open(&pricer->trail, &pricer->subproblem, search, instance->size_count) &&
           (instance->resource_count == 0 || vector_search_open(&pricer->vector_search, &pricer->trail, instance));
}

void pricer_close(pricer *pricer) {
    prices_close(&pricer->tier);
    subproblem_close(&pricer->subproblem);
    trail_close(&pricer->trail);
    vector_search_close(&pricer->vector_search);
    columns_free(&pricer->found);
    free(pricer->gains);
}

/* ---- From an enumeration ---- */

static int compare_gains(const void *left_gain, const void *right_gain) {
    const listed_gain *left = left_gain, *right = right_gain;
    if (left->gain != right->gain)
        return left->gain > right->gain ? -1 : 1;
    return left->position < right->position ? -1 : 1;
}

/* At least what the constraints other than on modes add to any column's gain. */
static int64_t most_row_gain(const prices *prices) {
    int64_t gain = 0;
    for (size_t index = 0; index < prices->constraint_count; index++) {
        const priced_constraint *priced = &prices->constraints[index];
        if (priced->price > 0 && priced->constraint.type == CONSTRAINT_LARGE)
            return PRICE_LIMIT;
        if (priced->price > 0 &&
            (priced->constraint.type == CONSTRAINT_SUBSET || priced->constraint.type == CONSTRAINT_GROUP))
            gain += priced->price;
    }
    return gain;
}

/* Stores in `gains` the enumeration's allowed columns that gain more than the threshold, and returns how many. */
static size_t scan_enumeration(pricer *pricer, const restrictions *restrictions, const prices *prices,
                               int64_t threshold) {
    int64_t rewards = most_row_gain(prices);
    size_t count = 0;
    for (size_t position = 0; position < restrictions->enumeration->count; position++) {
        const column *column = &restrictions->enumeration->list[position];
        int64_t gain = prices_plain_gain(prices, column);
        if (gain + rewards > threshold && restrictions_allow(restrictions, column) &&
            (gain += prices_row_gain(prices, column)) > threshold)
            pricer->gains[count++] = (listed_gain){gain, position};
    }
    pricer->work += (int64_t)(restrictions->enumeration->count + count * (4 + prices->constraint_count / 2));
    return count;
}

static bool find_in_enumeration(pricer *pricer, const restrictions *restrictions, const prices *prices,
                                int64_t tolerance, int64_t *most_gain) {
    size_t count = scan_enumeration(pricer, restrictions, prices, 0);
    qsort(pricer->gains, count, sizeof(listed_gain), compare_gains);
    *most_gain = count == 0 ? 0 : pricer->gains[0].gain;
    int *uses = pricer->trail.uses;
    memset(uses, 0, restrictions->instance->size_count * sizeof *uses);
    for (size_t rank = 0; rank < count && pricer->gains[rank].gain > tolerance; rank++) {
        const column *column = &restrictions->enumeration->list[pricer->gains[rank].position];
        bool is_varied = true;
        for (size_t place = 0; place < column->length; place++)
            is_varied &= uses[column->entries[place].size_index] < USE_LIMIT + 2;
        for (size_t place = 0; is_varied && place < column->length; place++)
            uses[column->entries[place].size_index]++;
        if (is_varied && !columns_add(&pricer->found, column))
            return false;
    }
    return true;
}

/* ---- By search ---- */

/* The mode in which a column with this item may gain most, and that gain. */
static int64_t best_mode_for(const subproblem *subproblem, size_t item_index, size_t *best_mode) {
    const item *item = &subproblem->items[item_index];
    int64_t best = IMPOSSIBLE;
    for (size_t rank = 0; rank < subproblem->mode_count; rank++) {
        size_t index = subproblem->modes[rank];
        const mode *mode = &subproblem->restrictions->modes->list[index];
        if (item->size > mode->capacity || item->members > mode->most)
            continue;
        int64_t gain = item->worth - subproblem->prices->charges[index] +
                       subproblem_best(subproblem, subproblem->knapsack.item_count, mode->most - item->members,
                                       mode->capacity - item->size);
        if (gain > best) {
            best = gain;
            *best_mode = index;
        }
    }
    return best;
}

static void seek_one(pricer *pricer, size_t mode, size_t item_index, int64_t completion_bound, int64_t tolerance) {
    if (completion_bound <= tolerance)
        return;
    trail_begin(&pricer->trail, SEEK_ONE, tolerance,
                SWEEP_STEPS + SWEEP_STEPS_PER_ITEM * (int64_t)pricer->subproblem.knapsack.item_count);
    pricer->trail.margin = larger(tolerance, completion_bound / SWEEP_MARGIN_DIVISOR);
    depth_first_from_item(&pricer->trail, mode, item_index);
}

/* A good column for each item in turn and, with several kinds, for each mode. No item enters more than a few of
 * them, or a few more if it has several copies, so that the LP gets columns that can be used together. */
static void sweep(pricer *pricer, int64_t tolerance) {
    const subproblem *subproblem = &pricer->subproblem;
    trail *trail = &pricer->trail;
    size_t count = subproblem->knapsack.item_count;
    trail_reset_uses(trail);
    trail->use_limit = USE_LIMIT;
    for (size_t index = 0; index < count && subproblem->mode_count > 0 && trail->search->stopped == STOP_NONE;
         index++) {
        size_t mode = 0;
        int64_t completion_bound =
            trail->uses[index] >= USE_LIMIT / 2 ? 0 : best_mode_for(subproblem, index, &mode);
        seek_one(pricer, mode, index, completion_bound, tolerance);
    }
    trail->use_limit = 2 * USE_LIMIT;
    for (size_t rank = 0; rank < subproblem->mode_count && !modes_have_one_kind(subproblem->restrictions->modes);
         rank++)
        seek_one(pricer, subproblem->modes[rank], ANY_ITEM, subproblem->completion_bounds[subproblem->modes[rank]],
                 tolerance);
}

/* Searches every mode in full. Returns false if the step limit came first. */
static bool search_modes(pricer *pricer, int64_t tolerance, int64_t step_limit, int64_t *most_gain) {
    const subproblem *subproblem = &pricer->subproblem;
    trail *trail = &pricer->trail;
    trail_begin(&pricer->trail, SEEK_BEST, tolerance, step_limit);
    trail->margin = tolerance;
    for (size_t index = 0; index < subproblem->mode_count && !trail->is_cut_short; index++)
        if (subproblem->completion_bounds[subproblem->modes[index]] > trail->threshold)
            depth_first_mode(trail, subproblem->modes[index]);
    if (!trail->is_cut_short)
        *most_gain = smaller(*most_gain, trail->threshold);
    return !trail->is_cut_short;
}

/* About how much the table's rounding of worths adds to a pattern. A tolerance below that would make the search
 * visit every pattern that just breaks even. */
static int64_t table_rounding(const table *table, const modes *modes) {
    return smaller(modes->most_items + 1, 64) << table->worth_shift;
}

/* The table and the search share the work: a coarse table is quick to fill but guides poorly. So the table is
 * refined whenever the search took longer than it did, and coarsened, ever more reluctantly, when the search had
 * little to do. Returns whether it was refined. */
static bool adapt_table(pricer *pricer, int64_t steps, int64_t allowance, bool wants_last_bit) {
    table *table = &pricer->subproblem.table;
    bool is_lavish = table->cell_count > SMALL_TABLE && steps * 6 < allowance;
    pricer->idle_passes = is_lavish ? pricer->idle_passes + 1 : 0;
    if (pricer->idle_passes > pricer->patience) {
        table->cell_shift++;
        pricer->idle_passes = 0;
        pricer->patience += 1 + pricer->patience / 2;
    }
    bool is_refined = steps > allowance && table->cell_shift > 0 && 2 * table->cell_count < table->cell_limit &&
                      (!wants_last_bit || table->cell_count < SMALL_TABLE);
    table->cell_shift -= is_refined;
    return is_refined;
}

/* Solves sparsely if asked and possible, and else with the finest table that fits. */
static bool solve_knapsack(pricer *pricer, bool is_sparse, int64_t threshold, bool is_complete) {
    subproblem *subproblem = &pricer->subproblem;
    bool fits = is_sparse && subproblem_solve(subproblem, true, threshold, is_complete);
    while (!fits && !(fits = subproblem_solve(subproblem, false, threshold, is_complete))) {
        if (subproblem->knapsack.capacity >> subproblem->table.cell_shift < 16)
            return subproblem_solve(subproblem, true, threshold, is_complete);
        subproblem->table.cell_shift++;
    }
    pricer->work += subproblem_work(subproblem);
    return true;
}

static int64_t highest_completion_bound(const subproblem *subproblem) {
    int64_t highest = 0;
    for (size_t mode = 0; mode < subproblem->restrictions->modes->count; mode++)
        highest = larger(highest, subproblem->completion_bounds[mode]);
    return highest;
}

/* When the table can get no finer, the sparse solver takes over, and the search runs to its end. */
static bool find_by_search(pricer *pricer, demand demand, int64_t *most_gain) {
    subproblem *subproblem = &pricer->subproblem;
    trail *trail = &pricer->trail;
    size_t known = pricer->found.count;
    for (bool is_sparse = false;;) {
        if (!solve_knapsack(pricer, is_sparse, demand.tolerance, false))
            return false;
        *most_gain = highest_completion_bound(subproblem);
        int64_t tolerance = demand.tolerance;
        if (tolerance > 0 && !subproblem->is_sparse)
            tolerance = larger(tolerance, table_rounding(&subproblem->table, subproblem->restrictions->modes));
        int64_t first_step = trail->steps, allowance = SEARCH_ALLOWANCE + 2 * subproblem_work(subproblem);
        bool is_last = is_sparse || (tolerance > 0 && subproblem->table.cell_shift == 0);
        sweep(pricer, tolerance);
        bool is_settled =
            pricer->found.count > known || *most_gain <= demand.enough || trail->search->stopped != STOP_NONE;
        bool searches = pricer->found.count <= known + FEW_PRICED_COLUMNS ||
                        (subproblem->table.cell_shift > 0 && pricer->swept_passes >= MOST_SWEPT_PASSES);
        pricer->swept_passes = searches ? 0 : pricer->swept_passes + 1;
        if (searches && *most_gain > demand.enough)
            is_settled |= search_modes(pricer, larger(tolerance, demand.enough),
                                       is_last && !is_settled ? INT64_MAX / 2 : allowance, most_gain);
        pricer->work += trail->steps - first_step;
        bool is_refined = !is_sparse && adapt_table(pricer, trail->steps - first_step, allowance, tolerance == 0);
        if (is_settled || pricer->found.count > known || trail->search->stopped != STOP_NONE)
            return true;
        if (is_last)
            return false;
        is_sparse = !is_refined;
    }
}

/* ---- With or without resources ---- */

static bool has_resources(const pricer *pricer) {
    return pricer->subproblem.restrictions->instance->resource_count > 0;
}

static bool find_in_group(pricer *pricer, demand demand, int64_t *most_gain) {
    pricer->trail.found = &pricer->found;
    pricer->trail.found_limit = SIZE_MAX;
    if (!has_resources(pricer))
        return find_by_search(pricer, demand, most_gain);
    int64_t before = vector_search_work(&pricer->vector_search);
    subproblem_list_modes(&pricer->subproblem, false);
    bool fine = vector_search_find(&pricer->vector_search, demand.tolerance, demand.enough, most_gain);
    pricer->work += vector_search_work(&pricer->vector_search) - before;
    return fine;
}

static bool bound_all_modes(pricer *pricer) {
    if (!has_resources(pricer))
        return solve_knapsack(pricer, false, -2 * PRICE_LIMIT, true);
    subproblem_list_modes(&pricer->subproblem, true);
    return vector_search_bound(&pricer->vector_search, pricer->subproblem.completion_bounds);
}

/* Searches every pattern, for the purpose that the trail has begun. */
static bool search_all_modes(pricer *pricer) {
    subproblem *subproblem = &pricer->subproblem;
    if (has_resources(pricer)) {
        subproblem_list_modes(subproblem, true);
        return vector_search_all(&pricer->vector_search);
    }
    if (!solve_knapsack(pricer, false, pricer->trail.threshold, true))
        return false;
    for (size_t index = 0; index < subproblem->mode_count && !pricer->trail.is_cut_short; index++)
        depth_first_mode(&pricer->trail, subproblem->modes[index]);
    return true;
}

bool pricer_find(pricer *pricer, const restrictions *restrictions, const prices *prices, demand demand,
                 int64_t *most_gain) {
    columns_clear(&pricer->found);
    if (restrictions->enumeration != NULL)
        return array_reserve(&pricer->gains, &pricer->gain_room, restrictions->enumeration->count + 1,
                             sizeof(listed_gain)) &&
               find_in_enumeration(pricer, restrictions, prices, demand.tolerance, most_gain);
    *most_gain = 0;
    const instance *instance = restrictions->instance;
    for (size_t mode = 0; mode < restrictions->modes->count;) {
        if ((mode = prices_of_tier(&pricer->tier, prices, instance, mode)) == 0)
            return false;
        for (size_t first = 0; first < instance->size_count; first = instance_group_end(instance, first)) {
            int64_t gain = 0;
            prices_for_group(&pricer->tier, prices, instance, first);
            if (!subproblem_set(&pricer->subproblem, restrictions, &pricer->tier, first, false) ||
                !find_in_group(pricer, demand, &gain))
                return false;
            *most_gain = larger(*most_gain, gain);
        }
    }
    return true;
}

bool pricer_worths(pricer *pricer, const restrictions *restrictions, const prices *prices, int64_t most_gain,
                   int64_t *worths) {
    const instance *instance = restrictions->instance;
    struct prices plain = *prices;
    plain.constraint_count = 0;
    for (size_t index = 0; index < prices->constraint_count; index++)
        if (!is_on_modes(&prices->constraints[index].constraint))
            most_gain = INT64_MAX;
    memset(worths, 0, restrictions->modes->count * sizeof *worths);
    for (size_t first = 0; first < instance->size_count; first = instance_group_end(instance, first)) {
        if (!subproblem_set(&pricer->subproblem, restrictions, &plain, first, false) || !bound_all_modes(pricer))
            return false;
        for (size_t mode = 0; mode < restrictions->modes->count; mode++)
            worths[mode] = larger(worths[mode], smaller(pricer->subproblem.completion_bounds[mode], most_gain) +
                                                    prices->charges[mode]);
    }
    return true;
}

static bool shorten_enumeration(pricer *pricer, const restrictions *restrictions, const prices *prices,
                                int64_t least_gain, size_t limit, columns *enumeration) {
    if (!array_reserve(&pricer->gains, &pricer->gain_room, restrictions->enumeration->count + 1,
                       sizeof(listed_gain)))
        return false;
    size_t count = scan_enumeration(pricer, restrictions, prices, least_gain - 1);
    bool fine = count <= limit;
    for (size_t index = 0; fine && index < count; index++)
        fine = columns_add(enumeration, &restrictions->enumeration->list[pricer->gains[index].position]);
    return fine;
}

static bool enumerate_group(pricer *pricer, const restrictions *restrictions, size_t first_size, int64_t least_gain,
                            size_t limit, columns *enumeration) {
    subproblem *subproblem = &pricer->subproblem;
    trail *trail = &pricer->trail;
    if (!subproblem_set(subproblem, restrictions, &pricer->tier, first_size, true))
        return false;
    int64_t first_step = trail->steps;
    trail_begin(&pricer->trail, SEEK_ALL, least_gain - 1,
                (int64_t)(limit * (20 + subproblem->knapsack.item_count)));
    trail->found = enumeration;
    trail->found_limit = limit;
    bool fine = search_all_modes(pricer);
    pricer->work += trail->steps - first_step + 10 * (int64_t)enumeration->count;
    return fine && !trail->is_cut_short;
}

bool pricer_enumerate(pricer *pricer, const restrictions *restrictions, const prices *prices, int64_t least_gain,
                      size_t limit, columns *enumeration) {
    if (restrictions->enumeration != NULL)
        return shorten_enumeration(pricer, restrictions, prices, least_gain, limit, enumeration);
    const instance *instance = restrictions->instance;
    for (size_t mode = 0; mode < restrictions->modes->count;) {
        if ((mode = prices_of_tier(&pricer->tier, prices, instance, mode)) == 0)
            return false;
        for (size_t first = 0; first < instance->size_count; first = instance_group_end(instance, first)) {
            prices_for_group(&pricer->tier, prices, instance, first);
            if (!enumerate_group(pricer, restrictions, first, least_gain, limit, enumeration))
                return false;
        }
    }
    return true;
}
