#include "read/items.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/arrays.h"
#include "read/files/encoding.h"
#include "read/tables/clutter.h"
#include "read/tables/plain_rows.h"
#include "read/traits.h"

#define LONG_FRACTION 100

typedef struct reader {
    items *found;
    const options *given;
    sorter sorter;
    batch pending;
    traits traits;
    bool keeps_rows;
    bool has_value[COLUMN_LIMIT];
    bool may_fail[COLUMN_LIMIT]; /* where a failed cell only got a warning */
} reader;

/* ---- The library's errors ---- */

static place place_of(const items *found, int64_t line, size_t column) {
    return source_place(&found->text, line, found->layout.width > 1 || found->text.is_typed ? column + 1 : 0);
}

static bool refuse_row(const items *found, const char *start, place where, const char *message,
                       const char *advice) {
    scanner again = found->layout.body;
    again.next = start;
    record row;
    table_next_record(&found->layout, &again, &row);
    span id = record_value(&row, found->chosen.id);
    bool tells_unit = found->sizes.unit != NULL && advice[0] != '\0';
    return refuse(where, "%s%.*s%s%s%s%s%s%s", id.length > 0 ? "item '" : "", SHOWN(id), id.length > 0 ? "': " : "",
                  message, tells_unit ? " (in " : "", tells_unit ? found->sizes.unit : "", tells_unit ? ")" : "",
                  advice);
}

bool items_library_agrees(const items *found, gcbp_error error, const gcbp_problem *problem) {
    int64_t row = error == GCBP_ERROR_INPUT ? gcbp_error_row(problem) : -1,
            kind = error == GCBP_ERROR_INPUT ? gcbp_error_kind(problem) : -1;
    if (row >= 0 && (size_t)row < found->row_count && found->offsets != NULL) {
        const char *start = found->text.bytes + found->offsets[row];
        int64_t line = encoding_line_at(span_between(found->text.bytes, start)) - found->text.has_own_header;
        return refuse_row(found, start, source_place(&found->text, line, 0), gcbp_error_message(problem), "");
    }
    if (kind >= 0 && (size_t)kind < found->kinds.count)
        return kinds_library_agrees(&found->kinds.list[kind], error, problem);
    return library_agrees(error, problem, NOWHERE);
}

static bool refuse_for_library(const reader *state) {
    const items *found = state->found;
    const batch *pending = &state->pending;
    if (pending->error != GCBP_ERROR_INPUT || pending->failed_start == NULL || gcbp_error_row(pending->problem) < 0)
        return items_library_agrees(found, pending->error, pending->problem);
    const char *message = gcbp_error_message(pending->problem);
    bool is_about_size = strstr(message, "capacity") != NULL || strstr(message, "size") != NULL;
    const char *advice = strstr(message, "capacity") == NULL ? ""
                         : found->kinds.count > 0 ? "; check the units, add a larger kind, or take the item out"
                         : state->given->values[OPTION_CAPACITY] == NULL && !found->is_bpplib
                             ? "; give the size of a bin with --capacity"
                             : "; check the units, or take the item out; or raise --capacity";
    return refuse_row(
        found, pending->failed_start,
        place_of(found, pending->failed_line, is_about_size ? found->chosen.size : found->chosen.count), message,
        advice);
}

static bool send_rows(reader *state) {
    return (batch_send(&state->pending) || refuse_for_library(state)) &&
           items_library_agrees(state->found, traits_send(&state->traits), state->pending.problem);
}

/* ---- One row ---- */

static bool read_count(reader *state, const record *row, int64_t *count) {
    size_t column = state->found->counts.column;
    numeral number;
    *count = 1;
    if (column == NO_COLUMN || (state->found->is_bpplib && row->filled == 1))
        return true;
    if (!spelling_read(&state->found->counts, row, &number))
        return false;
    if (number.denominator == 0 && numeral_estimate(&number) > 1e15)
        return refuse(place_of(state->found, row->line, column),
                      "the count %.*s would overflow the limit of 10^15 items in all",
                      SHOWN(record_value(row, column)));
    if (!numeral_to_whole(&number, count))
        return refuse(place_of(state->found, row->line, column),
                      "the count %.*s is not a whole number; mend it. Or choose another column with --count-column",
                      SHOWN(record_value(row, column)));
    return true;
}

