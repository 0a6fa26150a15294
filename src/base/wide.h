/* 128-bit integers, and the limits that keep sums of sizes and costs inside them. */
#ifndef GCBP_BASE_WIDE_H
#define GCBP_BASE_WIDE_H

#include <stdint.h>

__extension__ typedef __int128 wide;
__extension__ typedef unsigned __int128 unsigned_wide;

#define WIDE_MAX ((wide)(~(unsigned_wide)0 >> 1))

/* Input past these limits is refused. So two sizes add up inside 64 bits, a count is exact as a double, and
 * a total size or cost is below 2^112. */
#define CAPACITY_LIMIT ((INT64_C(1) << 62) - 1)
#define COST_LIMIT INT64_C(1000000000000000000)
#define ITEM_LIMIT INT64_C(1000000000000000)

/* The divisor must be positive. */
static inline wide ceiling_divide(wide dividend, wide divisor) {
    return dividend / divisor + (dividend % divisor > 0);
}

/* Neither argument may be negative. */
static inline wide greatest_common_divisor(wide left, wide right) {
    while (right != 0) {
        wide rest = left % right;
        left = right;
        right = rest;
    }
    return left;
}

static inline int64_t smaller(int64_t left, int64_t right) {
    return left < right ? left : right;
}

static inline int64_t larger(int64_t left, int64_t right) {
    return left > right ? left : right;
}

#endif
