/* Tells files that are not tables of text by their first bytes, and says how to export them. */
#ifndef GCBP_CLI_READ_FILES_FILE_TYPES_H
#define GCBP_CLI_READ_FILES_FILE_TYPES_H

#include "base/span.h"

/* How much of its start file_may_be_text wants to see, unless the file is shorter. */
#define FILE_TYPE_BYTES 4096

/* Refuses binary files other than ZIP archives, before they are decoded. */
bool file_may_be_text(span start, const char *name);

/* Refuses answers, markup and text with NUL bytes, after it is decoded. */
bool file_may_be_a_table(span text, const char *name);

bool file_is_zip(span start);
bool file_is_json(span start);

#endif
