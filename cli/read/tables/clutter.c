/* A row that could be items is never skipped in silence, and a row that could be a total is never packed in
 * silence. Where the sums do not tell which it is, the user must. */
#include "read/tables/clutter.h"

#include <math.h>

#include "read/numbers/numeral.h"
#include "read/tables/total_words.h"

#define REMARK_LIMIT 5
#define FOOTNOTE_LINES 10

static place place_of(const sorter *state, const record *row) {
    return source_place(state->layout->text, row->line, 0);
}

void clutter_remark(sorter *state, const record *row, const char *what_happened) {
    if (++state->remarks <= REMARK_LIMIT)
        warn_of(place_of(state, row), "'%.*s' %s%s", SHOWN(row->text), what_happened,
                state->remarks == REMARK_LIMIT ? " (no more such warnings follow)" : "");
}

static bool has_size(const sorter *state, const record *row) {
    return is_numeral(record_value(row, state->chosen.size));
}

static bool looks_like_items(const sorter *state, const record *row) {
    return row->filled <= state->layout->width && has_size(state, row) &&
           (state->chosen.count == NO_COLUMN || is_numeral(record_value(row, state->chosen.count)));
}

static bool is_last(const sorter *state, scanner rest) {
    record row;
    return !table_next_sample(state->layout, &rest, &row);
}

static bool follows_blank_line(const sorter *state, const record *row) {
    const source *text = state->layout->text;
    int feeds = 0, returns = 0;
    for (const char *next = row->text.text; next > text->bytes && strchr("\r\n\t ,;\"", next[-1]) != NULL; next--) {
        feeds += next[-1] == '\n';
        returns += next[-1] == '\r';
    }
    return feeds > 1 || returns > 1;
}

/* ---- Comments ---- */

/* Whether # starts the ids shows in the other rows: none starts otherwise, or they start with bare numbers. */
static void survey_hashes(sorter *state) {
    column_profile first_cells = table_profile(state->layout, 0);
    state->hash = first_cells.rows == 0            ? HASH_STARTS_IDS
                  : is_mostly_numbers(first_cells) ? HASH_AMONG_NUMBERS
                                                   : HASH_AMONG_NAMES;
}

static row_kind sort_comment(sorter *state, const record *row) {
    span first = record_value(row, 0);
    if (row->fault != RECORD_SOUND || state->chosen.size == 0 || !looks_like_items(state, row) ||
        option_is(state->given, OPTION_HASH_ROWS, "skip"))
        return ROW_TO_SKIP;
    if (state->hash == HASH_UNKNOWN)
        survey_hashes(state);
    bool is_set_off = first.length <= 1 || first.text[1] == ' ' || span_starts_with(first, "// ");
    if (option_is(state->given, OPTION_HASH_ROWS, "pack") || (state->hash == HASH_STARTS_IDS && !is_set_off))
        return ROW_OF_ITEMS;
    if (is_set_off) {
        clutter_remark(state, row, "is skipped as a comment; if it holds items, give --hash-rows pack");
        return ROW_TO_SKIP;
    }
    if (state->hash == HASH_AMONG_NAMES && is_digit(first.text[1])) {
        clutter_remark(state, row, "is packed; if it is a comment, give --hash-rows skip");
        return ROW_OF_ITEMS;
    }
    refuse(place_of(state, row),
           "'%.*s' is ambiguous: give --hash-rows skip if it is a comment, or --hash-rows pack if its first cell "
           "just starts like one",
           SHOWN(row->text));
    return ROW_REFUSED;
}

/* ---- Totals ---- */

/* In a row with an id, other columns may say "total" as they please. */
static label label_of_row(const sorter *state, const record *row) {
    span id = record_value(row, state->chosen.id);
    label best = label_of(id);
    for (size_t column = 0; column < row->filled; column++) {
        if (id.length > 0 && column > 0 && column != state->chosen.size)
            continue;
        label found = label_of(record_value(row, column));
        best = found > best ? found : best;
    }
    return best;
}

/* A spreadsheet rounds a sum for display, so the last digit shown may be off. */
static bool shows(span value, double sum) {
    numeral number;
    for (const char *mark = ".,"; *mark != '\0'; mark++) {
        if (!numeral_read(value, *mark, &number))
            continue;
        double rounding = number.denominator > 1 ? 0.5 / (double)number.denominator : 0;
        if (fabs(numeral_estimate(&number) - sum) <= rounding + 1e-9 * sum)
            return true;
    }
    return false;
}

static bool matches_sums(const sorter *state, const record *row, sums above) {
    span size = record_value(row, state->chosen.size), count = record_value(row, state->chosen.count);
    bool size_agrees = shows(size, above.sizes) || shows(size, above.volume);
    if (above.rows == 0 || size.length == 0)
        return above.rows > 0 && shows(count, above.items);
    return size_agrees && (count.length == 0 || shows(count, above.items));
}

