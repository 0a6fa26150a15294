/* One number as people write it: 1250,5 or 1,250.5 or 1.25E+03 or 1/3 or 3 5/8 or 48 mm or 5' 3". */
#ifndef GCBP_CLI_READ_NUMBERS_NUMERAL_H
#define GCBP_CLI_READ_NUMBERS_NUMERAL_H

#include <stdint.h>

#include "base/input_limits.h"
#include "base/span.h"

typedef struct numeral {
    int64_t numerator;
    int64_t denominator; /* 0 when the number needs more than 64 bits, and only `text` has it */
    bool is_negative;
    bool is_compound;                   /* of two units, as in 5' 3" or 2 lb 4 oz; `unit` is then the smaller */
    const char *unit;                   /* as from unit_named */
    char text[NUMBER_LENGTH_LIMIT + 8]; /* without the sign, spelled as the library reads it */
} numeral;

/* Reads the number with `mark`, '.' or ',', as its decimal mark; the other one may then group thousands. */
bool numeral_read(span value, char mark, numeral *number);

/* With a decimal point if it can, and else with a comma. */
bool numeral_read_either(span value, numeral *number);
bool is_numeral(span value);

/* The decimal mark that a value shows. */
typedef enum evidence {
    EVIDENCE_NONE, /* it has no mark, or is no number */
    EVIDENCE_POINT = '.',
    EVIDENCE_COMMA = ',',
    EVIDENCE_BOTH_WAYS = '?' /* 1,250 or 1.250 */
} evidence;

evidence numeral_evidence(span value);

/* Whether the number is whole and fits in 64 bits. */
bool numeral_to_whole(const numeral *number, int64_t *whole);

/* Near enough to compare sums by. */
double numeral_estimate(const numeral *number);

/* The usual case, quickly: up to 18 digits, with a decimal point if `allows_point`. It leaves `text` unset. */
static inline bool numeral_read_plain(span value, bool allows_point, numeral *number) {
    if (value.length == 0 || value.length > 18)
        return false;
    int64_t numerator = 0, denominator = 1;
    size_t index = 0;
    for (; index < value.length && is_digit(value.text[index]); index++)
        numerator = 10 * numerator + (value.text[index] - '0');
    if (index < value.length && index > 0 && allows_point && value.text[index] == '.') {
        for (index++; index < value.length && is_digit(value.text[index]); index++) {
            numerator = 10 * numerator + (value.text[index] - '0');
            denominator *= 10;
        }
    }
    number->numerator = numerator;
    number->denominator = denominator;
    return index == value.length;
}

#endif
