/* Most cells with a mark show which it is: 1250,5 and 1,250.5 do, and the first such cell speaks for its
 * column. Only 1,250 and 1.250 read both ways. When a column has no other kind, the other columns speak, and
 * after them the delimiter's custom together with the capacity. If those disagree, the user must say. */
#include "read/tables/spelling.h"

#include <inttypes.h>
#include <math.h>

#include "read/numbers/conversion.h"
#include "read/tables/unit_column.h"

static const char *const role_names[] = {[ROLE_SIZE] = "size",
                                         [ROLE_COUNT] = "count",
                                         [ROLE_COST] = "cost",
                                         [ROLE_ITEMS] = "number of items",
                                         [ROLE_CAPACITY] = "capacity",
                                         [ROLE_STOCK] = "stock",
                                         [ROLE_MAX_ITEMS] = "limit on items",
                                         [ROLE_TRIM] = "trim",
                                         [ROLE_RESOURCE] = NULL};

static const char *mark_name(char mark) {
    return mark == '.' ? "point" : "comma";
}

static char other_mark(char mark) {
    return mark == '.' ? ',' : '.';
}

static bool holds_counts(const spelling *column) {
    return column->kind == ROLE_COUNT || column->kind == ROLE_ITEMS || column->kind == ROLE_STOCK ||
           column->kind == ROLE_MAX_ITEMS;
}

static place place_of(const spelling *column, const record *row) {
    return source_place(column->layout->text, row->line,
                        column->layout->width > 1 || column->layout->text->is_typed ? column->column + 1 : 0);
}

spelling spelling_start(const table *layout, size_t column, role kind, const char *decimal) {
    spelling fresh = {.layout = layout,
                      .column = column,
                      .kind = kind,
                      .name = role_names[kind],
                      .mark_is_given = decimal != NULL,
                      .unit_column = NO_COLUMN};
    if (decimal != NULL)
        fresh.mark = strcmp(decimal, "comma") == 0 ? ',' : '.';
    if (column != NO_COLUMN && !holds_counts(&fresh))
        fresh.header_unit = name_unit(table_column_name(layout, column));
    if (unit_counts_pieces(fresh.header_unit) ||
        (kind == ROLE_COST && unit_dimension(fresh.header_unit) == DIMENSION_TIME))
        fresh.header_unit = NULL;
    fresh.unit = fresh.header_unit;
    return fresh;
}

/* A workbook's or JSON's own number has a decimal point, and says nothing about how its texts are spelled. */
static bool is_typed_number(const spelling *column, const record *row, size_t index) {
    return column->layout->text->is_typed && index < row->filled && !row->cells[index].is_quoted;
}

/* ---- Units ---- */

static const char *unit_in_row(const record *row, size_t column) {
    span value = record_value(row, column);
    return span_starts_with(value, "(") || span_starts_with(value, "[") ? name_unit(value) : unit_named(value);
}

bool spelling_pass_units(spelling *column, scanner *rest) {
    scanner after = *rest;
    record row;
    if (!column->layout->has_header || !table_next_record(column->layout, &after, &row))
        return false;
    bool has_units = false;
    for (size_t other = 0; other < row.filled; other++) {
        if (is_numeral(record_value(&row, other)))
            return false;
        has_units |= record_value(&row, other).length > 1 && unit_in_row(&row, other) != NULL;
    }
    span value = record_value(&row, column->column);
    const char *unit = unit_in_row(&row, column->column);
    bool is_silent = unit_counts_pieces(unit) || (has_units && column->header_unit != NULL &&
                                                  (value.length == 0 || span_is_one_of(value, "-")));
    if (!is_silent && (unit == NULL || (column->header_unit != NULL && unit != column->header_unit)))
        return false;
    if (!is_silent)
        column->unit = column->header_unit = unit;
    *rest = after;
    return true;
}

static const char *unit_of_cell(const spelling *column, const record *row, const numeral *number) {
    const char *unit = number->unit != NULL ? number->unit : unit_named(record_value(row, column->unit_column));
    span value = record_value(row, column->column);
    if (number->unit != NULL && unit_dimension(column->unit) == DIMENSION_DATA && value.length > 1 &&
        !is_letter(span_end(value)[-2]) && strchr("MGT", span_end(value)[-1]) != NULL)
        return unit_named((span){(char[]){span_end(value)[-1], 'B'}, 2}); /* Among bytes, 2G is no mass. */
    return unit != NULL ? unit : column->header_unit;
}

bool spelling_names_cores(const spelling *column, span name) {
    return name_has_word(name, CORE_WORDS) &&
           (column->header_unit == NULL || unit_is(column->header_unit, "cores") ||
            unit_is_millicores(column->header_unit));
}

