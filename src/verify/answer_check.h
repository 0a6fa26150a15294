/* Checking a JSON answer: its packing, and every figure that it states about that packing. */
#ifndef GCBP_VERIFY_ANSWER_CHECK_H
#define GCBP_VERIFY_ANSWER_CHECK_H

#include "verify/check.h"

typedef struct checked_answer {
    wide cost; /* recomputed; -1 unless the packing is sound */
    shortfall shortfall;
    wide stated_bound; /* not checked, but for being at most the cost; -1 if there is none */
} checked_answer;

verdict check_answer(check *check, const char *text, size_t length, checked_answer *answer);

#endif
