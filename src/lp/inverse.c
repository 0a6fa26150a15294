#include "lp/inverse.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/platform.h"
#include "base/tuning.h"

#define LANES 8
#define NEGLIGIBLE 1e-13

/* ---- Vector loops; their lengths are multiples of LANES ---- */

static inline void add_squares(double *restrict target, const double *restrict source, int length) {
    for (int index = 0; index < length; index++)
        target[index] += source[index] * source[index];
}

typedef double quad __attribute__((vector_size(32), aligned(8)));

static inline void add_multiple(double *target, const double *source, double factor, int length) {
    for (int index = 0; index < length; index += LANES) {
        *(quad *)(target + index) += factor * *(const quad *)(source + index);
        *(quad *)(target + index + 4) += factor * *(const quad *)(source + index + 4);
    }
}

static inline double dot(const double *left, const double *right, int length) {
    quad even = {0}, odd = {0};
    for (int index = 0; index < length; index += LANES) {
        even += *(const quad *)(left + index) * *(const quad *)(right + index);
        odd += *(const quad *)(left + index + 4) * *(const quad *)(right + index + 4);
    }
    even += odd;
    return even[0] + even[1] + even[2] + even[3];
}

static int padded(int length) {
    return (length + LANES - 1) / LANES * LANES;
}

static double *column_at(const inverse *inverse, int row) {
    return inverse->cells + (size_t)row * (size_t)inverse->stride;
}

/* ---- Products ---- */

VECTOR_LOOP void inverse_image(inverse *inverse, const program *program, int variable, double *image) {
    int length = padded(inverse->size);
    memset(image, 0, (size_t)length * sizeof *image);
    if (variable < 0)
        add_multiple(image, column_at(inverse, ~variable), -1, length);
    for (int term = variable < 0 ? 0 : program->starts[variable];
         variable >= 0 && term < program->starts[variable + 1]; term++) {
        add_multiple(image, column_at(inverse, program->indices[term]), program->coefficients[term], length);
        inverse->flops += length;
    }
}

VECTOR_LOOP void inverse_times(inverse *inverse, const double *by_row, double *by_position) {
    int length = padded(inverse->size);
    memset(by_position, 0, (size_t)length * sizeof *by_position);
    for (int row = 0; row < inverse->size; row++)
        if (by_row[row] != 0) {
            add_multiple(by_position, column_at(inverse, row), by_row[row], length);
            inverse->flops += length;
        }
}

VECTOR_LOOP void inverse_times_left(inverse *inverse, const double *by_position, double *by_row) {
    int length = padded(inverse->size);
    for (int row = 0; row < inverse->size; row++)
        by_row[row] = dot(column_at(inverse, row), by_position, length);
    inverse->flops += length * length;
}

void inverse_row(inverse *inverse, int position, double *by_row) {
    for (int row = 0; row < inverse->size; row++) {
        double *cell = column_at(inverse, row) + position;
        by_row[row] = *cell = fabs(*cell) < NEGLIGIBLE ? 0 : *cell;
    }
}

VECTOR_LOOP void inverse_row_norms(inverse *inverse, double *by_position) {
    int length = padded(inverse->size);
    memset(by_position, 0, (size_t)length * sizeof *by_position);
    for (int row = 0; row < inverse->size; row++)
        add_squares(by_position, column_at(inverse, row), length);
    inverse->flops += length * length;
}

VECTOR_LOOP double inverse_norm(const inverse *inverse, const double *by_position) {
    return dot(by_position, by_position, padded(inverse->size));
}

VECTOR_LOOP void inverse_pivot(inverse *inverse, int position, int variable, double *image, const double *by_row,
                               double *left, double *right) {
    int length = padded(inverse->size);
    double reciprocal = 1 / image[position];
    for (int index = 0; index < length; index++)
        image[index] = fabs(image[index]) < NEGLIGIBLE ? 0 : image[index];
    if (right != NULL)
        memset(right, 0, (size_t)length * sizeof *right);
    for (int row = 0; row < inverse->size; row++) {
        double *column = column_at(inverse, row);
        if (left != NULL)
            left[row] = dot(column, image, length);
        if (by_row[row] == 0)
            continue;
        if (right != NULL)
            add_multiple(right, column, by_row[row], length);
        add_multiple(column, image, -by_row[row] * reciprocal, length);
        column[position] = by_row[row] * reciprocal;
        inverse->flops += length;
    }
    inverse->flops += left == NULL ? 0 : length * length / 2;
    inverse->basis[position] = variable;
}

/* ---- Following the program ---- */

void inverse_free(inverse *inverse) {
    free(inverse->cells);
    free(inverse->basis);
}

