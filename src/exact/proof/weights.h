/* Advice for the verifier, which solves no LP: what each dimension of a bin is worth at a set of prices. */
#ifndef GCBP_EXACT_PROOF_WEIGHTS_H
#define GCBP_EXACT_PROOF_WEIGHTS_H

#include "base/text.h"
#include "exact/master/master.h"

/* Appends the `weights` of docs/certificates.md for the master's best prices, if there are resources. */
void append_weights(text *text, const master *master);

#endif
