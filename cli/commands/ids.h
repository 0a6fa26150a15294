/* Checks the ids in a JSON answer against the input. The library knows only sizes. */
#ifndef GCBP_CLI_COMMANDS_IDS_H
#define GCBP_CLI_COMMANDS_IDS_H

#include "read/items.h"

typedef struct id_verdict {
    bool has_ids;     /* whether the answer names any item */
    char reason[512]; /* why it is wrong, or "" */
} id_verdict;

/* For an answer that gcbp_verify has accepted. It may name no item at all, or else each exactly once, at its own
 * size. Returns false only if the system fails. */
bool ids_check(span answer_text, const items *input, gcbp_problem *problem, id_verdict *verdict);

#endif
