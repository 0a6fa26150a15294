/* json-c parses one row at a time, so that a long array takes little more memory than its text. */
#include "read/formats/json_rows.h"

#include <inttypes.h>
#include <json.h>

#include "base/arrays.h"
#include "base/input_limits.h"
#include "read/files/encoding.h"
#include "read/formats/rewriting.h"

#define ROW_BYTE_LIMIT 100000000

typedef struct json_reader {
    source *text;
    const char *next, *end;
    json_tokener *tokener;
    json_object *columns; /* from each key to its column */
    rewriting header, body;
    int64_t rows; /* the lines of the body */
    enum { ROWS_UNSEEN, ROWS_ARE_NUMBERS, ROWS_ARE_ARRAYS, ROWS_ARE_OBJECTS } shape;
} json_reader;

static place place_of_row(const json_reader *state) {
    return source_place(state->text, state->rows + 1, 0);
}

static bool refuse_syntax(const json_reader *state, const char *where, const char *cause) {
    return refuse(
        (place){.file = state->text->name, .line = encoding_line_at(span_between(state->text->bytes, where))},
        "the JSON is not valid: %s; mend it, or export it again", cause);
}

static void skip_space(json_reader *state) {
    while (state->next < state->end && strchr(" \t\r\n", *state->next) != NULL)
        state->next++;
}

static bool take(json_reader *state, char sign) {
    skip_space(state);
    bool is_there = state->next < state->end && *state->next == sign;
    state->next += is_there;
    return is_there;
}

/* The line feed after the source ends a last number. */
static bool parse(json_reader *state, json_object **value, span *text) {
    skip_space(state);
    size_t left = (size_t)(state->end - state->next) + 1;
    json_tokener_reset(state->tokener);
    *value = json_tokener_parse_ex(state->tokener, state->next, left < ROW_BYTE_LIMIT ? (int)left : ROW_BYTE_LIMIT);
    enum json_tokener_error error = json_tokener_get_error(state->tokener);
    size_t length = json_tokener_get_parse_end(state->tokener);
    const char *stop = length < left ? state->next + length : state->end;
    *text = span_trimmed(span_between(state->next, stop));
    if (error == json_tokener_error_depth)
        return refuse(place_of_row(state),
                      "the JSON is nested deeper than the limit of %d levels; flatten its rows", NESTING_LIMIT);
    if (error == json_tokener_continue && left > ROW_BYTE_LIMIT)
        return refuse(place_of_row(state),
                      "a row is longer than the limit of %d bytes; give the rows as one array, or one to a line",
                      ROW_BYTE_LIMIT);
    if (error != json_tokener_success)
        return refuse_syntax(state, stop,
                             error == json_tokener_continue ? "it ends too early" : json_tokener_error_desc(error));
    state->next = span_end(*text);
    return true;
}

/* ---- One row ---- */

/* json-c keeps the last of two equal keys in silence, so the members are counted in the text too. */
static size_t members_in(span object) {
    size_t members = 0;
    int depth = 0;
    bool in_string = false;
    for (size_t index = 0; index < object.length; index++) {
        char sign = object.text[index];
        in_string ^= sign == '"';
        index += in_string && sign == '\\';
        depth += in_string ? 0 : (sign == '{' || sign == '[') - (sign == '}' || sign == ']');
        members += !in_string && depth == 1 && sign == ':';
    }
    return members;
}

/* json-c keeps the text of a decimal, but cuts a whole number down to 64 bits. */
static void put_cell(rewriting *out, json_object *value) {
    json_type type = json_object_get_type(value);
    if (type == json_type_string)
        rewriting_put_text(out, (span){json_object_get_string(value), (size_t)json_object_get_string_len(value)});
    else if (type == json_type_int &&
             (json_object_get_uint64(value) == UINT64_MAX || json_object_get_int64(value) == INT64_MIN))
        rewriting_put_text(out, span_of("more than 19 digits"));
    else if (type == json_type_int || type == json_type_double)
        rewriting_put(out, span_of(json_object_get_string(value)));
    else if (type != json_type_null)
        rewriting_put_text(out, span_of(json_object_to_json_string_ext(value, JSON_C_TO_STRING_PLAIN |
                                                                                  JSON_C_TO_STRING_NOSLASHESCAPE)));
}

