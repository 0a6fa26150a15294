#include "read/numbers/conversion.h"

#include "base/wide.h"
#include "read/numbers/units.h"

static char *put_wide(char *end, wide value) {
    if (value >= 10)
        end = put_wide(end, value / 10);
    *end = (char)('0' + (int)(value % 10));
    return end + 1;
}

/* A fraction whose denominator divides a power of ten is written with decimals, as a person would. */
static void spell(wide above, wide below, char *text) {
    wide odd_part = below;
    while (odd_part > 1 && (odd_part % 2 == 0 || odd_part % 5 == 0))
        odd_part /= odd_part % 2 == 0 ? 2 : 5;
    bool has_decimals = odd_part == 1 && below <= INT64_MAX;
    wide whole = has_decimals ? above / below : above;
    text = put_wide(text, whole);
    if (below > 1)
        *text++ = has_decimals ? '.' : '/';
    if (!has_decimals)
        text = put_wide(text, below);
    for (wide rest = above - whole * below; has_decimals && rest > 0; rest = 10 * rest % below)
        *text++ = (char)('0' + (int)(10 * rest / below));
    *text = '\0';
}

bool numeral_scale(numeral *number, int64_t above, int64_t below) {
    if (number->denominator == 0)
        return above == below;
    wide numerator = (wide)number->numerator * (wide)above, denominator = (wide)number->denominator * (wide)below;
    wide divisor = common_divisor(numerator, denominator);
    numerator /= divisor;
    denominator /= divisor;
    spell(numerator, denominator, number->text);
    number->numerator = (int64_t)numerator;
    number->denominator = numerator <= INT64_MAX && denominator <= INT64_MAX ? (int64_t)denominator : 0;
    return true;
}

bool numeral_convert(numeral *number, const char *unit) {
    int64_t above, below;
    if (number->unit != NULL && number->unit != unit &&
        (!unit_ratio(number->unit, unit, &above, &below) || !numeral_scale(number, above, below)))
        return false;
    number->unit = unit;
    return true;
}
