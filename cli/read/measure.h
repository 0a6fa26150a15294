/* --capacity and --spacing, which may be spelled like the sizes: 6000mm, 2,4 or 96 1/2. */
#ifndef GCBP_CLI_READ_MEASURE_H
#define GCBP_CLI_READ_MEASURE_H

#include "gcbp.h"
#include "options/options.h"
#include "read/numbers/numeral.h"

typedef struct measures {
    numeral capacity, spacing; /* 1 and 0 when not given */
} measures;

bool measures_read(const options *given, measures *found);

/* Refuses measures in another unit than the sizes', and else gives them to the problem. */
bool measures_apply(const measures *found, const char *unit, gcbp_problem *problem);

#endif
