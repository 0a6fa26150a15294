/* Branching decisions and cuts. Each limits a sum over the bins, from above or from below. */
#ifndef GCBP_EXACT_COLUMNS_CONSTRAINT_H
#define GCBP_EXACT_COLUMNS_CONSTRAINT_H

#include "exact/columns/columns.h"

typedef enum constraint_type {
    /* A bin counts 1 if it pays for `subject.level` or a higher level. Level 0 counts all bins. */
    CONSTRAINT_LEVEL,
    /* A bin counts 1 for each level from `subject.level` on that it reaches. A concave cost falls as these sums
     * grow, so limits on them raise its bound. */
    CONSTRAINT_CARDINALITY,
    /* A bin that pays for `subject.level` or a higher level counts its items of the subject's one size or larger.
     */
    CONSTRAINT_LARGE,
    /* A bin counts 1 if it holds at least the subject's entries. For a pair of sizes with one item each, this
     * is Ryan and Foster's rule: together or apart. */
    CONSTRAINT_SUBSET,
    /* A bin counts half its items of the subject's sizes, rounded down. Each item is packed once, so the sum is
     * at most half of all those items, rounded down, whatever the cost: a subset-row cut. */
    CONSTRAINT_SUBSET_ROW
} constraint_type;

typedef struct constraint {
    constraint_type type;
    bool is_upper;
    int64_t limit;
    column subject; /* a view of entries that belong to whoever holds the constraint */
} constraint;

static inline bool is_on_levels(const constraint *constraint) {
    return constraint->type == CONSTRAINT_LEVEL || constraint->type == CONSTRAINT_CARDINALITY;
}

/* Whether the constraint keeps its meaning when items may take the places of larger ones (see master.h). */
static inline bool bears_dual_inequalities(const constraint *constraint) {
    return is_on_levels(constraint) || constraint->type == CONSTRAINT_LARGE;
}

/* For a constraint on levels. */
static inline int64_t level_coefficient(const constraint *constraint, size_t level) {
    if (level < constraint->subject.level)
        return 0;
    return constraint->type == CONSTRAINT_LEVEL ? 1 : (int64_t)(level - constraint->subject.level + 1);
}

static inline int64_t large_coefficient(const constraint *constraint, const column *column) {
    int64_t items = 0;
    size_t smallest = constraint->subject.entries->size_index;
    for (size_t place = 0; place < column->length && column->entries[place].size_index <= smallest; place++)
        items += column->entries[place].count;
    return column->level < constraint->subject.level ? 0 : items;
}

static inline int64_t constraint_coefficient(const constraint *constraint, const column *column) {
    const struct column *subject = &constraint->subject;
    if (is_on_levels(constraint))
        return level_coefficient(constraint, column->level);
    if (constraint->type == CONSTRAINT_LARGE)
        return large_coefficient(constraint, column);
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
           left->is_upper == right->is_upper && left->subject.level == right->subject.level &&
           left->subject.length == right->subject.length &&
           same_entries(left->subject.entries, right->subject.entries, left->subject.length);
}

#endif
