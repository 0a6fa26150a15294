#include "read/formats/rewriting.h"

#include "base/arrays.h"
#include "base/input_limits.h"

static bool make_room(rewriting *out, size_t more) {
    out->has_failed = out->has_failed || !grow(&out->bytes, &out->room, out->length + more + 1, 1);
    return !out->has_failed;
}

void rewriting_put(rewriting *out, span text) {
    if (text.length == 0 || !make_room(out, text.length))
        return;
    memcpy(out->bytes + out->length, text.text, text.length);
    out->length += text.length;
}

void rewriting_repeat(rewriting *out, char character, size_t count) {
    if (!make_room(out, count))
        return;
    memset(out->bytes + out->length, character, count);
    out->length += count;
}

void rewriting_put_text(rewriting *out, span text) {
    if (!make_room(out, 2 * text.length + 2))
        return;
    char *next = out->bytes + out->length;
    *next++ = '"';
    for (size_t index = 0; index < text.length; index++) {
        char character = text.text[index];
        if (character == '"')
            *next++ = '"';
        *next++ = (char)(character == '\n' || character == '\r' || character == '\0' ? ' ' : character);
    }
    *next++ = '"';
    out->length = (size_t)(next - out->bytes);
}

bool rewriting_finish(rewriting *header, rewriting *body, char delimiter, const char *format, source *text) {
    rewriting *whole = header == NULL ? body : header;
    if (header != NULL) {
        rewriting_repeat(header, '\n', 1);
        rewriting_put(header, (span){body->bytes, body->length});
        header->has_failed |= body->has_failed;
        free(body->bytes);
    }
    size_t length = whole->length;
    rewriting_repeat(whole, '\n', 1);
    rewriting_repeat(whole, '\0', SOURCE_PADDING);
    source_free(text);
    text->bytes = whole->bytes;
    text->length = whole->has_failed ? 0 : length;
    text->delimiter = delimiter;
    text->has_own_header = header != NULL;
    text->format = format;
    return !whole->has_failed &&
           (length <= FILE_BYTE_LIMIT ||
            refuse((place){.file = text->name},
                   "the table is larger than the limit of 4 GB; merge equal sizes into rows with a count"));
}
