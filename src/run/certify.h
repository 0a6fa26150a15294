/* The claims of a certificate (see docs/certificates.md). Where the exact solver ran on the instance as given, its
 * log is the proof. Other bounds, for groups, short stock or from quick methods, are proven afterwards by the same
 * solver.
 */
#ifndef GCBP_RUN_CERTIFY_H
#define GCBP_RUN_CERTIFY_H

#include "base/text.h"
#include "search/search.h"

typedef struct claims {
    text steps; /* JSON strings, each after a comma */
    shortfall least_shortfall;
    wide bound;
} claims;

/* Proves as much of a finished search's bounds as it can before the search's deadline. The caller frees the text.
 */
claims certify(search *search);

#endif
