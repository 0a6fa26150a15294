/* gcbp_verify has found as many items in the answer as in the input. So if every item in the answer draws on an
 * input row of its id and size, and no row is overdrawn, then every row is placed exactly. */
#include "commands/ids.h"

#include <errno.h>
#include <inttypes.h>
#include <json.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "commands/ledger.h"

typedef struct auditor {
    span rest; /* of the answer */
    json_tokener *parser;
    ledger book; /* open if the input has ids */
    id_verdict *verdict;
    bool lacks_memory;
    int64_t pattern;         /* from 1 */
    int64_t unnamed_pattern; /* the first that has an item without an id, or 0 */
} auditor;

PRINTF_LIKE(2) static bool reject(const auditor *state, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
    (void)vsnprintf(state->verdict->reason, sizeof state->verdict->reason, format, arguments);
    va_end(arguments);
    return false;
}

/* ---- One pattern ---- */

static const char *text_at(json_object *object, const char *key) {
    json_object *value = json_object_object_get(object, key);
    return value == NULL ? "" : json_object_get_string(value);
}

static int64_t whole_at(json_object *object, const char *key) {
    return json_object_get_int64(json_object_object_get(object, key));
}

static size_t length_of(json_object *array) {
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

static bool draw(const auditor *state, json_object *id_value, json_object *entry, int64_t count, int64_t copies) {
    state->verdict->has_ids = true;
    if (!json_object_is_type(id_value, json_type_string) && !json_object_is_type(id_value, json_type_int))
        return reject(state, "pattern %" PRId64 " has an id that is not a string", state->pattern);
    span id = span_of(json_object_get_string(id_value));
    id.length =
        json_object_is_type(id_value, json_type_string) ? (size_t)json_object_get_string_len(id_value) : id.length;
    if (state->book.input == NULL)
        return reject(state, "pattern %" PRId64 " names the item '%.*s', but the input has no ids", state->pattern,
                      SHOWN(id));
    const char *size = text_at(entry, "size");
    int64_t *unplaced = ledger_find(&state->book, id, ledger_size(size));
    if (unplaced == NULL)
        return reject(state, "pattern %" PRId64 " has an item '%.*s' of size %.60s, which is not in the input",
                      state->pattern, SHOWN(id), size);
    if (copies > 0 && count > *unplaced / copies)
        return reject(state, "pattern %" PRId64 " packs the item '%.*s' more often than the input has it",
                      state->pattern, SHOWN(id));
    *unplaced -= count * copies;
    return true;
}

/* A list names the items of one bin in the order of the entries. */
static bool check_list(const auditor *state, json_object *entries, json_object *list) {
    size_t next = 0, length = length_of(list);
    for (size_t index = 0; index < length_of(entries); index++) {
        json_object *entry = json_object_array_get_idx(entries, index);
        for (int64_t left = whole_at(entry, "count"); left > 0; left--) {
            if (next == length)
                return reject(state, "pattern %" PRId64 " has a list with fewer ids than items", state->pattern);
            if (!draw(state, json_object_array_get_idx(list, next++), entry, 1, 1))
                return false;
        }
    }
    return next == length ||
           reject(state, "pattern %" PRId64 " has a list with more ids than items", state->pattern);
}

static bool check_pattern(auditor *state, json_object *pattern) {
    json_object *entries = json_object_object_get(pattern, "items"), *lists = NULL, *id;
    int64_t copies = whole_at(pattern, "copies");
    bool has_lists = json_object_object_get_ex(pattern, "ids", &lists);
    for (size_t index = 0; index < length_of(entries); index++) {
        json_object *entry = json_object_array_get_idx(entries, index);
        if (!json_object_object_get_ex(entry, "id", &id))
            state->unnamed_pattern =
                has_lists || state->unnamed_pattern > 0 ? state->unnamed_pattern : state->pattern;
        else if (has_lists)
            return reject(state, "pattern %" PRId64 " has both lists of ids and an id in its items",
                          state->pattern);
        else if (!draw(state, id, entry, whole_at(entry, "count"), copies))
            return false;
    }
    if (has_lists && (int64_t)length_of(lists) != copies)
        return reject(state, "pattern %" PRId64 " has %" PRId64 " copies, but %zu lists of ids", state->pattern,
                      copies, length_of(lists));
    for (size_t index = 0; index < length_of(lists); index++)
        if (!check_list(state, entries, json_object_array_get_idx(lists, index)))
            return false;
    return true;
}

/* ---- The document, one pattern at a time, as a tree of all would take a hundred times its size ---- */

static bool take(auditor *state, char character) {
    while (state->rest.length > 0 && span_holds(span_of(" \t\r\n"), state->rest.text[0]))
        state->rest = span_after(state->rest, 1);
    bool found = state->rest.length > 0 && state->rest.text[0] == character;
    state->rest = span_after(state->rest, found);
    return found;
}

static bool reject_syntax(const auditor *state) {
    return reject(state, "the answer is not plain JSON near '%.*s'", SHOWN(state->rest));
}

static bool take_value(auditor *state, json_object **value) {
    json_tokener_reset(state->parser);
    errno = 0;
    *value = json_tokener_parse_ex(state->parser, state->rest.text,
                                   state->rest.length < INT_MAX ? (int)state->rest.length : INT_MAX);
    state->lacks_memory = errno == ENOMEM; /* json-c does not always say so itself. */
    if (state->lacks_memory || json_tokener_get_error(state->parser) != json_tokener_success)
        return reject_syntax(state);
    state->rest = span_after(state->rest, json_tokener_get_parse_end(state->parser));
    return true;
}

static bool check_patterns(auditor *state) {
    if (!take(state, '['))
        return reject_syntax(state);
    if (take(state, ']'))
        return true;
    do {
        json_object *pattern;
        state->pattern++;
        bool is_sound = take_value(state, &pattern) && check_pattern(state, pattern);
        json_object_put(pattern);
        if (!is_sound)
            return false;
    } while (take(state, ','));
    return take(state, ']') || reject_syntax(state);
}

static bool check_member(auditor *state, int *pattern_lists) {
    json_object *key, *value = NULL;
    bool has_key = take_value(state, &key) && ((key != NULL && take(state, ':')) || reject_syntax(state));
    bool is_patterns = has_key && strcmp(json_object_get_string(key), "patterns") == 0;
    json_object_put(key);
    if (is_patterns)
        return ++*pattern_lists == 1 ? check_patterns(state)
                                     : reject(state, "the answer has two lists of patterns");
    bool has_value = has_key && take_value(state, &value);
    json_object_put(value);
    return has_value;
}

static bool check_document(auditor *state) {
    int pattern_lists = 0;
    if (!take(state, '{'))
        return reject_syntax(state);
    do {
        if (!check_member(state, &pattern_lists))
            return false;
    } while (take(state, ','));
    if (state->verdict->has_ids && state->unnamed_pattern > 0)
        return reject(state, "pattern %" PRId64 " has items without ids, though others have them",
                      state->unnamed_pattern);
    return take(state, '}') || reject_syntax(state);
}

static bool mentions(span text, const char *word) {
    return memmem(text.text, text.length, word, strlen(word)) != NULL;
}

bool ids_check(span answer_text, const items *input, gcbp_problem *problem, id_verdict *verdict) {
    *verdict = (id_verdict){0};
    bool may_have_ids =
        mentions(answer_text, "\"id") || mentions(answer_text, "'id") || mentions(answer_text, "\\u");
    if (!may_have_ids) /* json-c also takes keys in single quotes, or with escapes. */
        return true;
    auditor state = {.rest = answer_text, .parser = json_tokener_new(), .verdict = verdict};
    /* An answer with a warning has rounded sizes. A false alarm only costs time. */
    gcbp_problem *rounding_problem = mentions(answer_text, "\"warning\":") ? problem : NULL;
    bool is_ready = state.parser == NULL
                        ? fail_out_of_memory()
                        : input->chosen.id == NO_COLUMN || ledger_open(&state.book, input, rounding_problem);
    if (is_ready)
        check_document(&state);
    ledger_close(&state.book);
    if (state.parser != NULL)
        json_tokener_free(state.parser);
    return is_ready && (!state.lacks_memory || fail_out_of_memory());
}
