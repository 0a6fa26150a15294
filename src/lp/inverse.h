/* The inverse of a basis, held in full. A pivot costs the square of the rows, but in straight vector code, and the
 * inverse outlives every change that column generation and branching make. For some hundred rows that is several
 * times as fast as factorising anew for each short solve.
 *
 * A variable is a column's index, or ~i for the logical variable of row i, whose column is minus a unit vector.
 */
#ifndef GCBP_LP_INVERSE_H
#define GCBP_LP_INVERSE_H

#include "lp/program.h"

typedef struct inverse {
    int size;      /* rows that it covers; 0 when it must be built afresh */
    int stride;    /* the room for each column, a multiple of 8, and 0 beyond `size` */
    double *cells; /* a column for each row of the program, by position in the basis */
    int *basis;    /* by position: its variable */
    int64_t flops;
} inverse;

void inverse_free(inverse *inverse);

/* Brings the inverse up to the program's basis, which it mends if it is none. False when memory is short. */
bool inverse_prepare(inverse *inverse, program *program);

/* Call these before the program drops a row, or with each column's new index or -1. */
void inverse_drop_row(inverse *inverse, int row);
void inverse_renumber_columns(inverse *inverse, const int *new_indices);

/* Vectors by position or by row have `stride` places. */

/* image = inverse * the variable's column. */
void inverse_image(inverse *inverse, const program *program, int variable, double *image);

/* by_position = inverse * by_row, and by_row = by_position * inverse. */
void inverse_times(inverse *inverse, const double *by_row, double *by_position);
void inverse_times_left(inverse *inverse, const double *by_position, double *by_row);

void inverse_row(inverse *inverse, int position, double *by_row);

/* The squares of the lengths of its rows, and of a vector by position. */
void inverse_row_norms(inverse *inverse, double *by_position);
double inverse_norm(const inverse *inverse, const double *by_position);

/* Puts a variable in a position, given its image and that row of the inverse. Unless NULL, `left`
 * gets image * the former inverse, and `right` the former inverse * that row, which steepest edges need. */
void inverse_pivot(inverse *inverse, int position, int variable, double *image, const double *by_row, double *left,
                   double *right);

#endif
