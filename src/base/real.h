/* Real numbers of about 32 digits that come out the same on every platform, as `long double` and the C library's
 * exp, log and pow do not.
 *
 * A number is the unevaluated sum of two doubles (Dekker, 1971). Only operations that IEEE 754 defines to the last
 * bit are used, and the build forbids fusing them. Infinities and NaN are in `high`, and behave as a double's do.
 */
#ifndef GCBP_BASE_REAL_H
#define GCBP_BASE_REAL_H

#include <math.h>
#include <stdbool.h>

#include "base/wide.h"

typedef struct real {
    double high; /* the nearest double */
    double low;
} real;

static inline real real_of(double value) {
    return (real){value, 0};
}

static inline real real_negated(real value) {
    return (real){-value.high, -value.low};
}

static inline bool real_is_less(real left, real right) {
    return left.high < right.high || (left.high == right.high && left.low < right.low);
}

/* Both need a magnitude below 2^126; the second needs a whole number. */
real real_from_wide(wide value);
wide real_to_wide(real value);

real real_add(real left, real right);
real real_multiply(real left, real right);
real real_divide(real dividend, real divisor);
real real_square_root(real value);
real real_floor(real value);

/* These are good to about 20 digits, but a power with a small whole exponent is multiplied out. */
real real_exponential(real value);
real real_logarithm(real value);
real real_power(real base, real exponent);

#endif
