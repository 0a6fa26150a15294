/* Tells the rows of items from what else stands among them: comments, totals, repeated headers, footnotes. */
#ifndef GCBP_CLI_READ_TABLES_CLUTTER_H
#define GCBP_CLI_READ_TABLES_CLUTTER_H

#include "read/tables/columns.h"
#include "read/tables/skipped.h"
#include "read/tables/spelling.h"

typedef struct sums {
    double sizes, volume, items;
    int64_t rows;
} sums;

typedef struct sorter {
    const table *layout;
    const options *given;
    columns chosen;
    const spelling *sizes;
    skipped_rows skipped;
    sums all, before_last_total;
    int64_t rows_with_id;
    int remarks; /* the warnings so far */
    bool in_footnotes;
    enum { HASH_UNKNOWN, HASH_STARTS_IDS, HASH_AMONG_NUMBERS, HASH_AMONG_NAMES } hash;
} sorter;

typedef enum row_kind { ROW_OF_ITEMS, ROW_TO_SKIP, ROW_REFUSED } row_kind;

/* `rest` stands after the row, for looking ahead. */
row_kind clutter_sort(sorter *state, const record *row, scanner rest);

/* Warns of what happened to a row. After a few warnings, it keeps quiet. */
void clutter_remark(sorter *state, const record *row, const char *what_happened);

/* Lists the lines above the first row as skipped, and warns of those that look like rows. */
void clutter_check_titles(sorter *state);

static inline void clutter_count_rows(sorter *state, sums added, bool have_ids) {
    state->all.sizes += added.sizes;
    state->all.volume += added.volume;
    state->all.items += added.items;
    state->all.rows += added.rows;
    state->rows_with_id += have_ids ? added.rows : 0;
}

#endif
