/* A whole file in memory, as UTF-8. */
#ifndef GCBP_CLI_READ_FILES_SOURCE_TEXT_H
#define GCBP_CLI_READ_FILES_SOURCE_TEXT_H

#include "base/messages.h"
#include "base/span.h"

/* The bytes after the text that may be read. The first is a line feed, so that scans need no other stop. */
#define SOURCE_PADDING 16

/* Stands in a rewritten workbook for a formula that was never worked out. */
#define NO_STORED_VALUE "#FORMULA!"

typedef struct source {
    const char *name; /* for messages */
    char *bytes;
    size_t length;
    const char *encoding;
    bool encoding_is_a_guess;
    place_style style;

    /* Workbooks and JSON are rewritten as CSV, with their text in quotes and their numbers bare. */
    bool is_typed;
    char delimiter;      /* of a text that was rewritten, else 0 */
    bool has_own_header; /* whether the rewriting has put a header on top, as line 0 */
    const char *format;  /* that it was rewritten from, for the summary */
    char sheet[128];     /* of a workbook */
    size_t sheet_count;
} source;

static inline place source_place(const source *text, int64_t line, size_t column) {
    return (place){text->name, line, column, text->style};
}

#endif
