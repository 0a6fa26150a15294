#include "read/items.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/arrays.h"
#include "read/batch.h"
#include "read/numbers/units.h"
#include "read/tables/bpplib.h"
#include "read/tables/clutter.h"
#include "read/tables/header.h"
#include "read/tables/headerless.h"
#include "read/tables/plain_rows.h"
#include "read/tables/spelling.h"

typedef struct reader {
    items *found;
    const options *given;
    spelling sizes, counts;
    sorter sorter;
    batch pending;
    bool keeps_rows;
    bool has_value[COLUMN_LIMIT];
} reader;

/* ---- The layout ---- */

static comma_pairs pairs_by_options(const options *given) {
    size_t size_column = column_by_number(given->values[OPTION_SIZE_COLUMN]);
    if (column_by_number(given->values[OPTION_COUNT_COLUMN]) != NO_COLUMN ||
        column_by_number(given->values[OPTION_ID_COLUMN]) != NO_COLUMN ||
        (size_column != NO_COLUMN && size_column > 0))
        return PAIRS_ARE_COLUMNS;
    if (given->values[OPTION_DECIMAL] != NULL)
        return PAIRS_ARE_NUMBERS;
    return size_column == 0 ? PAIRS_ARE_COLUMNS : PAIRS_UNSETTLED;
}

static bool lay_out(items *found, const options *given, measures *bin) {
    table *layout = &found->layout;
    bool has_capacity = given->values[OPTION_CAPACITY] != NULL;
    span own_capacity = {0};
    if (!table_open(layout, &found->text, given->values[OPTION_DELIMITER]) ||
        !bpplib_recognise(layout, given, has_capacity ? numeral_estimate(&bin->capacity) : 0, &own_capacity))
        return false;
    found->is_bpplib = own_capacity.length > 0;
    if (found->is_bpplib) {
        found->chosen = (columns){0, layout->width == 2 ? 1 : NO_COLUMN, NO_COLUMN};
        if (!has_capacity)
            numeral_read(own_capacity, '.', &bin->capacity);
        return true;
    }
    return (header_find(layout, ROLE_SIZE, given->values[OPTION_SIZE_COLUMN]) ||
            headerless_lay_out(layout, pairs_by_options(given))) &&
           columns_choose(layout, given, &found->chosen);
}

/* A row of units may stand between the header and the first row of items. */
static void pass_row_of_units(reader *state) {
    table *layout = &state->found->layout;
    scanner after = layout->body;
    record row;
    if (!layout->has_header || !table_next_record(layout, &after, &row) ||
        is_numeral(record_value(&row, state->counts.column)))
        return;
    span value = record_value(&row, state->sizes.column);
    const char *unit =
        span_starts_with(value, "(") || span_starts_with(value, "[") ? name_unit(value) : unit_named(value);
    if (unit == NULL || (state->sizes.unit != NULL && unit != state->sizes.unit))
        return;
    state->sizes.unit = unit;
    state->sizes.unit_is_in_header = true;
    layout->body = after;
}

/* ---- One row ---- */

static place place_of(const reader *state, int64_t line, size_t column) {
    return source_place(&state->found->text, line, state->found->layout.width > 1 ? column + 1 : 0);
}

static bool refuse_for_library(const reader *state) {
    const items *found = state->found;
    const batch *pending = &state->pending;
    if (pending->error != GCBP_ERROR_INPUT || pending->failed_start == NULL)
        return library_agrees(pending->error, pending->problem, (place){.file = found->text.name});
    scanner again = found->layout.body;
    again.next = pending->failed_start;
    record row;
    table_next_record(&found->layout, &again, &row);
    span id = record_value(&row, found->chosen.id);
    const char *message = gcbp_error_message(pending->problem);
    bool is_about_size = strstr(message, "capacity") != NULL;
    const char *advice = !is_about_size ? ""
                         : state->given->values[OPTION_CAPACITY] == NULL && !found->is_bpplib
                             ? "; give the size of a bin with --capacity"
                             : "; check the units, raise --capacity, or take the item out";
    return refuse(place_of(state, pending->failed_line, is_about_size ? found->chosen.size : found->chosen.count),
                  "%s%.*s%s%s%s", id.length > 0 ? "item '" : "", SHOWN(id), id.length > 0 ? "': " : "", message,
                  advice);
}

static bool read_count(reader *state, const record *row, int64_t *count) {
    size_t column = state->counts.column;
    numeral number;
    *count = 1;
    if (column == NO_COLUMN || (state->found->is_bpplib && row->filled == 1))
        return true;
    if (!spelling_read(&state->counts, row, &number))
        return false;
    if (number.denominator == 0 && numeral_estimate(&number) > 1e15)
        return refuse(place_of(state, row->line, column),
                      "the count %.*s would overflow the limit of 10^15 items in all",
                      SHOWN(record_value(row, column)));
    if (!numeral_to_whole(&number, count))
        return refuse(place_of(state, row->line, column),
                      "the count %.*s is not a whole number; mend it, or choose another column with --count-column",
                      SHOWN(record_value(row, column)));
    return true;
}

