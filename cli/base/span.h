/* A stretch of UTF-8 text that someone else owns. It need not end in a NUL. */
#ifndef GCBP_CLI_BASE_SPAN_H
#define GCBP_CLI_BASE_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

typedef struct span {
    const char *text;
    size_t length;
} span;

/* The arguments for "%.*s", cut to a length that suits a message. */
#define SHOWN(value) span_shown_length(value), (value).text

static inline span span_of(const char *text) {
    return (span){text, strlen(text)};
}

static inline span span_between(const char *start, const char *end) {
    return (span){start, (size_t)(end - start)};
}

static inline const char *span_end(span value) {
    return value.text + value.length;
}

static inline span span_after(span value, size_t skipped) {
    return (span){value.text + skipped, value.length - skipped};
}

static inline bool span_starts_with(span value, const char *prefix) {
    size_t length = strlen(prefix);
    return value.length >= length && memcmp(value.text, prefix, length) == 0;
}

static inline bool span_holds(span value, char character) {
    return value.length > 0 && memchr(value.text, character, value.length) != NULL;
}

static inline bool is_digit(char character) {
    return (unsigned)(character - '0') < 10;
}

static inline bool is_ascii_letter(char character) {
    return (unsigned)((character | ' ') - 'a') < 26;
}

/* Every byte of a character beyond ASCII counts as a letter. */
static inline bool is_letter(char character) {
    return is_ascii_letter(character) || (unsigned char)character >= 0x80;
}

/* Whether the two are equal but for the case of ASCII letters. */
bool span_matches(span left, span right);

/* Whether the value matches one of `words`, which are separated by single spaces. */
bool span_is_one_of(span value, const char *words);

/* Without the spaces at its ends, including no-break and zero-width ones. */
span span_trimmed(span value);

size_t span_characters(span value);
int span_shown_length(span value);

#endif
