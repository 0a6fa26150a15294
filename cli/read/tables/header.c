#include "read/tables/header.h"

#include "read/numbers/numeral.h"
#include "read/numbers/units.h"

#define NUMBER_LINES_ABOVE_HEADER 3 /* after so many, the rows have begun */
#define ROWS_TO_CONFIRM 20
#define FURTHEST_HEADER (5 * LINES_ABOVE_HEADER_LIMIT) /* that is still looked for, to explain the limit */

typedef struct header_search {
    role key;
    const char *choice;
    bool numbers_above; /* whether an earlier line had a cell with a number */
} header_search;

/* A line that numbers confirm is the header. The others compete, so that a bad first row gets its own error. */
enum { UNFIT = 0, CONFIRMED = 1 << 20 };

static fit key_fit(const header_search *search, const record *header, size_t column) {
    span name = record_value(header, column);
    size_t numbered = column_by_number(search->choice);
    if (search->choice == NULL)
        return name_fit(name, search->key);
    if (numbered == NO_COLUMN)
        return name_is_chosen(name, search->choice, false) ? FIT_EXACT : FIT_NONE;
    for (size_t other = 0; column == numbered && !is_numeral(name) && other < header->filled; other++)
        for (role known = ROLE_SIZE; known <= ROLE_ID; known++)
            if (name_fit(record_value(header, other), known) >= FIT_USUAL)
                return FIT_USUAL;
    return FIT_NONE;
}

static bool has_role(const record *header, role wanted) {
    for (size_t column = 0; column < header->filled; column++)
        if (name_fit(record_value(header, column), wanted) >= FIT_USUAL)
            return true;
    return false;
}

static bool has_number(const record *row) {
    for (size_t column = 0; column < row->filled; column++)
        if (is_numeral(record_value(row, column)))
            return true;
    return false;
}

static bool is_only_a_unit(span name) {
    bool is_bracketed = span_starts_with(name, "(") || span_starts_with(name, "[");
    return is_bracketed ? name_unit(name) != NULL
                        : unit_named(name) != NULL && !unit_counts_pieces(unit_named(name)) &&
                              name_fit(name, ROLE_SIZE) == FIT_NONE && !span_is_one_of(name, "h b t cores");
}

/* "Length (mm)" and "Length, mm" are one name each. */
static void join_units_to_names(record *header, char delimiter) {
    for (size_t column = header->filled; column-- > 1;) {
        const cell *name = &header->cells[column];
        bool may_join = delimiter == DELIMITER_SPACE || (delimiter == ',' && header->width == 2 &&
                                                         name->text.length > 0 && name->text.text[-1] == ' ');
        if (may_join && !name->is_quoted && !name[-1].is_quoted && is_only_a_unit(name->text))
            record_join(header, column);
    }
}

/* How many rows pass before one has a number in the column; SIZE_MAX if none does. A row of units is free. */
static size_t rows_before_number(const table *trial, size_t column) {
    scanner reader = trial->body;
    record row;
    for (size_t seen = 0, passed = 0; seen < ROWS_TO_CONFIRM && table_next_sample(trial, &reader, &row); seen++) {
        span value = record_value(&row, column);
        if (is_numeral(value) && row.filled <= trial->width)
            return passed;
        passed += !is_only_a_unit(value);
    }
    return SIZE_MAX;
}

/* Single spaces also stand inside names and numbers, so they divide cells only if the rows bear that out.
 * "Cut length" above "3 5/8" is one column. */
static bool rows_split_at_spaces(const table *trial) {
    scanner reader = trial->body;
    record row;
    size_t rows = 0, fitting = 0, numbers = 0;
    bool has_lone_number = false;
    for (; rows < SAMPLE_ROWS && table_next_sample(trial, &reader, &row); rows++) {
        fitting += row.filled == trial->width;
        numbers += is_numeral(row.text);
        has_lone_number |= row.filled == 1 || span_holds(row.text, '/');
    }
    if (rows > 0 && numbers == rows && has_lone_number && !has_role(&trial->header, ROLE_COUNT))
        return false;
    return rows == 0 || 2 * fitting > rows;
}

