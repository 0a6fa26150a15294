/* One run of gcbp_verify. Nothing in this folder uses the solvers' code, an LP or floating point. */
#ifndef GCBP_VERIFY_CHECK_H
#define GCBP_VERIFY_CHECK_H

#include "base/failure.h"
#include "model/instance.h"

typedef enum verdict {
    VERDICT_HOLDS,
    VERDICT_FALSE,     /* `reason` says why */
    VERDICT_UNDECIDED, /* too hard to check in the time and memory at hand */
    VERDICT_NO_MEMORY
} verdict;

typedef struct check {
    const instance *instance;
    /* The user's size is (size * size_unit - spacing) / size_denominator, and the cost cost / cost_denominator. */
    int64_t size_unit, spacing, capacity;
    wide size_denominator, cost_denominator;

    bool (*should_stop)(void *user);
    void *user;
    failure reason;
} check;

/* Stores the reason, and is VERDICT_FALSE. */
#define REJECT(check, ...) (fail(&(check)->reason, GCBP_ERROR_INPUT, __VA_ARGS__), VERDICT_FALSE)

#endif
