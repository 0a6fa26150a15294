/* The kinds of bin as they were read: the rows of --bins, and then each --bin. */
#ifndef GCBP_CLI_READ_KINDS_H
#define GCBP_CLI_READ_KINDS_H

#include "base/input_limits.h"
#include "base/messages.h"
#include "base/span.h"

#define UNLIMITED_STOCK (-1)
#define UNLIMITED_WORDS "inf infinity infinite unlimited ∞ any unbegrenzt illimité"

/* A kind's limit on a resource, where it has none. */
#define NO_LIMIT "inf"

/* Numbers are spelled as the library reads them, in the units of the reading_summary. A text is NULL where the
 * kind leaves it to the options. */
typedef struct bin_kind {
    place where;
    const char *option_text; /* the value of its --bin, or NULL */
    char *id, *capacity, *cost, *max_items, *trim;
    int64_t stock;
    char *group;                           /* its cells in the group columns, joined by " / "; NULL for all */
    char *group_cells[GROUP_COLUMN_LIMIT]; /* in the order of the summary's group columns */
    char *limits[RESOURCE_LIMIT];          /* in the order of the summary's resources */
    char **extras;                         /* its cells under extra_names; NULL for a --bin */
    size_t cost_column;                    /* from 1, or 0 */
} bin_kind;

typedef struct bin_kinds {
    size_t count, room; /* none without --bins and --bin */
    bin_kind *list;     /* in the library's order */
    size_t extra_count;
    char **extra_names;   /* the table's other columns */
    const char *currency; /* of the costs, or NULL */

    const char *unit, *trim_unit; /* as the kinds themselves give them, or NULL */
    bool has_mixed_units, has_feet_and_inches;
    double largest; /* capacity */

    /* How the table was written, for writing one like it. */
    const char *format; /* "table", "workbook", "JSON" or "MVP"; NULL without a table */
    char delimiter, mark;
    size_t sheet_count;

    void **owned; /* every text above */
    size_t owned_count, owned_room;
} bin_kinds;

/* These three report their failure, and return NULL or false. What they allocate lives as long as the kinds. */
bin_kind *kinds_append(bin_kinds *kinds, place where);
void *kinds_allocate(bin_kinds *kinds, size_t bytes);
bool kinds_keep(bin_kinds *kinds, span text, char **kept);

/* `ample` has a number for each resource, which stands in for NO_LIMIT. */
bool kinds_apply(const bin_kinds *kinds, const char *const *ample, gcbp_problem *problem);

/* As library_agrees, for an error about this kind. */
bool kinds_library_agrees(const bin_kind *kind, gcbp_error error, const gcbp_problem *problem);

void kinds_free(bin_kinds *kinds);

#endif
