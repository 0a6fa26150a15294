/* Units of measure. A unit is its usual symbol, and equal units are equal pointers. */
#ifndef GCBP_CLI_READ_NUMBERS_UNITS_H
#define GCBP_CLI_READ_NUMBERS_UNITS_H

#include <stdint.h>

#include "base/span.h"

typedef enum dimension {
    DIMENSION_NONE, /* of no unit */
    DIMENSION_LENGTH,
    DIMENSION_MASS,
    DIMENSION_DATA,
    DIMENSION_VOLUME,
    DIMENSION_TIME,
    DIMENSION_TOKENS,
    DIMENSION_OTHER,
    DIMENSION_MONEY,
    DIMENSION_PIECES
} dimension;

/* The unit that has this spelling, or NULL. */
const char *unit_named(span word);

dimension unit_dimension(const char *unit);

static inline bool unit_is(const char *unit, const char *symbol) {
    return unit != NULL && strcmp(unit, symbol) == 0;
}

/* Whether the unit is that of a count, as in "4 pcs" or "4x". */
static inline bool unit_counts_pieces(const char *unit) {
    return unit_dimension(unit) == DIMENSION_PIECES;
}

/* Among cores, 500m is no length. */
static inline bool unit_is_millicores(const char *unit) {
    return unit_is(unit, "m") || unit_is(unit, "mcores");
}

/* Whether items could be measured in it. */
static inline bool unit_measures(const char *unit) {
    return unit != NULL && unit_dimension(unit) < DIMENSION_OTHER;
}

/* One `from` is exactly above / below of `to`. False if there is no such ratio. */
bool unit_ratio(const char *from, const char *to, int64_t *above, int64_t *below);

#endif
