/* The knapsack behind pricing. Its two solvers, dense_knapsack.h and pareto_knapsack.h, answer one question:
 *
 *     best(stage, items, room): at most how much can the items before `stage` be worth, if they number at
 *     most `items` and fit in `room`?
 *
 * Both work in layers. Layer 0 ignores the number of items, and layer k, added on demand, allows k of them.
 * A question about a missing layer is answered from layer 0, so every answer is an upper bound.
 */
#ifndef GCBP_EXACT_PRICING_KNAPSACK_H
#define GCBP_EXACT_PRICING_KNAPSACK_H

#include <stdbool.h>
#include <stddef.h>

#include "base/wide.h"

/* The worth of the impossible. Adding a pattern's worth to it cannot overflow, and leaves it far below 0. */
#define IMPOSSIBLE (-(INT64_C(1) << 62))

/* One size, or several that go together. */
typedef struct item {
    int64_t size;
    int64_t members; /* 1, or how many go together */
    int64_t most;    /* copies in one bin, at least 1 */
    int64_t worth;   /* of one copy, at least 0 */
} item;

typedef struct knapsack {
    const item *items; /* by falling size per item; all their copies together are worth at most 2^58 */
    size_t item_count;
    int64_t capacity;
    int64_t waste; /* choices that leave more room than this unused do not count */
} knapsack;

/* Any number of copies up to `most` is a sum of distinct pieces 1, 2, 4, ... and a last one. Gives the next
 * piece after pieces of `taken` copies in all. */
static inline int64_t next_piece(int64_t taken, int64_t most) {
    return smaller(taken + 1, most - taken);
}

#endif
