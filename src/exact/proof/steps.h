/* The steps of a proof as text, in the format of docs/certificates.md. Each step is a JSON string after a comma. */
#ifndef GCBP_EXACT_PROOF_STEPS_H
#define GCBP_EXACT_PROOF_STEPS_H

#include "base/text.h"
#include "exact/master/master.h"

/* Both take the master's best prices, and return text for the caller to free, or NULL when memory is short. */
char *step_for_leaf(const master *master);
char *step_for_enumeration(const master *master);

#define COUNTED_LEAF ",\n\"leaf\""

void append_split(text *text, const constraint *at_most);

/* The bins of presolve/dominance.h, and the step to the rest. */
void append_dominant_bins(text *text, const packing *dominant);

#endif
