/* Seeded random numbers (the SplitMix64 generator). The state is any 64-bit value. */
#ifndef GCBP_BASE_RANDOM_H
#define GCBP_BASE_RANDOM_H

#include "base/wide.h"

/* Scrambles a value; also serves as a hash. */
static inline uint64_t random_mix(uint64_t value) {
    value = (value ^ (value >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ (value >> 27)) * UINT64_C(0x94d049bb133111eb);
    return value ^ (value >> 31);
}

static inline uint64_t random_next(uint64_t *state) {
    *state += UINT64_C(0x9e3779b97f4a7c15);
    return random_mix(*state);
}

/* A number from `low` to `high`, both included. */
static inline int64_t random_between(uint64_t *state, int64_t low, int64_t high) {
    return low + (int64_t)(((unsigned_wide)random_next(state) * ((uint64_t)(high - low) + 1)) >> 64);
}

/* From 0 up to, but not including, 1. */
static inline double random_share(uint64_t *state) {
    return (double)(random_next(state) >> 11) / 9007199254740992.0;
}

#endif
