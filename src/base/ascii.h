/* Words in either case. The C library's own functions follow the caller's locale, and in Turkish I is not i. */
#ifndef GCBP_BASE_ASCII_H
#define GCBP_BASE_ASCII_H

#include <stdbool.h>
#include <string.h>

/* Whether the `length` characters of `text` spell `word`, which is in lower case. */
static inline bool ascii_spells(const char *text, size_t length, const char *word) {
    if (length != strlen(word))
        return false;
    for (size_t index = 0; index < length; index++)
        if ((text[index] >= 'A' && text[index] <= 'Z' ? text[index] - 'A' + 'a' : text[index]) != word[index])
            return false;
    return true;
}

#endif
