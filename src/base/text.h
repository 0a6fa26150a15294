/* A growing string. Zero-initialise one to start empty. */
#ifndef GCBP_BASE_TEXT_H
#define GCBP_BASE_TEXT_H

#include "base/number.h"

typedef struct text {
    char *characters;
    size_t length, room;
    bool lacked_memory;
} text;

void text_append(text *text, const char *addition);
void text_append_number(text *text, wide numerator, wide denominator);

/* The string, for the caller to free, or NULL if memory ran short on the way. */
char *text_finish(text *text);

#endif
