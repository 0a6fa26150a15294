/* A range of numbers of items, as a price list words it: 2-3, 4+, "up to 5", "more than 10". */
#ifndef GCBP_CLI_READ_NUMBERS_COUNT_RANGE_H
#define GCBP_CLI_READ_NUMBERS_COUNT_RANGE_H

#include <stdint.h>

#include "base/span.h"

#define UNSTATED (-1)
#define UNLIMITED INT64_MAX

typedef struct count_range {
    int64_t least, most; /* both within the range */
} count_range;

/* Sets the ends that the text states. False for a bare number, and for what is no range. */
bool count_range_read(span text, count_range *range);

#endif
