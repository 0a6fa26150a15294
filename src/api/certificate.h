/* The field "certificate" of a solve, in the format of docs/certificates.md. */
#ifndef GCBP_API_CERTIFICATE_H
#define GCBP_API_CERTIFICATE_H

#include "api/result.h"

/* Brings the search's deadline forward, if a tree may have to be built afterwards. */
void certificate_reserve_time(search *search);

/* Proves as much of a finished search's bound as the rest of its time limit allows. */
void certificate_set_fields(gcbp_result *result, search *search);

#endif
