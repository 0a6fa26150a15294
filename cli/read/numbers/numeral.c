#include "read/numbers/numeral.h"

#include <stdio.h>
#include <stdlib.h>

#include "read/numbers/units.h"

#define LONGEST_CURRENCY 8 /* bytes before the digits */

typedef struct reading {
    span rest;
    numeral *number;
    size_t length; /* of number->text */
    bool overflowed;
} reading;

static inline bool take(span *rest, const char *prefix) {
    bool found = rest->length > 0 && rest->text[0] == prefix[0] && span_starts_with(*rest, prefix);
    if (found)
        *rest = span_after(*rest, strlen(prefix));
    return found;
}

static bool take_any(span *rest, const char *const *prefixes) {
    while (*prefixes != NULL && !take(rest, *prefixes))
        prefixes++;
    return *prefixes != NULL;
}

static size_t leading_digits(span value) {
    size_t count = 0;
    while (count < value.length && is_digit(value.text[count]))
        count++;
    return count;
}

static void put(reading *state, char character) {
    state->number->text[state->length++] = character;
    state->number->text[state->length] = '\0';
}

static void put_whole(reading *state, int64_t value) {
    if (value >= 10)
        put_whole(state, value / 10);
    put(state, (char)('0' + value % 10));
}

/* Writes the text anew, from the numerator and the denominator. */
static void put_fraction(reading *state) {
    state->length = 0;
    put_whole(state, state->number->numerator);
    if (state->number->denominator == 1)
        return;
    put(state, '/');
    put_whole(state, state->number->denominator);
}

static void multiply(reading *state, int64_t *value, int64_t factor) {
    state->overflowed |= __builtin_mul_overflow(*value, factor, value);
}

/* Appends the digits that come next to `*value` and to the text, and returns how many there were. */
static size_t take_digits(reading *state, int64_t *value) {
    size_t count = leading_digits(state->rest);
    int64_t sum = *value;
    bool overflowed = false;
    for (size_t index = 0; index < count; index++) {
        overflowed |= __builtin_mul_overflow(sum, 10, &sum);
        overflowed |= __builtin_add_overflow(sum, state->rest.text[index] - '0', &sum);
    }
    *value = sum;
    state->overflowed |= overflowed;
    memcpy(state->number->text + state->length, state->rest.text, count);
    state->length += count;
    state->number->text[state->length] = '\0';
    state->rest = span_after(state->rest, count);
    return count;
}

/* ---- Decimals ---- */

/* Takes the groups after the first. They have three digits, or in India two before a last one of three. */
static bool take_groups(reading *state, char mark) {
    const char *const separators[] = {
        mark == '.' ? "," : ".", " ", "\u00A0", "\u202F", "\u2009", "'", "\u2019", "_", NULL};
    const char *const *separator = separators;
    for (span trial = state->rest; *separator != NULL && !take(&trial, *separator);)
        separator++;
    size_t last = 3, pairs = 0, groups = 0, first = state->length;
    for (span after = state->rest; *separator != NULL && take(&after, *separator) && leading_digits(after) > 0;
         after = state->rest) {
        state->rest = after;
        last = take_digits(state, &state->number->numerator);
        pairs += last == 2;
        groups++;
        if (last != 3 && (last != 2 || **separator != ',' || first > 2))
            return false;
    }
    return last == 3 && (pairs == 0 || pairs == groups - 1);
}

static void take_exponent(reading *state) {
    span after = state->rest;
    if (!take(&after, "e") && !take(&after, "E"))
        return;
    bool is_negative = !take(&after, "+") && take(&after, "-");
    if (leading_digits(after) == 0)
        return;
    state->rest = after;
    put(state, 'e');
    if (is_negative)
        put(state, '-');
    int64_t exponent = 0;
    take_digits(state, &exponent);
    state->overflowed |= exponent > 40;
    for (numeral *number = state->number; !state->overflowed && exponent > 0; exponent--) {
        if (!is_negative && number->denominator > 1)
            number->denominator /= 10;
        else
            multiply(state, is_negative ? &number->denominator : &number->numerator, 10);
    }
}

static bool take_decimal(reading *state, char mark) {
    numeral *number = state->number;
    size_t digits = take_digits(state, &number->numerator);
    if (digits >= 1 && digits <= 3 && number->text[0] != '0' && !take_groups(state, mark))
        return false;
    bool was_grouped = state->length > digits;
    if (take(&state->rest, mark == '.' ? "." : ",")) {
        put(state, '.');
        size_t decimals = take_digits(state, &number->numerator);
        if (mark == ',' ? decimals == 0 || digits == 0 : decimals == 0 && digits == 0)
            return false;
        for (digits += decimals; decimals > 0; decimals--)
            multiply(state, &number->denominator, 10);
    }
    if (!was_grouped)
        take_exponent(state);
    return digits > 0;
}

