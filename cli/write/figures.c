#include "write/figures.h"

#include <stdio.h>

static char *append_whole(char *end, wide value) {
    char digits[40], *first = digits + sizeof digits;
    for (; value > UINT64_MAX; value /= 10)
        *--first = (char)('0' + value % 10);
    first = digits_before(first, (uint64_t)value);
    size_t length = (size_t)(digits + sizeof digits - first);
    memcpy(end, first, length);
    return end + length;
}

static char *append_fraction(char *end, wide numerator, wide denominator) {
    wide common = common_divisor(numerator, denominator);
    end = append_whole(end, numerator / common);
    *end++ = '/';
    return append_whole(end, denominator / common);
}

static bool has_finite_decimals(wide numerator, wide denominator) {
    while (denominator % 2 == 0)
        denominator /= 2;
    while (denominator % 5 == 0)
        denominator /= 5;
    return numerator % denominator == 0;
}

/* The denominator is below 2^124, so that ten times a remainder fits, and there are at most 124 decimals. */
static char *append_exact(char *end, wide numerator, wide denominator) {
    if (!has_finite_decimals(numerator, denominator))
        return append_fraction(end, numerator, denominator);
    end = append_whole(end, numerator / denominator);
    wide rest = numerator % denominator;
    if (rest > 0)
        *end++ = '.';
    for (; rest > 0; rest = 10 * rest % denominator)
        *end++ = (char)('0' + 10 * rest / denominator);
    return end;
}

span figure_exact(wide numerator, wide denominator, figure text) {
    return span_between(text, append_exact(text, numerator, denominator));
}

static char *append_legible(char *end, wide numerator, wide denominator) {
    if (has_finite_decimals(numerator, denominator) ||
        denominator / common_divisor(numerator, denominator) <= FINEST_FRACTION)
        return append_exact(end, numerator, denominator);
    double value = (double)numerator / (double)denominator;
    return end + snprintf(end, GCBP_NUMBER_LENGTH, value < 1 ? "~%.4g" : "~%.3f", value);
}

/* ---- Feet and inches ---- */

static char *append_inches(char *end, wide numerator, wide denominator) {
    wide rest = numerator % denominator;
    if (rest == 0 || FINEST_FRACTION % (denominator / common_divisor(rest, denominator)) != 0) {
        end = append_legible(end, numerator, denominator);
    } else {
        if (numerator > rest) {
            end = append_whole(end, numerator / denominator);
            *end++ = ' ';
        }
        end = append_fraction(end, rest, denominator);
    }
    *end++ = '"';
    return end;
}

static char *append_feet(char *end, const answer *solved, wide size) {
    wide denominator = solved->size_denominator, scaled = size * solved->inches_per_unit;
    wide feet = scaled / denominator / 12, rest = scaled - 12 * feet * denominator;
    if (feet == 0 || !solved->shows_feet)
        return append_inches(end, scaled, denominator);
    end = append_whole(end, feet);
    *end++ = '\'';
    if (rest == 0)
        return end;
    *end++ = ' ';
    if (rest < denominator && FINEST_FRACTION % (denominator / common_divisor(rest, denominator)) == 0)
        end = stpcpy(end, "0 ");
    return append_inches(end, rest, denominator);
}

/* ---- Figures ---- */

span figure_any_size(const answer *solved, wide size, figure text) {
    if (solved->inches_per_unit > 0)
        return span_between(text, append_feet(text, solved, size));
    return span_between(text, append_legible(text, size, solved->size_denominator));
}

span figure_measure(const answer *solved, wide size, figure text) {
    span digits = figure_size(solved, size, text);
    const char *unit = answer_unit(solved);
    memmove(text, digits.text, digits.length);
    if (unit != NULL)
        digits.length += (size_t)snprintf(text + digits.length, sizeof(figure) - digits.length, " %s", unit);
    return (span){text, digits.length};
}

span figure_cost(const answer *solved, wide cost, figure text) {
    span digits = figure_exact(cost, solved->cost_denominator, text);
    if (!solved->has_prices || solved->cost_denominator == 1 || !has_finite_decimals(1, solved->cost_denominator))
        return digits;
    if (!span_holds(digits, '.'))
        return span_between(text, stpcpy(text + digits.length, ".00"));
    if (text[digits.length - 2] == '.')
        text[digits.length++] = '0';
    return digits;
}

span figure_use(const answer *solved, const gcbp_pattern *pattern, size_t resource, figure text) {
    wide denominator = leading_whole(gcbp_result_resource(solved->result, resource)->denominator);
    char *end = append_legible(text, (wide)pattern->uses[resource], denominator);
    end = stpcpy(end, has_finite_decimals(1, denominator) ? "/" : " of ");
    return span_between(
        text, append_legible(end, (wide)answer_kind(solved, pattern->kind)->limits[resource], denominator));
}