static bool find_column(json_reader *state, const char *key, size_t *column) {
    json_object *known;
    if (json_object_object_get_ex(state->columns, key, &known)) {
        *column = (size_t)json_object_get_int(known);
        return true;
    }
    *column = (size_t)json_object_object_length(state->columns);
    if (*column == COLUMN_LIMIT)
        return refuse(place_of_row(state),
                      "the rows have more than the limit of %d keys; give each item as an object of its own",
                      COLUMN_LIMIT);
    rewriting_repeat(&state->header, ',', *column > 0);
    rewriting_put_text(&state->header, span_of(key));
    known = json_object_new_int((int)*column);
    return (known != NULL && json_object_object_add(state->columns, key, known) == 0) || fail_out_of_memory();
}

static bool put_object(json_reader *state, json_object *row) {
    json_object *cells[COLUMN_LIMIT];
    size_t width = 0, column;
    struct json_object_iterator member = json_object_iter_begin(row), end = json_object_iter_end(row);
    for (; !json_object_iter_equal(&member, &end); json_object_iter_next(&member)) {
        if (!find_column(state, json_object_iter_peek_name(&member), &column))
            return false;
        while (width <= column)
            cells[width++] = NULL;
        cells[column] = json_object_iter_peek_value(&member);
    }
    for (column = 0; column < width; column++) {
        rewriting_repeat(&state->body, ',', column > 0);
        put_cell(&state->body, cells[column]);
    }
    return true;
}

static bool put_row(json_reader *state, json_object *row, span text) {
    bool is_object = json_object_is_type(row, json_type_object),
         is_array = json_object_is_type(row, json_type_array);
    size_t start = state->body.length;
    if (state->shape == ROWS_UNSEEN)
        state->shape = is_object ? ROWS_ARE_OBJECTS : is_array ? ROWS_ARE_ARRAYS : ROWS_ARE_NUMBERS;
    if (is_object != (state->shape == ROWS_ARE_OBJECTS) || is_array != (state->shape == ROWS_ARE_ARRAYS))
        return refuse(
            place_of_row(state),
            "'%.*s' has another form than the first row; give all rows as objects, as arrays or as numbers",
            SHOWN(text));
    if (is_object && members_in(text) > (size_t)json_object_object_length(row))
        return refuse(place_of_row(state), "a key stands twice in '%.*s'; delete one of them", SHOWN(text));
    if (is_object && !put_object(state, row))
        return false;
    for (size_t index = 0; is_array && index < json_object_array_length(row); index++) {
        rewriting_repeat(&state->body, ',', index > 0);
        put_cell(&state->body, json_object_array_get_idx(row, index));
    }
    if (!is_object && !is_array)
        put_cell(&state->body, row);
    rewriting_repeat(&state->body, '\n', 1);
    if (state->body.has_failed)
        return false;
    if (state->body.bytes[start + strspn(state->body.bytes + start, ",\" ")] == '\n')
        return refuse(place_of_row(state), "the row '%.*s' has no size; fill it in, or delete the row",
                      SHOWN(text));
    state->rows++;
    return true;
}

static bool read_row(json_reader *state) {
    json_object *row;
    span text;
    bool was_read = parse(state, &row, &text) && put_row(state, row, text);
    json_object_put(row);
    return was_read;
}

/* ---- All rows ---- */

static bool read_array(json_reader *state) {
    state->text->style = PLACE_IN_JSON_ARRAY;
    if (take(state, ']'))
        return true;
    do {
        if (!read_row(state))
            return false;
    } while (take(state, ','));
    return take(state, ']') || refuse_syntax(state, state->next, "a comma or ] is missing");
}

