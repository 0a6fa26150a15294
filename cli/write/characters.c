#include "write/characters.h"

static bool is_unsafe(uint32_t code) {
    static const uint32_t ranges[][2] = {{0, 0x1F},        {0x7F, 0x9F},     {0x61C, 0x61C},  {0x200E, 0x200F},
                                         {0x2028, 0x202E}, {0x2066, 0x206F}, {0xFFF9, 0xFFFB}};
    for (size_t index = 0; index < LENGTH_OF(ranges) && code >= ranges[index][0]; index++)
        if (code <= ranges[index][1])
            return true;
    return false;
}

character_found first_character(span text) {
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    static const character_found stray = {1, 0xFFFD, true};
    const unsigned char *bytes = (const unsigned char *)text.text;
    if (bytes[0] < 0x80)
        return (character_found){1, bytes[0], is_unsafe(bytes[0])};
    size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > text.length)
        return stray;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xC0) != 0x80)
            return stray;
        code = code << 6 | (bytes[index] & 0x3FU);
    }
    if (code < least_code[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
        return stray;
    return (character_found){length, code, is_unsafe(code)};
}

void put_printable(output *out, span text) {
    size_t start = 0;
    for (size_t index = 0; index < text.length; index++) {
        if (is_printable_ascii(text.text[index]))
            continue;
        character_found found = first_character(span_after(text, index));
        if (found.is_unsafe) {
            put_span(out, (span){text.text + start, index - start});
            put_character(out, ' ');
            start = index + found.length;
        }
        index += found.length - 1;
    }
    put_span(out, span_after(text, start));
}

size_t printed_width(span text) {
    size_t width = 0;
    while (text.length > 0) {
        character_found found = first_character(text);
        uint32_t code = found.code;
        bool is_accent = code >= 0x300 && code < 0x370;
        bool is_wide = (code >= 0x2E80 && code < 0xD7A4) || (code >= 0xFF01 && code <= 0xFF60) || code >= 0x1F300;
        width += is_accent ? 0 : is_wide ? 2 : 1;
        text = span_after(text, found.length);
    }
    return width;
}
