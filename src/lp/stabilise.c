#include "lp/stabilise.h"

#include <stdlib.h>

#include "base/memory.h"

static int compare_doubles(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) - (*(const double *)left < *(const double *)right);
}

bool lp_drop_idle_columns(lp *program, int first_column, size_t count, const double *idleness, size_t wanted,
                          bool *is_kept) {
    double *ordered = array_new(count, sizeof *ordered);
    int *dropped = array_new(count, sizeof *dropped), dropped_count = 0;
    bool fine = ordered != NULL && dropped != NULL;
    if (fine) {
        for (size_t index = 0; index < count; index++) {
            is_kept[index] = idleness[index] < 0 || lp_column_is_basic(program, first_column + (int)index);
            ordered[index] = is_kept[index] ? -1 : idleness[index];
        }
        qsort(ordered, count, sizeof *ordered, compare_doubles);
        for (size_t index = 0; index < count; index++)
            if (!(is_kept[index] |= idleness[index] <= ordered[wanted]))
                dropped[dropped_count++] = first_column + (int)index;
        fine = lp_delete_columns(program, dropped_count, dropped);
    }
    free(ordered);
    free(dropped);
    return fine;
}