static bool check_shape(reader *state, const record *row, scanner rest) {
    const table *layout = &state->found->layout;
    if (row->filled > layout->width)
        return refuse(source_place(&state->found->text, row->line, layout->width + 1),
                      "'%.*s' has %zu cells, but the table has %zu; put a cell that holds the delimiter (%s) in "
                      "double quotes, or give every column a name",
                      SHOWN(row->text), row->filled, layout->width, delimiter_name(rest.delimiter));
    for (size_t column = 0; rest.line > row->line + 1 && column < row->filled; column++) {
        span text = row->cells[column].text;
        size_t delimiters = 0;
        for (size_t index = 0; index < text.length; index++)
            delimiters += text.text[index] == rest.delimiter;
        if (delimiters > 0 && delimiters + 1 >= layout->width && (span_holds(text, '\n') || span_holds(text, '\r')))
            clutter_remark(&state->sorter, row,
                           "is one row, as a quote runs over several lines; if it is more, remove the quote");
    }
    return true;
}

static bool make_room(const reader *state, size_t more_rows) {
    items *found = state->found;
    if (found->row_count + more_rows > ROW_LIMIT)
        return refuse((place){.file = found->text.name},
                      "the file has more than the limit of %d rows; merge equal sizes into rows with a count",
                      ROW_LIMIT);
    return !state->keeps_rows ||
           grow(&found->offsets, &found->offset_room, found->row_count + more_rows, sizeof *found->offsets);
}

static void keep_offset(items *found, size_t index, const char *start) {
    if (found->offsets != NULL)
        found->offsets[index] = (uint32_t)(start - found->text.bytes);
}

static bool read_row(reader *state, const record *row, scanner rest) {
    numeral size;
    int64_t count;
    row_kind kind = clutter_sort(&state->sorter, row, rest);
    if (kind != ROW_OF_ITEMS)
        return kind == ROW_TO_SKIP;
    if (!check_shape(state, row, rest) || !spelling_read(&state->sizes, row, &size) ||
        !read_count(state, row, &count) || !make_room(state, 1))
        return false;
    keep_offset(state->found, state->found->row_count++, row->text.text);
    for (size_t column = 0; column < row->filled; column++)
        state->has_value[column] |= row->cells[column].text.length > 0;
    double estimate = numeral_estimate(&size);
    clutter_count_rows(&state->sorter, (sums){estimate, estimate * (double)count, (double)count, 1},
                       record_value(row, state->found->chosen.id).length > 0);
    return batch_add(&state->pending, &size, count, row->text.text, row->line) || refuse_for_library(state);
}

/* ---- All rows ---- */

static bool add_plain_rows(reader *state, const plain_row *rows, size_t length, int64_t line) {
    sums added = {.rows = (int64_t)length};
    numeral size;
    if (!make_room(state, length))
        return false;
    for (size_t index = 0; index < length && state->keeps_rows; index++)
        keep_offset(state->found, state->found->row_count + index, rows[index].start);
    state->found->row_count += length;
    for (const plain_row *row = rows; row < rows + length; row++, line++) {
        size.numerator = row->numerator;
        size.denominator = row->denominator;
        if (!batch_add(&state->pending, &size, row->count, row->start, line))
            return refuse_for_library(state);
        double estimate =
            row->denominator == 1 ? (double)row->numerator : (double)row->numerator / (double)row->denominator;
        added.sizes += estimate;
        added.volume += estimate * (double)row->count;
        added.items += (double)row->count;
    }
    clutter_count_rows(&state->sorter, added, state->found->chosen.id != NO_COLUMN);
    return true;
}

/* Reads on for as long as the rows are plain. The last row may be a total without a label, so a row is taken only
 * if the next is plain too. */
static bool read_plain_rows(reader *state, scanner *rest) {
    const items *found = state->found;
    char mark = state->sizes.mark;
    const plain_layout layout = {rest->delimiter, (char)(mark == 0 || mark == rest->delimiter ? '0' : mark),
                                 found->layout.width, found->chosen, state->has_value};
    plain_row rows[PLAIN_ROWS];
    for (size_t length = PLAIN_ROWS; length == PLAIN_ROWS;) {
        length = plain_rows_read(&layout, rest->next, rest->end, rows);
        if (length < 2)
            break;
        if (!add_plain_rows(state, rows, length - 1, rest->line))
            return false;
        rest->next = rows[length - 1].start;
        rest->line += (int64_t)length - 1;
    }
    return true;
}

static bool read_rows(reader *state) {
    items *found = state->found;
    scanner rest = found->layout.body;
    bool may_be_plain =
        rest.delimiter != DELIMITER_GAP && (rest.delimiter != DELIMITER_NONE || found->layout.width == 1);
    record row;
    while (table_next_record(&found->layout, &rest, &row))
        if (!read_row(state, &row, rest) ||
            (may_be_plain && spelling_is_plain(&state->sizes) && !read_plain_rows(state, &rest)))
            return false;
    return batch_send(&state->pending) || refuse_for_library(state);
}

