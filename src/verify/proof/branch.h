/* The way from the root of a tree to one of its nodes, and what it implies for the packings there that cost at most
 * the cutoff.
 *
 * Each mode has a *counter*. That of a kind's first mode counts the bins of this kind and all later ones. That of
 * any other mode counts the kind's bins in this mode and above.
 */
#ifndef GCBP_VERIFY_PROOF_BRANCH_H
#define GCBP_VERIFY_PROOF_BRANCH_H

#include "verify/proof/row.h"

/* A step that has a tree below it. */
typedef struct branch_turn {
    proof_row row; /* of a split */
    wide limit;
    bool is_lower;        /* the sum is at least the limit, as in the second child; otherwise at most */
    bool is_list;         /* and no split */
    size_t listed_before; /* for the list to restore */
} branch_turn;

typedef struct branch {
    const claim *claim;
    branch_turn *turns;
    size_t depth, turn_room;
    entry_stack entries;

    /* All of this is set by branch_survey. */
    int64_t *fewest, *most; /* by counter; most[0] limits all bins */
    wide dearest;           /* no packing here costs more */
    int64_t waste;          /* no bin leaves more room */
    size_t *companions;     /* by size: cycles of single items that share a bin */
    bool *is_packed;        /* by size: none is left out */
} branch;

/* False when memory is short; close it in either case. */
bool branch_open(branch *branch, const claim *claim);
void branch_close(branch *branch);

/* Works out what the splits imply. False if counting shows that there is no packing. */
bool branch_survey(branch *branch);

/* The tightest known limit on a row's sum. */
wide branch_limit(const branch *branch, const proof_row *row, bool is_lower);

/* Whether no bin may hold the entries of the turn's row. */
static inline bool turn_is_a_ban(const branch_turn *turn) {
    return !turn->is_list && turn->row.type == ROW_SUBSET && !turn->is_lower && turn->limit <= 0;
}

#endif
