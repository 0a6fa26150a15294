#include "base/span.h"

#define SHOWN_BYTES 60

/* Not tolower, which follows the locale. */
static int folded(char character) {
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

bool span_matches(span left, span right) {
    if (left.length != right.length)
        return false;
    for (size_t index = 0; index < left.length; index++)
        if (folded(left.text[index]) != folded(right.text[index]))
            return false;
    return true;
}

bool span_is_one_of(span value, const char *words) {
    for (const char *word = words, *end = words; value.length > 0 && *end != '\0'; word = end + 1) {
        for (end = word; *end != ' ' && *end != '\0';)
            end++;
        if ((*word | ' ') == (value.text[0] | ' ') && span_matches(value, span_between(word, end)))
            return true;
    }
    return false;
}

/* The length of the space at one end of the value, or 0. */
static size_t space_at(span value, bool at_end) {
    static const char *const wide_spaces[] = {"\u00A0", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF"};
    if (value.length == 0)
        return 0;
    unsigned char edge = (unsigned char)value.text[at_end ? value.length - 1 : 0];
    if (edge < 0x80)
        return edge == ' ' || edge == '\t' || edge == '\f' || edge == '\r' || edge == '\n';
    for (size_t index = 0; index < LENGTH_OF(wide_spaces); index++) {
        size_t length = strlen(wide_spaces[index]);
        if (length <= value.length &&
            span_starts_with(span_after(value, at_end ? value.length - length : 0), wide_spaces[index]))
            return length;
    }
    return 0;
}

span span_trimmed(span value) {
    for (size_t length; (length = space_at(value, false)) > 0;)
        value = span_after(value, length);
    for (size_t length; (length = space_at(value, true)) > 0;)
        value.length -= length;
    return value;
}

static bool continues_a_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

size_t span_characters(span value) {
    size_t characters = 0;
    for (size_t index = 0; index < value.length; index++)
        characters += !continues_a_character(value.text[index]);
    return characters;
}

int span_shown_length(span value) {
    if (value.length <= SHOWN_BYTES)
        return (int)value.length;
    int length = SHOWN_BYTES;
    while (length > 0 && continues_a_character(value.text[length]))
        length--;
    return length;
}
