#include "exact/pricing/vector_knapsack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"

bool vector_knapsack_open(vector_knapsack *knapsack, size_t size_count, size_t resource_count) {
    *knapsack = (vector_knapsack){
        .items = array_new(size_count + 1, sizeof(vector_item)),
        .fits = array_new(size_count / 64 + 1, (resource_count + 2) * FIT_LEVELS * sizeof(uint64_t)),
        .unordered = array_new(size_count, sizeof(vector_item)),
        .split_items = array_new(size_count, sizeof(split_item)),
        .table_items = array_new(size_count, sizeof(item)),
        .order = array_new(size_count, 2 * sizeof(keyed))};
    for (size_t extent = 0; extent <= DIMENSION_LIMIT; extent++)
        knapsack->tables[extent] = (table){.kernel = kernel_fastest(), .cell_limit = SIZE_MAX / 8};
    return knapsack->items != NULL && knapsack->fits != NULL && knapsack->unordered != NULL &&
           knapsack->split_items != NULL && knapsack->table_items != NULL && knapsack->order != NULL;
}

void vector_knapsack_close(vector_knapsack *knapsack) {
    for (size_t extent = 0; extent <= DIMENSION_LIMIT; extent++)
        table_free(&knapsack->tables[extent]);
    free(knapsack->items);
    free(knapsack->fits);
    free(knapsack->unordered);
    free(knapsack->split_items);
    free(knapsack->table_items);
    free(knapsack->order);
}

/* ---- The items ---- */

/* Lists those that fit, unordered. The number of items is left out as a dimension if it cannot bind: if all of
 * them, or the most that any dimension takes of its smallest, are within the limit. */
static void gather_items(vector_knapsack *knapsack, const subproblem *subproblem, const mode *mode) {
    size_t resources = subproblem->restrictions->instance->resource_count, last = resources + 2;
    int64_t *room = knapsack->room, least[DIMENSION_LIMIT + 1];
    wide members = 0;
    room[1] = mode->capacity;
    memcpy(room + 2, mode->limits, resources * sizeof *room);
    room[last] = mode->most;
    memcpy(least, room, sizeof least);
    knapsack->item_count = 0;
    for (size_t index = 0; index < subproblem->knapsack.item_count; index++) {
        const item *item = &subproblem->items[index];
        vector_item *next = &knapsack->unordered[knapsack->item_count];
        next->index = index;
        next->most = item->most;
        next->worth = item->worth;
        next->extents[1] = item->size;
        memcpy(next->extents + 2, subproblem->uses + index * resources, resources * sizeof *room);
        next->extents[last] = item->members;
        for (size_t extent = 1; extent <= last; extent++) {
            if ((wide)next->most * next->extents[extent] > room[extent])
                next->most = room[extent] / next->extents[extent];
            least[extent] = smaller(least[extent], item->members > 1 ? next->extents[extent] / item->members
                                                                     : next->extents[extent]);
        }
        members += (wide)next->most * item->members;
        knapsack->item_count += next->most > 0;
    }
    bool counts_bind = members > mode->most;
    for (size_t extent = 1; extent < last; extent++)
        counts_bind &= least[extent] == 0 || room[extent] / least[extent] > mode->most;
    knapsack->extent_count = last + counts_bind;
}

/* The worth of one unit of a dimension is factor / 2^shift. */
typedef struct rate {
    uint64_t factor;
    int shift;
} rate;

static rate rate_for(double multiplier, int64_t room) {
    int exponent = 0;
    double value = fmin(multiplier, (double)PRICE_LIMIT / DIMENSION_LIMIT) / fmax(1, (double)room);
    double fraction = frexp(value, &exponent);
    return exponent < -60 ? (rate){0, 0} : (rate){(uint64_t)ldexp(fraction, 62), 62 - exponent};
}

static int64_t at_rate(rate rate, int64_t extent) {
    return (int64_t)((unsigned_wide)rate.factor * (uint64_t)extent >> rate.shift);
}

/* In each dimension the rounded sizes add up to at most the rounded sum, so the bin may be rounded down too. */
static void set_surrogate_sizes(vector_knapsack *knapsack) {
    size_t dimensions = knapsack->extent_count - 1;
    double multipliers[DIMENSION_LIMIT], scales[DIMENSION_LIMIT];
    for (size_t dimension = 0; dimension < dimensions; dimension++)
        scales[dimension] = 1 / fmax(1, (double)knapsack->room[dimension + 1]);
    for (size_t index = 0; index < knapsack->item_count; index++) {
        vector_item *item = &knapsack->unordered[index];
        split_item *split = &knapsack->split_items[index];
        split->worth = (double)item->worth;
        split->most = (double)item->most;
        for (size_t dimension = 0; dimension < dimensions; dimension++)
            split->shares[dimension] = (double)item->extents[dimension + 1] * scales[dimension];
        item->extents[0] = 0;
    }
    knapsack->work += find_multipliers(knapsack->split_items, knapsack->item_count, dimensions, multipliers);
    for (size_t index = 0; index < knapsack->item_count; index++)
        knapsack->unordered[index].taken = knapsack->split_items[index].taken;
    knapsack->room[0] = 0;
    for (size_t extent = 1; extent <= dimensions; extent++) {
        rate rate = rate_for(multipliers[extent - 1], knapsack->room[extent]);
        knapsack->room[0] += at_rate(rate, knapsack->room[extent]);
        for (size_t index = 0; index < knapsack->item_count; index++)
            knapsack->unordered[index].extents[0] += at_rate(rate, knapsack->unordered[index].extents[extent]);
    }
}

