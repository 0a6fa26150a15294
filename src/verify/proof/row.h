/* A row is a sum over a packing's bins, and its items left out, whose modes are in a range. No term is negative. */
#ifndef GCBP_VERIFY_PROOF_ROW_H
#define GCBP_VERIFY_PROOF_ROW_H

#include "model/packing.h"
#include "verify/proof/claim.h"
#include "verify/proof/words.h"

/* What each one adds to the sum. */
typedef enum row_type {
    ROW_BINS,        /* 1 */
    ROW_CARDINALITY, /* 1 for each mode of the range up to its own */
    ROW_GROUP,       /* 1 if its items are in the group of the entry's size */
    ROW_LARGE,       /* its items of the entry's size and all sizes before it */
    ROW_SUBSET,      /* 1 if it holds at least the entries */
    ROW_HALVES,      /* half its items of the entries' sizes, rounded down */
    ROW_LEFT_SIZE,   /* its true size */
    ROW_LEFT_ZEROS,  /* 1 if its true size is 0 */
    ROW_TYPES
} row_type;

typedef struct entry_stack {
    entry *list;
    size_t count, room;
} entry_stack;

typedef struct proof_row {
    row_type type;
    size_t first_mode, end_mode;
    size_t first_entry, length; /* in a stack, by rising size index */
} proof_row;

/* Pushes the row's entries. */
verdict proof_row_read(proof_row *row, words *words, const claim *claim, entry_stack *entries);

bool proof_rows_match(const proof_row *left, const proof_row *right, const entry_stack *entries);

/* A number that the sum passes in no packing of the claim; WIDE_MAX if none is known. */
wide proof_row_most(const proof_row *row, const claim *claim, const entry_stack *entries);

static inline bool proof_row_covers(const proof_row *row, size_t mode) {
    return mode >= row->first_mode && mode < row->end_mode;
}

#endif