static int judge(const header_search *search, const table *trial) {
    const record *header = &trial->header;
    char delimiter = trial->body.delimiter;
    int best = UNFIT;
    for (size_t column = 0; column < header->filled && best < CONFIRMED; column++) {
        fit name = key_fit(search, header, column);
        if (name < FIT_HINTED ||
            (name == FIT_HINTED && delimiter == DELIMITER_SPACE && !has_role(header, ROLE_COUNT)))
            continue;
        if (delimiter == DELIMITER_SPACE && !trial->delimiter_is_given && !has_role(header, ROLE_COUNT) &&
            !rows_split_at_spaces(trial))
            return UNFIT;
        size_t wait = rows_before_number(trial, column);
        int score = (int)name * 2 * COLUMN_LIMIT + (int)header->filled;
        if (wait == 0 && (delimiter != DELIMITER_SPACE || rows_split_at_spaces(trial)))
            best = CONFIRMED;
        else if (score > best && !has_number(header) && (wait != SIZE_MAX || !search->numbers_above))
            best = score;
    }
    return best;
}

/* A comment is a header only if it plainly is one, such as the "# size count" that NumPy writes. */
static bool comment_names_columns(const record *header) {
    return header->filled > 1 && has_role(header, ROLE_SIZE) &&
           (has_role(header, ROLE_COUNT) || has_role(header, ROLE_ID));
}

static bool read_header(table *trial, scanner start, char delimiter) {
    trial->body = start;
    trial->body.delimiter = delimiter;
    if (!scanner_next_record(&trial->body, &trial->header) || trial->header.fault != RECORD_SOUND)
        return false;
    join_units_to_names(&trial->header, delimiter);
    trial->width = trial->header.width;
    trial->has_header = true;
    return trial->width > 1 || delimiter == DELIMITER_NONE || trial->delimiter_is_given;
}

static int try_header(const header_search *search, table *trial, scanner start, char delimiter) {
    if (!read_header(trial, start, delimiter))
        return UNFIT;
    if (!line_is_comment(trial->header.text))
        return judge(search, trial);
    bool has_hash_column = span_matches(record_value(&trial->header, 0), span_of("#"));
    if (has_hash_column && delimiter != DELIMITER_SPACE && delimiter != DELIMITER_GAP)
        return judge(search, trial);
    if (!comment_names_columns(&trial->header))
        return UNFIT;
    if (has_hash_column && judge(search, trial) == CONFIRMED)
        return CONFIRMED;
    start.next += strspn(start.next, "# ");
    return read_header(trial, start, delimiter) && judge(search, trial) == CONFIRMED ? CONFIRMED : UNFIT;
}

/* Where a sign divides the line and the rows alike, spaces do not: they would close up an empty cell. */
static bool divides_all_rows(const table *trial) {
    scanner reader = trial->body;
    record row;
    size_t rows = 0;
    if (reader.delimiter == DELIMITER_GAP || reader.delimiter == DELIMITER_SPACE ||
        trial->header.fault != RECORD_SOUND || trial->header.filled < (reader.delimiter == ',' ? 3 : 2))
        return false;
    for (size_t column = 0; column < trial->header.filled; column++)
        if (reader.delimiter == '\t' && record_value(&trial->header, column).length == 0)
            return false;
    size_t most = reader.delimiter == '\t' ? 1 : ROWS_TO_CONFIRM;
    for (; rows < most && table_next_sample(trial, &reader, &row); rows++)
        if (row.width != trial->header.width)
            return false;
    return rows > 0;
}

/* Tries the line with each delimiter, and keeps the result in `best` if it beats `*best_score`. */
static void try_line(const header_search *search, scanner start, table *best, int *best_score) {
    table trial = *best;
    bool has_columns = false;
    for (size_t index = 0; index < LENGTH_OF(table_delimiters) && *best_score < CONFIRMED; index++) {
        char delimiter = table_delimiters[index];
        if (trial.delimiter_is_given)
            delimiter = start.delimiter;
        else if (delimiter == DELIMITER_NONE && has_columns)
            break;
        int score = try_header(search, &trial, start, delimiter);
        has_columns |= score > UNFIT && (delimiter != DELIMITER_SPACE || has_role(&trial.header, ROLE_COUNT));
        if (score > *best_score) {
            *best = trial;
            *best_score = score;
        }
        if (trial.delimiter_is_given || (score < CONFIRMED && divides_all_rows(&trial)))
            break;
    }
}