static bool adds_up(const sorter *state, const record *row) {
    sums all = state->all, before = state->before_last_total;
    sums section = {all.sizes - before.sizes, all.volume - before.volume, all.items - before.items,
                    all.rows - before.rows};
    return matches_sums(state, row, all) || matches_sums(state, row, section);
}

static row_kind skip_total(sorter *state, const record *row) {
    state->before_last_total = state->all;
    if (!option_is(state->given, OPTION_TOTAL_ROWS, "skip"))
        clutter_remark(state, row, "is skipped as a total; if it holds items, give --total-rows pack");
    return ROW_TO_SKIP;
}

/* A total without a label is a last row that adds up. It is only certain if it lacks what the others have. */
static row_kind sort_unlabelled(sorter *state, const record *row, scanner rest) {
    if (!is_last(state, rest))
        return ROW_OF_ITEMS;
    bool lacks_id = record_value(row, state->chosen.id).length == 0 && state->rows_with_id == state->all.rows;
    bool is_incomplete = lacks_id || !looks_like_items(state, row);
    if (state->all.rows < (is_incomplete || follows_blank_line(state, row) ? 2 : 4) || state->all.volume == 0 ||
        !adds_up(state, row))
        return ROW_OF_ITEMS;
    if (is_incomplete || option_is(state->given, OPTION_TOTAL_ROWS, "skip"))
        return skip_total(state, row);
    if (record_value(row, state->chosen.id).length == 0)
        clutter_remark(state, row,
                       "is packed, though it is the sum of the rows above; if it is their total, give "
                       "--total-rows skip");
    return ROW_OF_ITEMS;
}

static row_kind sort_total(sorter *state, const record *row, scanner rest) {
    if (option_is(state->given, OPTION_TOTAL_ROWS, "pack"))
        return ROW_OF_ITEMS;
    label found = label_of_row(state, row);
    if (found == NO_LABEL)
        return sort_unlabelled(state, row, rest);
    if (adds_up(state, row) || option_is(state->given, OPTION_TOTAL_ROWS, "skip") ||
        (!looks_like_items(state, row) && (found == SAYS_TOTAL || is_last(state, rest))))
        return skip_total(state, row);
    if (found == MENTIONS_TOTAL) {
        if (looks_like_items(state, row))
            clutter_remark(state, row, "is packed; if it is a total, give --total-rows skip");
        return ROW_OF_ITEMS;
    }
    refuse(place_of(state, row),
           "'%.*s' is named as a total, but is not the sum of the rows above; delete it, or give --total-rows skip "
           "to leave it out or --total-rows pack to pack it",
           SHOWN(row->text));
    return ROW_REFUSED;
}

/* ---- Other rows without a size ---- */

static bool repeats_header(const table *layout, const record *row) {
    bool is_same = layout->has_header && row->filled == layout->header.filled;
    for (size_t column = 0; is_same && column < row->filled; column++)
        is_same = span_matches(record_value(row, column), table_column_name(layout, column));
    return is_same;
}

/* Words below the table, set off by a blank line, with no number in any later row's size. */
static bool is_footnote(const sorter *state, const record *row, scanner rest) {
    if (state->all.rows == 0 || !span_holds(record_value(row, 0), ' ') || !is_letter(row->text.text[0]) ||
        is_numeral(record_value(row, state->chosen.count)))
        return false;
    record later;
    for (int seen = 0; table_next_sample(state->layout, &rest, &later); seen++)
        if (seen == FOOTNOTE_LINES || has_size(state, &later))
            return false;
    return state->in_footnotes || follows_blank_line(state, row);
}

/* A spreadsheet saves a comment as one cell, in quotes if need be. */
static bool is_quoted_comment(const record *row) {
    return row->filled == 1 && row->cells[0].is_quoted && line_is_comment(row->cells[0].text);
}

row_kind clutter_sort(sorter *state, const record *row, scanner rest) {
    if (line_is_comment(row->text) && row->fault != RECORD_TOO_LONG)
        return sort_comment(state, row);
    if (!record_is_sound(row, state->layout->text))
        return ROW_REFUSED;
    if (!has_size(state, row)) {
        if (repeats_header(state->layout, row) || is_quoted_comment(row))
            return ROW_TO_SKIP;
        if (label_of_row(state, row) == NO_LABEL && is_footnote(state, row, rest)) {
            state->in_footnotes = true;
            clutter_remark(state, row, "is skipped as a note below the table");
            return ROW_TO_SKIP;
        }
    }
    return sort_total(state, row, rest);
}

void clutter_check_titles(sorter *state) {
    const table *layout = state->layout;
    scanner reader = layout->top;
    reader.delimiter = layout->body.delimiter;
    const char *end = layout->has_header ? layout->header.text.text : layout->body.next;
    record row;
    while (table_next_sample(layout, &reader, &row) && row.text.text < end) {
        if (looks_like_items(state, &row))
            clutter_remark(state, &row, "is not packed, as it stands above the header");
        else if (!layout->has_header ||
                 name_fit(table_column_name(layout, state->chosen.size), ROLE_SIZE) == FIT_NONE)
            clutter_remark(state, &row, "is skipped as a title");
    }
}