static void summarise(const reader *state) {
    items *found = state->found;
    const columns *chosen = &found->chosen;
    for (size_t column = 0; column < found->layout.width; column++)
        if (column != chosen->size && column != chosen->count && column != chosen->id &&
            (state->has_value[column] || table_column_name(&found->layout, column).length > 0))
            found->extras[found->extra_count++] = column;
    found->unit = state->sizes.unit;
    found->mark = state->sizes.mark == ',' ? ',' : '.';
    found->count_mark = state->counts.mark == ',' ? ',' : '.';
    found->possible_sizes = found->capacity * (double)state->pending.finest;
    found->item_count = state->sorter.all.items;
    found->volume = state->sorter.all.volume;
}

static void tell_assumptions(const reader *state, const measures *bin) {
    const items *found = state->found;
    place file = {.file = found->text.name};
    if (found->text.encoding_is_a_guess && items_have_labels(found))
        note(file, "the text is not UTF-8, so it is read as Windows-1252; --encoding names another");
    if (found->mark == ',' && found->layout.body.delimiter == DELIMITER_NONE && !state->sizes.mark_is_given)
        note(file, "each line is read as one size, with a decimal comma");
    if (found->unit != NULL && !state->sizes.unit_is_in_header && bin->capacity.unit == NULL)
        note(file, "the sizes have the unit %s, so the capacity is taken as %s %s", found->unit, bin->capacity.text,
             found->unit);
    if (found->row_count == 0)
        note(file, "the file holds no items");
}

/* The unit of the cells is known only after the first of them, but the library needs the capacity before. */
static const char *first_unit(const reader *state) {
    scanner rest = state->found->layout.body;
    record row;
    numeral number;
    if (state->sizes.unit != NULL || !table_next_sample(&state->found->layout, &rest, &row))
        return state->sizes.unit;
    span value = record_value(&row, state->sizes.column);
    return numeral_read(value, '.', &number) || numeral_read(value, ',', &number) ? number.unit : NULL;
}

static named_column name_column(const table *layout, size_t column) {
    named_column named = {.number = column + 1};
    (void)snprintf(named.name, sizeof named.name, "%.*s", SHOWN(table_column_name(layout, column)));
    return named;
}

static bool read_laid_out(reader *state, const measures *bin) {
    items *found = state->found;
    const table *layout = &found->layout;
    const char *decimal = found->is_bpplib ? "point" : state->given->values[OPTION_DECIMAL];
    state->sizes = spelling_start(layout, found->chosen.size, ROLE_SIZE, decimal);
    state->counts = spelling_start(layout, found->chosen.count, ROLE_COUNT, decimal);
    state->sizes.capacity = found->capacity = numeral_estimate(&bin->capacity);
    state->sorter = (sorter){.layout = layout, .given = state->given, .chosen = found->chosen};
    state->pending.has_counts = found->chosen.count != NO_COLUMN;
    state->keeps_rows = layout->width > (state->pending.has_counts ? 2 : 1);
    if (!found->is_bpplib)
        clutter_check_titles(&state->sorter);
    pass_row_of_units(state);
    if (!measures_apply(bin, first_unit(state), state->pending.problem) || !read_rows(state))
        return false;
    summarise(state);
    tell_assumptions(state, bin);
    found->unit = found->unit == NULL ? bin->capacity.unit : found->unit;
    found->summary = (reading_summary){.format = found->is_bpplib    ? "BPPLIB"
                                                 : layout->width > 1 ? "table"
                                                                     : "list",
                                       .size = name_column(layout, found->chosen.size),
                                       .count = name_column(layout, found->chosen.count),
                                       .id = name_column(layout, found->chosen.id),
                                       .unit = found->unit,
                                       .rows = found->row_count};
    return true;
}

bool items_read(items *found, const options *given, gcbp_problem *problem) {
    measures bin;
    if (!measures_read(given, &bin) || !lay_out(found, given, &bin))
        return false;
    reader *state = calloc(1, sizeof *state);
    if (state == NULL)
        return fail_out_of_memory();
    state->found = found;
    state->given = given;
    state->pending.problem = problem;
    bool was_read = read_laid_out(state, &bin);
    free(state);
    return was_read;
}

void items_row(const items *found, size_t index, record *row) {
    scanner again = found->layout.body;
    again.next = found->text.bytes + found->offsets[index];
    table_next_record(&found->layout, &again, row);
}

void items_forget_rows(items *found) {
    record *header = &found->layout.header;
    char *kept = found->layout.has_header ? strndup(header->text.text, header->text.length) : NULL;
    if (found->layout.has_header && kept == NULL)
        return;
    for (size_t column = 0; kept != NULL && column < header->width; column++)
        header->cells[column].text.text = kept + (header->cells[column].text.text - header->text.text);
    items_free(found);
    found->text.bytes = kept;
}

void items_free(items *found) {
    source_free(&found->text);
    free(found->offsets);
    found->offsets = NULL;
}
