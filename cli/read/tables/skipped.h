/* The lines of a table that hold something, but were not read as rows. */
#ifndef GCBP_CLI_READ_TABLES_SKIPPED_H
#define GCBP_CLI_READ_TABLES_SKIPPED_H

#include <stddef.h>
#include <stdint.h>

#define SKIPPED_ROWS_LISTED 20

typedef struct skipped_row {
    int64_t line;
    const char *reason; /* "title", "comment", "total", "repeated header", "units" or "note" */
} skipped_row;

typedef struct skipped_rows {
    int64_t count;
    size_t listed; /* the first ones */
    skipped_row list[SKIPPED_ROWS_LISTED];
} skipped_rows;

static inline void skipped_rows_add(skipped_rows *skipped, int64_t line, const char *reason) {
    skipped->count++;
    if (skipped->listed < SKIPPED_ROWS_LISTED)
        skipped->list[skipped->listed++] = (skipped_row){line, reason};
}

#endif
