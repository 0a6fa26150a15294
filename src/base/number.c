#include "base/number.h"

#include <string.h>

#include "base/real.h"

wide power_of_ten(int exponent) {
    wide power = 1;
    for (; exponent >= 9; exponent -= 9)
        power *= 1000000000;
    for (; exponent > 0; exponent--)
        power *= 10;
    return power;
}

/* ---- Reading ---- */

/* digits * 10^exponent, and a little more if `has_more`. */
typedef struct decimal {
    wide digits;
    int64_t exponent;
    bool has_more;
} decimal;

static bool at_digit(const char *cursor, const char *end) {
    return cursor < end && *cursor >= '0' && *cursor <= '9';
}

static bool skip(const char **cursor, const char *end, char wanted) {
    bool found = *cursor < end && **cursor == wanted;
    *cursor += found;
    return found;
}

static bool read_digits(const char **cursor, const char *end, bool after_point, decimal *value) {
    const wide full = power_of_ten(NUMBER_DIGITS - 1);
    bool any = at_digit(*cursor, end);
    for (; at_digit(*cursor, end); ++*cursor) {
        int digit = **cursor - '0';
        if (value->digits < full) {
            value->digits = 10 * value->digits + digit;
            value->exponent -= after_point;
        } else {
            value->has_more |= digit != 0;
            value->exponent += !after_point;
        }
    }
    return any;
}

static bool read_decimal(const char **cursor, const char *end, decimal *value) {
    *value = (decimal){0};
    bool any = read_digits(cursor, end, false, value);
    if (skip(cursor, end, '.'))
        any |= read_digits(cursor, end, true, value);
    if (!any)
        return false;
    if (skip(cursor, end, 'e') || skip(cursor, end, 'E')) {
        bool negative = !skip(cursor, end, '+') && skip(cursor, end, '-');
        if (!at_digit(*cursor, end))
            return false;
        int64_t exponent = 0;
        for (; at_digit(*cursor, end); ++*cursor)
            exponent = smaller(10 * exponent + (**cursor - '0'), ITEM_LIMIT);
        value->exponent += negative ? -exponent : exponent;
    }
    return true;
}

static number_status decimal_to_fraction(decimal written, fraction *value) {
    if (written.digits == 0) {
        *value = (fraction){0, 1};
        return NUMBER_EXACT;
    }
    wide digits = written.digits + written.has_more;
    int64_t exponent = written.exponent;
    bool rounded = written.has_more;
    if (exponent < -NUMBER_DIGITS) {
        wide divisor = power_of_ten((int)smaller(-NUMBER_DIGITS - exponent, NUMBER_DIGITS + 1));
        rounded |= digits % divisor != 0;
        digits = ceiling_divide(digits, divisor);
        exponent = -NUMBER_DIGITS;
    }
    for (; exponent < 0 && digits % 10 == 0; exponent++)
        digits /= 10;
    if (exponent > NUMBER_DIGITS || (exponent > 0 && digits > power_of_ten(NUMBER_DIGITS - (int)exponent)))
        return NUMBER_TOO_LARGE;
    *value = exponent >= 0 ? (fraction){digits * power_of_ten((int)exponent), 1}
                           : (fraction){digits, power_of_ten((int)-exponent)};
    return rounded ? NUMBER_ROUNDED_UP : NUMBER_EXACT;
}

static number_status divide_whole_numbers(decimal above, decimal below, fraction *value) {
    fraction numerator, denominator;
    if (decimal_to_fraction(above, &numerator) != NUMBER_EXACT ||
        decimal_to_fraction(below, &denominator) != NUMBER_EXACT)
        return NUMBER_TOO_LARGE;
    if (numerator.denominator != 1 || denominator.denominator != 1 || denominator.numerator == 0)
        return NUMBER_MALFORMED;
    *value = fraction_reduced((fraction){numerator.numerator, denominator.numerator});
    return NUMBER_EXACT;
}

