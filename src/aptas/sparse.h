/* Stage 1 (section 4, second half): packs the sparse instance into sparse bins.
 *
 * The paper's integer program has a row for each class and a column for each configuration: a bin of rounded items,
 * at most q^2 of them. That is the packing problem itself on at most q^3 sizes, so the default solver takes it, and
 * generates the configurations as it needs them. */
#ifndef GCBP_APTAS_SPARSE_H
#define GCBP_APTAS_SPARSE_H

#include "aptas/guess.h"
#include "search/search.h"

typedef struct sparse_result {
    packing bins; /* of the true items */
    wide cost;
    bool is_optimal; /* for the integer program */
} sparse_result;

/* With `guide_bins` NULL, solves the program to optimality. Otherwise they are the sparse bins that the guess was
 * read off; the effort is then limited, and the cost is at most theirs plus f(1) for each item of the first class.
 * A stopped search still gets a packing. False when memory is short; free the bins in either case. */
bool sparse_pack(search *search, const guess *guess, const packing *guide_bins, sparse_result *result);

#endif
