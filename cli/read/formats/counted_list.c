/* Which side of the x is the count is decided for the whole list: the side that is whole, has no unit and is far
 * smaller on every line. A unit on the other side settles it too, but 600x300 mm and 2x4" are still two dimensions,
 * and are refused like 600x300 and 2x4. */
#include "read/formats/counted_list.h"

#include "read/formats/rewriting.h"
#include "read/numbers/numeral.h"
#include "read/tables/table.h"
#include "read/tables/total_words.h"

#define LONGEST_LINE 200
#define FAR_SMALLER 5
#define LARGEST_LUMBER_NAME 16 /* as in 2x12 */
#define LARGE_COUNT 100
#define EITHER_SIDE 2

typedef struct entry {
    span sides[2];     /* the second is empty for a size alone */
    size_t count_side; /* where the line itself tells, as by "3 pcs" or "(3)"; else EITHER_SIDE */
    bool has_at_sign;
    span label;
} entry;

/* ---- One line ---- */

static bool is_count(span text) {
    numeral number;
    return numeral_read_plain(text, false, &number);
}

static bool is_size(span text) {
    numeral number;
    return text.length > 0 && numeral_read_either(text, &number) && !number.is_negative &&
           !unit_counts_pieces(number.unit) && !span_holds(text, '#');
}

static bool is_marked_count(span text) {
    numeral number;
    return text.length > 0 && is_digit(text.text[0]) && numeral_read(text, '.', &number) &&
           unit_counts_pieces(number.unit) && number.denominator == 1;
}

/* The length of the sign or word that stands between a count and a size, or 0. */
static size_t operator_at(span text) {
    static const char *const operators[] = {"x",    "X",   "×",   "х", "*", "@", " of ", " off ",
                                            " at ", " à ", " a ", " ", ",", "-", ":"};
    for (size_t index = 0; index < LENGTH_OF(operators); index++)
        if (span_starts_with(text, operators[index]))
            return strlen(operators[index]);
    return 0;
}

static bool split_at_brackets(span text, entry *found) {
    const char *pair = span_holds(text, '[') ? "[]" : "()";
    const char *opening = memchr(text.text, pair[0], text.length),
               *closing = memchr(text.text, pair[1], text.length);
    if (opening == NULL || closing == NULL || closing < opening ||
        (opening != text.text && closing + 1 != span_end(text)))
        return false;
    span inside = span_trimmed(span_between(opening + 1, closing));
    found->count_side = opening == text.text ? 0 : 1;
    inside = span_trimmed(
        span_after(inside, span_starts_with(inside, "×") ? strlen("×") : span_starts_with(inside, "x")));
    found->sides[found->count_side] = inside;
    found->sides[1 - found->count_side] = span_trimmed(
        opening == text.text ? span_between(closing + 1, span_end(text)) : span_between(text.text, opening));
    if (!is_size(found->sides[1 - found->count_side]) || !(is_size(inside) || is_marked_count(inside)))
        return false;
    if (!is_count(inside) && !is_marked_count(inside))
        found->count_side = EITHER_SIDE;
    return found->count_side != EITHER_SIDE || is_count(found->sides[opening == text.text]);
}

/* A space, a comma or a dash divides the two only where one is marked as a count. The x of "2 x 4" is met before
 * the space after it, and so marks neither. */
static bool split(span text, entry *found) {
    *found = (entry){.count_side = EITHER_SIDE};
    for (size_t cut = 1; cut < text.length; cut++) {
        size_t length = operator_at(span_after(text, cut));
        span left = span_trimmed((span){text.text, cut}), right = span_trimmed(span_after(text, cut + length));
        bool is_weak = length == 1 && strchr(" ,-:", text.text[cut]) != NULL;
        if (length == 0 || right.length == 0)
            continue;
        bool marks_left = is_marked_count(left) && is_size(right);
        bool marks_right = is_size(left) && is_marked_count(right);
        if (marks_left || marks_right || (!is_weak && is_size(left) && is_size(right))) {
            *found = (entry){{left, right},
                             marks_right                          ? 1
                             : marks_left || length > strlen("×") ? 0
                                                                  : EITHER_SIDE,
                             text.text[cut] == '@',
                             {"", 0}};
            return true;
        }
    }
    if (split_at_brackets(text, found))
        return true;
    *found = (entry){{text, {"", 0}}, EITHER_SIDE, false, {"", 0}};
    return is_size(text);
}

