#include "read/tables/headerless.h"

#include "read/numbers/numeral.h"

typedef struct tally {
    size_t rows;        /* with a number in some cell */
    size_t pairs;       /* with numbers in two cells or more */
    size_t width;       /* of most rows */
    bool all_below_one; /* every row starts with the cell 0 */
    record first;
} tally;

static size_t count_numbers(const record *row) {
    size_t numbers = 0;
    for (size_t column = 0; column < row->filled; column++)
        numbers += is_numeral(record_value(row, column));
    return numbers;
}

static void take_tally(table *layout, char delimiter, tally *found) {
    *found = (tally){.width = 1, .all_below_one = true};
    scanner reader = layout->top;
    reader.delimiter = delimiter;
    layout->width = 1;
    record row;
    for (size_t seen = 0, lead = 0; seen < SAMPLE_ROWS && table_next_sample(layout, &reader, &row); seen++) {
        size_t numbers = count_numbers(&row);
        if (numbers == 0 || (row.width == 1 && delimiter != DELIMITER_NONE && !layout->delimiter_is_given))
            continue;
        if (found->rows++ == 0)
            found->first = row;
        found->pairs += numbers > 1;
        found->all_below_one &= span_matches(record_value(&row, 0), span_of("0"));
        if (lead == 0) /* Boyer and Moore's majority vote */
            found->width = row.width;
        lead = row.width == found->width ? lead + 1 : lead - 1;
    }
}

static bool refuse_pairs(const table *layout, const record *row) {
    messages_ask("delimiter");
    messages_offer("none", "One number");
    messages_offer("comma", "Two columns");
    return refuse(source_place(layout->text, row->line, 0),
                  "'%.*s' is ambiguous without a header: it may be one number or two columns. Give --decimal comma "
                  "(or --decimal point, if the comma groups thousands) for one number, or --size-column 1 "
                  "--count-column 2 for a size and its count",
                  SHOWN(row->text));
}

static bool choose_delimiter(table *layout, comma_pairs pairs) {
    tally single, best = {.width = 1}, other;
    char chosen = DELIMITER_NONE;
    take_tally(layout, DELIMITER_NONE, &single);
    for (size_t index = 0; table_delimiters[index] != DELIMITER_NONE; index++) {
        take_tally(layout, table_delimiters[index], &other);
        if (other.rows > best.rows) {
            best = other;
            chosen = table_delimiters[index];
        }
    }
    bool has_columns = best.rows > single.rows;
    if (best.rows == single.rows && best.rows > 0 && best.pairs == best.rows) {
        bool is_one_number = pairs == PAIRS_ARE_NUMBERS || best.all_below_one;
        if (chosen == ',' && pairs == PAIRS_UNSETTLED && !is_one_number)
            return refuse_pairs(layout, &best.first);
        has_columns = pairs == PAIRS_ARE_COLUMNS || !is_one_number;
    }
    layout->top.delimiter = DELIMITER_NONE;
    if (has_columns)
        layout->top.delimiter = chosen;
    layout->width = has_columns ? best.width : 1;
    return true;
}

/* A title has a real word. "12O" and "NaN" are rows gone wrong, which must not pass for titles. */
static bool may_be_a_title(span line) {
    size_t letters = 0, longest = 0;
    bool has_digit = false;
    for (size_t index = 0; index < line.length; index++) {
        letters = is_letter(line.text[index]) ? letters + 1 : 0;
        longest = letters > longest ? letters : longest;
        has_digit |= is_digit(line.text[index]);
    }
    line = span_trimmed(line);
    if (span_is_one_of(line, "nan inf -inf infinity n/a na null none"))
        return false;
    bool starts_as_number = line.length > 0 && is_digit(line.text[0]) && !span_holds(line, ' ');
    return has_digit ? longest >= 3 && !starts_as_number : longest >= 1;
}

static bool find_first_row(table *layout) {
    scanner reader = layout->top;
    layout->body = reader;
    record row;
    int titles = 0;
    for (bool has_cells = false; table_next_sample(layout, &reader, &row);) {
        bool is_from_pandas = span_matches(row.text, span_of(",0")); /* the header of a Series without a name */
        if (!is_from_pandas && (!may_be_a_title(row.text) || value_is_spreadsheet_error(record_value(&row, 0)) ||
                                (count_numbers(&row) > 0 && row.width >= layout->width)))
            return true;
        if (++titles > LINES_ABOVE_HEADER_LIMIT + 1)
            return refuse(source_place(layout->text, row.line, 0),
                          "no row with a number has come within the limit of %d lines above the header; check the "
                          "file, or delete some of its titles",
                          LINES_ABOVE_HEADER_LIMIT);
        layout->body = reader;
        if (row.width >= layout->width || !has_cells) {
            layout->has_header = has_cells = row.width >= layout->width && (row.filled > 1 || layout->width == 1);
            layout->header = row;
        }
    }
    /* With no row at all, the text is what needs explaining. */
    layout->body = layout->top;
    layout->has_header = false;
    return true;
}

bool headerless_lay_out(table *layout, comma_pairs pairs) {
    if (layout->delimiter_is_given) {
        tally found;
        take_tally(layout, layout->top.delimiter, &found);
        layout->width = found.width;
    } else if (!choose_delimiter(layout, pairs)) {
        return false;
    }
    if (!find_first_row(layout))
        return false;
    if (layout->has_header)
        layout->width = layout->header.width;
    return true;
}
