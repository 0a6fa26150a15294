#include "exact/pricing/pricer.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define USE_LIMIT 4
#define FEW_COLUMNS 3
#define SMALL_TABLE 250000 /* cells, which stay in the cache */
#define TABLE_MEMORY_LIMIT ((size_t)384 << 20)

typedef struct listed_gain {
    int64_t gain;
    size_t position;
} listed_gain;

bool pricer_open(pricer *pricer, search *search) {
    const instance *instance = search->instance;
    size_t memory_limit = TABLE_MEMORY_LIMIT;
    /* Small tables are not worth asking the system about. */
    if ((wide)instance->size_count * instance->capacity * instance_item_limit(instance) > 1 << 22)
        memory_limit =
            (size_t)smaller((int64_t)(memory_budget() / (size_t)search->settings.threads), TABLE_MEMORY_LIMIT);
    *pricer = (struct pricer){.patience = 2};
    return prices_open(&pricer->tier, instance) && market_open(&pricer->market, search, memory_limit) &&
           walk_open(&pricer->walk, &pricer->market, search, instance->size_count);
}

void pricer_close(pricer *pricer) {
    prices_close(&pricer->tier);
    market_close(&pricer->market);
    walk_close(&pricer->walk);
    columns_free(&pricer->found);
    free(pricer->gains);
}

/* ---- From a listing ---- */

static int compare_gains(const void *left_gain, const void *right_gain) {
    const listed_gain *left = left_gain, *right = right_gain;
    if (left->gain != right->gain)
        return left->gain > right->gain ? -1 : 1;
    return left->position < right->position ? -1 : 1;
}

/* At least what the constraints other than on levels add to any column's gain. */
static int64_t most_side_gain(const prices *prices) {
    int64_t gain = 0;
    for (size_t index = 0; index < prices->constraint_count; index++) {
        const priced_constraint *priced = &prices->constraints[index];
        if (priced->price > 0 && priced->constraint.kind == CONSTRAINT_LARGE)
            return PRICE_LIMIT;
        if (priced->price > 0 && priced->constraint.kind == CONSTRAINT_SUBSET)
            gain += priced->price;
    }
    return gain;
}

/* Stores in `gains` the listing's allowed columns that gain more than the threshold, and returns how many. */
static size_t scan_listing(pricer *pricer, const rules *rules, const prices *prices, int64_t threshold) {
    int64_t rewards = most_side_gain(prices);
    size_t count = 0;
    for (size_t position = 0; position < rules->listing->count; position++) {
        const column *column = &rules->listing->list[position];
        int64_t gain = prices_plain_gain(prices, column);
        if (gain + rewards > threshold && rules_allow(rules, column) &&
            (gain += prices_side_gain(prices, column)) > threshold)
            pricer->gains[count++] = (listed_gain){gain, position};
    }
    pricer->work += (int64_t)(rules->listing->count + count * (4 + prices->constraint_count / 2));
    return count;
}