/* Words, none of which starts with a digit: another number on the line could be the size. */
static bool is_label(span text) {
    for (size_t index = 0; index < text.length; index++)
        if (text.text[index] == '\t' || text.text[index] == ';' || text.text[index] == '|' ||
            (is_digit(text.text[index]) &&
             (index == 0 || (!is_letter(text.text[index - 1]) && !is_digit(text.text[index - 1])))) ||
            (is_digit(text.text[index]) && index == 1 && (text.text[0] | ' ') == 'x'))
            return false;
    return true;
}

static span without_punctuation(span label) {
    label = span_trimmed(label);
    while (label.length > 0 && strchr(":,-=*( ", label.text[0]) != NULL)
        label = span_after(label, 1);
    while (label.length > 0 && strchr(":,-=) ", span_end(label)[-1]) != NULL)
        label.length--;
    return label;
}

static bool may_cut_at(span line, size_t index) {
    return index == 0 || index == line.length || strchr(" :,", line.text[index - 1]) != NULL ||
           strchr(" :,", line.text[index]) != NULL;
}

/* "1. 3x1200" or "2) 2x800". */
static span without_line_number(span line) {
    size_t digits = 0;
    while (digits < line.length && is_digit(line.text[digits]))
        digits++;
    span rest = span_after(line, digits);
    return digits > 0 && (span_starts_with(rest, ". ") || span_starts_with(rest, ") "))
               ? span_trimmed(span_after(rest, 1))
               : line;
}

static span leading_digits(span text) {
    size_t length = 0;
    while (length < text.length && is_digit(text.text[length]))
        length++;
    return (span){text.text, length};
}

/* "2x6 120" and "45x90 800" are a section and a length, rather than a count and 6 120 or 90 800. */
static bool starts_with_section(span text) {
    span rest = span_after(text, leading_digits(text).length);
    if (rest.length == text.length || rest.length == 0 || (rest.text[0] | ' ') != 'x')
        return false;
    span width = leading_digits(span_after(rest, 1));
    rest = span_after(rest, 1 + width.length);
    return width.length > 0 && !span_matches(width, span_of("1")) && rest.length > 1 && rest.text[0] == ' ' &&
           is_digit(rest.text[1]) && !span_holds(rest, '/');
}

/* The numbers start at the first word with a digit, and take as much of the line as they can. */
static bool read_entry(span line, entry *found) {
    size_t start = 0;
    if (line.length > LONGEST_LINE)
        return false;
    line = without_line_number(line);
    while (start < line.length &&
           !(may_cut_at(line, start) &&
             (is_digit(line.text[start]) || (start + 1 < line.length && strchr("([.", line.text[start]) != NULL &&
                                             is_digit(line.text[start + 1])))))
        start++;
    span before = {line.text, start};
    if ((start > 0 && line.text[start - 1] == '-') || starts_with_section(span_after(line, start)))
        return false;
    for (size_t end = line.length; end > start && is_label(before); end--) {
        span after = span_after(line, end);
        if (!may_cut_at(line, end) || !is_label(after) ||
            !split(span_trimmed((span){line.text + start, end - start}), found))
            continue;
        before = without_punctuation(before);
        after = without_punctuation(after);
        found->label = before.length > 0 ? before : after;
        bool hides_a_sign = span_is_one_of(after, "x × @") || span_is_one_of(before, "x × @") ||
                            (after.length > 1 && strchr("xX@", after.text[0]) != NULL && after.text[1] == ' ');
        return !hides_a_sign && (before.length == 0 || after.length == 0);
    }
    return false;
}

