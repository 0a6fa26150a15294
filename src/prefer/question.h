/* Asks the solver whether a derived instance has a packing within a budget. */
#ifndef GCBP_PREFER_QUESTION_H
#define GCBP_PREFER_QUESTION_H

#include "prefer/choice.h"

typedef enum reply { REPLY_YES, REPLY_NO, REPLY_UNKNOWN } reply;

typedef struct question {
    const instance *instance; /* some of its items may fit no kind */
    wide budget;
    shortfall allowance;
    int64_t work; /* the most to spend. With 0, only the cheap bounds are asked. */
} question;

/* REPLY_NO is proven. With REPLY_YES the packing is appended to `found`. */
reply question_ask(choice *choice, question question, packing *found);

#endif
