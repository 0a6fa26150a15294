#include "read/tables/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "read/numbers/numeral.h"
#include "read/numbers/units.h"
#include "read/numbers/wording.h"

const char table_delimiters[7] = {'\t', ';', ',', '|', DELIMITER_SPACE, DELIMITER_GAP, DELIMITER_NONE};

static const struct {
    char delimiter;
    const char *name;
} delimiter_names[] = {{',', "comma"}, {';', "semicolon"},         {'\t', "tab"},
                       {'|', "bar"},   {DELIMITER_SPACE, "space"}, {DELIMITER_NONE, "none"}};

const char *delimiter_name(char delimiter) {
    for (size_t index = 0; index < LENGTH_OF(delimiter_names); index++)
        if (delimiter_names[index].delimiter == delimiter)
            return delimiter_names[index].name;
    return delimiter == DELIMITER_GAP ? "two or more spaces" : "as given";
}

static bool can_divide_cells(char character) {
    return character == '\t' ||
           (character >= ' ' && !is_letter(character) && !is_digit(character) && character != '"');
}

/* Excel takes the delimiter from a first line such as "sep=;". */
static void read_declared_delimiter(table *layout) {
    scanner after = layout->top;
    span line;
    if (!scanner_next_line(&after, &line))
        return;
    line = span_after(line, span_starts_with(line, "\""));
    if (line.length < 5 || !span_matches((span){line.text, 4}, span_of("sep=")) || !can_divide_cells(line.text[4]))
        return;
    layout->top = after;
    layout->top.delimiter = line.text[4];
    layout->delimiter_is_given = true;
}

static bool read_chosen_delimiter(table *layout, const char *choice) {
    layout->delimiter_is_given = true;
    layout->top.delimiter = choice[0];
    for (size_t index = 0; index < LENGTH_OF(delimiter_names); index++) {
        if (strcmp(choice, delimiter_names[index].name) == 0) {
            layout->top.delimiter = delimiter_names[index].delimiter;
            return true;
        }
    }
    return (can_divide_cells(choice[0]) && choice[1] == '\0') ||
           refuse(NOWHERE, "--delimiter must be comma, semicolon, tab, space, bar, none or one sign, not '%.60s'",
                  choice);
}

bool table_open(table *layout, const source *text, const char *delimiter) {
    *layout = (table){.text = text, .top = scanner_at_start(text, DELIMITER_NONE), .width = 1};
    if (text->delimiter != 0) {
        layout->top.delimiter = text->delimiter;
        layout->delimiter_is_given = true;
        layout->body = layout->top;
        layout->has_header = text->has_own_header && scanner_next_record(&layout->body, &layout->header);
        layout->width = layout->has_header ? layout->header.width : 1;
        return !layout->has_header || record_is_sound(&layout->header, text);
    }
    read_declared_delimiter(layout);
    if (delimiter != NULL && !read_chosen_delimiter(layout, delimiter))
        return false;
    layout->body = layout->top;
    return true;
}

/* In 3 800mm, the space does not group thousands. */
static bool is_one_number(span left, span right) {
    numeral joined;
    return numeral_read_either(span_between(left.text, span_end(right)), &joined) &&
           (joined.is_compound || !is_digit(right.text[0]) || span_holds(right, '/'));
}

static void rejoin_spaced_cells(record *row, size_t width) {
    for (size_t column = width; column < row->filled; column++)
        if (span_starts_with(row->cells[column].text, "#"))
            row->filled = row->width = column;
    for (size_t column = 1; column < row->filled && row->filled > width;) {
        const cell *left = &row->cells[column - 1], *right = left + 1;
        bool is_dash = span_matches(right->text, span_of("-")) && column + 1 < row->filled; /* 5' - 3" */
        const cell *last = right + is_dash;
        bool continues =
            last->text.length > 0 && (span_holds(last->text, '/') || !is_digit(span_end(last->text)[-1]));
        if (!continues || left->is_quoted || last->is_quoted || !is_one_number(left->text, last->text)) {
            column++;
            continue;
        }
        record_join(row, column);
        if (is_dash)
            record_join(row, column);
        column -= column > 1;
    }
}