/* ---- Fractions ---- */

static bool take_fraction_sign(span *rest, int64_t *numerator, int64_t *denominator) {
    static const struct {
        const char *sign;
        int64_t numerator, denominator;
    } signs[] = {{"½", 1, 2}, {"⅓", 1, 3}, {"⅔", 2, 3}, {"¼", 1, 4}, {"¾", 3, 4},
                 {"⅛", 1, 8}, {"⅜", 3, 8}, {"⅝", 5, 8}, {"⅞", 7, 8}};
    for (size_t index = 0; index < LENGTH_OF(signs); index++) {
        if (take(rest, signs[index].sign)) {
            *numerator = signs[index].numerator;
            *denominator = signs[index].denominator;
            return true;
        }
    }
    return false;
}

static bool take_simple_fraction(reading *state) {
    static const char *const slashes[] = {"/", "\u2044", NULL};
    numeral *number = state->number;
    if (take_digits(state, &number->numerator) == 0)
        return false;
    state->rest = span_trimmed(state->rest);
    if (!take_any(&state->rest, slashes))
        return false;
    put(state, '/');
    state->rest = span_trimmed(state->rest);
    number->denominator = 0;
    return take_digits(state, &number->denominator) > 0 && (number->denominator > 0 || state->overflowed);
}

/* 3 5/8, 3-5/8, 3⅝ or ⅝. */
static bool take_mixed_number(reading *state) {
    numeral *number = state->number;
    int64_t whole = 0;
    if (take_digits(state, &whole) > 0 && !take(&state->rest, "-"))
        state->rest = span_trimmed(state->rest);
    if (!take_fraction_sign(&state->rest, &number->numerator, &number->denominator) && !take_simple_fraction(state))
        return false;
    bool is_proper = number->numerator < number->denominator;
    multiply(state, &whole, number->denominator);
    state->overflowed |= __builtin_add_overflow(whole, number->numerator, &number->numerator);
    if (!is_proper || state->overflowed)
        return false;
    put_fraction(state);
    return true;
}

/* ---- The whole cell ---- */

/* What follows the digits must be a unit, or a comment after a space. */
static bool take_tail(reading *state) {
    span tail = state->rest;
    for (size_t index = 1; index < tail.length; index++)
        if (tail.text[index] == '#' && (tail.text[index - 1] == ' ' || tail.text[index - 1] == '\t'))
            tail.length = index;
    tail = span_trimmed(tail);
    if (tail.length == 0)
        return true;
    if (state->number->unit != NULL)
        return false;
    state->number->unit = unit_named(tail);
    return state->number->unit != NULL;
}

static reading start_reading(span digits, const char *unit, numeral *number) {
    number->numerator = 0;
    number->denominator = 1;
    number->unit = unit;
    return (reading){.rest = digits, .number = number};
}

/* $5, R$ 5 or EUR 5. Letters that touch the digits, as in KR100, make a name. */
static const char *take_currency(span *value) {
    size_t length = 0;
    while (length < value->length && length <= LONGEST_CURRENCY && !is_digit(value->text[length]))
        length++;
    length -= length > 1 && value->text[length - 1] == '.' && !is_ascii_letter(value->text[length - 2]);
    if (length == 0 || length == value->length || length > LONGEST_CURRENCY ||
        is_ascii_letter(value->text[length - 1]))
        return NULL;
    const char *unit = unit_named(span_trimmed((span){value->text, length}));
    if (unit_dimension(unit) != DIMENSION_MONEY)
        return NULL;
    *value = span_after(*value, length);
    return unit;
}

static bool read_simple(span value, char mark, numeral *number) {
    static const char *const minus_signs[] = {"-", "\u2212", "\u2013", NULL};
    value = span_trimmed(value);
    if (value.length > NUMBER_LENGTH_LIMIT)
        return false;
    number->is_negative = !take(&value, "+") && take_any(&value, minus_signs);
    const char *unit = take_currency(&value);
    value = span_trimmed(value);
    if (unit == NULL && (take(&value, "x") || take(&value, "×"))) {
        unit = unit_named(span_of("pcs"));
        value = span_trimmed(value);
        if (leading_digits(value) < value.length)
            return false;
    }

    reading state = start_reading(value, unit, number);
    bool found = take_decimal(&state, mark) && take_tail(&state);
    if (!found) {
        state = start_reading(value, unit, number);
        found = take_simple_fraction(&state) && take_tail(&state);
    }
    if (!found) {
        state = start_reading(value, unit, number);
        found = take_mixed_number(&state) && take_tail(&state);
    }
    number->is_negative &= state.overflowed || number->numerator != 0;
    if (state.overflowed)
        number->denominator = 0;
    return found;
}

