/* What a gcbp_result holds: named fields and, after gcbp_solve, the packing. */
#ifndef GCBP_API_RESULT_H
#define GCBP_API_RESULT_H

#include "api/prepare.h"

typedef struct field {
    const char *name; /* a string literal */
    char *text;
} field;

struct gcbp_result {
    field *fields;
    size_t field_count, field_room;
    bool lacked_memory; /* a field could not be stored; result_deliver reports it */

    prepared solved; /* its sizes are the rows' own, without the spacing; its counts are gone */
    packing packing; /* normalised, and then a pattern for each group with items left out */
    size_t bin_patterns;
    size_t row_count; /* of the problem that was solved */
    int64_t items;    /* packed or not */
};

/* Starts a call that gives a result: checks its arguments, clears `*output` and makes an empty result. */
gcbp_error result_begin(gcbp_problem *problem, gcbp_result **output, gcbp_result **result);

/* Ends it: hands the result over if `error` is GCBP_OK and every field was stored, and frees it otherwise. */
gcbp_error result_deliver(gcbp_problem *problem, gcbp_error error, gcbp_result *result, gcbp_result **output);

void result_set_text(gcbp_result *result, const char *name, const char *text);
void result_set_number(gcbp_result *result, const char *name, wide numerator, wide denominator);

/* Takes over text from malloc; NULL stands for a lack of memory. */
void result_adopt_text(gcbp_result *result, const char *name, char *text);

/* Text that lives as long as the result. */
const char *result_keep_text(gcbp_result *result, const char *text);

/* The fields that count kinds, groups and resources. */
void result_set_shape(gcbp_result *result);

#endif
