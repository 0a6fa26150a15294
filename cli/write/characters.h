/* The characters in users' text that could steer a terminal, or reorder the text around them. */
#ifndef GCBP_CLI_WRITE_CHARACTERS_H
#define GCBP_CLI_WRITE_CHARACTERS_H

#include "write/output.h"

typedef struct character_found {
    size_t length; /* in bytes */
    uint32_t code; /* U+FFFD for a byte that is not UTF-8, as in a file's name */
    bool is_unsafe;
} character_found;

/* The character that a text starts with. Unsafe are the controls C0 and C1, the separators of lines and
 * paragraphs, all marks of direction, and stray bytes. */
character_found first_character(span text);

static inline bool is_printable_ascii(char byte) {
    return (unsigned char)(byte - ' ') < 0x7F - ' ';
}

/* Writes the user's own text so that it stays text. */
typedef void escaper(output *out, span text);

/* The escaper for terminals: unsafe characters become spaces. */
void put_printable(output *out, span text);

/* About how many columns of a terminal the text takes. */
size_t printed_width(span text);

#endif
