/* One run of gcbp_verify. Nothing in this folder uses the search, an LP or floating point. */
#ifndef GCBP_VERIFY_CHECK_H
#define GCBP_VERIFY_CHECK_H

#include "base/failure.h"
#include "model/terms.h"

typedef enum verdict {
    VERDICT_HOLDS,
    VERDICT_FALSE,     /* `reason` says why */
    VERDICT_UNDECIDED, /* too hard to check in the time and memory at hand */
    VERDICT_NO_MEMORY
} verdict;

typedef struct ledger ledger;

typedef struct check {
    const instance *instance;
    const terms *terms;
    ledger *ledger;

    bool (*should_stop)(void *user);
    void *user;
    failure reason;
    const char *warning; /* of what was left unchecked, or NULL */
} check;

/* Stores the reason, and is VERDICT_FALSE. */
#define REJECT(check, ...) (fail(&(check)->reason, GCBP_ERROR_INPUT, __VA_ARGS__), VERDICT_FALSE)

#endif