/* The unit of the first number, but inches if that is feet and a later one has inches. */
static const char *own_unit(const spelling *column) {
    scanner reader = column->layout->body;
    record row;
    numeral number;
    const char *first = column->header_unit;
    for (size_t seen = 0; table_next_sample(column->layout, &reader, &row); seen++) {
        if (!numeral_read_either(record_value(&row, column->column), &number))
            continue;
        const char *unit = unit_of_cell(column, &row, &number);
        if (unit == NULL && number.numerator == 0 && seen < SAMPLE_ROWS)
            continue;
        first = first == NULL ? unit : first;
        if (!unit_is(first, "ft") || (column->header_unit != NULL && seen >= SAMPLE_ROWS))
            break;
        if (unit_is(unit, "in"))
            return unit;
    }
    return unit_counts_pieces(first) ? NULL : first;
}

void spelling_choose_unit(spelling *column, const char *wanted) {
    if (column->column != NO_COLUMN && column->kind != ROLE_TRIM)
        column->unit_column = unit_column_find(column->layout, column->column, column->header_unit);
    column->converts = wanted != NULL;
    column->unit =
        wanted != NULL || column->counts_cores || column->column == NO_COLUMN ? wanted : own_unit(column);
}

double spelling_estimate(const spelling *column, const numeral *number) {
    int64_t above, below;
    unit_ratio(number->unit != NULL ? number->unit : column->header_unit, column->unit, &above, &below);
    return numeral_estimate(number) * (double)above / (double)below;
}

