/* The rows of items: reads them into a problem, and remembers what the answer must say about each. */
#ifndef GCBP_CLI_READ_ITEMS_H
#define GCBP_CLI_READ_ITEMS_H

#include "read/groups.h"
#include "read/kinds.h"
#include "read/resources.h"
#include "read/summary.h"
#include "read/tables/columns.h"

typedef struct items {
    reading_summary summary;
    bin_kinds kinds;

    source text, kind_text;
    table layout;
    columns chosen;
    bool is_bpplib;
    int64_t units_line; /* of a row of units below the header, or 0 */
    const char *unit;   /* of the sizes, or NULL */
    double capacity;    /* the largest */
    spelling sizes, counts;
    grouping groups;
    resources resources;

    size_t row_count;
    double item_count, volume;
    double possible_sizes; /* about how many different ones the digits in the file allow */
    uint32_t *offsets;     /* where each row starts; kept when there are other columns than size and count */
    size_t offset_room;

    size_t extra_count;
    size_t extras[COLUMN_LIMIT]; /* the other columns that have a name or a value */
} items;

/* For a table whose columns are chosen: settles the sizes' unit, which is `bins_unit` unless that is NULL. */
void items_start(items *found, const options *given, const char *bins_unit);

/* Gives the rows to the problem, which has its bins already. */
bool items_read_rows(items *found, const options *given, gcbp_problem *problem);

/* As library_agrees, but it names the row or the kind that the library speaks of. */
bool items_library_agrees(const items *found, gcbp_error error, const gcbp_problem *problem);

/* Whether the rows are needed after they were read: for their labels, or for an error that shows only later. */
bool items_need_rows(const items *found);

/* Whether rows differ in more than their size and count. */
static inline bool items_have_labels(const items *found) {
    return found->chosen.id != NO_COLUMN || found->extra_count > 0;
}

/* Reads a row again. The offsets must have been kept. */
void items_row(const items *found, size_t index, record *row);

/* Rows are looked up in the order of the bins, which is all over the memory. These fetch ahead, in two steps. */
static inline void items_fetch_offset(const items *found, size_t index) {
    __builtin_prefetch(found->offsets + index);
}

static inline void items_fetch_text(const items *found, size_t index) {
    __builtin_prefetch(found->text.bytes + found->offsets[index]);
}

/* Frees the text below the header, which only the labels need. */
void items_forget_rows(items *found);

void items_free(items *found);

#endif
