/* Checking the argument "search" of docs/certificates.md: a series of claims, each with its tree. */
#ifndef GCBP_VERIFY_PROOF_SEARCH_CHECK_H
#define GCBP_VERIFY_PROOF_SEARCH_CHECK_H

#include "verify/covering_bound.h"
#include "verify/document.h"

/* Stores what the claims add up to, given what the answer leaves out. If it is false, the document's last element
 * is to blame, and no reason is stored. */
verdict check_search(check *check, document *document, shortfall left_out, covering_bounds *proven);

#endif
