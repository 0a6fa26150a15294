/* Shares the items of two bins out again between them, for better measures at no more cost. */
#ifndef GCBP_PREFER_PAIR_H
#define GCBP_PREFER_PAIR_H

#include "prefer/lots.h"

typedef enum pair_outcome { PAIR_UNCHANGED, PAIR_EQUAL, PAIR_BETTER } pair_outcome;

/* Zero-initialise a pair, and use it for any number of bins. */
typedef struct pair {
    entry *sides[2]; /* the two bins' new contents. Both list the same sizes, so some counts are 0. */
    size_t entry_count, rooms[2];
} pair;

/* The second bin may be empty. The best way is found if the bins hold few items; otherwise most items stay where a
 * greedy transfer leaves them. Among equally good ways, one is drawn at random. */
pair_outcome pair_share(pair *pair, choice *choice, const lot *first, const lot *second);

void pair_free(pair *pair);

#endif
