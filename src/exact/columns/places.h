/* A pattern read as *places*, each of which takes any item that its size dominates. */
#ifndef GCBP_EXACT_COLUMNS_PLACES_H
#define GCBP_EXACT_COLUMNS_PLACES_H

#include "model/packing.h"

/* Gives each place the first item of `left` that it can take, and returns the number of the bin's entries. The
 * places come by rising size index, and `left` stays as it is. */
size_t places_fill_bin(const instance *instance, const int64_t *left, const entry *places, size_t length,
                       entry *bin);

/* Fills each of the bins in turn, and appends it to `filled`. Stores what is left over. False when memory is short.
 */
bool places_fill(const instance *instance, const packing *places, packing *filled, shortfall *left_over);

#endif
