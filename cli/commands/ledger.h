/* How many items of each id and size the input has, and an answer has not yet placed. */
#ifndef GCBP_CLI_COMMANDS_LEDGER_H
#define GCBP_CLI_COMMANDS_LEDGER_H

#include "read/items.h"

/* A long double tells apart any two sizes that the library can, as those are whole multiples of one unit, and
 * below 2^63 of it. */
typedef struct ledger {
    const items *input;
    long double *sizes; /* by row */
    int64_t *unplaced;  /* by row; the first row with an id and a size speaks for all such rows */
    uint32_t *slots;    /* a hash table of those first rows, each plus 1 */
    size_t slot_count;
    char *spares; /* room for two cells */
} ledger;

/* The input must have ids. With `rounding_problem`, the sizes are those that the library made of them there;
 * with NULL, those in the file. Close the ledger also after a failure. */
bool ledger_open(ledger *book, const items *input, gcbp_problem *rounding_problem);
void ledger_close(ledger *book);

/* The value of a size in an answer, or -1 if the text is no number. */
long double ledger_size(const char *text);

/* The number of such items that are still to be placed, or NULL if the input has no such row. */
int64_t *ledger_find(const ledger *book, span id, long double size);

#endif
