/* Checking a certificate, in the format of docs/certificates.md. */
#ifndef GCBP_VERIFY_PROOF_CERTIFICATE_CHECK_H
#define GCBP_VERIFY_PROOF_CERTIFICATE_CHECK_H

#include "verify/check.h"
#include "verify/covering_bound.h"

#define CERTIFICATE_VERSION 2

/* `bounds` starts as what the verifier proves by itself for an answer that leaves this much out. If the certificate
 * holds, each is raised to the one that it states. */
verdict check_certificate(check *check, const char *text, size_t length, shortfall left_out,
                          covering_bounds *bounds);

#endif
