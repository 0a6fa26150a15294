/* What an lp holds. Its solvers read the program here, and leave their basis and solution here.
 *
 * Each row has a *logical* variable, equal to its sum and with its bounds. So rows and columns are both variables.
 */
#ifndef GCBP_LP_PROGRAM_H
#define GCBP_LP_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "lp/status.h"

typedef enum standing { AT_LOWER, AT_UPPER, BASIC } standing;

typedef struct variables {
    int count;
    size_t room;
    double *lower, *upper, *costs;
    double *values, *reduced_costs; /* a row's reduced cost is its dual */
    unsigned char *standings;
} variables;

typedef struct program {
    variables rows, columns;
    int *starts, *indices; /* the columns, as in lp_vectors */
    double *coefficients;
    size_t start_room, index_room, coefficient_room;

    bool (*should_stop)(void *);
    void *user;
    bool is_scaled;
    double primal_tolerance, dual_tolerance;

    double objective;
    int iterations;
    int64_t work;
} program;

#endif
