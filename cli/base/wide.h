/* The terms of the library's exact numbers, which can pass 64 bits. */
#ifndef GCBP_CLI_BASE_WIDE_H
#define GCBP_CLI_BASE_WIDE_H

#include "base/span.h"

__extension__ typedef unsigned __int128 wide;

/* The leading digits' value, or 0 from 2^124 on, which is far more than the library takes. */
static inline wide leading_whole(const char *text) {
    wide value = 0;
    for (; is_digit(*text) && value >> 124 == 0; text++)
        value = 10 * value + (wide)(*text - '0');
    return value >> 124 == 0 ? value : 0;
}

static inline wide common_divisor(wide left, wide right) {
    while (right != 0) {
        wide rest = left % right;
        left = right;
        right = rest;
    }
    return left;
}

#endif