bool table_next_record(const table *layout, scanner *reader, record *row) {
    do {
        if (!scanner_next_record(reader, row))
            return false;
    } while (!is_digit(row->text.text[0]) && record_is_blank(row));
    if (reader->delimiter == DELIMITER_SPACE && row->filled > layout->width)
        rejoin_spaced_cells(row, layout->width);
    if (layout->bound_column > 0 && layout->bound_column <= row->filled)
        row->cells[layout->bound_column - 1].text =
            upper_bound(row->cells[layout->bound_column - 1].text, layout->bounds_are_masses);
    if (layout->price_column > 0 && layout->price_column <= row->filled)
        row->cells[layout->price_column - 1].text = bare_price(row->cells[layout->price_column - 1].text);
    return true;
}

/* "#1001,3" is an order, and "#N/A,3" a row gone wrong. */
static bool is_data_after_hash(const record *row, char delimiter) {
    span first = record_value(row, 0);
    bool is_spaced = delimiter == DELIMITER_SPACE || delimiter == DELIMITER_GAP;
    if (first.length < 2 || first.text[0] != '#' || span_holds(first, ' ') ||
        (is_spaced && !is_digit(first.text[1])))
        return false;
    for (size_t column = 1; column < row->filled; column++)
        if (is_numeral(record_value(row, column)))
            return true;
    return false;
}

bool table_next_sample(const table *layout, scanner *reader, record *row) {
    while (table_next_record(layout, reader, row))
        if (row->fault == RECORD_SOUND &&
            (!line_is_comment(row->text) || is_data_after_hash(row, reader->delimiter)))
            return true;
    return false;
}

static void add_number(column_profile *profile, const numeral *number, double *last) {
    double value = numeral_estimate(number);
    bool is_whole =
        number->denominator != 0 && number->numerator % number->denominator == 0 && !number->is_negative;
    profile->counts_up &= is_whole && (profile->numbers == 0 ? value <= 1 : value - 1 == *last);
    profile->smallest = profile->numbers == 0 ? value : fmin(profile->smallest, value);
    profile->largest = fmax(profile->largest, value);
    profile->numbers++;
    profile->whole_numbers += is_whole && (number->unit == NULL || unit_counts_pieces(number->unit));
    profile->pieces += unit_counts_pieces(number->unit);
    profile->unit = profile->unit == NULL ? number->unit : profile->unit;
    *last = value;
}

column_profile table_profile(const table *layout, size_t column) {
    column_profile profile = {.counts_up = true};
    scanner reader = layout->body;
    record row;
    /* Each column's profile scans whole rows, so a very wide table gets fewer. */
    size_t most = layout->width <= 100 ? SAMPLE_ROWS : 5 + SAMPLE_ROWS * 100 * 100 / layout->width / layout->width;
    for (double last = 0; profile.rows < most && table_next_sample(layout, &reader, &row); profile.rows++) {
        span value = record_value(&row, column);
        numeral number;
        profile.filled += value.length > 0;
        if (numeral_read_either(value, &number)) {
            add_number(&profile, &number, &last);
        } else if (value.length > 0) {
            for (size_t index = 0; index < value.length; index++)
                profile.has_stray_digits |= is_digit(value.text[index]);
            profile.has_errors |= value_is_spreadsheet_error(value);
            profile.first_text = profile.first_text.length == 0 ? value : profile.first_text;
            profile.first_text_line = profile.first_text_line == 0 ? row.line : profile.first_text_line;
        }
    }
    profile.has_all_rows = profile.rows < most;
    profile.counts_up &= profile.numbers > 1;
    return profile;
}

bool table_column_varies(const table *layout, size_t column) {
    scanner reader = layout->body;
    record row;
    span first = {0};
    size_t seen = 0;
    for (; seen < SAMPLE_ROWS && table_next_sample(layout, &reader, &row); seen++) {
        span value = record_value(&row, column);
        if (first.length > 0 && value.length > 0 && !span_matches(first, value))
            return true;
        first = first.length == 0 ? value : first;
    }
    return seen == SAMPLE_ROWS;
}

