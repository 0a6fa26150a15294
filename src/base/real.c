#include "base/real.h"

#include <float.h>

_Static_assert(FLT_EVAL_METHOD == 0, "doubles must be rounded as doubles");

static const real log_of_two = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
static const real third = {0x1.5555555555555p-2, 0x1.5555555555555p-56};
static const real fifth = {0x1.999999999999ap-3, -0x1.999999999999ap-57};

/* ---- Arithmetic ---- */

/* `high` with a far smaller correction. Next to an overflow the correction is no number, and is dropped. */
static inline real corrected(double high, double correction) {
    double sum = high + correction;
    return isfinite(sum) ? (real){sum, correction - (sum - high)} : real_of(high);
}

static inline real exact_sum(double left, double right) {
    double sum = left + right, from_right = sum - left;
    return (real){sum, (left - (sum - from_right)) + (right - from_right)};
}

/* The leading 26 bits. The product of two such halves is exact. */
static inline double upper_half(double value) {
    double spread = value * (0x1p27 + 1);
    return spread - (spread - value);
}

static inline real exact_product(double left, double right) {
    double product = left * right;
    double left_upper = upper_half(left), left_lower = left - left_upper;
    double right_upper = upper_half(right), right_lower = right - right_upper;
    return (real){product, left_upper * right_upper - product + left_upper * right_lower +
                               left_lower * right_upper + left_lower * right_lower};
}

/* `factor` is a power of two. */
static inline real scaled(real value, double factor) {
    return (real){value.high * factor, value.low * factor};
}

real real_from_wide(wide value) {
    double high = (double)value;
    return (real){high, (double)(value - (wide)high)};
}

wide real_to_wide(real value) {
    return fabs(value.high) < 0x1p62 ? (int64_t)value.high + (int64_t)value.low
                                     : (wide)value.high + (wide)value.low;
}

real real_add(real left, real right) {
    real sum = exact_sum(left.high, right.high);
    return corrected(sum.high, sum.low + (left.low + right.low));
}

real real_multiply(real left, real right) {
    real product = exact_product(left.high, right.high);
    return corrected(product.high, product.low + (left.high * right.low + left.low * right.high));
}

real real_divide(real dividend, real divisor) {
    double quotient = dividend.high / divisor.high;
    real taken = exact_product(quotient, divisor.high);
    double rest = dividend.high - taken.high - taken.low + dividend.low - quotient * divisor.low;
    return corrected(quotient, rest / divisor.high);
}

real real_square_root(real value) {
    double root = sqrt(value.high);
    real square = exact_product(root, root);
    return corrected(root, (value.high - square.high - square.low + value.low) / (2 * root));
}

real real_floor(real value) {
    double whole = floor(value.high);
    return whole == value.high ? corrected(whole, floor(value.low)) : real_of(whole);
}

/* ---- Series ----
 *
 * Each reduces its argument until only the first terms need more than a double. */

/* e^x = 2^k (e^s)^32, with x = k log 2 + 32 s and |s| < 0.011. Squaring works on e^s - 1, which loses no digits. */
real real_exponential(real value) {
    if (!(fabs(value.high) < 750))
        return real_of(isnan(value.high) ? NAN : value.high < 0 ? 0 : INFINITY);
    double twos = floor(value.high / log_of_two.high + 0.5);
    real small = scaled(real_add(value, real_multiply(real_of(-twos), log_of_two)), 1.0 / 32);
    static const double inverse_factorials[] = {1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720,
                                                1.0 / 120,    1.0 / 24,    1.0 / 6};
    double tail = 0;
    for (int term = 0; term < 7; term++)
        tail = (tail + inverse_factorials[term]) * small.high;
    real excess = real_add(small, real_multiply(real_multiply(small, small), corrected(0.5, tail)));
    for (int squaring = 0; squaring < 5; squaring++)
        excess = real_add(scaled(excess, 2), real_multiply(excess, excess));
    real result = real_add(real_of(1), excess);
    return corrected(ldexp(result.high, (int)twos), ldexp(result.low, (int)twos));
}

/* log(2^k m) = k log 2 + 2 (z + z^3/3 + z^5/5 + ...), with z = (m - 1) / (m + 1) and |z| < 0.172. */
real real_logarithm(real value) {
    if (!(value.high > 0 && isfinite(value.high)))
        return real_of(value.high == 0 ? -INFINITY : value.high > 0 ? INFINITY : NAN);
    int twos = 0;
    if (frexp(value.high, &twos) < M_SQRT1_2)
        twos--;
    real near_one = {ldexp(value.high, -twos), ldexp(value.low, -twos)};
    real z = real_divide(real_add(near_one, real_of(-1)), real_add(near_one, real_of(1)));
    real square = real_multiply(z, z);
    static const double inverse_odds[] = {1.0 / 27, 1.0 / 25, 1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17,
                                          1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9,  1.0 / 7};
    double tail = 0;
    for (int term = 0; term < 11; term++)
        tail = (tail + inverse_odds[term]) * square.high;
    real sum = real_multiply(square, real_add(third, real_multiply(square, real_add(fifth, real_of(tail)))));
    return real_add(real_multiply(real_of(twos), log_of_two), scaled(real_add(z, real_multiply(z, sum)), 2));
}

static bool is_whole(real value) {
    return floor(value.high) == value.high && floor(value.low) == value.low;
}

static real small_power(real base, int exponent) {
    real result = exponent % 2 == 1 ? base : real_of(1);
    while ((exponent /= 2) > 0) {
        base = real_multiply(base, base);
        if (exponent % 2 == 1)
            result = real_multiply(result, base);
    }
    return result;
}

real real_power(real base, real exponent) {
    if (isnan(base.high) || isnan(exponent.high))
        return real_of(NAN);
    /* An exponent such as 3*(1/3) counts as the whole number that it is nearest to as a double. */
    if (is_whole(real_of(exponent.high)) && fabs(exponent.high) <= 64) {
        real result = small_power(base, (int)fabs(exponent.high));
        return exponent.high < 0 ? real_divide(real_of(1), result) : result;
    }
    if (exponent.high == 0.5 && exponent.low == 0)
        return real_square_root(base);
    bool is_negative = base.high < 0;
    if (is_negative && !is_whole(exponent))
        return real_of(NAN);
    real logarithm = real_logarithm(is_negative ? real_negated(base) : base);
    real result = logarithm.high == 0 ? real_of(1) : real_exponential(real_multiply(exponent, logarithm));
    return is_negative && !is_whole(scaled(exponent, 0.5)) ? real_negated(result) : result;
}
