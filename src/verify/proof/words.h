/* One step of a proof: words and decimal integers, with single spaces between them. */
#ifndef GCBP_VERIFY_PROOF_WORDS_H
#define GCBP_VERIFY_PROOF_WORDS_H

#include <stdbool.h>

#include "base/wide.h"

#define PROOF_NUMBER_LIMIT ((wide)1 << 120)

typedef struct words {
    const char *next, *end;
    bool is_broken; /* something was missing, misspelt or out of range */
} words;

/* Moves past the next word if it is this one. */
bool words_take(words *words, const char *word);

/* The next number. If there is none from `least` to `most`, the words are broken and this is `least`. */
wide words_number(words *words, wide least, wide most);

static inline bool words_remain(const words *words) {
    return !words->is_broken && words->next < words->end;
}

static inline bool words_are_done(const words *words) {
    return !words->is_broken && words->next == words->end;
}

#endif