static bool find_in_listing(pricer *pricer, const rules *rules, const prices *prices, int64_t tolerance,
                            int64_t *most_gain) {
    size_t count = scan_listing(pricer, rules, prices, 0);
    qsort(pricer->gains, count, sizeof(listed_gain), compare_gains);
    *most_gain = count == 0 ? 0 : pricer->gains[0].gain;
    int *uses = pricer->walk.uses;
    memset(uses, 0, rules->instance->size_count * sizeof *uses);
    for (size_t rank = 0; rank < count && pricer->gains[rank].gain > tolerance; rank++) {
        const column *column = &rules->listing->list[pricer->gains[rank].position];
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

static void begin_walk(pricer *pricer, walk_mode mode, int64_t threshold, int64_t step_limit) {
    walk *walk = &pricer->walk;
    walk->mode = mode;
    walk->threshold = threshold;
    walk->step_limit = walk->steps + step_limit;
    walk->is_cut_short = false;
}

/* The level on which a column with this good may gain most, and that gain. */
static int64_t best_level_for(const market *market, const good *good, size_t *best_level) {
    int64_t best = IMPOSSIBLE;
    for (size_t index = 0; index < market->level_count; index++) {
        size_t level = market->levels[index];
        int64_t items = market->rules->instance->levels[level].most - good->items;
        if (items < 0)
            continue;
        int64_t gain =
            good->worth - market->prices->charges[level] +
            market_best(market, market->knapsack.good_count, items, market->knapsack.capacity - good->size);
        if (gain > best) {
            best = gain;
            *best_level = level;
        }
    }
    return best;
}

/* A good column for each good in turn. No good enters more than a few of them, or a few more if it has several
 * items, so that the LP gets columns that can be used together. */
static void sweep(pricer *pricer, int64_t tolerance) {
    const market *market = &pricer->market;
    walk *walk = &pricer->walk;
    size_t count = market->knapsack.good_count;
    for (size_t index = 0; index < count; index++)
        walk->uses[index] =
            -(int)smaller(10, 3 * (market->rules->instance->counts[market->details[index].first_size] - 1));
    walk->use_limit = USE_LIMIT;
    for (size_t index = 0; index < count && market->level_count > 0 && walk->search->stopped == STOP_NONE;
         index++) {
        size_t level = 0;
        int64_t hope =
            walk->uses[index] >= USE_LIMIT / 2 ? 0 : best_level_for(market, &market->goods[index], &level);
        if (hope <= tolerance)
            continue;
        begin_walk(pricer, WALK_ONE_GOOD, tolerance, 200 + 8 * (int64_t)count);
        walk->margin = larger(tolerance, hope / 16);
        walk_from_good(walk, level, index);
    }
}

/* Searches every level in full. Returns false if the step limit came first. */
static bool search_levels(pricer *pricer, int64_t tolerance, int64_t step_limit, int64_t *most_gain) {
    const market *market = &pricer->market;
    walk *walk = &pricer->walk;
    begin_walk(pricer, WALK_IMPROVING, tolerance, step_limit);
    walk->margin = tolerance;
    for (size_t index = 0; index < market->level_count && !walk->is_cut_short; index++)
        if (market->hopes[market->levels[index]] > walk->threshold)
            walk_level(walk, market->levels[index]);
    if (!walk->is_cut_short)
        *most_gain = smaller(*most_gain, walk->threshold);
    return !walk->is_cut_short;
}

/* About how much the table's rounding of worths adds to a pattern. A tolerance below that would make the search
 * visit every pattern that just breaks even. */
static int64_t table_rounding(const table *table, const instance *instance) {
    return smaller(instance_item_limit(instance) + 1, 64) << table->worth_shift;
}

/* The table and the search share the work: a coarse table is quick to fill but guides poorly. So the table is
 * refined whenever the search took longer than it did, and coarsened, ever more reluctantly, when the search had
 * little to do. Returns whether it was refined. */
static bool adapt_table(pricer *pricer, int64_t steps, int64_t allowance, bool wants_last_bit) {
    table *table = &pricer->market.table;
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

/* Surveys sparsely if asked and possible, and else with the finest table that fits. */
static bool survey(pricer *pricer, bool is_sparse, int64_t threshold, bool is_complete) {
    market *market = &pricer->market;
    bool fits = is_sparse && market_survey(market, true, threshold, is_complete);
    while (!fits && !(fits = market_survey(market, false, threshold, is_complete))) {
        if (market->knapsack.capacity >> market->table.cell_shift < 16)
            return market_survey(market, true, threshold, is_complete);
        market->table.cell_shift++;
    }
    pricer->work += market_work(market);
    return true;
}

static int64_t highest_hope(const market *market) {
    int64_t highest = 0;
    for (size_t level = 0; level < market->rules->instance->level_count; level++)
        highest = larger(highest, market->hopes[level]);
    return highest;
}

/* When the table can get no finer, the sparse solver takes over, and the search runs to its end. */
static bool find_by_search(pricer *pricer, demand demand, int64_t *most_gain) {
    market *market = &pricer->market;
    walk *walk = &pricer->walk;
    walk->found = &pricer->found;
    walk->found_limit = SIZE_MAX;
    size_t known = pricer->found.count;
    for (bool is_sparse = false;;) {
        if (!survey(pricer, is_sparse, demand.tolerance, false))
            return false;
        *most_gain = highest_hope(market);
        int64_t tolerance = demand.tolerance;
        if (tolerance > 0 && !market->is_sparse)
            tolerance = larger(tolerance, table_rounding(&market->table, market->rules->instance));
        int64_t first_step = walk->steps, allowance = 20000 + 2 * market_work(market);
        bool is_last = is_sparse || (tolerance > 0 && market->table.cell_shift == 0);
        sweep(pricer, tolerance);
        bool is_settled =
            pricer->found.count > known || *most_gain <= demand.enough || walk->search->stopped != STOP_NONE;
        if (pricer->found.count <= known + FEW_COLUMNS && *most_gain > demand.enough)
            is_settled |= search_levels(pricer, larger(tolerance, demand.enough),
                                        is_last && !is_settled ? INT64_MAX / 2 : allowance, most_gain);
        pricer->work += walk->steps - first_step;
        bool is_refined = !is_sparse && adapt_table(pricer, walk->steps - first_step, allowance, tolerance == 0);
        if (is_settled || pricer->found.count > known || walk->search->stopped != STOP_NONE)
            return true;
        if (is_last)
            return false;
        is_sparse = !is_refined;
    }
}

bool pricer_find(pricer *pricer, const rules *rules, const prices *prices, demand demand, int64_t *most_gain) {
    columns_clear(&pricer->found);
    if (rules->listing != NULL)
        return array_reserve(&pricer->gains, &pricer->gain_room, rules->listing->count + 1, sizeof(listed_gain)) &&
               find_in_listing(pricer, rules, prices, demand.tolerance, most_gain);
    *most_gain = 0;
    for (size_t level = 0; level < rules->instance->level_count;) {
        int64_t gain = 0;
        level = prices_of_tier(&pricer->tier, prices, rules->instance, level);
        if (level == 0 || !market_stock(&pricer->market, rules, &pricer->tier, false) ||
            !find_by_search(pricer, demand, &gain))
            return false;
        *most_gain = larger(*most_gain, gain);
    }
    return true;
}

bool pricer_worths(pricer *pricer, const rules *rules, const prices *prices, int64_t most_gain, int64_t *worths) {
    struct prices plain = *prices;
    plain.constraint_count = 0;
    if (!market_stock(&pricer->market, rules, &plain, false) || !survey(pricer, false, -2 * PRICE_LIMIT, true))
        return false;
    for (size_t index = 0; index < prices->constraint_count; index++)
        if (!is_on_levels(&prices->constraints[index].constraint))
            most_gain = INT64_MAX;
    for (size_t level = 0; level < rules->instance->level_count; level++)
        worths[level] = smaller(pricer->market.hopes[level], most_gain) + prices->charges[level];
    return true;
}

static bool shorten_listing(pricer *pricer, const rules *rules, const prices *prices, int64_t least_gain,
                            size_t limit, columns *listing) {
    if (!array_reserve(&pricer->gains, &pricer->gain_room, rules->listing->count + 1, sizeof(listed_gain)))
        return false;
    size_t count = scan_listing(pricer, rules, prices, least_gain - 1);
    bool fine = count <= limit;
    for (size_t index = 0; fine && index < count; index++)
        fine = columns_add(listing, &rules->listing->list[pricer->gains[index].position]);
    return fine;
}

static bool list_tier(pricer *pricer, const rules *rules, int64_t least_gain, size_t limit, columns *listing) {
    market *market = &pricer->market;
    walk *walk = &pricer->walk;
    if (!market_stock(market, rules, &pricer->tier, true) || !survey(pricer, false, least_gain - 1, true))
        return false;
    int64_t first_step = walk->steps;
    begin_walk(pricer, WALK_EVERYTHING, least_gain - 1, (int64_t)(limit * (20 + market->knapsack.good_count)));
    walk->found = listing;
    walk->found_limit = limit;
    for (size_t index = 0; index < market->level_count && !walk->is_cut_short; index++)
        walk_level(walk, market->levels[index]);
    pricer->work += walk->steps - first_step + 10 * (int64_t)listing->count;
    return !walk->is_cut_short;
}

bool pricer_list(pricer *pricer, const rules *rules, const prices *prices, int64_t least_gain, size_t limit,
                 columns *listing) {
    if (rules->listing != NULL)
        return shorten_listing(pricer, rules, prices, least_gain, limit, listing);
    for (size_t level = 0; level < rules->instance->level_count;) {
        level = prices_of_tier(&pricer->tier, prices, rules->instance, level);
        if (level == 0 || !list_tier(pricer, rules, least_gain, limit, listing))
            return false;
    }
    return true;
}
