/* The kinds of bin as they were read: the rows of --bins, and then each --bin. */
#ifndef GCBP_CLI_READ_KINDS_H
#define GCBP_CLI_READ_KINDS_H

#include "base/input_limits.h"
#include "base/messages.h"

#define UNLIMITED_STOCK (-1)

/* Numbers are spelled as the library reads them, in the units of the reading_summary. A text is NULL where the
 * kind leaves it to the options. */
typedef struct bin_kind {
    place where;
    char *id, *capacity, *cost, *max_items, *trim;
    int64_t stock;
    char *group;                           /* its cells in the group columns, joined by " / "; NULL for all */
    char *group_cells[GROUP_COLUMN_LIMIT]; /* in the order of the summary's group columns */
    char *limits[RESOURCE_LIMIT];          /* in the order of the summary's resources */
    char **extras;                         /* its cells under extra_names; NULL for a --bin */
} bin_kind;

typedef struct bin_kinds {
    size_t count, room; /* none without --bins and --bin */
    bin_kind *list;     /* in the library's order */
    size_t extra_count;
    char **extra_names;   /* the table's other columns */
    const char *currency; /* of the costs, or NULL */
} bin_kinds;

#endif
