#include "read/tables/table.h"

#include <stdlib.h>

#include "read/numbers/numeral.h"
#include "read/numbers/units.h"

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
    read_declared_delimiter(layout);
    if (delimiter != NULL && !read_chosen_delimiter(layout, delimiter))
        return false;
    layout->body = layout->top;
    return true;
}

static void rejoin_spaced_cells(record *row, size_t width) {
    for (size_t column = width; column < row->filled; column++)
        if (span_starts_with(row->cells[column].text, "#"))
            row->filled = row->width = column;
    for (size_t column = 1; column < row->filled && row->filled > width;) {
        const cell *left = &row->cells[column - 1], *right = left + 1;
        bool continues = span_holds(right->text, '/') || unit_named(right->text) != NULL;
        if (continues && !left->is_quoted && !right->is_quoted &&
            is_numeral(span_between(left->text.text, span_end(right->text))))
            record_join(row, column);
        else
            column++;
    }
}

bool table_next_record(const table *layout, scanner *reader, record *row) {
    do {
        if (!scanner_next_record(reader, row))
            return false;
    } while (!is_digit(row->text.text[0]) && record_is_blank(row));
    if (reader->delimiter == DELIMITER_SPACE && row->filled > layout->width)
        rejoin_spaced_cells(row, layout->width);
    return true;
}

bool table_next_sample(const table *layout, scanner *reader, record *row) {
    while (table_next_record(layout, reader, row))
        if (row->fault == RECORD_SOUND && !line_is_comment(row->text))
            return true;
    return false;
}

column_profile table_profile(const table *layout, size_t column) {
    column_profile profile = {.counts_up = true};
    scanner reader = layout->body;
    record row;
    for (int64_t last = 0; profile.rows < SAMPLE_ROWS && table_next_sample(layout, &reader, &row); profile.rows++) {
        span value = record_value(&row, column);
        numeral number;
        profile.filled += value.length > 0;
        if (!numeral_read(value, '.', &number) && !numeral_read(value, ',', &number))
            continue;
        bool is_whole = number.denominator != 0 && number.numerator % number.denominator == 0;
        profile.counts_up &=
            is_whole && (profile.numbers == 0 ? number.numerator <= 1 : number.numerator - 1 == last);
        last = number.numerator;
        profile.numbers++;
        profile.whole_numbers += is_whole && (number.unit == NULL || unit_counts_pieces(number.unit));
    }
    profile.counts_up &= profile.numbers > 1;
    return profile;
}

size_t column_by_number(const char *choice) {
    if (choice == NULL || strlen(choice) > 9 || choice[strspn(choice, "0123456789")] != '\0')
        return NO_COLUMN;
    size_t number = strtoul(choice, NULL, 10);
    return number == 0 ? NO_COLUMN : number - 1;
}
