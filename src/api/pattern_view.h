/* The gcbp_pattern that a visitor sees, with its arrays. Initialise `result` and `has_rows`, and zero the rest. */
#ifndef GCBP_API_PATTERN_VIEW_H
#define GCBP_API_PATTERN_VIEW_H

#include "api/result.h"

typedef struct pattern_view {
    const gcbp_result *result;
    bool has_rows;
    gcbp_pattern pattern;
    int64_t uses[RESOURCE_LIMIT];
    int64_t *sizes, *counts, *rows, *entry_uses;
    size_t room; /* in entries */
} pattern_view;

/* Gives the view the figures of one of the result's patterns, but no entries and no first bin. */
void pattern_view_begin(pattern_view *view, size_t pattern_index);

/* False when memory is short. */
bool pattern_view_add(pattern_view *view, size_t size_index, int64_t count, int64_t row);

void pattern_view_free(pattern_view *view);

#endif
