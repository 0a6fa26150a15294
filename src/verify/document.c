#include "verify/document.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH_LIMIT ((size_t)1 << 30)
#define SAFE_DIGITS 18

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static size_t skip_spaces(const char *text, size_t place) {
    return place + strspn(text + place, " \t\r\n");
}

/* json-c clamps an integer to 64 bits, but keeps a decimal's digits. So each long integer gets a ".0". The copy
 * has the same lines as the text, and ends in a NUL. */
static void copy_with_long_integers_marked(document *document, const char *text, size_t length) {
    char *end = document->text;
    bool in_string = false;
    for (size_t place = 0, digits = 0; place < length; place++) {
        char character = *end++ = text[place], next = place + 1 < length ? text[place + 1] : ' ';
        if (in_string && character == '\\' && place + 1 < length)
            *end++ = text[++place];
        in_string ^= character == '"';
        digits = !in_string && is_digit(character) ? digits + 1 : 0;
        if (digits > SAFE_DIGITS && !is_digit(next) && strchr(".eE", next) == NULL &&
            (digits > place || text[place - digits] != '.'))
            end = mempcpy(end, ".0", 2);
    }
    *end = '\0';
    document->length = (size_t)(end - document->text);
}

/* The place of the quote that closes the string at `place`, or past the end. */
static size_t end_of_string(const document *document, size_t place) {
    for (place++; place < document->length && document->text[place] != '"';)
        place += document->text[place] == '\\' ? 2 : 1;
    return place;
}

static size_t find_key(const char *const *keys, const char *text, size_t length) {
    for (size_t list = 0; keys[list] != NULL; list++)
        if (strlen(keys[list]) == length && strncmp(text, keys[list], length) == 0)
            return list;
    return DOCUMENT_LIST_LIMIT;
}

/* Finds the outer object's lists of these names. */
static verdict find_lists(document *document, check *check, const char *const *keys) {
    const char *text = document->text;
    size_t named = DOCUMENT_LIST_LIMIT, open = DOCUMENT_LIST_LIMIT, start = 0;
    for (size_t place = 0, depth = 0; place < document->length; place++) {
        if (text[place] == '"') {
            size_t first = place + 1;
            place = end_of_string(document, place);
            named = depth == 1 ? find_key(keys, text + first, place - first) : DOCUMENT_LIST_LIMIT;
        } else if ((text[place] == '[' || text[place] == '{') && depth++ == 1) {
            open = text[place] == '[' ? named : DOCUMENT_LIST_LIMIT;
            start = place + 1;
        } else if ((text[place] == ']' || text[place] == '}') && --depth == 1 && open < DOCUMENT_LIST_LIMIT) {
            if (document->lists[open].is_present)
                return REJECT(check, "%s has two lists of \"%s\"", document->name, keys[open]);
            document->lists[open] = (document_list){true, start, place};
            open = DOCUMENT_LIST_LIMIT;
        }
    }
    return VERDICT_HOLDS;
}

static size_t line_at(const document *document, size_t place) {
    size_t line = 1;
    for (size_t before = 0; before < place && before < document->length; before++)
        line += document->text[before] == '\n';
    return line;
}

static verdict reject_syntax(const document *document, check *check, const char *cause, size_t place) {
    return REJECT(check, "%s is not JSON: %s on line %zu", document->name, cause, line_at(document, place));
}

/* Gives the parser the text from `*place` up to `end`, and moves on past what it took. With no `value`, the text
 * must leave one unfinished. */
static verdict parse(document *document, check *check, size_t *place, size_t end, json_object **value) {
    errno = 0;
    json_object *parsed = json_tokener_parse_ex(document->parser, document->text + *place, (int)(end - *place));
    enum json_tokener_error error = json_tokener_get_error(document->parser);
    *place += json_tokener_get_parse_end(document->parser);
    if (value != NULL)
        *value = parsed;
    else
        json_object_put(parsed);
    if (errno == ENOMEM) /* json-c does not always say so itself. */
        return VERDICT_NO_MEMORY;
    if (error == (value == NULL ? json_tokener_continue : json_tokener_success))
        return VERDICT_HOLDS;
    bool has_cause = error != json_tokener_success && error != json_tokener_continue;
    return reject_syntax(document, check, has_cause ? json_tokener_error_desc(error) : "unexpected character",
                         *place);
}

/* Adds the keys in a stretch of the text to `*keys`. json-c also takes keys in single quotes, and cuts a key short
 * at a NUL; other parsers would read both differently. */
static verdict count_written_keys(const document *document, check *check, size_t place, size_t end, size_t *keys) {
    const char *text = document->text;
    for (size_t first = place, last = place; place < end; place++) {
        if (text[place] == '"') {
            first = place;
            last = place = end_of_string(document, place);
        } else if (text[place] == '\'') {
            return reject_syntax(document, check, "a single quote", place);
        } else if (text[place] == ':') {
            ++*keys;
            for (; first < last; first++)
                if (text[first] == '\\' && strncmp(text + ++first, "u0000", 5) == 0)
                    return reject_syntax(document, check, "a key with a NUL", place);
        }
    }
    return VERDICT_HOLDS;
}