static bool next_line(scanner *reader, record *row, span *line) {
    while (scanner_next_record(reader, row)) {
        *line = span_trimmed(row->filled == 1 ? row->cells[0].text : row->text);
        while (line->length > 0 && (span_end(*line)[-1] == ',' || span_end(*line)[-1] == ';'))
            line->length--;
        if (!record_is_blank(row) && line->length > 0)
            return true;
    }
    return false;
}

static bool is_comment(span line) {
    return line_is_comment(line) && !value_is_spreadsheet_error(line);
}

static bool has_digit(span line) {
    for (size_t index = 0; index < line.length; index++)
        if (is_digit(line.text[index]))
            return true;
    return false;
}

/* ---- The whole list ---- */

typedef struct survey {
    size_t pairs, others; /* the lines with a count, and those that are no entry */
    span section;         /* the first line like 2x6 120 that could hold a count */
    int64_t first_line;   /* with a count */
    bool has_labels;
    span heading, example;
    int64_t example_line;
    /* For each side, over the lines that do not tell. */
    bool is_whole[2], is_far_smaller[2], has_unit[2], all_have_at_signs;
    double largest, most[2];
    const char *fine_unit; /* mm, cm or in, in which sheets and sections are measured too */
} survey;

static void weigh_sides(survey *found, const entry *next) {
    numeral sides[2];
    numeral_read_either(next->sides[0], &sides[0]);
    numeral_read_either(next->sides[1], &sides[1]);
    found->all_have_at_signs &= next->has_at_sign;
    for (size_t side = 0; side < 2; side++) {
        double own = numeral_estimate(&sides[side]), other = numeral_estimate(&sides[1 - side]);
        if (numeral_evidence(next->sides[1 - side]) == EVIDENCE_BOTH_WAYS && other < 100)
            other *= 1000;
        found->is_whole[side] &= is_count(next->sides[side]);
        found->is_far_smaller[side] &= own * (own < 20 ? FAR_SMALLER : 2 * FAR_SMALLER) <= other;
        found->has_unit[side] |= sides[side].unit != NULL;
        found->most[side] = own > found->most[side] ? own : found->most[side];
        if (sides[side].unit != NULL && !sides[side].is_compound &&
            span_is_one_of(span_of(sides[side].unit), "mm cm in"))
            found->fine_unit = sides[side].unit;
        found->largest = other > found->largest ? other : found->largest;
    }
}

static survey take_survey(scanner reader, size_t most_lines) {
    survey found = {.is_whole = {true, true}, .is_far_smaller = {true, true}, .all_have_at_signs = true};
    record row;
    span line;
    entry next;
    for (size_t seen = 0; seen < most_lines && next_line(&reader, &row, &line); seen++) {
        if (is_comment(line))
            continue;
        if (!read_entry(line, &next)) {
            if (found.section.length == 0 && starts_with_section(line) &&
                is_size(span_after(line, leading_digits(line).length + 1)))
                found.section = line;
            found.others += has_digit(line);
            found.heading = found.pairs == 0 && !has_digit(line) ? line : found.heading;
            continue;
        }
        if (next.sides[1].length == 0)
            continue;
        found.first_line = found.pairs++ == 0 ? row.line : found.first_line;
        found.has_labels |= next.label.length > 0;
        if (next.count_side != EITHER_SIDE)
            continue;
        bool was_clear = found.is_far_smaller[0] || found.is_far_smaller[1];
        weigh_sides(&found, &next);
        if (found.example_line == 0 || (was_clear && !found.is_far_smaller[0] && !found.is_far_smaller[1])) {
            found.example = line;
            found.example_line = row.line;
        }
    }
    return found;
}

/* "Length x width" above the list makes it one of sheets. */
static bool names_two_sizes(span heading) {
    return name_has_word(heading, "width w breite height h") && name_has_word(heading, "length l länge height h") &&
           !name_has_word(heading, "qty count quantity");
}

