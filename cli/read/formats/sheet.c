#include "read/formats/sheet.h"

#include <inttypes.h>

#include "base/arrays.h"
#include "base/input_limits.h"
#include "read/numbers/numeral.h"

#define LAST_ROW 1048576
#define LAST_COLUMN 16384

static bool is(const char *text, const char *name) {
    return text[0] == name[0] && strcmp(text, name) == 0;
}

static xml_step step_after(bool worked) {
    return worked ? XML_GO_ON : XML_FAILED;
}

/* ---- Shared texts ---- */

static xml_step on_shared_start(void *user, const char *element, const char **attributes) {
    (void)attributes;
    shared_texts *texts = user;
    texts->in_reading_aid |= is(element, "rPh");
    texts->in_text = is(element, "t") && !texts->in_reading_aid;
    return XML_GO_ON;
}

static xml_step on_shared_text(void *user, span text) {
    shared_texts *texts = user;
    if (texts->in_text)
        rewriting_put(&texts->bytes, text);
    return step_after(!texts->bytes.has_failed);
}

static xml_step on_shared_end(void *user, const char *element) {
    shared_texts *texts = user;
    texts->in_text = false;
    texts->in_reading_aid &= !is(element, "rPh");
    if (!is(element, "si"))
        return XML_GO_ON;
    if (!grow(&texts->ends, &texts->room, texts->count + 1, sizeof *texts->ends))
        return XML_FAILED;
    texts->ends[texts->count++] = texts->bytes.length;
    return XML_GO_ON;
}

bool shared_texts_read(shared_texts *texts, archive *file, const char *path) {
    rewriting_repeat(&texts->bytes, ' ', 0);
    return !texts->bytes.has_failed &&
           archive_read_xml(file, path, &(xml_handlers){on_shared_start, on_shared_text, on_shared_end}, texts);
}

void shared_texts_free(shared_texts *texts) {
    free(texts->bytes.bytes);
    free(texts->ends);
}

/* ---- Cells ---- */

static xml_step on_any_value(void *user, const char *element, const char **attributes) {
    (void)attributes;
    bool *has_data = user;
    *has_data = is(element, "v") || is(element, "is") || is(element, "f");
    return *has_data ? XML_DONE : XML_GO_ON;
}

bool sheet_has_data(archive *file, const char *path, bool *has_data) {
    *has_data = false;
    return archive_read_xml(file, path, &(xml_handlers){on_any_value, NULL, NULL}, has_data);
}

typedef struct address {
    uint32_t row, column; /* from 1 */
} address;

typedef struct stored_cell {
    address at;
    uint32_t start, length; /* of its CSV text in `pool` */
} stored_cell;

/* Merged ranges come after the cells, so these are kept until the end. */
typedef struct sheet_reader {
    archive *file;
    const shared_texts *texts;
    const cell_styles *styles;
    rewriting pool, value;
    stored_cell *cells;
    size_t count, room;
    size_t sorted_count; /* those from the sheet itself; the copies in merged ranges follow */

    address at;
    char type[12];
    size_t style;
    bool has_formula, has_value, in_value, in_reading_aid, row_is_hidden;
    uint32_t first_hidden_row;
} sheet_reader;

static place place_of(const sheet_reader *state, address at) {
    return (place){state->file->name, at.row, at.column, PLACE_IN_SHEET};
}

/* "B12". What is out of range comes out as 0. */
static address read_address(const char *text) {
    uint32_t column = 0;
    for (; is_ascii_letter(*text) && column <= LAST_COLUMN; text++)
        column = 26 * column + (uint32_t)((*text | ' ') - 'a' + 1);
    long long row = strtoll(text, NULL, 10);
    return (address){row > 0 && row <= LAST_ROW ? (uint32_t)row : 0, column <= LAST_COLUMN ? column : 0};
}

static int compare_cells(const void *left_pointer, const void *right_pointer) {
    const address *left = left_pointer, *right = right_pointer;
    if (left->row != right->row)
        return left->row < right->row ? -1 : 1;
    return (left->column > right->column) - (left->column < right->column);
}

static bool refuse_size(const sheet_reader *state) {
    return refuse((place){.file = state->file->name},
                  "the sheet holds more than the limit of %d MB; export it as CSV", UNPACKED_BYTE_LIMIT / 1000000);
}

