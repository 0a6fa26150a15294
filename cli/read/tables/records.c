/* CSV as in RFC 4180, with the leniency that typed files need: spaces around cells, any line end, and quotes
 * that are plain text unless they enclose a whole cell, so that 48" is a length in inches. */
#include "read/tables/records.h"

static bool is_line_end(char character) {
    return character == '\n' || character == '\r';
}

static bool is_blank(char character) {
    return character == ' ' || character == '\t';
}

static bool splits_at_blanks(char delimiter) {
    return delimiter == DELIMITER_SPACE || delimiter == DELIMITER_GAP;
}

scanner scanner_at_start(const source *text, char delimiter) {
    return (scanner){text->bytes, text->bytes + text->length, text->has_own_header ? 0 : 1, delimiter};
}

static void pass_line_end(scanner *reader, const char *line_end) {
    reader->next = line_end + 1 + (line_end[0] == '\r' && line_end[1] == '\n');
    reader->line++;
}

bool scanner_next_line(scanner *reader, span *line) {
    if (reader->next >= reader->end)
        return false;
    const char *end = reader->next;
    while (!is_line_end(*end))
        end++;
    *line = span_between(reader->next, end);
    pass_line_end(reader, end);
    return true;
}

static const char *skip_blanks(const char *next, char delimiter) {
    while (*next == ' ' || (*next == '\t' && delimiter != '\t'))
        next++;
    return next;
}

static const char *end_of_plain_cell(const char *next, char delimiter) {
    if (splits_at_blanks(delimiter)) {
        while (!is_line_end(*next) && *next != '\t' &&
               (*next != ' ' || (delimiter == DELIMITER_GAP && !is_blank(next[1]))))
            next++;
        return next;
    }
    while (*next != delimiter && !is_line_end(*next))
        next++;
    return next;
}

/* The quote that closes the one at `opening`, or NULL. Counts the line ends on the way. */
static const char *closing_quote(const char *opening, const char *end, int64_t *lines) {
    if (end - opening > LINE_BYTE_LIMIT)
        end = opening + LINE_BYTE_LIMIT;
    for (const char *next = opening + 1; next < end; next++) {
        *lines += *next == '\n' || (*next == '\r' && next[1] != '\n');
        if (*next == '"' && *++next != '"')
            return next - 1;
    }
    return NULL;
}

/* Returns where the cell ends, or NULL if its quote stays open. */
static const char *read_quoted_cell(scanner *reader, const char *opening, cell *found) {
    int64_t lines = 0;
    const char *closing = closing_quote(opening, reader->end, &lines);
    if (closing == NULL)
        return NULL;
    const char *after = skip_blanks(closing + 1, reader->delimiter);
    bool ends_at_blank = splits_at_blanks(reader->delimiter) && after > closing + 1;
    if (ends_at_blank || *after == reader->delimiter || is_line_end(*after)) {
        *found = (cell){span_between(opening + 1, closing), true};
        reader->line += lines;
        return ends_at_blank ? after - 1 : after;
    }
    const char *end = end_of_plain_cell(opening, reader->delimiter);
    *found = (cell){span_trimmed(span_between(opening, end)), false};
    return lines == 0 ? end : NULL;
}

static const char *read_cell(scanner *reader, const char *start, cell *found) {
    start = skip_blanks(start, reader->delimiter);
    if (*start == '"')
        return read_quoted_cell(reader, start, found);
    const char *end = end_of_plain_cell(start, reader->delimiter);
    *found = (cell){span_between(start, end), false};
    if (end > start && ((signed char)*start <= ' ' || (signed char)end[-1] <= ' '))
        found->text = span_trimmed(found->text);
    return end;
}

