/* What to buy or take from the rack: the bins of a plan, added up by group and kind. */
#ifndef GCBP_CLI_WRITE_PURCHASES_H
#define GCBP_CLI_WRITE_PURCHASES_H

#include "write/figures.h"

typedef struct purchase {
    const char *group; /* NULL for several, or none */
    int64_t kind;      /* -1 in the total */
    int64_t used, kept_count;
    int64_t least_price, most_price, least_capacity, most_capacity;
    size_t other_kinds;                /* that purchases_shorten has joined to it */
    wide cost, capacity, packed, kept; /* of these bins together; `packed` counts only the items' sizes */
} purchase;

typedef struct purchases {
    const answer *solved;
    size_t count, room;
    purchase *lines; /* by group, and then by kind */
    purchase total;
    size_t group_count;
    int64_t least_trim, most_trim;

    size_t group_start;   /* the first line of the group being added */
    size_t *line_of_kind; /* stale if it lies before group_start */
    bool has_failed;
} purchases;

/* Call purchases_free also after a failure. */
bool purchases_collect(purchases *list, const answer *solved);
void purchases_free(purchases *list);

/* The same in steps, for a caller that walks the patterns anyway. purchases_add is a gcbp_pattern_visitor. */
bool purchases_start(purchases *list, const answer *solved);
int purchases_add(void *user, const gcbp_pattern *pattern);
bool purchases_finish(purchases *list);

/* Where the groups are too many to read, it leaves one line for each kind; and where the kinds from the rack are,
 * one for each group's rack. */
void purchases_shorten(purchases *list);

/* All that is neither an item nor a kept offcut. */
static inline wide purchase_waste(const purchase *line) {
    return line->capacity - line->packed - line->kept;
}

/* What is in limited supply and has no price is the user's own. */
bool purchase_is_from_rack(const answer *solved, const purchase *line);

/* "buy", "rack", or "" where bins are not bought. */
const char *purchase_source(const answer *solved, const purchase *line);

/* ---- As a table for people ---- */

typedef enum purchase_column {
    PURCHASE_USED,
    PURCHASE_GROUP,
    PURCHASE_KIND,
    PURCHASE_CAPACITY,
    PURCHASE_PRICE,
    PURCHASE_COST,
    PURCHASE_WASTE,
    PURCHASE_SOURCE,
    PURCHASE_COLUMNS
} purchase_column;

static inline bool purchase_column_is_text(purchase_column column) {
    return column == PURCHASE_GROUP || column == PURCHASE_KIND || column == PURCHASE_SOURCE;
}

/* Stores the columns that say something, and returns their number. */
size_t purchase_columns(const purchases *list, purchase_column columns[PURCHASE_COLUMNS]);

/* Both may hold users' text. */
span purchase_heading(const answer *solved, purchase_column column, figure text);
span purchase_cell(const purchases *list, const purchase *line, purchase_column column, figure text);

#endif
