/* Options that are spelled like the sizes: 6000mm, 2,4 or 96 1/2 or 8'6". */
#ifndef GCBP_CLI_READ_MEASURE_H
#define GCBP_CLI_READ_MEASURE_H

#include "gcbp.h"
#include "options/options.h"
#include "read/numbers/numeral.h"

typedef struct measures {
    numeral capacity, spacing, trim; /* 1, 0 and 0 when not given */
} measures;

/* Reads `value`, which is all or part of the value of the option `which`. */
bool measure_read(const options *given, option which, span value, numeral *number);

/* Reads an option that was given, and expresses it in `unit`, which may be NULL. */
bool measure_in_unit(const options *given, option which, const char *unit, numeral *number);

bool measures_read(const options *given, measures *found);

/* Gives them to the problem in `unit`, that of the sizes. They are converted only if the bins have a unit. */
bool measures_apply(measures *found, const options *given, const char *unit, bool bins_have_unit,
                    gcbp_problem *problem);

#endif
