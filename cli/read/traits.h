/* Reads each row's group and uses, and hands them to the library many at a time. */
#ifndef GCBP_CLI_READ_TRAITS_H
#define GCBP_CLI_READ_TRAITS_H

#include "read/batch.h"
#include "read/groups.h"
#include "read/kinds.h"
#include "read/resources.h"

typedef struct traits {
    gcbp_problem *problem;
    const table *layout;
    const grouping *groups;
    resources *limited;

    size_t sent, length; /* in rows */
    int32_t group_numbers[BATCH_ROWS];
    int64_t numerators[RESOURCE_LIMIT][BATCH_ROWS], denominators[RESOURCE_LIMIT][BATCH_ROWS];
    bool has_long_use; /* in the last row; it is in `uses` alone */
    numeral uses[RESOURCE_LIMIT];
    bool has_warned_of_blank;

    /* The groups' names without case and punctuation, in a problem that serves only as their set. */
    gcbp_problem *folded_names;
    int32_t group_count, folded_count;
    bool has_warned_of_spelling;
} traits;

static inline bool traits_exist(const traits *pending) {
    return pending->groups->count > 0 || pending->limited->count > 0;
}

/* Whether traits_send must come before the next row. */
static inline bool traits_are_due(const traits *pending) {
    return pending->length == BATCH_ROWS || pending->has_long_use;
}

/* Takes note of the groups that the kinds name. Close the traits also after a failure. */
bool traits_open(traits *pending, const bin_kinds *kinds);
void traits_close(traits *pending);

bool traits_read(traits *pending, const record *row);

/* The library must have the rows already. It leaves the message to the caller. */
gcbp_error traits_send(traits *pending);

#endif
