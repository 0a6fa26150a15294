#include "lp/sliced.h"

#include <stdlib.h>

#include "base/memory.h"

#define LONGEST_SORTED 63

static int length_of(const program *program, int column) {
    return program->starts[column + 1] - program->starts[column];
}

/* Stores the columns by rising length, and returns their number. */
static int order_columns(const program *program, int *order) {
    int places[LONGEST_SORTED + 3] = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int column = 0; column < program->columns.count; column++) {
            int length = length_of(program, column) < LONGEST_SORTED ? length_of(program, column) : LONGEST_SORTED;
            if (program->columns.lower[column] == program->columns.upper[column])
                continue;
            if (pass == 0)
                places[length + 1]++;
            else
                order[places[length]++] = column;
        }
        for (int length = 0; pass == 0 && length <= LONGEST_SORTED; length++)
            places[length + 1] += places[length];
    }
    return places[LONGEST_SORTED + 1];
}

/* The last slice repeats its last column. */
static bool add_slice(sliced *sliced, const program *program, const int *order, int count) {
    slice *slice = &sliced->slices[sliced->slice_count++];
    slice->length = 0;
    for (int lane = 0; lane < SLICE_WIDTH; lane++) {
        int column = slice->columns[lane] = order[lane < count ? lane : count - 1];
        slice->length = length_of(program, column) > slice->length ? length_of(program, column) : slice->length;
    }
    size_t needed = (size_t)(sliced->term_count + SLICE_WIDTH * slice->length) + 1;
    if (needed > sliced->term_room &&
        !array_reserve(&sliced->terms, &sliced->term_room, needed, sizeof(sliced_term)))
        return false;
    for (int place = 0; place < slice->length; place++)
        for (int lane = 0; lane < SLICE_WIDTH; lane++) {
            int term = program->starts[slice->columns[lane]] + place;
            sliced->terms[sliced->term_count++] =
                term < program->starts[slice->columns[lane] + 1]
                    ? (sliced_term){program->coefficients[term], (size_t)program->indices[term]}
                    : (sliced_term){0, 0};
        }
    return true;
}

bool sliced_fill(sliced *sliced, const program *program) {
    int *order = array_new((size_t)program->columns.count, sizeof *order);
    bool fine = order != NULL && array_reserve(&sliced->slices, &sliced->slice_room,
                                               (size_t)program->columns.count / SLICE_WIDTH + 1, sizeof(slice));
    sliced->slice_count = sliced->term_count = 0;
    for (int first = 0, count = fine ? order_columns(program, order) : 0; fine && first < count;
         first += SLICE_WIDTH)
        fine = add_slice(sliced, program, order + first, count - first);
    free(order);
    return fine;
}

void sliced_free(sliced *sliced) {
    free(sliced->slices);
    free(sliced->terms);
}

void sliced_multiply(const sliced *sliced, const pair *by_row, double *first, double *second) {
    const sliced_term *term = sliced->terms;
    for (const slice *slice = sliced->slices; slice < sliced->slices + sliced->slice_count; slice++) {
        pair sums[SLICE_WIDTH] = {{0}};
        for (int place = 0; place < slice->length; place++)
            for (int lane = 0; lane < SLICE_WIDTH; lane++, term++)
                sums[lane] += term->coefficient * by_row[term->row];
        for (int lane = 0; lane < SLICE_WIDTH; lane++) {
            first[slice->columns[lane]] = sums[lane][0];
            second[slice->columns[lane]] = sums[lane][1];
        }
    }
}
