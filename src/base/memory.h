/* Arrays whose byte counts are checked for overflow. Free them with free(). */
#ifndef GCBP_BASE_MEMORY_H
#define GCBP_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed, or NULL when memory is short. A length of 0 still gives a pointer. */
void *array_new(size_t length, size_t element_size);

/* Makes room for `needed` elements in the array that `*array_pointer` points at, doubling `*room` as needed.
 * New elements are not cleared. On failure the array stays as it was. */
bool array_reserve(void *array_pointer, size_t *room, size_t needed, size_t element_size);

#endif