static bool read_lines(json_reader *state) {
    state->text->style = PLACE_IN_LINES;
    int64_t line = 1;
    for (const char *counted = state->text->bytes; skip_space(state), state->next < state->end;) {
        for (; counted < state->next; counted++)
            line += *counted == '\n';
        for (; state->rows + 1 < line; state->rows++)
            rewriting_repeat(&state->body, '\n', 1);
        if (!read_row(state))
            return false;
    }
    return true;
}

/* The first line of [5, 2] [6, 1] is a row, and not all of them. */
static bool is_first_of_several(const json_reader *state) {
    const char *line_end = memchr(state->next, '\n', (size_t)(state->end - state->next) + 1);
    span line = span_trimmed(span_between(state->next, line_end));
    return span_end(line)[-1] == ']' && span_starts_with(span_trimmed(span_between(line_end, state->end)), "[");
}

/* Moves to the array in {"items": [...]}, if the file is one such object with nothing else that holds rows. */
static bool find_wrapped_array(json_reader *state, const char **array) {
    json_reader trial = *state;
    json_object *value;
    span text, key, other_key = {0};
    *array = NULL;
    take(&trial, '{');
    for (bool has_more = !take(&trial, '}'); has_more; has_more = take(&trial, ',')) {
        bool is_sound = parse(&trial, &value, &key);
        json_object_put(value);
        if (!is_sound || !(take(&trial, ':') || refuse_syntax(&trial, trial.next, "a colon is missing")))
            return false;
        is_sound = parse(&trial, &value, &text);
        json_object_put(value);
        if (!is_sound)
            return false;
        bool holds_rows = text.text[0] == '[' &&
                          (span_starts_with(span_trimmed(span_after(text, 1)), "{") ||
                           span_is_one_of(key, "\"items\" \"sizes\" \"lengths\" \"weights\" \"data\" \"rows\""));
        if (text.text[0] == '[' && (*array != NULL || !holds_rows)) {
            *array = NULL;
            return true;
        }
        other_key = holds_rows ? other_key : key;
        *array = holds_rows ? text.text : *array;
    }
    if (!take(&trial, '}') || (skip_space(&trial), trial.next < trial.end))
        *array = NULL;
    if (*array != NULL && other_key.length > 0)
        warn_of((place){.file = state->text->name}, "only the array is read, and not %.*s beside it",
                SHOWN(other_key));
    return true;
}

static bool read_all(json_reader *state) {
    const char *array = NULL;
    skip_space(state);
    if (*state->next == '{' && !find_wrapped_array(state, &array))
        return false;
    if (array != NULL) {
        state->next = array + 1;
        return read_array(state);
    }
    if (*state->next == '{' || is_first_of_several(state))
        return read_lines(state);
    return take(state, '[') && read_array(state) &&
           (skip_space(state),
            state->next == state->end || refuse_syntax(state, state->next, "more follows the array"));
}

bool json_rows_rewrite(source *text) {
    span all = span_trimmed((span){text->bytes, text->length});
    json_reader state = {.text = text,
                         .next = all.text,
                         .end = text->bytes + text->length,
                         .tokener = json_tokener_new_ex(NESTING_LIMIT),
                         .columns = json_object_new_object()};
    bool was_read = (state.tokener != NULL && state.columns != NULL) || fail_out_of_memory();
    if (was_read) {
        json_tokener_set_flags(state.tokener, JSON_TOKENER_STRICT | JSON_TOKENER_ALLOW_TRAILING_CHARS);
        was_read = read_all(&state);
    }
    if (state.tokener != NULL)
        json_tokener_free(state.tokener);
    json_object_put(state.columns);
    if (state.shape == ROWS_UNSEEN || state.shape == ROWS_ARE_NUMBERS)
        rewriting_put(&state.header, span_of("size"));
    text->is_typed = true;
    return rewriting_finish(state.shape == ROWS_ARE_ARRAYS ? NULL : &state.header, &state.body, ',', "JSON",
                            text) &&
           was_read;
}