bool table_check_width(const table *layout, const record *row) {
    return row->filled <= layout->width ||
           refuse(source_place(layout->text, row->line, layout->width + 1),
                  "'%.*s' has %zu cells, but the table has %zu; %s%s%sgive every column a name", SHOWN(row->text),
                  row->filled, layout->width, layout->text->is_typed ? "" : "put a cell that holds the delimiter (",
                  layout->text->is_typed ? "" : delimiter_name(layout->body.delimiter),
                  layout->text->is_typed ? "" : ") in double quotes, or ");
}

bool table_cell_has_failed(const table *layout, const record *row, size_t column) {
    return layout->text->style == PLACE_IN_SHEET && column < row->filled && !row->cells[column].is_quoted &&
           span_starts_with(record_value(row, column), "#");
}

bool table_check_cell(const table *layout, const record *row, size_t column) {
    span value = record_value(row, column);
    if (!table_cell_has_failed(layout, row, column))
        return true;
    place where = source_place(layout->text, row->line, column + 1);
    if (span_matches(value, span_of(NO_STORED_VALUE)))
        return refuse(
            where,
            "the cell holds a formula with no stored value; open the workbook in a spreadsheet, and save it again");
    return refuse(where, "the cell holds %.*s; mend its formula, or clear it", SHOWN(value));
}

bool table_check_cells(const table *layout, const record *row) {
    for (size_t column = 0; column < row->filled; column++)
        if (!table_check_cell(layout, row, column))
            return false;
    return true;
}

place table_header_place(const table *layout) {
    scanner reader = layout->body;
    record row;
    if (layout->has_header)
        return source_place(layout->text, layout->header.line, 0);
    return source_place(layout->text, table_next_sample(layout, &reader, &row) ? row.line : 0, 0);
}

const char *table_list_columns(const table *layout, char list[COLUMN_LIST_ROOM]) {
    if (!layout->has_header) {
        (void)snprintf(list, COLUMN_LIST_ROOM, "it has no header, and %zu column%s", layout->width,
                       layout->width == 1 ? "" : "s");
        return list;
    }
    int length = snprintf(list, COLUMN_LIST_ROOM, "its columns are");
    size_t column = 0;
    for (; column < layout->header.filled && length < COLUMN_LIST_ROOM - 100; column++)
        length += snprintf(list + length, (size_t)(COLUMN_LIST_ROOM - length), "%s %zu '%.*s'",
                           column > 0 ? "," : "", column + 1, SHOWN(table_column_name(layout, column)));
    (void)snprintf(list + length, (size_t)(COLUMN_LIST_ROOM - length), "%s",
                   column < layout->header.filled ? ", ..." : "");
    return list;
}

void table_offer_column(const table *layout, size_t column) {
    char number[24];
    (void)snprintf(number, sizeof number, "%zu", column + 1);
    span name = table_column_name(layout, column);
    scanner reader = layout->body;
    record row;
    if (name.length > 0)
        messages_offer(number, "%.*s", SHOWN(name));
    else if (table_next_sample(layout, &reader, &row))
        messages_offer(number, "Column %s (%.*s)", number, SHOWN(record_value(&row, column)));
}

size_t table_find_column(const table *layout, const char *choice, size_t *second) {
    size_t found = column_by_number(choice);
    *second = NO_COLUMN;
    for (int exactly = 1; exactly >= 0 && found == NO_COLUMN; exactly--)
        for (size_t column = 0; column < layout->width && *second == NO_COLUMN; column++)
            if (name_is_chosen(table_column_name(layout, column), choice, exactly))
                *(found == NO_COLUMN ? &found : second) = column;
    return found < layout->width ? found : NO_COLUMN;
}

size_t column_by_number(const char *choice) {
    if (choice == NULL || strlen(choice) > 9 || choice[strspn(choice, "0123456789")] != '\0')
        return NO_COLUMN;
    size_t number = strtoul(choice, NULL, 10);
    return number == 0 ? NO_COLUMN : number - 1;
}
