#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void text_append(text *text, const char *addition) {
    size_t length = strlen(addition);
    if (text->lacked_memory || !array_reserve(&text->characters, &text->room, text->length + length + 1, 1)) {
        text->lacked_memory = true;
        return;
    }
    memcpy(text->characters + text->length, addition, length + 1);
    text->length += length;
}

void text_append_number(text *text, wide numerator, wide denominator) {
    char digits[GCBP_NUMBER_LENGTH];
    number_format((fraction){numerator < 0 ? -numerator : numerator, denominator}, digits);
    if (numerator < 0)
        text_append(text, "-");
    text_append(text, digits);
}

char *text_finish(text *text) {
    text_append(text, "");
    if (!text->lacked_memory)
        return text->characters;
    free(text->characters);
    return NULL;
}
