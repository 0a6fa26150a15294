/* The offcuts of a plan that are long enough to keep. */
#ifndef GCBP_CLI_WRITE_OFFCUTS_H
#define GCBP_CLI_WRITE_OFFCUTS_H

#include "write/answer.h"

typedef struct offcut {
    int64_t kind;      /* that it was cut from */
    const char *group; /* that it can serve, or NULL for all */
    int64_t length, count;
} offcut;

typedef struct offcuts {
    size_t count, room;
    offcut *list; /* by group, and then longest first; equal ones stand once */
} offcuts;

/* Free `found->list` also after a failure. */
bool offcuts_collect(offcuts *found, const answer *solved);

#endif