/* The parser limits the depth. */
// NOLINTNEXTLINE(misc-no-recursion)
static size_t count_parsed_keys(json_object *value) {
    size_t keys = 0;
    for (int64_t index = length_of(value); index-- > 0;)
        keys += count_parsed_keys(json_object_array_get_idx(value, (size_t)index));
    if (!json_object_is_type(value, json_type_object))
        return keys;
    struct json_object_iterator end = json_object_iter_end(value);
    for (struct json_object_iterator member = json_object_iter_begin(value); !json_object_iter_equal(&member, &end);
         json_object_iter_next(&member))
        keys += 1 + count_parsed_keys(json_object_iter_peek_value(&member));
    return keys;
}

static const document_list *first_list_after(const document *document, size_t place) {
    const document_list *first = NULL;
    for (const document_list *list = document->lists; list < document->lists + DOCUMENT_LIST_LIMIT; list++)
        if (list->is_present && list->start > place && (first == NULL || list->start < first->start))
            first = list;
    return first;
}

/* Parses all that lies outside the lists. */
static verdict parse_members(document *document, check *check) {
    size_t place = 0, keys = 0;
    for (;;) {
        const document_list *list = first_list_after(document, place);
        size_t start = place, end = list == NULL ? document->length : list->start;
        verdict verdict = list == NULL ? parse(document, check, &place, end + 1, &document->members)
                                       : parse(document, check, &place, end, NULL);
        if (verdict != VERDICT_HOLDS ||
            (verdict = count_written_keys(document, check, start, end, &keys)) != VERDICT_HOLDS)
            return verdict;
        if (list == NULL)
            break;
        place = list->end;
    }
    if (place < document->length && (place = skip_spaces(document->text, place)) < document->length)
        return reject_syntax(document, check, "more text after its end", place);
    if (!json_object_is_type(document->members, json_type_object))
        return REJECT(check, "%s is not a JSON object", document->name);
    return keys == count_parsed_keys(document->members) ? VERDICT_HOLDS
                                                        : REJECT(check, "%s has a key twice", document->name);
}

verdict document_open(document *document, check *check, const char *name, const char *const *list_keys,
                      const char *text, size_t length) {
    *document = (struct document){.name = name};
    if (length > LENGTH_LIMIT)
        return REJECT(check, "%s is over the limit of 1 GiB", name);
    if ((document->text = malloc(length + length / 8 + 4)) == NULL ||
        (document->parser = json_tokener_new()) == NULL)
        return VERDICT_NO_MEMORY;
    json_tokener_set_flags(document->parser, JSON_TOKENER_STRICT | JSON_TOKENER_ALLOW_TRAILING_CHARS);
    size_t mark = length >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    copy_with_long_integers_marked(document, text + mark, length - mark);
    verdict verdict = find_lists(document, check, list_keys);
    if (verdict == VERDICT_HOLDS)
        verdict = parse_members(document, check);
    for (size_t list = 0; verdict == VERDICT_HOLDS && list_keys[list] != NULL; list++)
        if (!document->lists[list].is_present && has_member(document->members, list_keys[list]))
            verdict = REJECT(check, "%s has no list of \"%s\" under that very key", name, list_keys[list]);
    document_begin_list(document, 0);
    return verdict;
}

void document_close(document *document) {
    json_object_put(document->members);
    json_object_put(document->element);
    if (document->parser != NULL)
        json_tokener_free(document->parser);
    free(document->text);
}

void document_begin_list(document *document, size_t list) {
    document->next = document->lists[list].start;
    document->list_end = document->lists[list].end;
    document->elements = 0;
}

bool document_has_next(const document *document) {
    return skip_spaces(document->text, document->next) < document->list_end;
}

verdict document_read_next(document *document, check *check) {
    document->next = skip_spaces(document->text, document->next);
    if (document->elements++ > 0 && document->text[document->next++] != ',')
        return reject_syntax(document, check, "a comma is missing", document->next);
    json_object_put(document->element);
    json_tokener_reset(document->parser);
    size_t start = document->next, keys = 0;
    verdict verdict = parse(document, check, &document->next, document->list_end + 1, &document->element);
    if (verdict == VERDICT_HOLDS)
        verdict = count_written_keys(document, check, start, document->next, &keys);
    if (verdict == VERDICT_HOLDS && keys != count_parsed_keys(document->element))
        return REJECT(check, "%s has a key twice on line %zu", document->name, line_at(document, document->next));
    return verdict;
}

bool document_read_plain_string(document *document, const char **start, const char **end) {
    const char *text = document->text;
    size_t place = skip_spaces(text, document->next);
    if (document->elements++ > 0) {
        if (text[place] != ',')
            return false;
        place = skip_spaces(text, place + 1);
    }
    if (place >= document->list_end || text[place] != '"')
        return false;
    *start = text + place + 1;
    *end = *start + strcspn(*start, "\"\\");
    document->next = (size_t)(*end - text) + 1;
    return **end == '"';
}