static record_fault read_cells(scanner *reader, record *found) {
    const char *next = reader->next;
    for (;; next++) {
        cell beyond_limit;
        cell *value = found->width < COLUMN_LIMIT ? &found->cells[found->width++] : &beyond_limit;
        next = read_cell(reader, next, value);
        if (next == NULL)
            return RECORD_OPEN_QUOTE;
        if (value->text.length > 0 && value == &beyond_limit)
            return RECORD_TOO_WIDE;
        if (value->text.length > 0)
            found->filled = found->width;
        if (is_line_end(*next))
            break;
    }
    if (splits_at_blanks(reader->delimiter) && found->filled > 0)
        found->width = found->filled;
    found->text = span_between(reader->next, next);
    pass_line_end(reader, next);
    return found->text.length > LINE_BYTE_LIMIT ? RECORD_TOO_LONG : RECORD_SOUND;
}

bool scanner_next_record(scanner *reader, record *found) {
    if (reader->next >= reader->end)
        return false;
    const char *start = reader->next;
    found->line = reader->line;
    found->width = found->filled = 0;
    found->fault = read_cells(reader, found);
    /* A quote in a comment must not swallow the lines below. */
    if (found->fault == RECORD_SOUND && reader->line > found->line + 1 && span_starts_with(found->text, "# "))
        found->fault = RECORD_OPEN_QUOTE;
    if (found->fault != RECORD_SOUND) {
        reader->next = start;
        reader->line = found->line;
        scanner_next_line(reader, &found->text);
        found->filled = 0;
        if (found->text.length > LINE_BYTE_LIMIT)
            found->fault = RECORD_TOO_LONG;
    }
    return true;
}

bool record_is_sound(const record *row, const source *text) {
    place where = source_place(text, row->line, 0);
    switch (row->fault) {
    case RECORD_OPEN_QUOTE:
        where.column = row->width;
        return refuse(where, "a quote opens here and is not closed at the end of a cell; close it, or remove it");
    case RECORD_TOO_LONG:
        return refuse(where, "the line is longer than the limit of %d bytes; put each item on a line of its own",
                      LINE_BYTE_LIMIT);
    case RECORD_TOO_WIDE:
        return refuse(where, "the line has more than the limit of %d columns; put each item on a line of its own",
                      COLUMN_LIMIT);
    default:
        return true;
    }
}

bool line_is_comment(span line) {
    line = span_trimmed(line);
    return span_starts_with(line, "#") || span_starts_with(line, "//");
}

bool value_is_spreadsheet_error(span value) {
    if (value.length < 3 || value.length > 20 || value.text[0] != '#' || span_holds(value, ' '))
        return span_starts_with(value, "Err:5") && value.length == strlen("Err:502");
    char last = span_end(value)[-1];
    bool is_shouted = true;
    for (size_t index = 1; index < value.length; index++)
        is_shouted &= value.text[index] < 'a' || value.text[index] > 'z';
    return (is_shouted &&
            (last == '!' || last == '?' ||
             (value.length <= 6 && is_letter(last) && is_letter(value.text[1]) && span_holds(value, '/')))) ||
           span_is_one_of(value, "#N/A #NA #NV #YOK #BRAK #HIÁNYZIK #GETTING_DATA");
}

bool record_is_blank(const record *row) {
    size_t strokes = 0;
    for (size_t column = 0; column < row->filled; column++) {
        span value = record_value(row, column);
        for (size_t index = 0; index < value.length; index++) {
            if (strchr("-=_*+|: `", value.text[index]) == NULL)
                return false;
            strokes++;
        }
    }
    return row->fault == RECORD_SOUND && (strokes == 0 || strokes >= 3);
}

void record_join(record *row, size_t column) {
    cell *first = &row->cells[column - 1];
    first->text = span_between(first->text.text, span_end(first[1].text));
    memmove(first + 1, first + 2, (row->width - column - 1) * sizeof *first);
    row->width--;
    row->filled--;
}

span cell_text(const cell *value, char *spare) {
    if (!value->is_quoted || !span_holds(value->text, '"'))
        return value->text;
    size_t length = 0;
    for (size_t index = 0; index < value->text.length; index++) {
        spare[length++] = value->text.text[index];
        index += value->text.text[index] == '"';
    }
    return (span){spare, length};
}
