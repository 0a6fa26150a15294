/* Exact arithmetic on numerals, for changing their units. */
#ifndef GCBP_CLI_READ_NUMBERS_CONVERSION_H
#define GCBP_CLI_READ_NUMBERS_CONVERSION_H

#include "read/numbers/numeral.h"

/* Multiplies by above / below. False if the number has too many digits for that. */
bool numeral_scale(numeral *number, int64_t above, int64_t below);

/* Expresses the number in `unit`; one that has no unit only takes it on. False if that cannot be done exactly. */
bool numeral_convert(numeral *number, const char *unit);

#endif
