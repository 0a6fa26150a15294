/* The subsets and halves of one bin, while items come and go: what they add to its gain, and whether it is banned.
 */
#ifndef GCBP_VERIFY_PROOF_SUBSET_TALLY_H
#define GCBP_VERIFY_PROOF_SUBSET_TALLY_H

#include "verify/proof/valuation.h"

typedef struct tallied_row {
    int64_t price;
    int64_t state; /* of halves, the items held; of a subset, the entries still missing */
    bool is_halves, is_ban;
} tallied_row;

typedef struct tally_link {
    size_t row, next; /* the next link of the same size, or 0 */
    int64_t needed;
} tally_link;

typedef struct subset_tally {
    tallied_row *rows;
    size_t row_count, row_room;
    tally_link *links; /* from 1 */
    size_t link_count, link_room;
    size_t *first_links; /* by size */
    size_t size_room;
    int64_t rewards; /* the sum of the positive prices */

    int64_t gain, bans;
} subset_tally;

/* Starts with an empty bin. False when memory is short. */
bool subset_tally_set(subset_tally *tally, const branch *branch, const valuation *valuation);
void subset_tally_free(subset_tally *tally);

/* With a sign of 1 the bin gets all its items of a size, and with -1 it gives them all back. */
static inline void subset_tally_move(subset_tally *tally, size_t size_index, int64_t count, int64_t sign) {
    for (size_t link = tally->first_links[size_index]; link != 0; link = tally->links[link].next) {
        tallied_row *row = &tally->rows[tally->links[link].row];
        int64_t before = row->state;
        if (row->is_halves) {
            row->state += sign * count;
            tally->gain += row->price * (row->state / 2 - before / 2);
        } else if (count >= tally->links[link].needed) {
            row->state -= sign;
            int64_t change = (row->state == 0) - (before == 0);
            tally->gain += change * row->price;
            tally->bans += change * row->is_ban;
        }
    }
}

#endif
