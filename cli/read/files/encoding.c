#include "read/files/encoding.h"

#include <errno.h>
#include <iconv.h>

#include "base/arrays.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

int64_t encoding_line_at(span before) {
    int64_t feeds = 0, returns = 0;
    for (size_t index = 0; index < before.length; index++) {
        feeds += before.text[index] == '\n';
        returns += before.text[index] == '\r';
    }
    return 1 + (feeds > returns ? feeds : returns);
}

/* Digits, delimiters and line ends are ASCII, so in UTF-16 most of every other byte of a table is 0. */
const char *encoding_of_wide_text(span start) {
    if (start.length >= 4 && memcmp(start.text, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (start.length >= 4 && memcmp(start.text, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (span_starts_with(start, "\xFF\xFE"))
        return "UTF-16LE";
    if (span_starts_with(start, "\xFE\xFF"))
        return "UTF-16BE";
    size_t pairs = (start.length < 512 ? start.length : 512) / 2, zeros[2] = {0, 0};
    for (size_t index = 0; index < 2 * pairs; index++)
        zeros[index % 2] += start.text[index] == 0;
    if (2 * zeros[1] > pairs && 8 * zeros[0] < pairs)
        return "UTF-16LE";
    return 2 * zeros[0] > pairs && 8 * zeros[1] < pairs ? "UTF-16BE" : NULL;
}

/* The length of the character beyond ASCII that `rest` starts with, or 0 if that is not well-formed UTF-8. */
static size_t character_length(span rest) {
    const unsigned char *bytes = (const unsigned char *)rest.text;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4 || rest.length < length)
        return 0;
    for (size_t index = 1; index < length; index++)
        if ((bytes[index] & 0xC0) != 0x80)
            return 0;
    bool is_overlong = (bytes[0] == 0xE0 && bytes[1] < 0xA0) || (bytes[0] == 0xF0 && bytes[1] < 0x90);
    bool is_no_character = (bytes[0] == 0xED && bytes[1] >= 0xA0) || (bytes[0] == 0xF4 && bytes[1] >= 0x90);
    return is_overlong || is_no_character ? 0 : length;
}

static size_t valid_utf8_length(span bytes) {
    size_t offset = 0;
    while (offset < bytes.length) {
        uint64_t words[2];
        if (bytes.length - offset >= sizeof words) {
            memcpy(words, bytes.text + offset, sizeof words);
            if (((words[0] | words[1]) & UINT64_C(0x8080808080808080)) == 0) {
                offset += sizeof words;
                continue;
            }
        }
        size_t length = (unsigned char)bytes.text[offset] < 0x80 ? 1 : character_length(span_after(bytes, offset));
        if (length == 0)
            break;
        offset += length;
    }
    return offset;
}

/* Text in a code page hardly ever forms a character of UTF-8 by chance. */
static bool is_damaged_utf8(span bytes) {
    int64_t lead = 0;
    for (size_t offset = 0; offset < bytes.length; offset++) {
        if ((unsigned char)bytes.text[offset] < 0x80)
            continue;
        size_t length = character_length(span_after(bytes, offset));
        lead += length > 0 ? 1 : -1;
        offset += length > 0 ? length - 1 : 0;
    }
    return lead > 0 || span_starts_with(bytes, BYTE_ORDER_MARK);
}

static bool refuse_bytes(const source *text, span before) {
    return refuse(source_place(text, encoding_line_at(before), 0),
                  "the text is not valid %s; save the file as UTF-8, or name its encoding with --encoding",
                  text->encoding);
}

static bool run_converter(iconv_t converter, source *text) {
    char *converted = NULL, *input = text->bytes;
    size_t room = 0, length = 0, input_left = text->length;
    bool is_valid = true;
    do {
        if (!grow(&converted, &room, length + input_left + 2 * (size_t)SOURCE_PADDING, 1)) {
            free(converted);
            return false;
        }
        char *output = converted + length;
        size_t output_left = room - length - SOURCE_PADDING;
        is_valid = iconv(converter, &input, &input_left, &output, &output_left) != (size_t)-1 || errno == E2BIG;
        length = (size_t)(output - converted);
    } while (is_valid && input_left > 0);
    /* Some code pages hold a letter back, in case a combining mark follows. */
    if (is_valid && !grow(&converted, &room, length + 3 * (size_t)SOURCE_PADDING, 1)) {
        free(converted);
        return false;
    }
    char *end = converted + length;
    size_t end_left = room - length - SOURCE_PADDING;
    is_valid = is_valid && iconv(converter, NULL, NULL, &end, &end_left) != (size_t)-1;
    length = (size_t)(end - converted);
    free(text->bytes);
    text->bytes = converted;
    text->length = length;
    return is_valid || refuse_bytes(text, (span){converted, length});
}

static bool convert(source *text) {
    iconv_t converter = iconv_open("UTF-8", text->encoding);
    if ((intptr_t)converter == -1)
        return errno == ENOMEM ? fail_out_of_memory()
                               : refuse((place){.file = text->name},
                                        "this system does not know the encoding '%.60s'; save the file as UTF-8, "
                                        "or give --encoding a name from 'iconv --list'",
                                        text->encoding);
    bool converted = run_converter(converter, text);
    iconv_close(converter);
    return converted;
}

bool encoding_convert(source *text, const char *chosen) {
    span bytes = {text->bytes, text->length};
    text->encoding = chosen != NULL ? chosen : encoding_of_wide_text(bytes);
    if (text->encoding == NULL) {
        size_t valid = valid_utf8_length(bytes);
        text->encoding = "UTF-8";
        if (valid < bytes.length && is_damaged_utf8(bytes))
            return refuse_bytes(text, (span){bytes.text, valid});
        text->encoding_is_a_guess = valid < bytes.length;
        if (text->encoding_is_a_guess)
            text->encoding = "Windows-1252";
    }
    if ((chosen != NULL || strcmp(text->encoding, "UTF-8") != 0) && !convert(text))
        return false;
    if (span_starts_with((span){text->bytes, text->length}, BYTE_ORDER_MARK)) {
        text->length -= strlen(BYTE_ORDER_MARK);
        memmove(text->bytes, text->bytes + strlen(BYTE_ORDER_MARK), text->length);
    }
    return true;
}
