/* VPSolver's files. A .vbp has the number of dimensions, a bin's capacities, the number of rows, and then each
 * row's sizes and count. A .mvp has kinds of bin with costs and stock. The first dimension becomes the size, and
 * the others the resources r2, r3, ... */
#ifndef GCBP_CLI_READ_FORMATS_VECTOR_PACKING_H
#define GCBP_CLI_READ_FORMATS_VECTOR_PACKING_H

#include "base/input_limits.h"
#include "options/options.h"
#include "read/files/source.h"

/* The values of the options that the file stands for. */
typedef struct vector_options {
    char values[RESOURCE_LIMIT + 1][NUMBER_LENGTH_LIMIT + 32];
} vector_options;

/* If the text is such a file, rewrites it as a table, and adds its bins to the options where those give none. */
bool vector_packing_rewrite(source *text, source *kind_text, options *given, vector_options *added);

#endif
