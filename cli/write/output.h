/* A buffered destination. A file is written beside its final name, and takes that name only when it is whole. */
#ifndef GCBP_CLI_WRITE_OUTPUT_H
#define GCBP_CLI_WRITE_OUTPUT_H

#include <sys/types.h>

#include "base/messages.h"
#include "base/span.h"

#define OUTPUT_BUFFER_BYTES 65536

typedef struct output {
    const char *name; /* for messages */
    int descriptor;
    bool owns_descriptor;
    char *final_path, *draft_path; /* NULL for standard output, pipes and devices */
    off_t first_offset;            /* where a redirected standard output stood, or -1 */
    int error;                     /* the errno of the first write that failed */
    uint64_t passed_on;            /* the bytes that have left the buffer */
    size_t length;
    char buffer[OUTPUT_BUFFER_BYTES];
} output;

/* Whether two paths, or "-" for `stream`, lead to the same regular file, or would once it is written. */
bool paths_collide(const char *written, const char *other, int other_stream);

/* Refuses now what output_open would refuse later, so that no search is wasted. It leaves nothing behind. */
bool output_probe(const char *path);

/* A `path` of NULL or "-" is standard output. After it succeeds, end with output_commit or output_discard. */
bool output_open(output *out, const char *path);

/* For a short text that goes elsewhere. Take it before it fills the buffer; it lasts until more is put. */
void output_open_in_memory(output *out);
span output_take(output *out);

/* Writes out the rest. A closed pipe is no error. */
bool output_finish(output *out);

/* Finishes, and gives the file its name. On failure it discards. */
bool output_commit(output *out);
void output_discard(output *out);

/* Removes unfinished files. Safe in a signal handler. */
void output_remove_drafts(void);

/* Puts one path in the place of another among those files. NULL stands for none. */
void output_track_draft(const char *old, const char *new);

void output_write_through(output *out, span text);

static inline void put_span(output *out, span text) {
    if (text.length > OUTPUT_BUFFER_BYTES - out->length) {
        output_write_through(out, text);
        return;
    }
    memcpy(out->buffer + out->length, text.text, text.length);
    out->length += text.length;
}

static inline uint64_t output_position(const output *out) {
    return out->passed_on + out->length;
}

static inline void put(output *out, const char *text) {
    put_span(out, span_of(text));
}

static inline void put_character(output *out, char character) {
    put_span(out, (span){&character, 1});
}

/* Puts the text if it has only digits, ASCII letters, points and underscores, which no format treats specially. */
static inline bool put_if_simple(output *out, span text) {
    static const char simple[256] = "                                              . 0123456789      "
                                    " ABCDEFGHIJKLMNOPQRSTUVWXYZ    _ abcdefghijklmnopqrstuvwxyz";
    if (text.length > OUTPUT_BUFFER_BYTES - out->length)
        return false;
    char *target = out->buffer + out->length;
    for (size_t index = 0; index < text.length; index++)
        if ((target[index] = simple[(unsigned char)text.text[index]]) <= ' ')
            return false;
    out->length += text.length;
    return true;
}

/* Spells a number so that it ends just before `end`, and returns its start. It takes up to 20 bytes. */
static inline char *digits_before(char *end, uint64_t value) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
                                "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
                                "8081828384858687888990919293949596979899";
    for (; value >= 100; value /= 100)
        memcpy(end -= 2, pairs + 2 * (value % 100), 2);
    if (value >= 10)
        memcpy(end -= 2, pairs + 2 * value, 2);
    else
        *--end = (char)('0' + value);
    return end;
}

/* The value must not be negative. */
void put_integer(output *out, int64_t value);

/* For up to 1,000 bytes. */
PRINTF_LIKE(2) void put_format(output *out, const char *format, ...);

#endif