double spelling_most(const spelling *column, const record *row) {
    double most = 0;
    numeral number;
    for (const char *mark = ".,"; *mark != '\0'; mark++) {
        if (!numeral_read(record_value(row, column->column), *mark, &number))
            continue;
        number.unit = unit_of_cell(column, row, &number);
        most = fmax(most, spelling_estimate(column, &number));
    }
    return most;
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

static void gather_hint(const spelling *column, const record *row, evidence shown, hints *found) {
    span value = record_value(row, column->column);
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
    number.unit = unit_of_cell(column, row, &number);
    if (spelling_estimate(column, &number) > found->largest_grouped)
        found->largest_grouped = spelling_estimate(column, &number);
}

/* Only amounts count: an id such as 1.2 or a date says nothing about the decimal mark. */
static void hear_neighbours(const spelling *column, const record *row, hints *found) {
    for (size_t other = 0; other < row->filled; other++) {
        evidence shown = numeral_evidence(record_value(row, other));
        if (other == column->column || is_typed_number(column, row, other) ||
            (shown != EVIDENCE_POINT && shown != EVIDENCE_COMMA))
            continue;
        span name = table_column_name(column->layout, other);
        if (name_fit(name, ROLE_SIZE) == FIT_NONE && name_fit(name, ROLE_COST) == FIT_NONE &&
            name_fit(name, ROLE_COUNT) == FIT_NONE && name_fit(name, ROLE_CAPACITY) == FIT_NONE)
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
        if (is_typed_number(column, &row, column->column))
            continue;
        evidence shown = numeral_evidence(record_value(&row, column->column));
        if (shown == EVIDENCE_POINT || shown == EVIDENCE_COMMA) {
            settle_by_cell(column, &row, shown);
            return true;
        }
        gather_hint(column, &row, shown, found);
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
    if (column->kind == ROLE_CAPACITY && found->has_plain_number && custom != as_decimals)
        return as_groups;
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
    messages_ask("decimal");
    messages_offer("point", "%g", numeral_estimate(&with_point));
    messages_offer("comma", "%g", numeral_estimate(&with_comma));
    if (mark == 0)
        return refuse(place_of(column, row),
                      "the %s '%.*s' is ambiguous, and no other cell tells a decimal mark from a thousands "
                      "separator. Give --decimal point to read it as %g, or --decimal comma to read it as %g",
                      column->name, SHOWN(value), numeral_estimate(&with_point), numeral_estimate(&with_comma));
    settle_by_cell(column, row, (evidence)mark);
    numeral_read(value, mark, &chosen);
    bool is_beyond_doubt =
        mark == found.sign && mark == customary_mark(column, found.sign) &&
        (column->kind == ROLE_COST || column->kind == ROLE_RESOURCE || column->kind == ROLE_TRIM ||
         (column->kind == ROLE_SIZE && found.largest_grouped > column->capacity));
    if (!is_beyond_doubt)
        warn_of(place_of(column, row), "the %s '%.*s' is read as %g; if that is wrong, give --decimal %s",
                column->name, SHOWN(value), numeral_estimate(&chosen), mark_name(other_mark(mark)));
    messages_ask(NULL);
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
    const char *kind = column->name;
    place where = place_of(column, row);
    if (value.length == 0)
        return refuse(where, "the %s is missing in '%.*s'; fill it in, %s", kind, SHOWN(row->text),
                      column->kind == ROLE_RESOURCE ? "with 0 for none" : "or delete the row");
    if (value.length > NUMBER_LENGTH_LIMIT)
        return refuse(where,
                      "the %s '%.*s...' is longer than the limit of %d characters; write one number in a cell",
                      kind, SHOWN(value), NUMBER_LENGTH_LIMIT);
    if (span_matches(value, span_of(NO_STORED_VALUE)))
        return refuse(
            where,
            "the %s is a formula with no stored value; open the workbook in a spreadsheet, and save it again",
            kind);
    if (value_is_spreadsheet_error(value))
        return refuse(where, "the %s is the error %.*s, not a number; mend its formula, or delete the row", kind,
                      SHOWN(value));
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

static bool refuse_unit(const spelling *column, const record *row, const char *unit) {
    span value = record_value(row, column->column);
    const char *kind = column->name;
    int64_t above, below;
    if (column->converts && unit_ratio(unit, column->unit, &above, &below))
        return refuse(place_of(column, row),
                      "the %s '%.*s' has too many digits to be converted to %s; round it to 18", kind, SHOWN(value),
                      column->unit);
    if (column->converts)
        return refuse(place_of(column, row),
                      "the %s '%.*s' has the unit %s, which cannot be converted to the bins' %s; check the column "
                      "and the units",
                      kind, SHOWN(value), unit, column->unit);
    bool has_ratio = unit_ratio(unit, column->unit, &above, &below);
    return refuse(place_of(column, row), "the %s '%.*s' has the unit %s, but the column's is %s; %s", kind,
                  SHOWN(value), unit, column->unit == NULL ? "none" : column->unit,
                  !has_ratio ? "write the whole column in one unit"
                  : column->kind == ROLE_SIZE
                      ? "give the capacity with its unit, and all sizes are converted to that; write it as in "
                        "--capacity 6000mm or --capacity 20kg"
                      : "give the limit with its unit, and all amounts are converted to that");
}

/* A bare number among numbers with units could be in any of them. Only 0 is the same in all. */
static bool check_bare_cells(spelling *column, const record *row, const numeral *number) {
    int64_t *first = number->unit == NULL ? &column->bare_line : &column->unit_line;
    if (*first == 0 && (number->unit != NULL || numeral_estimate(number) > 0))
        *first = row->line;
    if (column->first_unit == NULL)
        column->first_unit = number->unit;
    if (column->bare_line == 0 || column->unit_line == 0)
        return true;
    bool is_bare = number->unit == NULL;
    return refuse(place_of(column, row),
                  "the %s '%.*s' has %s%s, but line %" PRId64
                  " has %s; give every %s its unit, or put the unit in the column's name",
                  column->name, SHOWN(record_value(row, column->column)), is_bare ? "no unit" : "the unit ",
                  is_bare ? "" : number->unit, is_bare ? column->unit_line : column->bare_line,
                  is_bare ? column->first_unit : "none", column->name);
}

static bool apply_unit(spelling *column, const record *row, numeral *number) {
    span value = record_value(row, column->column), beside = record_value(row, column->unit_column);
    if (number->unit != NULL && unit_counts_pieces(number->unit) != holds_counts(column))
        return refuse(place_of(column, row),
                      "the %s '%.*s' has a unit that does not suit it; write the number alone", column->name,
                      SHOWN(value));
    if (beside.length > 0 && !unit_measures(unit_named(beside)))
        return refuse(source_place(column->layout->text, row->line, column->unit_column + 1),
                      "'%.*s' is not a known unit for the %s; write one such as mm, in, kg or MB", SHOWN(beside),
                      column->name);
    column->first_line = column->first_line == 0 ? row->line : column->first_line;
    if (holds_counts(column))
        return true;
    const char *unit = number->unit = unit_of_cell(column, row, number);
    if (column->counts_cores && (unit == NULL || unit_is_millicores(unit) || unit_is(unit, "cores")))
        return numeral_scale(number, unit_is_millicores(column->unit) ? 1000 : 1,
                             unit_is_millicores(unit) ? 1000 : 1) ||
               refuse_unit(column, row, unit);
    if (column->kind == ROLE_COST && (unit == NULL || column->unit == NULL)) {
        column->unit = unit == NULL ? column->unit : unit;
        return true;
    }
    if (!check_bare_cells(column, row, number))
        return false;
    bool is_feet_to_inches = unit_is(unit, "ft") && unit_is(column->unit, "in");
    column->has_feet_and_inches |= is_feet_to_inches || (number->is_compound && unit_is(unit, "in"));
    column->has_mixed_units |= unit != NULL && unit != column->first_unit && !column->has_feet_and_inches;
    if (unit == NULL || unit == column->unit)
        return true;
    column->was_converted = true;
    return ((column->converts || is_feet_to_inches) && numeral_convert(number, column->unit)) ||
           refuse_unit(column, row, unit);
}

bool spelling_read(spelling *column, const record *row, numeral *number) {
    span value = record_value(row, column->column);
    bool is_typed = is_typed_number(column, row, column->column);
    if (column->mark == 0 && !is_typed && !settle_mark(column, row))
        return false;
    if (!numeral_read(value, column->mark == ',' && !is_typed ? ',' : '.', number))
        return refuse_cell(column, row);
    if (number->is_negative)
        return refuse(place_of(column, row), "the %s %.*s is negative; mend it, or delete the row", column->name,
                      SHOWN(value));
    return apply_unit(column, row, number);
}