/* A failed cell could have been the size, the count, a unit, a material or a total's label. */
static bool could_matter(const items *found, size_t column) {
    static const role roles[] = {ROLE_SIZE, ROLE_COUNT, ROLE_UNIT, ROLE_MATERIAL};
    span name = table_column_name(&found->layout, column);
    for (size_t index = 0; index < LENGTH_OF(roles); index++)
        if (name_fit(name, roles[index]) > FIT_NONE)
            return true;
    return column == found->chosen.id || found->chosen.count == NO_COLUMN || name.length == 0;
}

/* The readers of the size and the count refuse such cells in their own words. */
static bool check_error_cells(reader *state, const record *row) {
    const items *found = state->found;
    for (size_t column = 0; column < row->filled; column++) {
        if (column == found->chosen.size || column == found->chosen.count ||
            !table_cell_has_failed(&found->layout, row, column))
            continue;
        if (!state->may_fail[column] && could_matter(found, column))
            return table_check_cell(&found->layout, row, column);
        span value = record_value(row, column);
        span shown =
            span_matches(value, span_of(NO_STORED_VALUE)) ? span_of("a formula with no stored value") : value;
        if (!state->may_fail[column])
            warn_of(place_of(found, row->line, column), "the cell holds %.*s", SHOWN(shown));
        state->may_fail[column] = true;
    }
    return true;
}

/* With bins of 6000, a first size of 1200/3 or 3/1200 is hardly a fraction. */
static void check_fraction(reader *state, const record *row) {
    span value = record_value(row, state->found->chosen.size);
    const char *slash = memchr(value.text, '/', value.length);
    numeral left, right;
    if (slash == NULL || !numeral_read_plain(span_trimmed(span_between(value.text, slash)), false, &left) ||
        !numeral_read_plain(span_trimmed(span_between(slash + 1, span_end(value))), false, &right))
        return;
    double larger = fmax((double)left.numerator, (double)right.numerator);
    if (larger >= LONG_FRACTION && larger <= state->found->capacity)
        clutter_remark(&state->sorter, row,
                       "is read as a fraction; if it is a size and its count, write it like 3 x 1200");
}

static bool check_shape(reader *state, const record *row, scanner rest) {
    const table *layout = &state->found->layout;
    if (!table_check_width(layout, row))
        return false;
    if (layout->text->style == PLACE_IN_SHEET && !check_error_cells(state, row))
        return false;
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
    if (!check_shape(state, row, rest) || !spelling_read(&state->found->sizes, row, &size) ||
        !read_count(state, row, &count) || !make_room(state, 1))
        return false;
    if (state->found->row_count == 0 && state->found->chosen.count == NO_COLUMN)
        check_fraction(state, row);
    keep_offset(state->found, state->found->row_count++, row->text.text);
    for (size_t column = 0; column < row->filled; column++)
        state->has_value[column] |= row->cells[column].text.length > 0;
    double estimate = numeral_estimate(&size);
    clutter_count_rows(&state->sorter, (sums){estimate, estimate * (double)count, (double)count, 1},
                       record_value(row, state->found->chosen.id).length > 0);
    if (!batch_add(&state->pending, &size, count, row->text.text, row->line))
        return refuse_for_library(state);
    return !traits_exist(&state->traits) ||
           (traits_read(&state->traits, row) && (!traits_are_due(&state->traits) || send_rows(state)));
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
    char mark = state->found->sizes.mark;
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
    bool may_be_plain = !found->text.is_typed && !traits_exist(&state->traits) && rest.delimiter != DELIMITER_GAP &&
                        (rest.delimiter != DELIMITER_NONE || found->layout.width == 1);
    record row;
    while (table_next_record(&found->layout, &rest, &row))
        if (!read_row(state, &row, rest) ||
            (may_be_plain && spelling_is_plain(&state->found->sizes) && !read_plain_rows(state, &rest)))
            return false;
    return send_rows(state);
}

