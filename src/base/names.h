/* Distinct texts, numbered from 0 in the order of their arrival. Zero-initialise a list to start empty. */
#ifndef GCBP_BASE_NAMES_H
#define GCBP_BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct names {
    char **texts; /* each stays in place until the list is freed */
    size_t count, room;
    int32_t *slots; /* a hash table of numbers, plus 1 */
    size_t slot_count;
} names;

/* The text's number, or -1. */
int32_t names_find(const names *names, const char *text);

/* The same, but a new text is copied in. It is -1 when memory is short. */
int32_t names_add(names *names, const char *text);

/* The list's own copy of the text, or NULL when memory is short. */
const char *names_keep(names *names, const char *text);

void names_free(names *names);

#endif
