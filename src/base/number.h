/* Exact numbers, from text and to text. */
#ifndef GCBP_BASE_NUMBER_H
#define GCBP_BASE_NUMBER_H

#include <stdbool.h>

#include "base/wide.h"
#include "gcbp.h"

#define NUMBER_DIGITS 36

/* A non-negative number. Both parts are at most 10^NUMBER_DIGITS, and need not be in lowest terms. */
typedef struct fraction {
    wide numerator;
    wide denominator;
} fraction;

typedef enum number_status {
    NUMBER_EXACT,
    NUMBER_ROUNDED_UP, /* it had more than NUMBER_DIGITS digits or decimals */
    NUMBER_NEGATIVE,
    NUMBER_TOO_LARGE,
    NUMBER_MALFORMED
} number_status;

/* Reads "12", "0.1", ".5", "1.25e3" or "1/3", with optional spaces around it. */
number_status number_parse(const char *text, size_t length, fraction *value);

/* As number_parse, and exact on all that number_format writes, such as the 40 decimals of 1/2^40. */
number_status number_read_back(const char *text, size_t length, fraction *value);

/* What is wrong with a number that was not read exactly, to follow it in a sentence: "is negative". */
const char *number_complaint(number_status status);

/* Writes a decimal, or "1/3" where none is finite, and returns the length. */
size_t number_format(fraction value, char text[GCBP_NUMBER_LENGTH]);

/* The same as a value, for use within one expression. */
typedef struct numeral {
    char text[GCBP_NUMBER_LENGTH];
} numeral;

static inline numeral numeral_of(wide numerator, wide denominator) {
    numeral numeral;
    number_format((fraction){numerator, denominator}, numeral.text);
    return numeral;
}

/* The least common multiple of two denominators, or -1 if it has more than NUMBER_DIGITS digits. */
wide common_denominator(wide left, wide right);

double fraction_to_double(fraction value);
fraction fraction_reduced(fraction value);

/* The least integer that is at least value * factor, or -1 if that is above `limit`. Sets `*exact`. */
wide fraction_scaled_up(fraction value, wide factor, wide limit, bool *exact);

/* 10^exponent, for exponents from 0 to 38. */
wide power_of_ten(int exponent);

#endif
