/* What one tree must show: that no packing of some items, within the allowances, costs at most the cutoff.
 *
 * A packing puts each item in one bin or leaves it out. No bin is empty. A bin's *mode* is its kind with the
 * cheapest level that admits its items. Costs are in steps.
 */
#ifndef GCBP_VERIFY_PROOF_CLAIM_H
#define GCBP_VERIFY_PROOF_CLAIM_H

#include "verify/check.h"

typedef enum claim_subject { ON_SIZE, ON_ZEROS, ON_COST, CLAIM_SUBJECTS } claim_subject;

typedef struct claim_mode {
    size_t kind_first, kind_end; /* the modes of its kind */
    int64_t capacity, most, cost;
    int64_t stock; /* at most ITEM_LIMIT */
    int32_t group;
    const int64_t *limits;
} claim_mode;

typedef struct claim {
    check *check;
    claim_subject subject;
    int32_t group;                        /* or EVERY_GROUP */
    wide size_allowance, zeros_allowance; /* WIDE_MAX for no limit */

    instance items;    /* its kinds and levels are still those of the whole */
    claim_mode *modes; /* by rising capacity; there is at least one */
    size_t mode_count; /* as a mode, this stands for leaving one item out */
    int64_t step;
    wide cutoff;
} claim;

/* Fills in the second half, for the claim that every packing costs at least `value`. Free its modes in any case. */
verdict claim_open(claim *claim, wide value);

bool claim_may_leave_out(const claim *claim, size_t size_index);

/* The cost of leaving one item out. */
int64_t claim_forfeit(const claim *claim, size_t size_index);

static inline bool claim_is_stopped(const claim *claim) {
    return claim->check->should_stop(claim->check->user);
}

#endif
