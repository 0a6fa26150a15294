/* Most cells with a mark show which it is: 1250,5 and 1,250.5 do, and the first such cell speaks for its
 * column. Only 1,250 and 1.250 read both ways. When a column has no other kind, the other columns speak, and
 * after them the delimiter's custom together with the capacity. If those disagree, the user must say. */
#include "read/tables/spelling.h"

#include <inttypes.h>

#include "read/numbers/units.h"

static const char *const role_names[] = {
    [ROLE_SIZE] = "size", [ROLE_COUNT] = "count", [ROLE_COST] = "cost", [ROLE_ITEMS] = "number of items"};

static const char *mark_name(char mark) {
    return mark == '.' ? "point" : "comma";
}

static char other_mark(char mark) {
    return mark == '.' ? ',' : '.';
}

static bool holds_counts(const spelling *column) {
    return column->kind == ROLE_COUNT || column->kind == ROLE_ITEMS;
}

static place place_of(const spelling *column, const record *row) {
    return source_place(column->layout->text, row->line, column->layout->width > 1 ? column->column + 1 : 0);
}

spelling spelling_start(const table *layout, size_t column, role kind, const char *decimal) {
    spelling fresh = {.layout = layout, .column = column, .kind = kind, .mark_is_given = decimal != NULL};
    if (decimal != NULL)
        fresh.mark = strcmp(decimal, "comma") == 0 ? ',' : '.';
    if (column != NO_COLUMN && !holds_counts(&fresh))
        fresh.unit = name_unit(table_column_name(layout, column));
    fresh.unit_is_in_header = fresh.unit != NULL;
    return fresh;
}

/* ---- The decimal mark ---- */

/* What the column shows when no cell settles its mark. */
typedef struct hints {
    char sign; /* the one in the cells that read both ways */
    bool has_both_signs;
    bool has_plain_number;  /* such as 800, which a format with three decimals would not give */
    bool has_real_decimals; /* not just .000 */
    double largest_grouped; /* the largest value, if the sign groups thousands */
    char neighbours_mark;   /* the decimal mark of other columns; '?' if they differ */
} hints;

static void gather_hint(hints *found, span value, evidence shown) {
    numeral number;
    if (shown == EVIDENCE_NONE) {
        found->has_plain_number |= value.length == 3 && numeral_read_plain(value, false, &number);
        return;
    }
    char sign = value.text[strcspn(value.text, ".,")];
    found->has_both_signs |= sign != found->sign;
    if (!numeral_read(value, other_mark(sign), &number))
        return;
    found->has_real_decimals |= number.numerator % 1000 != 0;
    if (numeral_estimate(&number) > found->largest_grouped)
        found->largest_grouped = numeral_estimate(&number);
}

/* Only amounts count: an id such as 1.2 or a date says nothing about the decimal mark. */
static void hear_neighbours(const spelling *column, const record *row, hints *found) {
    for (size_t other = 0; other < row->filled; other++) {
        evidence shown = numeral_evidence(record_value(row, other));
        if (other == column->column || (shown != EVIDENCE_POINT && shown != EVIDENCE_COMMA))
            continue;
        span name = table_column_name(column->layout, other);
        if (name_fit(name, ROLE_SIZE) == FIT_NONE && name_fit(name, ROLE_COST) == FIT_NONE &&
            name_fit(name, ROLE_COUNT) == FIT_NONE)
            continue;
        bool agrees = found->neighbours_mark == 0 || found->neighbours_mark == (char)shown;
        found->neighbours_mark = (char)(agrees ? shown : EVIDENCE_BOTH_WAYS);
    }
}

static void settle_by_cell(spelling *column, const record *row, evidence shown) {
    column->mark = (char)shown;
    column->mark_line = row->line;
}

/* Returns true if a cell settles the mark. */
static bool survey_column(spelling *column, hints *found) {
    scanner reader = column->layout->body;
    record row;
    for (size_t seen = 0; table_next_sample(column->layout, &reader, &row); seen++) {
        span value = record_value(&row, column->column);
        evidence shown = numeral_evidence(value);
        if (shown == EVIDENCE_POINT || shown == EVIDENCE_COMMA) {
            settle_by_cell(column, &row, shown);
            return true;
        }
        gather_hint(found, value, shown);
        if (seen < SAMPLE_ROWS)
            hear_neighbours(column, &row, found);
    }
    return false;
}

/* The decimal mark that goes with the delimiter. The point is gcbp's own spelling. */
static char customary_mark(const spelling *column, char sign) {
    char delimiter = column->layout->body.delimiter;
    if (delimiter == ';')
        return ',';
    return delimiter == ',' || sign == '.' ? '.' : 0;
}

/* The mark that the hints agree on, or 0. */
static char infer_mark(const spelling *column, const hints *found) {
    char as_decimals = found->sign, as_groups = other_mark(found->sign);
    char custom = customary_mark(column, found->sign);
    if (found->has_both_signs || found->neighbours_mark == '?')
        return 0;
    if (holds_counts(column) && (found->has_real_decimals || found->has_plain_number))
        return (char)(found->sign == ',' || custom == ',' ? as_groups : as_decimals);
    if (found->neighbours_mark != 0)
        return found->neighbours_mark;
    if (column->kind != ROLE_SIZE)
        return (char)(custom == '.' || custom == as_groups ? custom : 0);
    if (found->largest_grouped > column->capacity)
        return (char)(custom == as_groups && found->sign == ',' ? 0 : as_decimals);
    if (found->has_plain_number && custom != as_decimals)
        return as_groups;
    bool is_own_spelling = custom == '.' && found->sign == '.';
    return is_own_spelling && (!found->has_plain_number || column->layout->body.delimiter == ',') ? '.' : 0;
}

