/* A depth-first walk through all the ways to fill a bin of one mode from a shelf. It passes over those that the
 * shelf's surplus or a table shows to gain too little. */
#ifndef GCBP_VERIFY_PROOF_BIN_WALK_H
#define GCBP_VERIFY_PROOF_BIN_WALK_H

#include "verify/proof/worth_table.h"

/* A bin in the making, and the move that is being tried from it. */
typedef struct walk_frame {
    size_t stage;
    int64_t copies; /* of the lot at `stage` */
    int64_t gain;   /* without the tally's */
    int64_t room[EXTENT_LIMIT];
} walk_frame;

typedef struct bin_walk {
    const bin_question *question;
    const shelf *shelf;
    const worth_table *tables;
    size_t table_count;
    int64_t waste;
    walk_frame *frames; /* one more than there are lots */
    bin_list *list;     /* gets the bins that the question asks for */
    int64_t steps, step_limit, next_poll;
} bin_walk;

/* Whether the lots before the stage might be worth at least `needed` in the room. */
static inline bool bin_walk_may_reach(const bin_walk *walk, size_t stage, const int64_t *room, int64_t needed) {
    if (room[EXTENT_WEIGHTED] + walk->shelf->lots[stage].surplus_before < needed)
        return false;
    for (const worth_table *table = walk->tables; table < walk->tables + walk->table_count; table++)
        if (worth_table_bound(table, stage, room[EXTENT_ITEMS], room[table->extent]) < needed)
            return false;
    return true;
}

/* Answers the question for a mode with this charge and room. Undecided also once the steps pass their limit. */
verdict bin_walk_run(bin_walk *walk, size_t mode, int64_t charge, const int64_t *room);

#endif
