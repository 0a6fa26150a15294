#include "read/formats/vector_packing.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "read/formats/rewriting.h"
#include "read/numbers/numeral.h"
#include "read/tables/records.h"

typedef struct vector_reader {
    const source *text;
    const char *format;
    const char *next, *end;
    int64_t line;
    size_t dimensions;
} vector_reader;

/* Lines of the body, which keep the numbers that they have in the file. */
typedef struct numbered_lines {
    rewriting text;
    int64_t count;
} numbered_lines;

static place place_of(const vector_reader *state) {
    return source_place(state->text, state->line, 0);
}

/* Empty at the end. */
static span next_word(vector_reader *state) {
    for (; state->next < state->end && strchr(" \t\r\n", *state->next) != NULL; state->next++)
        state->line += *state->next == '\n';
    span word = {state->next, state->next < state->end ? strcspn(state->next, " \t\r\n") : 0};
    state->next += word.length;
    return word;
}

static bool read_number(vector_reader *state, const char *what, span *word) {
    numeral number;
    *word = next_word(state);
    if (word->length == 0)
        return refuse(place_of(state), "the %s file ends where %s should follow; check its counts", state->format,
                      what);
    return (numeral_read(*word, '.', &number) && number.unit == NULL && !span_holds(*word, ',')) ||
           refuse(place_of(state), "'%.*s' is not a number, but a %s file has %s here; mend it", SHOWN(*word),
                  state->format, what);
}

static bool read_whole(vector_reader *state, const char *what, int64_t least, int64_t most, int64_t *whole) {
    span word;
    numeral number;
    if (!read_number(state, what, &word))
        return false;
    *whole = numeral_read_plain(word, false, &number) ? number.numerator : -1;
    return (*whole >= least && *whole <= most) ||
           refuse(place_of(state),
                  "%s must be a whole number from %" PRId64 " to the limit of %" PRId64 ", not %.*s", what, least,
                  most, SHOWN(word));
}

static bool copy_numbers(vector_reader *state, size_t count, const char *what, numbered_lines *out) {
    span word;
    for (size_t index = 0; index < count; index++) {
        if (!read_number(state, what, &word))
            return false;
        for (; index == 0 && out->count + 1 < state->line; out->count++)
            rewriting_repeat(&out->text, '\n', 1);
        rewriting_repeat(&out->text, ',', index > 0);
        rewriting_put(&out->text, word);
    }
    return !out->text.has_failed;
}

static void end_line(numbered_lines *out, span last_cell) {
    rewriting_repeat(&out->text, ',', 1);
    rewriting_put(&out->text, last_cell);
    rewriting_repeat(&out->text, '\n', 1);
    out->count++;
}

static bool finish(const vector_reader *state, const char *first, const char *last, numbered_lines *body,
                   source *text) {
    rewriting header = {0};
    char name[32];
    rewriting_put(&header, span_of(first));
    for (size_t index = 2; index <= state->dimensions; index++)
        rewriting_put(&header, (span){name, (size_t)snprintf(name, sizeof name, ",r%zu", index)});
    rewriting_put(&header, span_of(last));
    text->is_typed = true;
    text->style = PLACE_IN_LINES;
    return rewriting_finish(&header, &body->text, ',', state->format, text);
}

static bool read_items(vector_reader *state, bool has_choices, numbered_lines *body) {
    int64_t rows, choices;
    span count;
    if (!read_whole(state, "the number of rows", 0, ROW_LIMIT, &rows))
        return false;
    for (int64_t row = 0; row < rows; row++) {
        if (has_choices && (!read_whole(state, "the number of an item's forms", 0, INT32_MAX, &choices) ||
                            !read_number(state, "a count", &count)))
            return false;
        if (has_choices && choices != 1)
            return refuse(place_of(state),
                          "this item has %" PRId64
                          " forms to choose from, but gcbp packs items of one form; keep one of them",
                          choices);
        if (!copy_numbers(state, state->dimensions, "a size", body) ||
            (!has_choices && !read_number(state, "a count", &count)))
            return false;
        end_line(body, count);
    }
    return next_word(state).length == 0 ||
           refuse(place_of(state), "the %s file promises %" PRId64 " rows, but more follows; mend that number",
                  state->format, rows);
}

