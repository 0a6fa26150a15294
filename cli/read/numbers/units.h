/* Units of measure. gcbp converts none; it only makes sure that all sizes are in the same one. */
#ifndef GCBP_CLI_READ_NUMBERS_UNITS_H
#define GCBP_CLI_READ_NUMBERS_UNITS_H

#include "base/span.h"

/* The usual symbol for a unit in any of its spellings, or NULL. Equal units give equal pointers. */
const char *unit_named(span word);

/* Whether the unit is that of a count, as in "4 pcs" or "4x". */
bool unit_counts_pieces(const char *unit);

#endif