static bool store(sheet_reader *state, stored_cell added) {
    if (state->pool.length + state->count * sizeof added > UNPACKED_BYTE_LIMIT)
        return refuse_size(state);
    if (state->pool.has_failed || !grow(&state->cells, &state->room, state->count + 1, sizeof added))
        return false;
    state->cells[state->count++] = added;
    return true;
}

/* A workbook writes a carriage return as _x000D_. */
static void put_text(rewriting *pool, span text) {
    size_t start = pool->length;
    if (span_trimmed(text).length > 0)
        rewriting_put_text(pool, text);
    for (char *found;
         pool->length > start && (found = memmem(pool->bytes + start, pool->length - start, "_x000D_", 7)) != NULL;
         start = (size_t)(found - pool->bytes))
        memset(found, ' ', 7);
}

static bool put_value(sheet_reader *state, const char *stored) {
    char shown[SHOWN_NUMBER_ROOM], *end;
    bool is_number, is_text = is(state->type, "str") || is(state->type, "inlineStr");
    if (stored[0] == '\0' ||
        (state->has_formula && state->styles->awaits_calculation && !is_text && is(stored, "0"))) {
        rewriting_put(&state->pool,
                      span_of(state->has_formula && !(is_text && state->has_value) ? NO_STORED_VALUE : ""));
    } else if (is(state->type, "s")) {
        unsigned long long index = strtoull(stored, &end, 10);
        if (end == stored || index >= state->texts->count)
            return archive_refuse(state->file, "a cell refers to a text that is not there");
        size_t start = index == 0 ? 0 : state->texts->ends[index - 1];
        put_text(&state->pool, (span){state->texts->bytes.bytes + start, state->texts->ends[index] - start});
    } else if (is(state->type, "e")) {
        rewriting_put(&state->pool, span_of(stored[0] == '#' && strpbrk(stored, ",\"\r\n ") == NULL &&
                                                    strpbrk(stored, "!?/") != NULL
                                                ? stored
                                                : "#ERROR!"));
    } else if (is(state->type, "b")) {
        put_text(&state->pool, span_of(stored[0] == '0' ? "FALSE" : "TRUE"));
    } else if (is_text || is(state->type, "d") ||
               !cell_styles_show(state->styles, state->style, stored, shown, &is_number)) {
        put_text(&state->pool, span_of(stored));
    } else {
        (is_number ? rewriting_put : rewriting_put_text)(&state->pool, span_of(shown));
    }
    return true;
}

static bool end_cell(sheet_reader *state) {
    size_t start = state->pool.length;
    rewriting_repeat(&state->value, '\0', 1);
    if (state->value.has_failed || !put_value(state, state->value.bytes))
        return false;
    if (state->pool.length == start)
        return !state->pool.has_failed;
    if (state->at.row == 0 || state->at.row > LAST_ROW || state->at.column == 0)
        return archive_refuse(state->file, "a cell has no valid address");
    if (state->at.column > COLUMN_LIMIT)
        return refuse(place_of(state, state->at),
                      "the sheet has more than the limit of %d columns; put each item on a row of its own",
                      COLUMN_LIMIT);
    if (state->row_is_hidden && state->first_hidden_row == 0)
        state->first_hidden_row = state->at.row;
    return store(state, (stored_cell){state->at, (uint32_t)start, (uint32_t)(state->pool.length - start)});
}

static void sort_cells(sheet_reader *state) {
    size_t in_order = 1;
    while (in_order < state->count && compare_cells(&state->cells[in_order - 1], &state->cells[in_order]) < 0)
        in_order++;
    if (in_order < state->count)
        qsort(state->cells, state->count, sizeof *state->cells, compare_cells);
    state->sorted_count = state->count;
}

static const stored_cell *find_cell(const sheet_reader *state, address at) {
    return state->sorted_count == 0
               ? NULL
               : bsearch(&at, state->cells, state->sorted_count, sizeof *state->cells, compare_cells);
}

