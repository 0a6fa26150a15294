/* Checking a certificate, in the format of docs/certificates.md. */
#ifndef GCBP_VERIFY_CERTIFICATE_CHECK_H
#define GCBP_VERIFY_CERTIFICATE_CHECK_H

#include "verify/check.h"

#define CERTIFICATE_VERSION 2

/* Stores the certificate's bound if it holds. For an instance with kinds, `covering` is its covering bound. */
verdict check_certificate(check *check, const char *text, size_t length, wide covering, wide *bound);

#endif
