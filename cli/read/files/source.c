#include "read/files/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/arrays.h"
#include "base/input_limits.h"
#include "read/files/encoding.h"
#include "read/files/file_types.h"

#define DOCUMENT_BYTE_LIMIT (UINT64_C(1) << 30) /* as in gcbp_verify */
#define CHUNK_BYTES ((size_t)1 << 18)
#define LONGEST_RAW_LINE (4 * (size_t)LINE_BYTE_LIMIT) /* in UTF-32 */

static uint64_t byte_limit(source_kind kind) {
    return kind == SOURCE_DOCUMENT ? DOCUMENT_BYTE_LIMIT : FILE_BYTE_LIMIT;
}

static bool refuse_size(const source *text, source_kind kind) {
    if (kind == SOURCE_DOCUMENT)
        return refuse((place){.file = text->name},
                      "the file is larger than the limit of 1 GiB for an answer or a certificate");
    return refuse((place){.file = text->name},
                  "the file is larger than the limit of 4 GB; merge equal sizes into rows with a count");
}

static size_t last_line_start(const source *text, size_t from, size_t otherwise) {
    for (size_t offset = text->length; offset > from; offset--)
        if (text->bytes[offset - 1] == '\n' || text->bytes[offset - 1] == '\r')
            return offset;
    return otherwise;
}

static bool refuse_long_line(const source *text, size_t line_start) {
    return refuse(source_place(text, encoding_line_at((span){text->bytes, line_start}), 0),
                  "the line is longer than the limit of %d bytes; put each item on a line of its own",
                  LINE_BYTE_LIMIT);
}

static bool has_no_lines(const source *text) {
    span start = {text->bytes, FILE_TYPE_BYTES};
    return file_is_zip(start) || file_is_json(start);
}

/* A binary file or an endless line is refused as soon as it shows, long before it can fill the memory. The
 * scanner checks the exact limit on lines later, when it is known how many bytes a character takes. */
static bool read_chunks(int descriptor, size_t expected, source_kind kind, source *text) {
    size_t room = 0, line_start = 0;
    for (;;) {
        size_t before = text->length;
        bool is_known_to_be_text = before >= LONGEST_RAW_LINE + CHUNK_BYTES;
        if ((is_known_to_be_text && !reserve(&text->bytes, &room, expected + CHUNK_BYTES + SOURCE_PADDING, 1)) ||
            !grow(&text->bytes, &room, before + CHUNK_BYTES + SOURCE_PADDING, 1))
            return false;
        ssize_t got = read(descriptor, text->bytes + before, CHUNK_BYTES);
        if (got < 0 && errno == EAGAIN) /* Whoever shares the descriptor has made it non-blocking. */
            (void)poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
        else if (got < 0 && errno != EINTR)
            return fail_with_errno((place){.file = text->name}, "read it", errno);
        text->length += got < 0 ? 0 : (size_t)got;
        bool has_start = before < FILE_TYPE_BYTES && (got == 0 || text->length >= FILE_TYPE_BYTES);
        if (has_start && kind == SOURCE_TABLE && !file_may_be_text((span){text->bytes, text->length}, text->name))
            return false;
        if (got == 0)
            return true;
        if (text->length > byte_limit(kind))
            return refuse_size(text, kind);
        line_start = last_line_start(text, before, line_start);
        if (kind == SOURCE_TABLE && text->length - line_start > LONGEST_RAW_LINE && !has_no_lines(text))
            return refuse_long_line(text, line_start);
    }
}

static bool finish(source_kind kind, const char *encoding, source *text) {
    bool is_zip = kind == SOURCE_TABLE && file_is_zip((span){text->bytes, text->length});
    if (!is_zip && !encoding_convert(text, encoding))
        return false;
    if (text->length > byte_limit(kind))
        return refuse_size(text, kind);
    if (!is_zip && text->length > 0 && text->bytes[text->length - 1] == 0x1A) /* the end mark of DOS */
        text->length--;
    memset(text->bytes + text->length, 0, SOURCE_PADDING);
    text->bytes[text->length] = '\n';
    return kind != SOURCE_TABLE || is_zip || file_may_be_a_table((span){text->bytes, text->length}, text->name);
}

bool source_load(const char *path, source_kind kind, const char *encoding, source *loaded) {
    bool is_standard_input = strcmp(path, "-") == 0;
    *loaded = (source){.name = is_standard_input ? "standard input" : path};
    int descriptor = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_with_errno((place){.file = path}, "open it", errno);
    struct stat status;
    uint64_t expected = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    bool was_read =
        expected > byte_limit(kind) ? refuse_size(loaded, kind) : read_chunks(descriptor, expected, kind, loaded);
    if (!is_standard_input)
        close(descriptor);
    return was_read && finish(kind, encoding, loaded);
}

bool source_copy(span bytes, const char *name, source *copy) {
    *copy = (source){.name = name, .bytes = malloc(bytes.length + SOURCE_PADDING), .length = bytes.length};
    if (copy->bytes == NULL)
        return fail_out_of_memory();
    memcpy(copy->bytes, bytes.text, bytes.length);
    return file_may_be_text(bytes, name) && finish(SOURCE_TABLE, NULL, copy);
}

void source_free(source *text) {
    free(text->bytes);
    text->bytes = NULL;
}
