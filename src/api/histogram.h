/* The rows, merged where they are equal in size, group and uses. */
#ifndef GCBP_API_HISTOGRAM_H
#define GCBP_API_HISTOGRAM_H

#include "api/rows.h"

typedef struct histogram {
    size_t size_count;
    int64_t *sizes;  /* by rising group, then falling, and then by falling uses */
    int64_t *counts; /* positive: rows with a count of 0 leave no trace */

    int32_t *groups;     /* NULL without groups */
    int64_t *uses;       /* as in an instance; NULL without resources */
    uint32_t *row_sizes; /* by row with items: the index of its size; NULL without groups and resources */
} histogram;

/* Every row with items must have a group, if there are groups. False when memory is short. */
bool histogram_build(histogram *histogram, const rows *rows);
void histogram_free(histogram *histogram);

/* Whether the row has this size, with its group and uses. */
bool histogram_describes_row(const histogram *histogram, size_t size_index, const rows *rows, size_t row);

#endif