/* Sizes that were converted no longer have the unit that stands beside them. */
static bool is_extra(const items *found, size_t column) {
    bool is_used = column == found->chosen.size || column == found->chosen.count || column == found->chosen.id ||
                   (column == found->sizes.unit_column && found->sizes.was_converted);
    for (size_t index = 0; index < found->resources.count; index++) {
        const spelling *uses = &found->resources.list[index].uses;
        is_used |= column == uses->unit_column && uses->was_converted;
    }
    return !is_used;
}

static void summarise(const reader *state) {
    items *found = state->found;
    for (size_t column = 0; column < found->layout.width; column++)
        if (is_extra(found, column) &&
            (state->has_value[column] || table_column_name(&found->layout, column).length > 0))
            found->extras[found->extra_count++] = column;
    found->possible_sizes = found->capacity * (double)state->pending.finest;
    found->item_count = state->sorter.all.items;
    found->volume = state->sorter.all.volume;
    found->summary.skipped = state->sorter.skipped;
}

void items_start(items *found, const options *given, const char *bins_unit) {
    table *layout = &found->layout;
    const char *decimal = found->is_bpplib ? "point" : given->values[OPTION_DECIMAL];
    found->sizes = spelling_start(layout, found->chosen.size, ROLE_SIZE, decimal);
    found->counts = spelling_start(layout, found->chosen.count, ROLE_COUNT, decimal);
    found->sizes.capacity = found->capacity;
    scanner top = layout->body;
    if (spelling_pass_units(&found->sizes, &layout->body))
        found->units_line = layout->body.line - 1;
    for (size_t index = 0; index < found->resources.count && found->units_line != 0; index++)
        spelling_pass_units(&found->resources.list[index].uses,
                            &(scanner){top.next, top.end, top.line, top.delimiter});
    found->sizes.counts_cores =
        spelling_names_cores(&found->sizes, table_column_name(layout, found->chosen.size)) &&
        unit_is_millicores(table_profile(layout, found->chosen.size).unit);
    spelling_choose_unit(&found->sizes, bins_unit);
    found->unit = found->sizes.unit;
}

static bool has_traits_or_kinds(const items *found) {
    return found->kinds.count > 0 || found->groups.count > 0 || found->resources.count > 0;
}

bool items_need_rows(const items *found) {
    return items_have_labels(found) || has_traits_or_kinds(found);
}

bool items_read_rows(items *found, const options *given, gcbp_problem *problem) {
    reader *state = calloc(1, sizeof *state);
    if (state == NULL)
        return fail_out_of_memory();
    state->found = found;
    state->given = given;
    state->sorter =
        (sorter){.layout = &found->layout, .given = given, .chosen = found->chosen, .sizes = &found->sizes};
    state->pending.problem = state->traits.problem = problem;
    state->pending.has_counts = found->chosen.count != NO_COLUMN;
    state->traits.layout = &found->layout;
    state->traits.groups = &found->groups;
    state->traits.limited = &found->resources;
    state->keeps_rows = found->layout.width > (state->pending.has_counts ? 2 : 1) || has_traits_or_kinds(found);
    if (!found->is_bpplib)
        clutter_check_titles(&state->sorter);
    if (found->units_line != 0)
        skipped_rows_add(&state->sorter.skipped, found->units_line, "units");
    bool was_read = traits_open(&state->traits, &found->kinds) && read_rows(state);
    traits_close(&state->traits);
    if (was_read)
        summarise(state);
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
    source_free(&found->text);
    free(found->offsets);
    found->offsets = NULL;
    found->text.bytes = kept;
}

void items_free(items *found) {
    kinds_free(&found->kinds);
    source_free(&found->kind_text);
    source_free(&found->text);
    free(found->offsets);
    found->offsets = NULL;
}
