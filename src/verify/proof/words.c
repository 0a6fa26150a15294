#include "verify/proof/words.h"

#include <string.h>

#define NARROW_DIGITS 18
#define WIDE_DIGITS 37

/* False unless a word ends at `place`. */
static bool move_past(words *words, const char *place) {
    if (place < words->end && (*place != ' ' || ++place == words->end))
        return false;
    words->next = place;
    return true;
}

bool words_take(words *words, const char *word) {
    size_t length = strlen(word);
    return (size_t)(words->end - words->next) >= length && memcmp(words->next, word, length) == 0 &&
           move_past(words, words->next + length);
}

static bool has_digit(const words *words, const char *place) {
    return place < words->end && *place >= '0' && *place <= '9';
}

wide words_number(words *words, wide least, wide most) {
    bool is_negative = words->next < words->end && *words->next == '-';
    const char *first = words->next + is_negative, *place = first;
    int64_t start = 0;
    while (place - first < NARROW_DIGITS && has_digit(words, place))
        start = start * 10 + (*place++ - '0');
    wide number = start;
    while (place - first < WIDE_DIGITS && has_digit(words, place))
        number = number * 10 + (*place++ - '0');
    number = is_negative ? -number : number;
    words->is_broken |= place == first || number < least || number > most || !move_past(words, place);
    return words->is_broken ? least : number;
}