static bool has_letter(span line) {
    for (size_t index = 0; index < line.length; index++)
        if (is_letter(line.text[index]))
            return true;
    return false;
}

static bool line_has_number(scanner start) {
    record row;
    for (size_t index = 0; index < LENGTH_OF(table_delimiters); index++) {
        scanner reader = start;
        reader.delimiter = table_delimiters[index];
        if (scanner_next_record(&reader, &row) && !line_is_comment(row.text) && has_number(&row))
            return true;
    }
    return false;
}

/* In a heading of two rows, a column that has no name in the lower row has it in the upper. */
static void take_names_from_above(table *layout, scanner above) {
    record *header = &layout->header, upper;
    above.delimiter = layout->body.delimiter;
    if (above.delimiter == DELIMITER_SPACE || above.delimiter == DELIMITER_GAP || above.line + 1 != header->line ||
        !scanner_next_record(&above, &upper) || upper.fault != RECORD_SOUND || above.line != header->line ||
        upper.width != header->width || upper.filled < 2 || has_number(&upper) || line_is_comment(upper.text))
        return;
    for (size_t column = 0; column < upper.filled; column++) {
        span name = record_value(&upper, column);
        if (record_value(header, column).length > 0 ||
            (name_fit(name, ROLE_COUNT) == FIT_NONE && name_fit(name, ROLE_ID) == FIT_NONE &&
             name_fit(name, ROLE_MATERIAL) == FIT_NONE && name_fit(name, ROLE_COST) == FIT_NONE &&
             name_fit(name, ROLE_STOCK) == FIT_NONE))
            continue;
        header->cells[column] = upper.cells[column];
        header->filled = column < header->filled ? header->filled : column + 1;
        header->text = span_between(upper.text.text, span_end(header->text));
    }
}

bool header_find(table *layout, role key, const char *choice) {
    if (layout->text->has_own_header)
        return true;
    header_search search = {key, choice, false};
    int score = UNFIT, number_lines = 0;
    scanner start = layout->top, after = start, before = start;
    for (span line; score < CONFIRMED && number_lines < NUMBER_LINES_ABOVE_HEADER &&
                    start.line <= LINES_ABOVE_HEADER_LIMIT + 1 && scanner_next_line(&after, &line);
         before = start, start = after) {
        bool has_name = has_letter(line);
        if (has_name)
            try_line(&search, start, layout, &score);
        if (score == CONFIRMED)
            take_names_from_above(layout, before);
        if (score < CONFIRMED && (!has_name || !search.numbers_above) && line_has_number(start)) {
            search.numbers_above = true;
            number_lines += !has_name;
        }
    }
    return score > UNFIT;
}

static bool is_too_wide(const table *layout, scanner start, record *row) {
    for (size_t index = 0; table_delimiters[index] != DELIMITER_SPACE; index++) {
        scanner reader = start;
        reader.delimiter = layout->delimiter_is_given ? start.delimiter : table_delimiters[index];
        if (scanner_next_record(&reader, row) && row->fault == RECORD_TOO_WIDE)
            return true;
    }
    return false;
}

static bool is_header(const table *layout, role key, scanner start) {
    table trial = *layout;
    int score = UNFIT;
    try_line(&(header_search){key, NULL, true}, start, &trial, &score);
    return score == CONFIRMED;
}

bool header_check_limits(const table *layout, role key) {
    scanner start = layout->top, after = start;
    record row;
    int number_lines = 0;
    for (span line; number_lines < NUMBER_LINES_ABOVE_HEADER && start.line <= FURTHEST_HEADER &&
                    scanner_next_line(&after, &line);
         start = after) {
        if (line.length >= COLUMN_LIMIT && !line_is_comment(line) && is_too_wide(layout, start, &row))
            return record_is_sound(&row, layout->text);
        if (start.line > LINES_ABOVE_HEADER_LIMIT + 1 && has_letter(line) && !line_is_comment(line) &&
            is_header(layout, key, start))
            return refuse(
                source_place(layout->text, start.line, 0),
                "the header stands below more than the limit of %d lines; delete some of the lines above it",
                LINES_ABOVE_HEADER_LIMIT);
        number_lines += !has_letter(line) && line_has_number(start);
    }
    return true;
}
