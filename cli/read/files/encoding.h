/* From the bytes of a file to UTF-8. */
#ifndef GCBP_CLI_READ_FILES_ENCODING_H
#define GCBP_CLI_READ_FILES_ENCODING_H

#include "read/files/source_text.h"

/* The form of UTF-16 or UTF-32 that a file starts in, with or without a byte-order mark, or NULL. */
const char *encoding_of_wide_text(span start);

/* Converts the source to UTF-8 without a byte-order mark, and keeps room for its padding. Unless `chosen`
 * names the encoding, text that is not valid Unicode is taken for Windows-1252. */
bool encoding_convert(source *text, const char *chosen);

/* The number of the line on which `before` ends. */
int64_t encoding_line_at(span before);

#endif