static bool read_kinds(vector_reader *state, numbered_lines *body) {
    int64_t kinds;
    span stock;
    if (!read_whole(state, "the number of kinds", 1, GCBP_KIND_LIMIT, &kinds))
        return false;
    for (int64_t kind = 0; kind < kinds; kind++) {
        if (!copy_numbers(state, state->dimensions + 1, "a capacity or a cost", body) ||
            !read_number(state, "a stock", &stock))
            return false;
        end_line(body, span_matches(stock, span_of("-1")) ? span_of("inf") : stock);
    }
    return true;
}

static bool is_limited(const options *given, const char *name) {
    size_t position = 0;
    for (const char *text; (text = options_next(given, OPTION_LIMIT, &position)) != NULL;)
        if (span_matches((span){text, strcspn(text, "=")}, (span){name, strcspn(name, "=")}))
            return true;
    return false;
}

static bool add_bins(vector_reader *state, bool has_kinds, options *given, vector_options *added) {
    for (size_t index = 0; index < state->dimensions; index++) {
        span word = span_of("");
        char *value = added->values[index];
        if (!has_kinds && !read_number(state, "a capacity", &word))
            return false;
        int length =
            index == 0 ? 0 : snprintf(value, sizeof added->values[0], "r%zu%s", index + 1, has_kinds ? "" : "=");
        (void)snprintf(value + length, sizeof added->values[0] - (size_t)length, "%.*s", (int)word.length,
                       word.text);
        if (index == 0 && !has_kinds && given->values[OPTION_CAPACITY] == NULL && !options_have_kinds(given))
            given->values[OPTION_CAPACITY] = value;
        if (index > 0 && !is_limited(given, value) && !options_add(given, OPTION_LIMIT, value))
            return false;
    }
    return true;
}

/* The lines d, d numbers, one number and d + 1 numbers are no table and no list. */
static bool looks_like_vbp(const source *text) {
    scanner reader = scanner_at_start(text, DELIMITER_SPACE);
    record row;
    numeral number;
    if (!scanner_next_record(&reader, &row) || row.filled != 1 ||
        !numeral_read_plain(record_value(&row, 0), false, &number) || number.numerator < 2 ||
        number.numerator >= COLUMN_LIMIT)
        return false;
    const size_t widths[] = {(size_t)number.numerator, 1, (size_t)number.numerator + 1};
    for (size_t index = 0; index < LENGTH_OF(widths); index++) {
        if (!scanner_next_record(&reader, &row) || row.filled != widths[index])
            return false;
        for (size_t column = 0; column < row.filled; column++)
            if (!numeral_read_plain(record_value(&row, column), true, &number))
                return false;
    }
    return true;
}

static bool is_format(const source *text, const options *given, const char *name) {
    const char *dot = strrchr(text->name, '.');
    if (given->values[OPTION_INPUT_FORMAT] != NULL)
        return option_is(given, OPTION_INPUT_FORMAT, name);
    return dot != NULL && span_matches(span_of(dot + 1), span_of(name));
}

bool vector_packing_rewrite(source *text, source *kind_text, options *given, vector_options *added) {
    bool has_kinds = is_format(text, given, "mvp");
    if (text->delimiter != 0 || (!has_kinds && !is_format(text, given, "vbp") &&
                                 (given->values[OPTION_INPUT_FORMAT] != NULL || !looks_like_vbp(text))))
        return true;
    if (has_kinds && (given->values[OPTION_CAPACITY] != NULL || given->values[OPTION_BIN_TABLE] != NULL))
        return refuse((place){.file = text->name},
                      "an MVP file has its own kinds of bin; leave out --capacity and --bins");
    vector_reader state = {text, has_kinds ? "MVP" : "VBP", text->bytes, text->bytes + text->length, 1, 0};
    numbered_lines items = {0}, kinds = {0};
    int64_t dimensions;
    if (!read_whole(&state, "the number of dimensions", 1, RESOURCE_LIMIT + 1, &dimensions))
        return false;
    state.dimensions = (size_t)dimensions;
    bool was_read = add_bins(&state, has_kinds, given, added) && (!has_kinds || read_kinds(&state, &kinds)) &&
                    read_items(&state, has_kinds, &items);
    if (has_kinds) {
        *kind_text = (source){.name = text->name};
        given->values[OPTION_BIN_TABLE] = text->name;
        was_read = finish(&state, "capacity", ",cost,stock", &kinds, kind_text) && was_read;
    }
    return finish(&state, "size", ",count", &items, text) && was_read;
}
