/* Checking what an answer states about its packing, once that is known to be sound. */
#ifndef GCBP_VERIFY_CLAIMS_CHECK_H
#define GCBP_VERIFY_CLAIMS_CHECK_H

#include "verify/answer_tally.h"
#include "verify/check.h"
#include "verify/values.h"

/* One element of "kinds". */
verdict check_kind_claims(check *check, json_object *object, size_t kind_index, const answer_tally *tally);

/* All but the lists. Stores the "lower_bound" if there is one. */
verdict check_claims(check *check, json_object *members, const answer_tally *tally, wide *stated_bound);

#endif
