/* What one group has to put in a bin, at the prices of one tier. A *lot* is one size, or single items that share a
 * bin.
 *
 * A search takes the lots from the last to the first, so at *stage* s it may still take those before s. Taking
 * copies of a lot adds at most their `worth` to a bin's gain: it leaves out the rows' penalties, and holds the
 * reward of each subset that no later move could complete.
 *
 * The weighted extent of anything is the sum of floor(weight * extent / room) over the dimensions. The lots in a
 * bin have no more of it than the bin, whatever the weights. So they are worth at most the bin's, and their
 * surplus.
 */
#ifndef GCBP_VERIFY_PROOF_SHELF_H
#define GCBP_VERIFY_PROOF_SHELF_H

#include "base/sort.h"
#include "verify/proof/bin_list.h"

typedef struct lot {
    int64_t most, price, worth;
    int64_t surplus_before; /* the most that the lots before it can be worth beyond their weighted extents */
    size_t size_index;      /* its companions follow */
    int64_t extents[EXTENT_LIMIT];
} lot;

typedef struct shelf {
    size_t extent_count;
    int64_t room[EXTENT_LIMIT]; /* of the largest bin that is to be filled */
    int64_t weights[EXTENT_LIMIT];
    lot *lots; /* and one more, for its `surplus_before` */
    size_t lot_count;
    size_t first_size; /* of the group */
    bool takes_all;    /* or only the lots with a positive price */

    lot *unordered;
    keyed *order;
    size_t *places; /* by size */
} shelf;

/* For so many sizes. False when memory is short; close it in either case. */
bool shelf_open(shelf *shelf, size_t size_count);
void shelf_close(shelf *shelf);

/* Lays out the group, once its first size, the room and `takes_all` are set. `weighting` may be NULL. */
void shelf_fill(shelf *shelf, const bin_question *question, const weighting *weighting);

/* Of extents that are within the room. */
int64_t shelf_weigh(const shelf *shelf, const int64_t *extents);

#endif