int64_t vector_knapsack_set(vector_knapsack *knapsack, const subproblem *subproblem, const mode *mode) {
    gather_items(knapsack, subproblem, mode);
    set_surrogate_sizes(knapsack);
    size_t count = knapsack->item_count;
    for (size_t index = 0; index < count; index++) {
        const vector_item *item = &knapsack->unordered[index];
        knapsack->order[index] =
            (keyed){item->worth - item->extents[0] + item->extents[0] / SIZE_PREFERENCE_DIVISOR, (int64_t)index};
    }
    sort_by_key(knapsack->order, knapsack->order + count, count);
    int64_t surplus = 0;
    for (size_t place = 0; place < count; place++) {
        vector_item *item = &knapsack->items[place];
        *item = knapsack->unordered[knapsack->order[place].value];
        item->surplus_before = surplus;
        surplus += item->most * larger(0, item->worth - item->extents[0]);
    }
    knapsack->items[count].surplus_before = surplus;
    knapsack->work += (int64_t)(count * (8 + knapsack->extent_count));
    return knapsack->room[0] + surplus;
}

/* ---- Tables and sets ---- */

static int shift_below(int64_t room, int64_t width) {
    int shift = 0;
    while (room >> shift >= width)
        shift++;
    return shift;
}

static bool fill_table(vector_knapsack *knapsack, size_t extent, int64_t width) {
    for (size_t index = 0; index < knapsack->item_count; index++) {
        const vector_item *source = &knapsack->items[index];
        knapsack->table_items[index] = (item){source->extents[extent], 1, source->most, source->worth};
    }
    table *table = &knapsack->tables[extent];
    int64_t room = knapsack->room[extent];
    table->cell_shift = shift_below(room, width);
    if (!table_build(table, &(struct knapsack){knapsack->table_items, knapsack->item_count, room, room}))
        return false;
    knapsack->work += (int64_t)(table->cell_count / 32 + 8 * knapsack->item_count);
    return true;
}

static void fill_sets(vector_knapsack *knapsack, size_t extent) {
    size_t words = knapsack->word_count;
    int shift = knapsack->level_shifts[extent] = shift_below(knapsack->room[extent], FIT_LEVELS);
    size_t length = ((size_t)(knapsack->room[extent] >> shift) + 1) * words;
    uint64_t *sets = knapsack->fits + (extent - 1) * FIT_LEVELS * words;
    memset(sets, 0, length * sizeof *sets);
    for (size_t index = 0; index < knapsack->item_count; index++)
        sets[(size_t)(knapsack->items[index].extents[extent] >> shift) * words + index / 64] |= UINT64_C(1)
                                                                                                << index % 64;
    for (size_t word = words; word < length; word++)
        sets[word] |= sets[word - words];
    knapsack->work += (int64_t)(length / 8);
}

bool vector_knapsack_solve(vector_knapsack *knapsack, int64_t surrogate_width) {
    knapsack->word_count = knapsack->item_count / 64 + 1;
    knapsack->table_count =
        knapsack->plane == NULL && knapsack->extent_count <= TABLED_DIMENSIONS + 1 ? knapsack->extent_count : 1;
    for (size_t extent = 1; extent < knapsack->extent_count; extent++)
        fill_sets(knapsack, extent);
    for (size_t extent = 0; extent < knapsack->table_count; extent++)
        if (!fill_table(knapsack, extent, extent == 0 ? surrogate_width : DIMENSION_TABLE_WIDTH))
            return false;
    return true;
}

int64_t vector_knapsack_best(const vector_knapsack *knapsack, size_t stage, const int64_t *room) {
    int64_t best = room[0] + knapsack->items[stage].surplus_before;
    if (knapsack->plane != NULL)
        best = smaller(best, plane_best(knapsack->plane, room[1], room[2]));
    for (size_t extent = 0; extent < knapsack->table_count; extent++)
        best = smaller(best, table_best(&knapsack->tables[extent], stage, INT64_MAX, room[extent]));
    return best;
}
