#include "verify/proof/worth_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"

#define UNFILLED (-8 * GAIN_LIMIT)

__attribute__((always_inline)) static inline void take_better(int64_t *restrict row,
                                                              const int64_t *restrict without,
                                                              const int64_t *restrict with, int64_t worth,
                                                              size_t length) {
    for (size_t cell = 0; cell < length; cell++)
        row[cell] = larger(without[cell], with[cell] + worth);
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static void take_better_with_avx2(int64_t *restrict row,
                                                                  const int64_t *restrict without,
                                                                  const int64_t *restrict with, int64_t worth,
                                                                  size_t length) {
    take_better(row, without, with, worth, length);
}
#endif

/* Appends the row for a piece, from the rows before it with the same items and with fewer, and returns its start.
 */
static size_t append_row(worth_table *table, const table_piece *piece, size_t without, size_t with) {
    int64_t *cells = table->cells, *row = cells + table->cell_count;
    size_t skipped = piece->cells, length = table->width - skipped;
    memcpy(row, cells + without, skipped * sizeof *row);
#if defined(__x86_64__)
    if (processor_has(PROCESSOR_AVX2))
        take_better_with_avx2(row + skipped, cells + without + skipped, cells + with, piece->worth, length);
    else
#endif
        take_better(row + skipped, cells + without + skipped, cells + with, piece->worth, length);
    table->cell_count += table->width;
    return table->cell_count - table->width;
}

static bool reserve(worth_table *table, size_t blocks, size_t new_rows, size_t cell_limit) {
    wide cells = (wide)table->cell_count + (wide)new_rows * table->width, rows = (wide)blocks * table->piece_count;
    return cells + rows <= cell_limit &&
           array_reserve(&table->rows, &table->row_room, (size_t)rows, sizeof(size_t)) &&
           array_reserve(&table->cells, &table->cell_room, (size_t)cells, sizeof(int64_t));
}

static bool list_pieces(worth_table *table, const shelf *shelf) {
    if (!array_reserve(&table->last_pieces, &table->stage_room, shelf->lot_count + 1, sizeof(size_t)))
        return false;
    table->piece_count = 1;
    table->last_pieces[0] = 0;
    int64_t smallest = INT64_MAX, items = 0;
    for (size_t place = 0; place < shelf->lot_count; place++) {
        const lot *lot = &shelf->lots[place];
        int64_t extent = lot->extents[table->extent], members = lot->extents[EXTENT_ITEMS];
        int64_t left = table->is_monotone && lot->worth <= 0 ? 0 : lot->most;
        smallest = left == 0 ? smallest : smaller(smallest, extent / members);
        for (int64_t copies = 1; left > 0; left -= copies, copies = smaller(2 * copies, left)) {
            if (!array_reserve(&table->pieces, &table->piece_room, table->piece_count + 1, sizeof(table_piece)))
                return false;
            items += copies * members;
            table->pieces[table->piece_count++] =
                (table_piece){(size_t)(copies * extent >> table->shift), copies * members, copies * lot->worth,
                              smallest == 0 ? items : smaller(items, shelf->room[table->extent] / smallest)};
        }
        table->last_pieces[place + 1] = table->piece_count - 1;
    }
    return true;
}

bool worth_table_build(worth_table *table, const shelf *shelf, size_t extent, int width_bits, int64_t waste,
                       size_t cell_limit) {
    int64_t room = shelf->room[extent];
    table->extent = extent;
    for (table->shift = 0; room >> table->shift >> width_bits > 0;)
        table->shift++;
    table->width = (size_t)(room >> table->shift) + 1;
    table->is_monotone = extent != EXTENT_SIZE || table->shift > 0 || waste >= room;
    table->layers = 0;
    table->cell_count = 0;
    if (!list_pieces(table, shelf) || !reserve(table, 2, table->piece_count, cell_limit))
        return false;
    for (; table->cell_count < table->width; table->cell_count++)
        table->cells[table->cell_count] = table->is_monotone || (int64_t)table->cell_count <= waste ? 0 : UNFILLED;
    size_t *rows = table->rows;
    memset(rows, 0, 2 * table->piece_count * sizeof *rows);
    for (size_t piece = 1; piece < table->piece_count; piece++)
        rows[piece] = append_row(table, &table->pieces[piece], rows[piece - 1], rows[piece - 1]);
    return true;
}

bool worth_table_add_layer(worth_table *table, size_t cell_limit) {
    int64_t layer = table->layers + 1;
    size_t count = table->piece_count, new_rows = 0;
    for (size_t piece = 1; piece < count; piece++)
        new_rows += layer < table->pieces[piece].most_items;
    if (!reserve(table, (size_t)layer + 2, new_rows, cell_limit))
        return false;
    size_t *rows = table->rows + ((size_t)layer + 1) * count;
    rows[0] = 0;
    for (size_t index = 1; index < count; index++) {
        const table_piece *piece = &table->pieces[index];
        if (layer >= piece->most_items)
            rows[index] = table->rows[index];
        else if (layer < piece->items)
            rows[index] = rows[index - 1];
        else
            rows[index] =
                append_row(table, piece, rows[index - 1], (rows - (size_t)piece->items * count)[index - 1]);
    }
    table->layers = layer;
    return true;
}

void worth_table_free(worth_table *table) {
    free(table->pieces);
    free(table->last_pieces);
    free(table->rows);
    free(table->cells);
}
