/* Builds the CSV text that stands in for a file of another format, so that one reader judges all tables. A row is
 * one line, and keeps the number that it had. */
#ifndef GCBP_CLI_READ_FORMATS_REWRITING_H
#define GCBP_CLI_READ_FORMATS_REWRITING_H

#include "read/files/source.h"

typedef struct rewriting {
    char *bytes;
    size_t length, room;
    bool has_failed; /* for lack of memory, which has been reported; later calls then do nothing */
} rewriting;

void rewriting_put(rewriting *out, span text);
void rewriting_repeat(rewriting *out, char character, size_t count);

/* In quotes, with spaces for its line ends and NULs. */
void rewriting_put_text(rewriting *out, span text);

/* Makes the text the source's, below `header` unless that is NULL. It frees both rewritings in any case. */
bool rewriting_finish(rewriting *header, rewriting *body, char delimiter, const char *format, source *text);

#endif
