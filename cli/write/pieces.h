/* The answer as a table with a row for each input row in each bin, which CSV and workbooks share. */
#ifndef GCBP_CLI_WRITE_PIECES_H
#define GCBP_CLI_WRITE_PIECES_H

#include "write/answer.h"

typedef struct piece {
    const gcbp_pattern *pattern;
    size_t entry;
    int64_t bin; /* from 1, or 0 if it is left out */
    int64_t count;
    int64_t offset;    /* from the bin's start to the first of these items */
    const record *row; /* NULL if the input's rows have only sizes and counts */
} piece;

/* Return false to end the walk. */
typedef bool piece_visitor(void *user, const piece *next);

/* Walks the bins in order, and then what is left out. */
bool pieces_walk(const answer *solved, piece_visitor *visitor, void *user);

/* The number of visits that the walk would make. */
bool pieces_count(const answer *solved, double *count);

/* Stores the input's columns, without those that have neither a name nor a value, and returns their number. */
size_t pieces_columns(const answer *solved, size_t columns[COLUMN_LIMIT]);

/* Whether the input has counts, but no column of them, as in "3 x 1200". */
static inline bool pieces_need_count_column(const answer *solved) {
    return answer_has_counts(solved) && solved->input->chosen.count == NO_COLUMN;
}

#endif
