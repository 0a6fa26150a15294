/* A JSON object with long lists in it. A list is read one element at a time, as a tree of it all would take thirty
 * times the size of its text. Numbers keep every digit. No key may repeat, since parsers differ in which they take.
 */
#ifndef GCBP_VERIFY_DOCUMENT_H
#define GCBP_VERIFY_DOCUMENT_H

#include "verify/check.h"
#include "verify/values.h"

#define DOCUMENT_LIST_LIMIT 3

typedef struct document_list {
    bool is_present;
    size_t start, end; /* between its brackets */
} document_list;

typedef struct document {
    const char *name;     /* starts a complaint */
    json_object *members; /* all but the lists, which are empty here */
    document_list lists[DOCUMENT_LIST_LIMIT];
    json_object *element; /* the last one read */
    int64_t elements;     /* read so far from the list at hand */

    json_tokener *parser;
    char *text;
    size_t length, next, list_end;
} document;

/* The keys of the long lists end in NULL. The first list is at hand. Close the document whatever the verdict. */
verdict document_open(document *document, check *check, const char *name, const char *const *list_keys,
                      const char *text, size_t length);
void document_close(document *document);

/* A list that is missing reads as an empty one. */
void document_begin_list(document *document, size_t list);
bool document_has_next(const document *document);
verdict document_read_next(document *document, check *check);

/* Reads the next element, if there is one and it is a string with no escapes. The caller judges its characters. */
bool document_read_plain_string(document *document, const char **start, const char **end);

#endif
