#include "exact/pricing/plane.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/tuning.h"

/* A choice is worth at most this before rounding, which adds at most one unit for each of its rows and columns. */
#define WORTH_LIMIT 1e9

int64_t plane_measure(plane *plane, const subproblem *subproblem) {
    const restrictions *restrictions = subproblem->restrictions;
    if (restrictions->instance->resource_count != 1)
        return INT64_MAX;
    int64_t highest[2] = {restrictions->instance->capacity, restrictions->modes->highest_limits[0]}, lengths[2];
    for (size_t side = 0; side < 2; side++) {
        wide grain = 0;
        for (size_t index = 0; index < subproblem->knapsack.item_count && grain != 1; index++)
            grain =
                greatest_common_divisor(side == 0 ? subproblem->items[index].size : subproblem->uses[index], grain);
        plane->grains[side] = grain == 0 ? highest[side] + 1 : (int64_t)grain;
        lengths[side] = highest[side] / plane->grains[side] + 1;
    }
    plane->rows = lengths[0];
    plane->width = lengths[1];
    if ((wide)plane->rows * plane->width > PLANE_CELLS)
        return INT64_MAX;
    return plane->rows * (plane->width + PLANE_ROW_CELLS) * (int64_t)subproblem->knapsack.item_count /
           PLANE_CELLS_PER_WORK;
}

/* One piece of an item, in grains and units of worth. */
typedef struct piece {
    int64_t rows, columns;
    int32_t worth;
} piece;

/* In place: rising through the cells takes any number of copies, and falling takes one. */
static void add_piece(plane *plane, kernel *kernel, piece piece, bool repeats) {
    int64_t length = plane->width - piece.columns;
    for (int64_t turn = 0; turn < plane->rows - piece.rows; turn++) {
        int64_t row = repeats ? piece.rows + turn : plane->rows - 1 - turn;
        int32_t *target = plane->cells + row * plane->width + piece.columns;
        const int32_t *source = plane->cells + (row - piece.rows) * plane->width;
        if (piece.rows > 0)
            kernel(target, target, source, piece.worth, (size_t)length);
        for (int64_t step = 0; piece.rows == 0 && step < length; step++) {
            int64_t place = repeats ? step : length - 1 - step;
            target[place] = (int32_t)larger(target[place], source[place] + piece.worth);
        }
    }
}

static piece piece_of(const plane *plane, const subproblem *subproblem, size_t index, int64_t copies) {
    int64_t worth =
        (copies * subproblem->items[index].worth + (INT64_C(1) << plane->worth_shift) - 1) >> plane->worth_shift;
    return (piece){subproblem->items[index].size / plane->grains[0] * copies,
                   subproblem->uses[index] / plane->grains[1] * copies, (int32_t)worth};
}

/* INT64_MAX for an item that takes no room. */
static int64_t copies_that_fit(const plane *plane, const subproblem *subproblem, size_t index) {
    int64_t rows = subproblem->items[index].size / plane->grains[0],
            columns = subproblem->uses[index] / plane->grains[1];
    return smaller(rows == 0 ? INT64_MAX : (plane->rows - 1) / rows,
                   columns == 0 ? INT64_MAX : (plane->width - 1) / columns);
}

/* An item of which n copies fit takes over 1 / (2 n) of one side. So no choice is worth more than four times
 * the best that a single item's copies are. */
static void scale_worths(plane *plane, const subproblem *subproblem) {
    double most = 0;
    plane->free_worth = plane->worth_shift = 0;
    for (size_t index = 0; index < subproblem->knapsack.item_count; index++) {
        const item *item = &subproblem->items[index];
        int64_t copies = copies_that_fit(plane, subproblem, index);
        if (copies == INT64_MAX)
            plane->free_worth += item->most * item->worth;
        else
            most = fmax(most, 4 * (double)copies * (double)item->worth);
    }
    while (ldexp(fmin(most, (double)PRICE_LIMIT), -plane->worth_shift) > WORTH_LIMIT)
        plane->worth_shift++;
}

/* Items that never run out come first, the smallest first, since one is then useless if others match it. */
bool plane_fill(plane *plane, const subproblem *subproblem) {
    size_t cells = (size_t)(plane->rows * plane->width);
    if (!array_reserve(&plane->cells, &plane->cell_room, cells, sizeof *plane->cells))
        return false;
    memset(plane->cells, 0, cells * sizeof *plane->cells);
    scale_worths(plane, subproblem);
    kernel *kernel = subproblem->table.kernel;
    for (int round = 0; round < 2; round++) {
        for (size_t index = subproblem->knapsack.item_count; index-- > 0;) {
            int64_t fitting = copies_that_fit(plane, subproblem, index), most = subproblem->items[index].most;
            if (fitting == 0 || fitting == INT64_MAX || (most >= fitting) != (round == 0))
                continue;
            piece one = piece_of(plane, subproblem, index, 1);
            if (round == 0 && plane->cells[one.rows * plane->width + one.columns] < one.worth)
                add_piece(plane, kernel, one, true);
            for (int64_t taken = 0; round == 1 && taken < most; taken += next_piece(taken, most))
                add_piece(plane, kernel, piece_of(plane, subproblem, index, next_piece(taken, most)), false);
        }
    }
    return true;
}

void plane_free(plane *plane) {
    free(plane->cells);
}
