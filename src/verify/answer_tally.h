/* What the verifier has counted in an answer's patterns and in its list of unpacked items. */
#ifndef GCBP_VERIFY_ANSWER_TALLY_H
#define GCBP_VERIFY_ANSWER_TALLY_H

#include "base/names.h"
#include "model/instance.h"

typedef struct answer_tally {
    int64_t *listed; /* by size: packed or unpacked, and never above its count */
    int64_t *used;   /* by kind */
    wide *kind_costs;
    wide bins, cost;
    int64_t packed_items, unpacked_items;
    shortfall shortfall;

    int64_t longest_offcut, largest_load;
    names distinct_patterns; /* only if the answer prefers few */
} answer_tally;

#endif