static bool choose_side(const source *text, const survey *found, const options *given, size_t *count_side) {
    size_t size_column = column_by_number(given->values[OPTION_SIZE_COLUMN]),
           count_column = column_by_number(given->values[OPTION_COUNT_COLUMN]);
    *count_side = count_column != NO_COLUMN ? count_column : size_column == 0;
    if (size_column != NO_COLUMN || count_column != NO_COLUMN || found->example_line == 0)
        return true;
    for (size_t side = 0; side < 2 && !names_two_sizes(found->heading); side++) {
        size_t other = 1 - side;
        bool is_plain = found->is_far_smaller[side] && found->largest > LARGEST_LUMBER_NAME;
        bool is_customary = side == 0 && found->all_have_at_signs;
        *count_side = side;
        bool may_be_two_sizes = !is_plain && !is_customary && found->fine_unit != NULL;
        if (may_be_two_sizes && (found->largest <= LARGEST_LUMBER_NAME ||
                                 (found->most[side] >= LARGE_COUNT && !unit_is(found->fine_unit, "in"))))
            continue;
        if (found->is_whole[side] &&
            (is_plain || found->has_unit[other] || (is_customary && !found->is_far_smaller[other]))) {
            (may_be_two_sizes ? warn_of : note)(
                source_place(text, found->example_line, 0),
                "in '%.*s' and the lines like it, the %s number is the count%s", SHOWN(found->example),
                side == 0 ? "first" : "second",
                may_be_two_sizes ? ", and no second dimension; --count-column 1 or --count-column 2 confirms it"
                                 : "");
            return true;
        }
    }
    messages_ask("count-column");
    messages_offer("1", "The first number is the count");
    messages_offer("2", "The second number is the count");
    return refuse(
        source_place(text, found->example_line, 0),
        "'%.*s' is ambiguous: no side is a whole number that is far smaller than the other on every "
        "line, so it may be two dimensions; "
        "write it like 3 pcs 1200, or use a table with the header size,count. Or give --count-column 1 or "
        "--count-column 2 for the side that counts",
        SHOWN(found->example));
}

/* A total is left to the table's reader. Words above the list are its titles. */
static bool put_other_line(const source *text, const record *row, span line, bool is_above, rewriting *body) {
    entry old;
    place where = source_place(text, row->line, 0);
    if (is_comment(line) && read_entry(span_trimmed(span_after(line, 1 + (line.text[0] == '/'))), &old) &&
        old.label.length == 0)
        warn_of(where, "'%.*s' is skipped as a comment; if it holds items, remove its first sign", SHOWN(line));
    else if (!is_comment(line) && (!is_above || is_digit(line.text[0]) || line.text[0] == '#'))
        return refuse(
            where,
            "'%.*s' is not a size with its count; write it like 3 x 1200, or start the line with # to skip it",
            SHOWN(line));
    else if (!is_comment(line) && has_digit(line))
        warn_of(where, "'%.*s' is skipped as a title", SHOWN(line));
    rewriting_put(body, span_of("# -"));
    return true;
}

static void put_entry(const entry *next, size_t count_side, bool has_labels, rewriting *body) {
    bool is_pair = next->sides[1].length > 0;
    count_side = !is_pair ? 1 : next->count_side == EITHER_SIDE ? count_side : next->count_side;
    rewriting_put(body, next->sides[1 - count_side]);
    rewriting_repeat(body, '\t', 1);
    rewriting_put(body,
                  is_pair ? next->sides[count_side] : span_of(label_of(next->label) == SAYS_TOTAL ? "" : "1"));
    if (has_labels) {
        rewriting_repeat(body, '\t', 1);
        rewriting_put_text(body, next->label);
    }
}

