/* Arrays that grow, and that may be large. */
#ifndef GCBP_CLI_BASE_ARRAYS_H
#define GCBP_CLI_BASE_ARRAYS_H

#include <stdlib.h>
#include <string.h>

#include "base/messages.h"

/* Makes room for `needed` elements in the array that `array_pointer` points at, or reports a lack of memory. */
bool reserve(void *array_pointer, size_t *room, size_t needed, size_t element_size);

/* The same, with room to spare for more. */
static inline bool grow(void *array_pointer, size_t *room, size_t needed, size_t element_size) {
    return needed <= *room || reserve(array_pointer, room, needed + needed / 2 + 16, element_size);
}

#endif