/* A range over rows that are otherwise empty is only layout. */
static bool row_has_cells(const sheet_reader *state, uint32_t row) {
    size_t low = 0, high = state->sorted_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (state->cells[middle].at.row < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low < state->sorted_count && state->cells[low].at.row == row;
}

/* A text that is merged down a column, such as a material, holds for each of its rows. A number might as well be
 * meant for them together, so its other rows stay empty. */
static bool fill_merged_range(sheet_reader *state, const char *range) {
    const char *colon = strchr(range, ':');
    address first = read_address(range), last = colon == NULL ? first : read_address(colon + 1);
    const stored_cell *found = find_cell(state, first);
    if (found == NULL || state->pool.bytes[found->start] != '"' ||
        is_numeral((span){state->pool.bytes + found->start + 1, found->length - 2}))
        return true;
    stored_cell copy = *found;
    while (++copy.at.row <= last.row && row_has_cells(state, copy.at.row) && find_cell(state, copy.at) == NULL)
        if (!store(state, copy))
            return false;
    return true;
}

static xml_step on_start(void *user, const char *element, const char **attributes) {
    sheet_reader *state = user;
    if (is(element, "c")) {
        const char *name = xml_attribute(attributes, "r");
        state->at = name[0] == '\0' ? (address){state->at.row, state->at.column + 1} : read_address(name);
        strncpy(state->type, xml_attribute(attributes, "t"), sizeof state->type - 1);
        state->style = strtoul(xml_attribute(attributes, "s"), NULL, 10);
        state->has_formula = state->has_value = false;
        state->value.length = 0;
    } else if (is(element, "row")) {
        const char *name = xml_attribute(attributes, "r");
        state->at = (address){name[0] == '\0' ? state->at.row + 1 : read_address(name).row, 0};
        state->row_is_hidden = span_is_one_of(span_of(xml_attribute(attributes, "hidden")), "1 true");
    } else if (is(element, "mergeCell")) {
        return step_after(fill_merged_range(state, xml_attribute(attributes, "ref")));
    }
    state->in_reading_aid |= is(element, "rPh");
    state->in_value = (is(element, "v") || is(element, "t")) && !state->in_reading_aid;
    state->has_value |= state->in_value;
    state->has_formula |= is(element, "f");
    return XML_GO_ON;
}

static xml_step on_text(void *user, span text) {
    sheet_reader *state = user;
    if (state->in_value)
        rewriting_put(&state->value, text);
    return step_after(state->value.length <= LINE_BYTE_LIMIT
                          ? !state->value.has_failed
                          : refuse(place_of(state, state->at),
                                   "the cell is longer than the limit of %d bytes; shorten it", LINE_BYTE_LIMIT));
}

static xml_step on_end(void *user, const char *element) {
    sheet_reader *state = user;
    state->in_value = false;
    state->in_reading_aid &= !is(element, "rPh");
    if (is(element, "sheetData"))
        sort_cells(state);
    return step_after(!is(element, "c") || end_cell(state));
}

/* Every row gets the full width, as when a spreadsheet saves CSV. */
static bool write_rows(sheet_reader *state, rewriting *out) {
    uint32_t width = 1;
    sort_cells(state);
    for (size_t index = 0; index < state->count; index++)
        width = state->cells[index].at.column > width ? state->cells[index].at.column : width;
    address at = {1, 1};
    for (size_t index = 0; index < state->count && !out->has_failed; index++) {
        const stored_cell *next = &state->cells[index];
        if (index > 0 && compare_cells(next - 1, next) == 0)
            return archive_refuse(state->file, "a cell stands twice");
        if (out->length > UNPACKED_BYTE_LIMIT)
            return refuse_size(state);
        rewriting_repeat(out, '\n', next->at.row - at.row);
        rewriting_repeat(out, ',', next->at.column - (next->at.row == at.row ? at.column : 1));
        rewriting_put(out, (span){state->pool.bytes + next->start, next->length});
        at = next->at;
        if (index + 1 == state->count || next[1].at.row != at.row)
            rewriting_repeat(out, ',', width - at.column);
    }
    return !out->has_failed;
}

bool sheet_rewrite(archive *file, const char *path, const shared_texts *texts, const cell_styles *styles,
                   rewriting *out) {
    sheet_reader state = {.file = file, .texts = texts, .styles = styles};
    bool was_read =
        archive_read_xml(file, path, &(xml_handlers){on_start, on_text, on_end}, &state) && write_rows(&state, out);
    if (was_read && state.first_hidden_row != 0)
        warn_of(place_of(&state, (address){state.first_hidden_row, 0}),
                "this row is hidden or filtered out, but all rows are read; copy those that count to a sheet of "
                "their own");
    free(state.pool.bytes);
    free(state.value.bytes);
    free(state.cells);
    return was_read;
}
