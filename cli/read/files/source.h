/* Loads a whole file. */
#ifndef GCBP_CLI_READ_FILES_SOURCE_H
#define GCBP_CLI_READ_FILES_SOURCE_H

#include "read/files/source_text.h"

typedef enum source_kind {
    SOURCE_TABLE,   /* its lines must keep to the limit; a ZIP archive is left as it is */
    SOURCE_DOCUMENT /* JSON, which may be one long line */
} source_kind;

/* Reads the file, or standard input for "-". `encoding` is a name for iconv, or NULL to find it out.
 * The caller frees the source, also after a failure. */
bool source_load(const char *path, source_kind kind, const char *encoding, source *loaded);

/* The same for a table that is already in memory. */
bool source_copy(span bytes, const char *name, source *copy);

void source_free(source *text);

#endif
