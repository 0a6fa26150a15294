/* A run of `fix` steps: full bins that some packing within the cutoff has, if there is any.
 *
 * All bins are alike and cost one step, and no item limit binds. If the bins that the cutoff buys leave W room in
 * all, no bin leaves more. Let a + b fill a bin. The other items in a's bin take at most b, so they can change
 * places with a b. Or let a + b + c fill a bin, and let every way to fill a's bin to within W use a b or a c. The
 * items beside those two can change places with the third. Taking such a bin away leaves W as it was, and no more
 * ways to fill a bin.
 */
#ifndef GCBP_VERIFY_PROOF_FIXING_H
#define GCBP_VERIFY_PROOF_FIXING_H

#include "model/packing.h"
#include "verify/proof/claim.h"
#include "verify/proof/words.h"

typedef struct fixing {
    int64_t *sizes, *counts; /* which the claim's items now point to */
    wide waste;
    uint64_t *fillable; /* row i has bit r set if the sizes from i on may fill the room r; NULL until needed */
    size_t word_count;  /* in a row */
    entry *choice;
} fixing;

/* Starts a run, on a fixing that is zeroed or has served the same claim. The claim loses its sizes of 0. */
verdict fixing_begin(fixing *fixing, claim *claim);

/* Checks the words after "fix", and takes their bins out of the claim. */
verdict fixing_take(fixing *fixing, claim *claim, words *words);

/* Drops the sizes with no items left. */
void fixing_end(fixing *fixing, claim *claim);
void fixing_free(fixing *fixing);

#endif