static bool starts_second_part(span rest) {
    int64_t numerator, denominator;
    return is_digit(rest.text[0]) || strchr("-,+", rest.text[0]) != NULL || span_starts_with(rest, "\u2013") ||
           take_fraction_sign(&rest, &numerator, &denominator);
}

/* 5'3", 5'-3 1/2", 5 ft 3 in or 2 lb 4 oz: a whole number of one unit, and less than one more in the next smaller.
 */
static bool read_compound(span value, char mark, numeral *number) {
    static const struct {
        const char *larger, *smaller;
        int64_t ratio;
    } pairs[] = {{"ft", "in", 12}, {"lb", "oz", 16}, {"h", "min", 60}, {"kg", "g", 1000}, {"m", "cm", 100}};
    size_t digits = leading_digits(value), end = digits;
    while (end < value.length && !starts_second_part(span_after(value, end)))
        end++;
    const char *larger = unit_named(span_trimmed((span){value.text + digits, end - digits}));
    span rest = span_trimmed(span_after(value, end));
    (void)(take(&rest, "-") || take(&rest, "\u2013") || take(&rest, ",") || take(&rest, "+"));
    numeral whole;
    if (larger == NULL || digits > 9 || !numeral_read_plain((span){value.text, digits}, false, &whole) ||
        !read_simple(rest, mark, number) || number->is_negative || number->denominator == 0)
        return false;
    for (size_t index = 0; index < LENGTH_OF(pairs); index++) {
        if (!unit_is(larger, pairs[index].larger) ||
            (number->unit == NULL ? index > 0 : !unit_is(number->unit, pairs[index].smaller)) ||
            number->numerator / number->denominator >= pairs[index].ratio)
            continue;
        reading state = {.number = number};
        multiply(&state, &whole.numerator, pairs[index].ratio);
        multiply(&state, &whole.numerator, number->denominator);
        if (state.overflowed || __builtin_add_overflow(whole.numerator, number->numerator, &number->numerator))
            return false;
        put_fraction(&state);
        number->unit = unit_named(span_of(pairs[index].smaller));
        return true;
    }
    return false;
}

bool numeral_read(span value, char mark, numeral *number) {
    number->is_compound = false;
    if (read_simple(value, mark, number))
        return true;
    number->is_compound = read_compound(span_trimmed(value), mark, number);
    return number->is_compound;
}

bool numeral_read_either(span value, numeral *number) {
    return numeral_read(value, '.', number) || numeral_read(value, ',', number);
}

bool is_numeral(span value) {
    numeral number;
    return numeral_read_either(value, &number);
}

evidence numeral_evidence(span value) {
    numeral with_point, with_comma;
    if (!span_holds(value, '.') && !span_holds(value, ','))
        return EVIDENCE_NONE;
    bool allows_point = numeral_read(value, '.', &with_point), allows_comma = numeral_read(value, ',', &with_comma);
    if (allows_point && allows_comma)
        return strcmp(with_point.text, with_comma.text) == 0 ? EVIDENCE_NONE : EVIDENCE_BOTH_WAYS;
    return allows_point ? EVIDENCE_POINT : allows_comma ? EVIDENCE_COMMA : EVIDENCE_NONE;
}

bool numeral_to_whole(const numeral *number, int64_t *whole) {
    if (number->denominator != 0) {
        *whole = number->numerator / number->denominator;
        return number->numerator % number->denominator == 0;
    }
    /* NumPy writes 3 as 3.000000000000000000e+00, whose zeros alone overflow. */
    numeral shorter;
    char text[sizeof number->text];
    size_t digits = strcspn(number->text, "e"), kept = digits;
    while (strchr(number->text, '.') != NULL && number->text[kept - 1] == '0')
        kept--;
    (void)snprintf(text, sizeof text, "%.*s%s", (int)kept, number->text, number->text + digits);
    if (!numeral_read(span_of(text), '.', &shorter) || shorter.denominator == 0)
        return false;
    *whole = shorter.numerator / shorter.denominator;
    return shorter.numerator % shorter.denominator == 0;
}

double numeral_estimate(const numeral *number) {
    if (number->denominator != 0)
        return (double)number->numerator / (double)number->denominator;
    char *rest;
    double value = strtod(number->text, &rest);
    return *rest == '/' ? value / strtod(rest + 1, NULL) : value;
}
