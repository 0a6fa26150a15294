/* The dense knapsack solver: dynamic programming over loads, in 32-bit cells (see knapsack.h).
 *
 * Sizes are rounded down to cells of 2^cell_shift and worths up to units of 2^worth_shift, so the answers
 * stay upper bounds for any capacity. With a cell shift of 0 they are exact but for the worths' last bits.
 */
#ifndef GCBP_EXACT_PRICING_DENSE_KNAPSACK_H
#define GCBP_EXACT_PRICING_DENSE_KNAPSACK_H

#include "exact/pricing/kernel.h"
#include "exact/pricing/knapsack.h"

/* The cells of one step in one layer, from the room `from` on. Below it the layer does not bind: a counted
 * layer continues in layer 0, and layer 0 in the row of no items. */
typedef struct table_row {
    ptrdiff_t origin; /* the cell of room r is cells[origin + r] */
    int64_t from;
} table_row;

/* Adding one piece of an item, or any number of its copies. */
typedef struct table_step {
    int64_t size, items;
    int32_t worth;
    bool repeats;
    int64_t fewest_cells; /* the room that one more item than the last layer allows would need */
    size_t reach;         /* the step that this next item would come from */
    int64_t reach_left;   /* items that step can still give */
} table_step;

typedef struct table {
    kernel *kernel;
    size_t cell_limit;
    int cell_shift, worth_shift;
    int64_t width, item_count_layers;
    int32_t *cells;
    size_t cell_count, cell_room;
    table_step *steps; /* from 1 */
    size_t step_count, step_room;
    table_row *rows; /* step_count for each layer */
    size_t row_room;
    size_t *step_of_stage;
    size_t stage_room;
} table;

/* Both return false if the table would pass its cell limit or memory is short. A failed layer leaves the
 * table usable. Set `kernel`, `cell_limit` and `cell_shift` first. */
bool table_build(table *table, const knapsack *knapsack);
bool table_add_layer(table *table);
void table_free(table *table);

static inline int64_t table_best(const table *table, size_t stage, int64_t items, int64_t room) {
    int64_t cell = room >> table->cell_shift;
    size_t step = items == 0 ? 0 : table->step_of_stage[stage];
    const table_row *row = &table->rows[step];
    if (items <= table->item_count_layers && cell >= row[(size_t)items * table->step_count].from)
        row += (size_t)items * table->step_count;
    int32_t worth = table->cells[cell >= row->from ? row->origin + cell : cell];
    return worth < 0 ? IMPOSSIBLE : (int64_t)worth << table->worth_shift;
}

#endif
