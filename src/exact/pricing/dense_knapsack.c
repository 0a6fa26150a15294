#include "exact/pricing/dense_knapsack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* A choice is worth at most this before rounding, which adds at most one unit for each cell or step. That
 * leaves it below 2^31, so no cell overflows and an impossible cell stays negative. */
#define WORTH_LIMIT 1.5e9
#define IMPOSSIBLE_CELL INT32_MIN

static bool add_step(table *table, const item *item, int64_t copies, bool repeats) {
    if (!array_reserve(&table->steps, &table->step_room, table->step_count + 1, sizeof(table_step)))
        return false;
    int64_t worth = (item->worth * copies + (INT64_C(1) << table->worth_shift) - 1) >> table->worth_shift;
    table->steps[table->step_count++] = (table_step){.size = (item->size * copies) >> table->cell_shift,
                                                     .items = item->members * copies,
                                                     .worth = (int32_t)worth,
                                                     .repeats = repeats};
    return true;
}

static bool list_steps(table *table, const knapsack *knapsack) {
    table->step_count = 0;
    if (!array_reserve(&table->step_of_stage, &table->stage_room, knapsack->item_count + 1, sizeof(size_t)) ||
        !add_step(table, &(item){0}, 0, false))
        return false;
    table->step_of_stage[0] = 0;
    for (size_t index = 0; index < knapsack->item_count; index++) {
        const item *item = &knapsack->items[index];
        int64_t cells = item->size >> table->cell_shift;
        bool repeats = item->most > 1 && cells >= 4 && item->most >= (table->width - 1) / cells;
        for (int64_t taken = 0; taken < (repeats ? 1 : item->most); taken += next_piece(taken, item->most))
            if (!add_step(table, item, next_piece(taken, item->most), repeats))
                return false;
        table->step_of_stage[index + 1] = table->step_count - 1;
    }
    return true;
}

/* The cells of a step and a layer from `room` on, and in `*length` how many of them lie together. */
static const int32_t *cells_from(const table *table, size_t step, int64_t layer, int64_t room, int64_t *length) {
    const table_row *row = &table->rows[(size_t)layer * table->step_count + step];
    if (room < row->from) {
        *length = smaller(*length, row->from - room);
        row = &table->rows[step];
    }
    if (room >= row->from)
        return table->cells + row->origin + room;
    *length = smaller(*length, row->from - room);
    return table->cells + room;
}

static void fill_row(table *table, size_t step_index, int64_t layer) {
    const table_step *step = &table->steps[step_index];
    const table_row *row = &table->rows[(size_t)layer * table->step_count + step_index];
    bool is_allowed = layer == 0 || layer >= step->items;
    int64_t source_layer = layer == 0 ? 0 : layer - step->items;
    size_t source_step = layer == step->items ? 0 : step_index - !step->repeats;
    for (int64_t room = row->from, length = 0; room < table->width; room += length) {
        bool fits = is_allowed && room >= step->size;
        length = is_allowed && !fits ? step->size - room : table->width - room;
        if (step->repeats && layer == 0)
            length = smaller(length, step->size);
        const int32_t *without = cells_from(table, step_index - 1, layer, room, &length);
        int32_t *target = table->cells + row->origin + room;
        if (fits) {
            const int32_t *with = cells_from(table, source_step, source_layer, room - step->size, &length);
            table->kernel(target, without, with, step->worth, (size_t)length);
        } else {
            memcpy(target, without, (size_t)length * sizeof *target);
        }
    }
}

/* Takes one more item into the lightest choice among the steps up to this one. The items come by falling
 * size per item, so that choice draws on them backwards. */
static void grow_lightest_choice(table *table, table_step *step) {
    while (step->reach_left == 0 && step->reach > 1) {
        const table_step *earlier = &table->steps[--step->reach];
        step->reach_left = earlier->repeats ? INT64_MAX : earlier->items;
    }
    const table_step *source = &table->steps[step->reach];
    if (step->reach_left == 0) {
        step->fewest_cells = table->width;
    } else {
        step->reach_left--;
        step->fewest_cells = smaller(step->fewest_cells + source->size / source->items, table->width);
    }
}

static bool fill_layer(table *table, int64_t layer) {
    size_t first_row = (size_t)layer * table->step_count, cell_count = table->cell_count;
    if (first_row > table->cell_limit / 8 ||
        !array_reserve(&table->rows, &table->row_room, first_row + table->step_count, sizeof(table_row)))
        return false;
    table_row *rows = table->rows + first_row;
    rows[0] = (table_row){0, 0};
    for (size_t index = 1; index < table->step_count; index++) {
        table_step *step = &table->steps[index];
        if (layer == 0)
            step->reach = index + 1;
        grow_lightest_choice(table, step);
        int64_t from =
            layer == 0 && index > 1 ? smaller(step->fewest_cells, rows[index - 1].from) : step->fewest_cells;
        rows[index] = (table_row){(ptrdiff_t)cell_count - from, from};
        cell_count += (size_t)(table->width - from);
    }
    if (cell_count > table->cell_limit ||
        !array_reserve(&table->cells, &table->cell_room, cell_count, sizeof(int32_t)))
        return false;
    table->cell_count = cell_count;
    for (size_t index = 1; index < table->step_count; index++)
        fill_row(table, index, layer);
    table->item_count_layers = layer;
    return true;
}

/* For any rate r, no choice is worth more than r for each cell of room, plus all that items are worth beyond r
 * for each of their cells. This tries a few rates, and leaves a margin for its own rounding. */
static int worth_shift_for(const table *table, const knapsack *knapsack) {
    double worth = 0, cells = 1, bound = INFINITY;
    for (size_t index = 0; index < knapsack->item_count; index++) {
        worth += (double)knapsack->items[index].worth;
        cells += (double)(knapsack->items[index].size >> table->cell_shift);
    }
    for (int doublings = 0; doublings < 6; doublings++) {
        double rate = doublings == 0 ? 0 : ldexp(worth / cells, doublings - 1), sum = rate * (double)table->width;
        for (size_t index = 0; index < knapsack->item_count; index++) {
            const item *item = &knapsack->items[index];
            double beyond = (double)item->worth - rate * (double)(item->size >> table->cell_shift);
            sum += beyond > 0 ? beyond * (double)item->most : 0;
        }
        bound = fmin(bound, sum);
    }
    int shift = 0;
    while (ldexp(bound, -shift) > WORTH_LIMIT)
        shift++;
    return shift;
}

bool table_build(table *table, const knapsack *knapsack) {
    table->width = (knapsack->capacity >> table->cell_shift) + 1;
    table->worth_shift = worth_shift_for(table, knapsack);
    if ((size_t)table->width > table->cell_limit || !list_steps(table, knapsack) ||
        !array_reserve(&table->cells, &table->cell_room, (size_t)table->width, sizeof(int32_t)))
        return false;
    for (int64_t room = 0; room < table->width; room++)
        table->cells[room] = table->cell_shift > 0 || room <= knapsack->waste ? 0 : IMPOSSIBLE_CELL;
    table->cell_count = (size_t)table->width;
    return fill_layer(table, 0);
}

bool table_add_layer(table *table) {
    return fill_layer(table, table->item_count_layers + 1);
}

void table_free(table *table) {
    free(table->cells);
    free(table->steps);
    free(table->rows);
    free(table->step_of_stage);
}
