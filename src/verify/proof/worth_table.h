/* Upper bounds on what the lots before each stage are worth in some room of one extent, by dynamic programming.
 *
 * Extents and rooms are rounded down to cells of 2^shift, so whatever fits still does. The copies of a lot come in
 * *pieces* of 1, 2, 4, ... and a rest, which make up any number. Layer k holds the bounds for at most k items.
 */
#ifndef GCBP_VERIFY_PROOF_WORTH_TABLE_H
#define GCBP_VERIFY_PROOF_WORTH_TABLE_H

#include "verify/proof/shelf.h"

typedef struct table_piece {
    size_t cells;
    int64_t items, worth;
    int64_t most_items; /* about how many fit, of this piece and those before it; more layers share their rows */
} table_piece;

typedef struct worth_table {
    size_t extent, width;
    int shift;
    bool is_monotone; /* more room never lowers a bound */
    int64_t layers;

    table_piece *pieces; /* from 1 */
    size_t piece_count, piece_room;
    size_t *last_pieces; /* by stage */
    size_t stage_room;
    size_t *rows; /* where the cells of each piece start: for any number of items, and then for each layer from 0 */
    size_t row_room;
    int64_t *cells;
    size_t cell_count, cell_room;
} worth_table;

/* Builds a table of at most 2^width_bits cells to a row, with no layers. If that is exact, it also knows that at
 * most `waste` stays empty. Both are false if there would be more cells than the limit or the memory allows. */
bool worth_table_build(worth_table *table, const shelf *shelf, size_t extent, int width_bits, int64_t waste,
                       size_t cell_limit);
bool worth_table_add_layer(worth_table *table, size_t cell_limit);
void worth_table_free(worth_table *table);

/* Below -4 GAIN_LIMIT if the room cannot be filled. */
static inline int64_t worth_table_bound(const worth_table *table, size_t stage, int64_t items, int64_t room) {
    size_t block = items <= table->layers ? (size_t)items + 1 : 0;
    return table->cells[table->rows[block * table->piece_count + table->last_pieces[stage]] +
                        (size_t)(room >> table->shift)];
}

#endif
