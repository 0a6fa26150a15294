/* A solved problem, with all that its writers need, and the helpers that they share. */
#ifndef GCBP_CLI_WRITE_ANSWER_H
#define GCBP_CLI_WRITE_ANSWER_H

#include "base/wide.h"
#include "read/items.h"
#include "write/output.h"
#include "write/progress.h"

#define FINEST_FRACTION 64 /* of an inch, as on a tape */

typedef struct answer {
    const gcbp_result *result;
    gcbp_problem *problem;
    const items *input;
    const options *given;
    format format;
    const history *history;
    double seconds;            /* from the start of the command */
    const numeral *least_kept; /* --keep-offcuts in the sizes' unit, or NULL */
    bool hides_flags;          /* for readers who have no command line */

    /* answer_open sets the rest. */
    bool is_plain; /* it has no kinds, trim, groups or resources */
    bool has_groups;
    bool is_short;            /* some items are left out */
    bool has_prices;          /* the user gave some cost */
    bool is_cutting;          /* the sizes are lengths, as far as one can tell */
    unsigned inches_per_unit; /* 0 unless lengths are shown as on a tape: 63 1/2" */
    bool shows_feet;          /* 5' 3 1/2" */
    int64_t kept_from;        /* the least offcut that is kept, or -1 */
    size_t kind_count, resource_count;
    int64_t capacity; /* the largest, in the units of gcbp_pattern */
    int64_t spacing;
    wide size_denominator, cost_denominator;
    uint64_t size_unit; /* the sizes' denominator if it is a power of ten, else 0 */
    char **names;       /* of the input's columns: none is empty, and no two are the same */
    char *spare;        /* room for one cell, for cell_text */
    size_t *labels;     /* the extra columns, but for those of groups and resources */
    size_t label_count;
} answer;

/* Call answer_close also after a failure. */
bool answer_open(answer *solved);
void answer_close(answer *solved);

/* Each returns false after an error of its own. Errors in writing wait in `out`. */
bool write_text(const answer *solved, output *out);
bool write_json(const answer *solved, output *out);
bool write_csv(const answer *solved, output *out);
bool write_html(const answer *solved, output *out);
bool write_workbook(const answer *solved, output *out);

/* Each refuses output of at least this many rows, if that is past its limit. */
bool csv_has_room_for(double rows);
bool workbook_has_room_for(double rows);

/* A field of the result, or "" if it has none of that name. */
const char *answer_field(const answer *solved, const char *name);

static inline const gcbp_kind *answer_kind(const answer *solved, int64_t kind) {
    return gcbp_result_kind(solved->result, (size_t)kind);
}

/* Whether a kind has a name beside its capacity. */
static inline bool answer_names_kind(const answer *solved, int64_t kind) {
    const bin_kinds *kinds = &solved->input->kinds;
    return (size_t)kind < kinds->count && kinds->list[kind].id != NULL;
}

static inline bool is_same_group(const char *left, const char *right) {
    return left == right || (left != NULL && right != NULL && strcmp(left, right) == 0);
}

/* The unit to write beside a size, or NULL. Feet and inches carry their own. */
static inline const char *answer_unit(const answer *solved) {
    return solved->inches_per_unit > 0 ? NULL : solved->input->summary.unit;
}

/* What remains of a bin once its last item has been cut off. */
static inline int64_t answer_offcut(const answer *solved, const gcbp_pattern *pattern) {
    int64_t room = answer_kind(solved, pattern->kind)->capacity - pattern->load;
    return room > solved->spacing ? room - solved->spacing : 0;
}

static inline bool answer_keeps(const answer *solved, int64_t offcut) {
    return solved->kept_from > 0 && offcut >= solved->kept_from;
}

/* A size from one of the result's fields, in the units of gcbp_pattern. */
wide answer_size_field(const answer *solved, const char *name);

/* Whether rows differ in more than the solver sees. */
static inline bool answer_has_labels(const answer *solved) {
    return solved->input->chosen.id != NO_COLUMN || solved->label_count > 0;
}

/* Whether a row may stand for several items. */
static inline bool answer_has_counts(const answer *solved) {
    return solved->input->chosen.count != NO_COLUMN ||
           solved->input->item_count != (double)solved->input->row_count;
}

/* Like gcbp_format_size, but quick for decimals. */
span answer_size(const answer *solved, int64_t size, char text[GCBP_NUMBER_LENGTH]);

/* The text of a row's cell. It lasts until the next call. */
span answer_cell(const answer *solved, const record *row, size_t column);

/* Walks the patterns: those of rows if `by_rows`, else those of sizes. */
bool answer_walk(const answer *solved, bool by_rows, gcbp_pattern_visitor visitor, void *user);

/* Walks what is left out, as one pattern for each group. */
bool answer_walk_unpacked(const answer *solved, bool by_rows, gcbp_pattern_visitor visitor, void *user);

/* Walks the coarsest patterns that keep the labels. Labelled rows with counts give patterns of rows. All others
 * give patterns of sizes; if they have labels, `item_rows` holds the row of each item, copy after copy. */
typedef int labelled_visitor(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows);
bool answer_walk_labelled(const answer *solved, labelled_visitor *visitor, void *user);

/* The same, but it takes rows for labelled even if they have only a group or uses. */
bool answer_walk_with_rows(const answer *solved, labelled_visitor *visitor, void *user);

#define LOOK_AHEAD 16

/* Takes the next of `item_rows`. */
static inline size_t answer_next_row(const answer *solved, const uint32_t **item_rows) {
    items_fetch_offset(solved->input, (*item_rows)[LOOK_AHEAD]);
    items_fetch_text(solved->input, (*item_rows)[LOOK_AHEAD / 2]);
    return *(*item_rows)++;
}

#endif