static bool make_room(inverse *inverse, int rows) {
    if (rows <= inverse->stride && inverse->cells != NULL)
        return true;
    struct inverse wider = {inverse->size, padded(rows + rows / 8 + 1) | LANES, NULL, NULL, inverse->flops};
    size_t stride = (size_t)wider.stride;
    wider.cells = aligned_alloc(LANES * sizeof(double), stride * stride * sizeof(double));
    wider.basis = array_new(stride, sizeof(int));
    if (wider.cells == NULL || wider.basis == NULL) {
        inverse_free(&wider);
        return false;
    }
    for (int row = 0; row < inverse->size; row++) {
        memset(column_at(&wider, row), 0, stride * sizeof(double));
        memcpy(column_at(&wider, row), column_at(inverse, row), (size_t)inverse->size * sizeof(double));
        wider.basis[row] = inverse->basis[row];
    }
    inverse_free(inverse);
    *inverse = wider;
    return true;
}

/* A new row enters with its logical variable, which adds that row's combination of the inverse's rows. */
static void append_rows(inverse *inverse, const program *program) {
    int known = inverse->size;
    for (; inverse->size < program->rows.count; inverse->size++) {
        memset(column_at(inverse, inverse->size), 0, (size_t)inverse->stride * sizeof(double));
        column_at(inverse, inverse->size)[inverse->size] = -1;
        inverse->basis[inverse->size] = ~inverse->size;
    }
    for (int position = 0; position < known && known < inverse->size; position++) {
        int column = inverse->basis[position];
        for (int term = column < 0 ? 0 : program->starts[column]; column >= 0 && term < program->starts[column + 1];
             term++)
            for (int row = 0; program->indices[term] >= known && row < known; row++)
                column_at(inverse, row)[program->indices[term]] +=
                    program->coefficients[term] * column_at(inverse, row)[position];
    }
}

/* Pivots a column in for a logical variable that is not meant to be basic, or else for any. Returns whether it
 * could. */
static bool bring_in(inverse *inverse, const program *program, int column, double *image, double *by_row) {
    inverse_image(inverse, program, column, image);
    int best = -1;
    double highest = 0;
    for (int position = 0; position < inverse->size; position++) {
        if (inverse->basis[position] >= 0 || fabs(image[position]) < LEAST_BASIS_PIVOT)
            continue;
        double score = fabs(image[position]) * (program->rows.standings[position] == BASIC ? 1e-9 : 1);
        best = score > highest ? position : best;
        highest = score > highest ? score : highest;
    }
    if (best >= 0) {
        inverse_row(inverse, best, by_row);
        inverse_pivot(inverse, best, column, image, by_row, NULL, NULL);
    }
    return best >= 0;
}

/* From the logical variables alone. Short columns come first, which keeps the inverse sparse for longest. */
static bool build(inverse *inverse, program *program) {
    double *image = array_new(2 * (size_t)inverse->stride, sizeof *image);
    if (image == NULL)
        return false;
    append_rows(inverse, program);
    unsigned char *standings = program->columns.standings;
    for (int length = 0; length <= 4; length++)
        for (int column = 0; column < program->columns.count; column++) {
            int terms = program->starts[column + 1] - program->starts[column];
            if (standings[column] == BASIC && (terms < 4 ? terms : 4) == length &&
                !bring_in(inverse, program, column, image, image + inverse->stride))
                standings[column] = AT_LOWER;
        }
    for (int row = 0; row < inverse->size; row++)
        if (inverse->basis[row] < 0 || program->rows.standings[row] == BASIC)
            program->rows.standings[row] = inverse->basis[row] < 0 ? BASIC : AT_LOWER;
    free(image);
    return true;
}

bool inverse_prepare(inverse *inverse, program *program) {
    if (!make_room(inverse, program->rows.count))
        return false;
    if (inverse->size == 0)
        return build(inverse, program);
    append_rows(inverse, program);
    return true;
}

/* If its logical variable is basic, the row's column of the inverse is minus a unit vector, and both can just go.
 */
void inverse_drop_row(inverse *inverse, int row) {
    if (row >= inverse->size)
        return;
    int position = 0, last = inverse->size - 1;
    while (position <= last && inverse->basis[position] != ~row)
        position++;
    if (position > last) {
        inverse->size = 0;
        return;
    }
    memmove(column_at(inverse, row), column_at(inverse, row + 1),
            (size_t)(last - row) * (size_t)inverse->stride * sizeof(double));
    inverse->basis[position] = inverse->basis[last];
    inverse->size = last;
    for (int other = 0; other < last; other++) {
        column_at(inverse, other)[position] = column_at(inverse, other)[last];
        column_at(inverse, other)[last] = 0;
        inverse->basis[other] += inverse->basis[other] < ~row;
    }
}

void inverse_renumber_columns(inverse *inverse, const int *new_indices) {
    for (int position = 0; position < inverse->size; position++)
        if (inverse->basis[position] >= 0 && (inverse->basis[position] = new_indices[inverse->basis[position]]) < 0)
            inverse->size = 0;
}
