/* A column's name in lower case, cut into words. What stands in brackets is left out, and so is a unit at the end.
 */
#ifndef GCBP_CLI_READ_TABLES_WORDS_H
#define GCBP_CLI_READ_TABLES_WORDS_H

#include "base/span.h"

#define NAME_BYTES 120
#define WORD_LIMIT 6

typedef struct words {
    char letters[NAME_BYTES];
    span list[WORD_LIMIT];
    size_t count; /* 0 for a name that is too long to be one of ours */
    const char *unit;
} words;

void words_split(span name, words *found);

/* How many of the words are in `list`. */
size_t words_among(const words *name, const char *list);

/* Whether a word is a compound that ends in one of `list`, as "Zuschnittlänge" does in "länge". */
bool words_end_in(const words *name, const char *list);

/* Whether a word starts with one of `list`, and goes on. */
bool words_start_with(const words *name, const char *list);

#endif