static bool settle_by_column(spelling *column, const record *row) {
    span value = record_value(row, column->column);
    hints found = {.sign = value.text[strcspn(value.text, ".,")]};
    if (survey_column(column, &found))
        return true;
    numeral with_point, with_comma, chosen;
    numeral_read(value, '.', &with_point);
    numeral_read(value, ',', &with_comma);
    char mark = infer_mark(column, &found);
    if (mark == 0)
        return refuse(place_of(column, row),
                      "the %s '%.*s' is ambiguous, and no other cell tells a decimal mark from a thousands "
                      "separator. Give --decimal point to read it as %g, or --decimal comma to read it as %g",
                      role_names[column->kind], SHOWN(value), numeral_estimate(&with_point),
                      numeral_estimate(&with_comma));
    settle_by_cell(column, row, (evidence)mark);
    numeral_read(value, mark, &chosen);
    bool is_beyond_doubt =
        mark == found.sign && mark == customary_mark(column, found.sign) &&
        (column->kind == ROLE_COST || (column->kind == ROLE_SIZE && found.largest_grouped > column->capacity));
    if (!is_beyond_doubt)
        warn_of(place_of(column, row), "the %s '%.*s' is read as %g; if that is wrong, give --decimal %s",
                role_names[column->kind], SHOWN(value), numeral_estimate(&chosen), mark_name(other_mark(mark)));
    return true;
}

static bool settle_mark(spelling *column, const record *row) {
    span value = record_value(row, column->column);
    evidence shown = numeral_evidence(value);
    if (shown == EVIDENCE_BOTH_WAYS)
        return settle_by_column(column, row);
    if (shown != EVIDENCE_NONE)
        settle_by_cell(column, row, shown);
    return true;
}

/* ---- Errors ---- */

static bool refuse_cell(const spelling *column, const record *row) {
    span value = record_value(row, column->column);
    const char *kind = role_names[column->kind];
    place where = place_of(column, row);
    if (value.length == 0)
        return refuse(where, "the %s is missing in '%.*s'; fill it in, or delete the row", kind, SHOWN(row->text));
    if (value.length > NUMBER_LENGTH_LIMIT)
        return refuse(where,
                      "the %s '%.*s...' is longer than the limit of %d characters; write one number in a cell",
                      kind, SHOWN(value), NUMBER_LENGTH_LIMIT);
    if (!is_numeral(value))
        return refuse(where, "the %s '%.*s' is not a number; write it like %s, or delete the row", kind,
                      SHOWN(value), holds_counts(column) ? "12" : "12, 12.5, 1.25e3 or 3 5/8");
    if (column->mark_is_given)
        return refuse(where, "the %s '%.*s' is not a number under --decimal %s; mend the cell or the option", kind,
                      SHOWN(value), mark_name(column->mark));
    return refuse(where,
                  "the %s '%.*s' has a decimal %s, but line %" PRId64
                  " has a decimal %s; spell the whole column one way (--decimal point|comma says which)",
                  kind, SHOWN(value), mark_name(other_mark(column->mark)), column->mark_line,
                  mark_name(column->mark));
}

static bool check_unit(spelling *column, const record *row, const char *unit) {
    span value = record_value(row, column->column);
    bool counts_pieces = unit != NULL && unit_counts_pieces(unit);
    if (unit != NULL && counts_pieces != holds_counts(column))
        return refuse(place_of(column, row),
                      "the %s '%.*s' has a unit that does not suit it; write the number alone",
                      role_names[column->kind], SHOWN(value));
    if (column->first_line == 0) {
        column->first_line = row->line;
        if (!column->unit_is_in_header && !counts_pieces)
            column->unit = unit;
    }
    if (unit == column->unit || counts_pieces || (unit == NULL && column->unit_is_in_header))
        return true;
    return refuse(place_of(column, row),
                  "the %s '%.*s' has %s%s, but line %" PRId64
                  " has %s%s; gcbp converts no units, so write the whole column in one",
                  role_names[column->kind], SHOWN(value), unit == NULL ? "no unit" : "the unit ",
                  unit == NULL ? "" : unit,
                  column->unit_is_in_header ? column->layout->header.line : column->first_line,
                  column->unit == NULL ? "none" : "", column->unit == NULL ? "" : column->unit);
}

bool spelling_read(spelling *column, const record *row, numeral *number) {
    span value = record_value(row, column->column);
    if (column->mark == 0 && !settle_mark(column, row))
        return false;
    if (!numeral_read(value, column->mark == ',' ? ',' : '.', number))
        return refuse_cell(column, row);
    if (number->is_negative)
        return refuse(place_of(column, row), "the %s %.*s is negative; mend it, or delete the row",
                      role_names[column->kind], SHOWN(value));
    return check_unit(column, row, number->unit);
}
