/* Stock, branching decisions and cuts. Each limits a sum over the columns of a range of modes, from above or below.
 */
#ifndef GCBP_EXACT_COLUMNS_CONSTRAINT_H
#define GCBP_EXACT_COLUMNS_CONSTRAINT_H

#include "exact/columns/columns.h"

typedef enum constraint_type {
    /* A bin counts 1. This serves for stock, and for the counters of modes.h. */
    CONSTRAINT_BINS,
    /* A bin counts 1 for each mode of the range up to its own. A concave cost falls as these sums grow, so limits
     * on them raise its bound. */
    CONSTRAINT_CARDINALITY,
    /* A column counts its items of the subject's one size and all sizes before it. */
    CONSTRAINT_LARGE,
    /* A bin counts 1 if it is of one group. The subject's one entry has the group's first size, and its number of
       sizes. */
    CONSTRAINT_GROUP,
    /* A bin counts 1 if it holds at least the subject's entries. For a pair of sizes with one item each, this
     * is Ryan and Foster's rule: together or apart. The range is all modes. */
    CONSTRAINT_SUBSET,
    /* A bin counts half its items of the subject's sizes, rounded down. Each item is packed once, so the sum is
     * at most half of all those items, rounded down, whatever the cost. The range is all modes. */
    CONSTRAINT_SUBSET_ROW,
    /* The instance's allowance. An item that is left out counts its true size, or 1 if that is 0. */
    CONSTRAINT_LEFT_SIZE,
    CONSTRAINT_LEFT_ZEROS
} constraint_type;

typedef struct constraint {
    constraint_type type;
    bool is_upper;
    int64_t limit;
    column subject;  /* a view of entries that belong to whoever holds the constraint; its mode starts the range */
    size_t end_mode; /* and this one ends it */
    const int64_t *true_sizes; /* for the allowance, */
    int shift;                 /* whose sizes and limit lose so many bits */
} constraint;

/* An upper limit of 0. */
static inline constraint constraint_on(constraint_type type, const entry *entries, size_t length, size_t first_mode,
                                       size_t end_mode) {
    return (constraint){type, true, 0, column_of(entries, length, first_mode), end_mode, NULL, 0};
}

static inline bool is_on_modes(const constraint *constraint) {
    return constraint->type == CONSTRAINT_BINS || constraint->type == CONSTRAINT_CARDINALITY;
}

/* Whether the constraint keeps its meaning when items may take the places of larger ones (see master.h). */
static inline bool bears_dual_inequalities(const constraint *constraint) {
    return is_on_modes(constraint) || constraint->type == CONSTRAINT_LARGE || constraint->type == CONSTRAINT_GROUP;
}

static inline bool constraint_covers(const constraint *constraint, size_t mode) {
    return mode >= constraint->subject.mode && mode < constraint->end_mode;
}

/* For a constraint on modes. */
static inline int64_t mode_coefficient(const constraint *constraint, size_t mode) {
    if (!constraint_covers(constraint, mode))
        return 0;
    return constraint->type == CONSTRAINT_BINS ? 1 : (int64_t)(mode - constraint->subject.mode + 1);
}

static inline bool group_holds(entry group, size_t size_index) {
    return size_index >= group.size_index && size_index < group.size_index + (size_t)group.count;
}

static inline int64_t large_coefficient(const constraint *constraint, const column *column) {
    int64_t items = 0;
    size_t smallest = constraint->subject.entries->size_index;
    for (size_t place = 0; place < column->length && column->entries[place].size_index <= smallest; place++)
        items += column->entries[place].count;
    return items;
}

static inline int64_t constraint_coefficient(const constraint *constraint, const column *column) {
    const struct column *subject = &constraint->subject;
    if (is_on_modes(constraint) || !constraint_covers(constraint, column->mode))
        return mode_coefficient(constraint, column->mode);
    if (constraint->type == CONSTRAINT_LARGE)
        return large_coefficient(constraint, column);
    if (constraint->type == CONSTRAINT_GROUP)
        return column->length > 0 && group_holds(subject->entries[0], column->entries->size_index);
    if (constraint->true_sizes != NULL) {
        int64_t size = constraint->true_sizes[column->entries->size_index];
        return constraint->type == CONSTRAINT_LEFT_SIZE ? size >> constraint->shift : size == 0;
    }
    uint64_t shared = column->signature & subject->signature;
    if (constraint->type == CONSTRAINT_SUBSET ? shared != subject->signature : shared == 0)
        return 0;
    int64_t sum = 0;
    for (size_t place = 0; place < subject->length; place++) {
        int64_t held = column_count_of(column, subject->entries[place].size_index);
        if (constraint->type == CONSTRAINT_SUBSET && held < subject->entries[place].count)
            return 0;
        sum += held;
    }
    return constraint->type == CONSTRAINT_SUBSET ? 1 : sum / 2;
}

/* Whether two constraints differ at most in their limits. */
static inline bool constraints_alike(const constraint *left, const constraint *right) {
    return left->subject.hash == right->subject.hash && left->type == right->type &&
           left->is_upper == right->is_upper && left->subject.mode == right->subject.mode &&
           left->end_mode == right->end_mode && left->subject.length == right->subject.length &&
           same_entries(left->subject.entries, right->subject.entries, left->subject.length);
}

#endif
