/* A row that could be items is never skipped in silence, and a row that could be a total is never packed in
 * silence. Where the sums do not tell which it is, the user must. */
#include "read/tables/clutter.h"

#include <math.h>
#include <stdlib.h>

#include "read/numbers/numeral.h"
#include "read/tables/total_words.h"

#define REMARK_LIMIT 5
#define FOOTNOTE_LINES 10
#define WIDEST_CELL 12
#define TELLING_SUM 100 /* smaller numbers often add up by chance */

static place place_of(const sorter *state, const record *row) {
    return source_place(state->layout->text, row->line, 0);
}

void clutter_remark(sorter *state, const record *row, const char *what_happened) {
    if (++state->remarks <= REMARK_LIMIT)
        warn_of(place_of(state, row), "'%.*s' %s%s", SHOWN(row->text), what_happened,
                state->remarks == REMARK_LIMIT ? " (no more such warnings follow)" : "");
    messages_ask(NULL);
}

static void ask_whether_to_pack(const char *option_name) {
    messages_ask(option_name);
    messages_offer("skip", "Leave such rows out");
    messages_offer("pack", "Pack them");
}

static row_kind skip(sorter *state, const record *row, const char *reason) {
    skipped_rows_add(&state->skipped, row->line, reason);
    return ROW_TO_SKIP;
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
    scanner reader = state->layout->body;
    record row;
    size_t others = 0, numbers = 0;
    for (size_t seen = 0; seen < SAMPLE_ROWS && table_next_sample(state->layout, &reader, &row); seen++) {
        others += !line_is_comment(row.text);
        numbers += is_numeral(record_value(&row, 0));
    }
    state->hash = others == 0 ? HASH_STARTS_IDS : 2 * numbers > others ? HASH_AMONG_NUMBERS : HASH_AMONG_NAMES;
}

static span without_comment_sign(span value) {
    while (value.length > 0 && strchr("#/ \t", value.text[0]) != NULL)
        value = span_after(value, 1);
    return value;
}

static bool holds_a_number(const record *row) {
    for (size_t column = 1; column < row->filled; column++)
        if (is_numeral(record_value(row, column)))
            return true;
    return is_numeral(without_comment_sign(record_value(row, 0)));
}

/* Such a line is no complete row. But "#1002," lacks its size, which is an error, and "#1200,3" was a row once. */
static row_kind sort_incomplete_comment(sorter *state, const record *row, bool is_set_off) {
    span first = record_value(row, 0);
    char delimiter = state->layout->body.delimiter;
    bool has_cells = row->width > 1 && delimiter != DELIMITER_SPACE;
    bool starts_with_number = state->chosen.size == 0 || state->chosen.count == 0;
    bool is_an_id =
        !is_set_off && !starts_with_number && first.text[0] == '#' &&
        (!span_holds(first, ' ') || (is_digit(first.text[1]) && row->width == state->layout->width && has_cells));
    /* A spreadsheet shows ##### for a number that is too wide, and names its errors in its own language. */
    if (starts_with_number && !is_set_off && has_cells && row->width == state->layout->width &&
        !span_holds(first, ' ') && !is_numeral(without_comment_sign(first)) && holds_a_number(row))
        return ROW_OF_ITEMS;
    if (state->layout->width == 1 && state->all.rows > 0 && first.length >= 3 && first.length <= WIDEST_CELL &&
        without_comment_sign(first).length == 0)
        clutter_remark(state, row,
                       "is skipped as a comment; if it hides a number, widen its column and save again");
    if (is_an_id && has_cells && row->width == state->layout->width && is_digit(span_end(first)[-1]))
        return ROW_OF_ITEMS;
    if (is_an_id &&
        (is_digit(first.text[1]) ? has_cells || row->filled == 1
                                 : has_cells && (state->hash == HASH_STARTS_IDS || holds_a_number(row))))
        return ROW_OF_ITEMS;
    if (has_cells ? holds_a_number(row)
                  : is_numeral(without_comment_sign(first)) && row->filled <= state->layout->width)
        clutter_remark(state, row, "is skipped as a comment; if it holds items, remove its first sign");
    return skip(state, row, "comment");
}

