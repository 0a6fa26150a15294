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

/* The functions that return bool return false when memory is short. */

/* Gives the view all of one of the result's patterns but its first bin and its rows. */
bool pattern_view_show(pattern_view *view, size_t pattern_index);

/* Makes room for more than so many entries. */
bool pattern_view_grow(pattern_view *view, size_t entries);

/* Appends an entry to a view that has rows. */
static inline bool pattern_view_add(pattern_view *view, size_t size_index, int64_t count, int64_t row) {
    size_t place = view->pattern.entries++;
    if (place == view->room && !pattern_view_grow(view, place))
        return false;
    const instance *instance = &view->result->solved.instance;
    view->sizes[place] = instance->sizes[size_index];
    view->counts[place] = count;
    view->rows[place] = row;
    for (size_t resource = 0; resource < instance->resource_count; resource++)
        view->entry_uses[place * instance->resource_count + resource] =
            instance_uses(instance, size_index)[resource];
    return true;
}

void pattern_view_free(pattern_view *view);

#endif