/* "1200 (600)" may give two dimensions, and "1200 pcs 3" may have its count last. */
static bool has_unlikely_count(const entry *next) {
    numeral count, size;
    return next->count_side != EITHER_SIDE && numeral_read_either(next->sides[next->count_side], &count) &&
           numeral_read_either(next->sides[1 - next->count_side], &size) &&
           numeral_estimate(&count) >= LARGE_COUNT && size.unit == NULL &&
           numeral_estimate(&count) * (count.unit == NULL ? FAR_SMALLER : 1) > numeral_estimate(&size);
}

static bool rewrite(source *text, scanner reader, const survey *found, size_t count_side) {
    rewriting header = {0}, body = {0};
    record row;
    span line;
    entry next;
    bool is_sound = true, has_labels = false, has_warned = false;
    for (scanner ahead = reader; !has_labels && next_line(&ahead, &row, &line);)
        has_labels = !is_comment(line) && read_entry(line, &next) && next.label.length > 0 &&
                     (found->has_labels || row.line > found->first_line);
    for (int64_t written = 1; is_sound && next_line(&reader, &row, &line); written = row.line) {
        rewriting_repeat(&body, '\n', (size_t)(row.line - written));
        bool is_above = row.line < found->first_line;
        /* "Order 17" above the first count is a title, unless the list has labels. */
        if (!is_comment(line) && read_entry(line, &next) &&
            !(is_above && next.label.length > 0 && !found->has_labels)) {
            if (next.sides[1].length == 0 && next.label.length > 0 && is_above)
                warn_of(source_place(text, row.line, 0),
                        "'%.*s' is packed as one item; if it is a title, start the line with #", SHOWN(line));
            if (!has_warned && has_unlikely_count(&next)) {
                warn_of(source_place(text, row.line, 0),
                        "in '%.*s', the count is taken to be %.*s; if it is not, use a table with the header "
                        "size,count",
                        SHOWN(line), SHOWN(next.sides[next.count_side]));
                has_warned = true;
            }
            put_entry(&next, count_side, has_labels, &body);
        } else {
            is_sound = put_other_line(text, &row, line, is_above, &body);
        }
    }
    const char *unit = name_unit(found->heading);
    rewriting_put(&header, span_of(unit_measures(unit) ? "size (" : "size"));
    rewriting_put(&header, span_of(unit_measures(unit) ? unit : ""));
    rewriting_put(&header, span_of(unit_measures(unit) ? ")\tcount" : "\tcount"));
    rewriting_put(&header, span_of(has_labels ? "\tid" : ""));
    text->is_typed = false;
    text->style = PLACE_IN_LINES;
    return rewriting_finish(&header, &body, '\t', "list", text) && is_sound;
}

static bool leaves_columns_open(const options *given, option which) {
    return given->values[which] == NULL || column_by_number(given->values[which]) < 2;
}

bool counted_list_rewrite(source *text, scanner top, const options *given, bool *is_list) {
    *is_list = false;
    if (given->values[OPTION_DELIMITER] != NULL || given->values[OPTION_ID_COLUMN] != NULL ||
        !leaves_columns_open(given, OPTION_SIZE_COLUMN) || !leaves_columns_open(given, OPTION_COUNT_COLUMN))
        return true;
    if (text->has_own_header) {
        span header;
        scanner_next_line(&top, &header);
    }
    survey found = take_survey(top, SAMPLE_ROWS);
    bool has_columns = given->values[OPTION_SIZE_COLUMN] != NULL || given->values[OPTION_COUNT_COLUMN] != NULL;
    if (found.pairs == 0 && found.section.length > 0 && !has_columns)
        warn_of((place){.file = text->name},
                "'%.*s' is read as a name and a size; if it starts with a count, write it like 2 x 6120",
                SHOWN(found.section));
    if (found.pairs == 0 || found.others > found.pairs ||
        (found.has_labels && has_columns && found.example_line == 0))
        return true;
    size_t count_side;
    found = take_survey(top, SIZE_MAX);
    *is_list = true;
    return choose_side(text, &found, given, &count_side) && rewrite(text, top, &found, count_side);
}
