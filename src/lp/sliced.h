/* A program's columns, laid out for multiplying two row vectors by all of them at once. Columns of about one length
 * lie interleaved in slices, so that the loops have few branches to mispredict, and the sums do not wait for each
 * other. */
#ifndef GCBP_LP_SLICED_H
#define GCBP_LP_SLICED_H

#include "lp/program.h"

#define SLICE_WIDTH 4

typedef double pair __attribute__((vector_size(16), aligned(8)));

typedef struct sliced_term {
    double coefficient;
    size_t row;
} sliced_term;

typedef struct slice {
    int length;
    int columns[SLICE_WIDTH];
} slice;

typedef struct sliced {
    slice *slices;
    int slice_count;
    sliced_term *terms;
    int term_count;
    size_t slice_room, term_room;
} sliced;

/* Takes the columns whose bounds differ. False when memory is short. */
bool sliced_fill(sliced *sliced, const program *program);
void sliced_free(sliced *sliced);

/* Stores both products for each of those columns. */
void sliced_multiply(const sliced *sliced, const pair *by_row, double *first, double *second);

#endif