static row_kind sort_comment(sorter *state, const record *row) {
    span first = record_value(row, 0);
    if (row->fault != RECORD_SOUND || option_is(state->given, OPTION_HASH_ROWS, "skip"))
        return skip(state, row, "comment");
    if (state->hash == HASH_UNKNOWN)
        survey_hashes(state);
    bool is_set_off = first.length <= 1 || first.text[1] == ' ' || span_starts_with(first, "// ");
    if (!looks_like_items(state, row))
        return sort_incomplete_comment(state, row, is_set_off);
    if (option_is(state->given, OPTION_HASH_ROWS, "pack") || (state->hash == HASH_STARTS_IDS && !is_set_off))
        return ROW_OF_ITEMS;
    ask_whether_to_pack("hash-rows");
    if (is_set_off) {
        clutter_remark(state, row, "is skipped as a comment; if it holds items, give --hash-rows pack");
        return skip(state, row, "comment");
    }
    if (state->hash == HASH_AMONG_NAMES && is_digit(first.text[1])) {
        clutter_remark(state, row, "is packed; if it is a comment, give --hash-rows skip");
        return ROW_OF_ITEMS;
    }
    refuse(place_of(state, row),
           "'%.*s' is ambiguous: it may be a comment, or a row whose first cell starts like one; give --hash-rows "
           "skip or --hash-rows pack",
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
static bool shows(span value, const spelling *sizes, double sum) {
    numeral number;
    for (const char *mark = ".,"; *mark != '\0'; mark++) {
        if (!numeral_read(value, *mark, &number))
            continue;
        double rounding = number.denominator > 1 ? 0.5 / (double)number.denominator : 0;
        double scale = sizes == NULL || numeral_estimate(&number) == 0
                           ? 1
                           : spelling_estimate(sizes, &number) / numeral_estimate(&number);
        if (fabs(numeral_estimate(&number) * scale - sum) <= rounding * scale + 1e-9 * sum)
            return true;
    }
    return false;
}

static bool matches_sums(const sorter *state, const record *row, sums above) {
    span size = record_value(row, state->chosen.size), count = record_value(row, state->chosen.count);
    bool size_agrees = shows(size, state->sizes, above.sizes) || shows(size, state->sizes, above.volume);
    if (above.rows == 0 || size.length == 0)
        return above.rows > 0 && shows(count, NULL, above.items);
    return size_agrees && (count.length == 0 || shows(count, NULL, above.items));
}

static bool adds_up(const sorter *state, const record *row) {
    sums all = state->all, before = state->before_last_total;
    sums section = {all.sizes - before.sizes, all.volume - before.volume, all.items - before.items,
                    all.rows - before.rows};
    return matches_sums(state, row, all) || matches_sums(state, row, section);
}

static row_kind skip_total(sorter *state, const record *row) {
    state->before_last_total = state->all;
    if (!option_is(state->given, OPTION_TOTAL_ROWS, "skip")) {
        ask_whether_to_pack("total-rows");
        clutter_remark(state, row, "is skipped as a total; if it holds items, give --total-rows pack");
    }
    return skip(state, row, "total");
}

static row_kind pack_possible_total(sorter *state, const record *row, const char *remark) {
    ask_whether_to_pack("total-rows");
    clutter_remark(state, row, remark);
    return ROW_OF_ITEMS;
}

/* "Average" and "Stock length" stand below a table, and are no items. */
static bool names_a_figure(const sorter *state, const record *row) {
    span name = record_value(row, state->chosen.id == NO_COLUMN ? 0 : state->chosen.id);
    return state->sizes->kind == ROLE_SIZE &&
           (span_is_one_of(name, "average avg mean median minimum maximum count mittelwert moyenne promedio") ||
            name_has_word(name, "kerf capacity") || name_is_chosen(name, "stock length", false));
}

/* A total without a known label adds up, and is the last row or has no id. It is only certain if it is the last,
 * and lacks what the others have. */
static row_kind sort_unlabelled(sorter *state, const record *row, scanner rest) {
    bool ends_table = is_last(state, rest);
    if ((ends_table || follows_blank_line(state, row)) && state->all.rows > 0 && names_a_figure(state, row))
        return option_is(state->given, OPTION_TOTAL_ROWS, "skip")
                   ? skip_total(state, row)
                   : pack_possible_total(state, row,
                                         "is packed; if it is no item, delete it or give --total-rows skip");
    bool lacks_id = record_value(row, state->chosen.id).length == 0 && state->rows_with_id == state->all.rows;
    if (!ends_table && (!lacks_id || state->all.rows - state->before_last_total.rows < 2))
        return ROW_OF_ITEMS;
    bool is_incomplete = lacks_id || !looks_like_items(state, row);
    bool is_large = state->all.sizes >= TELLING_SUM;
    bool has_other_sign = is_incomplete || follows_blank_line(state, row) ||
                          (is_large && (state->layout->width > 1 || state->layout->text->style == PLACE_IN_SHEET));
    if (state->all.rows < (has_other_sign ? 2 : is_large ? 3 : 4) || state->all.volume == 0 || !adds_up(state, row))
        return ROW_OF_ITEMS;
    if ((is_incomplete && ends_table) || option_is(state->given, OPTION_TOTAL_ROWS, "skip"))
        return skip_total(state, row);
    if (state->sizes->kind != ROLE_SIZE && record_value(row, state->chosen.id).length > 0)
        return ROW_OF_ITEMS;
    return pack_possible_total(state, row,
                               "is packed, though it is the sum of the rows above; if it is their total, give "
                               "--total-rows skip");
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
            return pack_possible_total(state, row, "is packed; if it is a total, give --total-rows skip");
        return ROW_OF_ITEMS;
    }
    ask_whether_to_pack("total-rows");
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
    bool counts_rows = row->filled == 1 && state->layout->width > 1 && name_has_word(row->text, "rows row") &&
                       strtoll(row->text.text + (row->text.text[0] == '('), NULL, 10) == state->all.rows;
    if (counts_rows && state->all.rows > 0) /* as a database prints it */
        return is_last(state, rest);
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
    return row->filled == 1 && row->cells[0].is_quoted && line_is_comment(row->cells[0].text) &&
           (span_holds(row->cells[0].text, ' ') || span_holds(row->cells[0].text, ',') ||
            row->cells[0].text.length == 1);
}

row_kind clutter_sort(sorter *state, const record *row, scanner rest) {
    if (line_is_comment(row->text) && row->fault != RECORD_TOO_LONG &&
        !value_is_spreadsheet_error(record_value(row, 0)))
        return sort_comment(state, row);
    if (!record_is_sound(row, state->layout->text))
        return ROW_REFUSED;
    if (!has_size(state, row)) {
        if (repeats_header(state->layout, row) || is_quoted_comment(row))
            return skip(state, row, is_quoted_comment(row) ? "comment" : "repeated header");
        if (label_of_row(state, row) == NO_LABEL && is_footnote(state, row, rest)) {
            state->in_footnotes = true;
            clutter_remark(state, row, "is skipped as a note below the table");
            return skip(state, row, "note");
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
    span name = table_column_name(layout, state->chosen.size);
    bool is_named = name_fit(name, state->sizes->kind) > FIT_NONE;
    while (table_next_record(layout, &reader, &row) && row.text.text < end) {
        bool is_error = value_is_spreadsheet_error(record_value(&row, 0));
        bool is_comment = line_is_comment(row.text) && !is_error;
        if (looks_like_items(state, &row) && !is_comment)
            clutter_remark(state, &row, "is not packed, as it stands above the header");
        else if (!is_named && !is_comment)
            clutter_remark(state, &row, "is skipped as a title");
        skip(state, &row, is_comment ? "comment" : "title");
    }
    bool is_chosen_by_name = state->given->values[OPTION_SIZE_COLUMN] != NULL &&
                             column_by_number(state->given->values[OPTION_SIZE_COLUMN]) == NO_COLUMN;
    bool looks_like_a_row = name.length == 0 || is_digit(name.text[0]) || is_digit(span_end(name)[-1]) ||
                            value_is_spreadsheet_error(name) || span_is_one_of(name, "n/a na nan tbd tbc ? -");
    if (layout->has_header && !is_named && !is_chosen_by_name && looks_like_a_row && !layout->text->has_own_header)
        clutter_remark(state, &layout->header, "is taken for the header, so it is not packed");
}
