/* What was read, for the answer to tell. The warnings and notes that came with it are in messages_logged(). */
#ifndef GCBP_CLI_READ_SUMMARY_H
#define GCBP_CLI_READ_SUMMARY_H

#include <stdbool.h>

#include "base/input_limits.h"
#include "read/tables/skipped.h"

#define COLUMN_NAME_ROOM 256

typedef struct named_column {
    size_t number;               /* from 1, or 0 if there is no such column */
    char name[COLUMN_NAME_ROOM]; /* as in the header; "" without one */
} named_column;

typedef struct resource_summary {
    const char *name; /* as given to --limit, which is also its name in the library and in JSON */
    const char *unit; /* of its uses and limits, or NULL */
    named_column column;
} resource_summary;

typedef struct reading_summary {
    const char *format; /* "table", "list", "workbook", "JSON", "BPPLIB" or "VBP" */
    const char *sheet;  /* of a workbook, else NULL */
    named_column size, count, id;
    const char *unit;         /* of all sizes in the answer, or NULL */
    bool was_converted;       /* whether some sizes came in another unit */
    bool has_feet_and_inches; /* whether lengths came like 5' 3"; `unit` is then a length, mostly "in" or "ft" */
    size_t rows;              /* of items */
    skipped_rows skipped;

    size_t group_column_count;
    named_column group_columns[GROUP_COLUMN_LIMIT];
    size_t resource_count;
    resource_summary resources[RESOURCE_LIMIT];
} reading_summary;

#endif