number_status number_parse(const char *text, size_t length, fraction *value) {
    const char *end = text + length;
    while (text < end && (*text == ' ' || *text == '\t'))
        text++;
    while (text < end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    bool negative = !skip(&text, end, '+') && skip(&text, end, '-');
    decimal above, below;
    if (!read_decimal(&text, end, &above))
        return NUMBER_MALFORMED;
    bool is_ratio = skip(&text, end, '/');
    if ((is_ratio && !read_decimal(&text, end, &below)) || text != end)
        return NUMBER_MALFORMED;
    if (negative && above.digits != 0)
        return NUMBER_NEGATIVE;
    return is_ratio ? divide_whole_numbers(above, below, value) : decimal_to_fraction(above, value);
}

/* Reads digits.digits from the last decimal to the first. The denominator of every tail divides that of the whole
 * number, so no step passes the limit unless the result does. */
static bool read_long_decimal(const char *text, const char *end, fraction *value) {
    const wide limit = power_of_ten(NUMBER_DIGITS);
    decimal whole = {0};
    if (!read_digits(&text, end, false, &whole) || whole.exponent != 0 || !skip(&text, end, '.'))
        return false;
    fraction tail = {0, 1};
    for (const char *digit = end - 1; digit >= text; digit--) {
        if (!at_digit(digit, end))
            return false;
        tail =
            fraction_reduced((fraction){(*digit - '0') * tail.denominator + tail.numerator, 10 * tail.denominator});
        if (tail.denominator > limit)
            return false;
    }
    if (whole.digits > (limit - tail.numerator) / tail.denominator)
        return false;
    *value = (fraction){whole.digits * tail.denominator + tail.numerator, tail.denominator};
    return true;
}

number_status number_read_back(const char *text, size_t length, fraction *value) {
    number_status status = number_parse(text, length, value);
    return status == NUMBER_ROUNDED_UP && read_long_decimal(text, text + length, value) ? NUMBER_EXACT : status;
}

const char *number_complaint(number_status status) {
    switch (status) {
    case NUMBER_ROUNDED_UP:
        return "has too many digits";
    case NUMBER_NEGATIVE:
        return "is negative";
    case NUMBER_TOO_LARGE:
        return "is too large";
    default:
        return "is not a number; write it like 12, 0.5 or 1/3";
    }
}

/* ---- Writing ---- */

/* Writes at least `width` digits, and returns the end. */
static char *write_integer(char *text, wide value, int width) {
    char reversed[48];
    int length = 0;
    for (; value > UINT64_MAX; value /= 10)
        reversed[length++] = (char)('0' + (int)(value % 10));
    for (uint64_t rest = (uint64_t)value; rest != 0 || length < width; rest /= 10)
        reversed[length++] = (char)('0' + (int)(rest % 10));
    while (length > 0)
        *text++ = reversed[--length];
    return text;
}

/* The exponent if `value` is a power of ten inside 64 bits, else -1. */
static int decimal_places(wide value) {
    int places = 0;
    uint64_t power = 1;
    for (; power < value && places < 18; places++)
        power *= 10;
    return power == value ? places : -1;
}

static bool has_finite_decimal(wide denominator) {
    while (denominator % 2 == 0)
        denominator /= 2;
    while (denominator % 5 == 0)
        denominator /= 5;
    return denominator == 1;
}

size_t number_format(fraction value, char text[GCBP_NUMBER_LENGTH]) {
    int places = decimal_places(value.denominator);
    if (places < 0)
        value = fraction_reduced(value);
    char *end = NULL;
    if (places == 0) {
        end = write_integer(text, value.numerator, 1);
    } else if (places > 0) {
        end = write_integer(text, value.numerator, places + 1) - places;
        memmove(end + 1, end, (size_t)places);
        *end = '.';
        for (end += places + 1; end[-1] == '0';)
            end--;
        end -= end[-1] == '.';
    } else if (has_finite_decimal(value.denominator)) {
        end = write_integer(text, value.numerator / value.denominator, 1);
        wide rest = value.numerator % value.denominator;
        if (rest != 0)
            *end++ = '.';
        for (; rest != 0; rest = 10 * rest % value.denominator)
            *end++ = (char)('0' + (int)(10 * rest / value.denominator));
    } else {
        end = write_integer(text, value.numerator, 1);
        *end++ = '/';
        end = write_integer(end, value.denominator, 1);
    }
    *end = '\0';
    return (size_t)(end - text);
}

/* ---- Arithmetic ---- */

double fraction_to_double(fraction value) {
    const wide exact_limit = (wide)1 << 53;
    if (value.numerator <= exact_limit && value.denominator <= exact_limit)
        return (double)value.numerator / (double)value.denominator;
    return real_divide(real_from_wide(value.numerator), real_from_wide(value.denominator)).high;
}

fraction fraction_reduced(fraction value) {
    wide divisor = greatest_common_divisor(value.numerator, value.denominator);
    return (fraction){value.numerator / divisor, value.denominator / divisor};
}

wide common_denominator(wide left, wide right) {
    wide factor = right / greatest_common_divisor(left, right);
    return factor > power_of_ten(NUMBER_DIGITS) / left ? -1 : left * factor;
}

wide fraction_scaled_up(fraction value, wide factor, wide limit, bool *exact) {
    wide quotient = 0, rest = 0, product = 0;
    if (!__builtin_mul_overflow(value.numerator, factor, &product)) {
        quotient = product / value.denominator;
        rest = product - quotient * value.denominator;
    } else {
        /* Long multiplication by the factor's bits, keeping the product as a quotient and a rest. */
        wide whole = value.numerator / value.denominator, part = value.numerator % value.denominator;
        for (int bit = 126; bit >= 0 && quotient <= limit; bit--) {
            bool is_set = (factor >> bit) & 1;
            rest = 2 * rest + (is_set ? part : 0);
            quotient = 2 * quotient + (is_set ? whole : 0) + rest / value.denominator;
            rest %= value.denominator;
        }
    }
    *exact = rest == 0;
    quotient += rest != 0;
    return quotient <= limit ? quotient : -1;
}
