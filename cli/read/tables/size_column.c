/* Every column whose name or unit speaks of a size is a candidate. One drops out only for a reason: it measures
 * something else than the capacity does, its name is plainly weaker than another's, or it holds designations such
 * as "2x4". If two are left, the user must choose. */
#include "read/tables/size_column.h"

#include <inttypes.h>
#include <stdlib.h>

#define FAR_SMALLER 20 /* times than the capacity: such sizes may be diameters */
#define SMALLER 5
#define USUAL_COUNT 20

typedef struct candidate {
    size_t column;
    span name;
    fit named;
    sense meaning; /* SENSE_NONE for an unknown name with a unit */
    column_profile cells;
} candidate;

bool refuse_two_columns(const table *layout, const char *what, const char *option_name, size_t first,
                        size_t second) {
    return refuse(table_header_place(layout),
                  "the %s is ambiguous: it may be column %zu, '%.*s', or column %zu, '%.*s'; choose one with "
                  "--%s %zu or --%s %zu",
                  what, first + 1, SHOWN(table_column_name(layout, first)), second + 1,
                  SHOWN(table_column_name(layout, second)), option_name, first + 1, option_name, second + 1);
}

static bool has_known_name(span name) {
    static const role others[] = {ROLE_COUNT, ROLE_ID,   ROLE_COST, ROLE_PROPERTY,
                                  ROLE_STOCK, ROLE_TRIM, ROLE_UNIT, ROLE_MATERIAL};
    for (size_t index = 0; index < LENGTH_OF(others); index++)
        if (name_fit(name, others[index]) > FIT_NONE)
            return true;
    return name_sense(name) != SENSE_NONE || name_has_word(name, "total sum max min capacity waste offcut");
}

static void ask_for_size(const column_search *search) {
    messages_ask("size-column");
    for (size_t column = 0; column < search->layout->width; column++)
        if (!search->is_taken[column] && table_profile(search->layout, column).numbers > 0)
            table_offer_column(search->layout, column);
}

/* ---- By the names ---- */

static size_t gather(const column_search *search, candidate *list) {
    size_t count = 0, suitable = 0;
    for (size_t column = 0; column < search->layout->width; column++) {
        span name = table_column_name(search->layout, column);
        fit named = name_fit(name, ROLE_SIZE);
        if (search->is_taken[column] || name.length == 0 || name_fit(name, ROLE_COUNT) >= FIT_HINTED ||
            (named == FIT_NONE && has_known_name(name)))
            continue;
        column_profile cells = table_profile(search->layout, column);
        bool has_unit =
            unit_measures(name_unit(name)) || (unit_measures(cells.unit) && cells.numbers == cells.filled);
        if (named > FIT_NONE || (has_unit && cells.numbers > 0))
            list[count++] =
                (candidate){column, name, named > FIT_NONE ? named : FIT_DOUBTFUL, name_sense(name), cells};
    }
    for (size_t index = 0; index < count; index++) {
        dimension own = list[index].cells.unit != NULL && list[index].meaning != SENSE_SIZE
                            ? unit_dimension(list[index].cells.unit)
                            : name_dimension(list[index].name);
        if (search->measures == DIMENSION_NONE || own == DIMENSION_NONE || own == search->measures)
            list[suitable++] = list[index];
    }
    return suitable > 0 ? suitable : count;
}

static bool has_box_letters(const table *layout) {
    size_t letters = 0;
    for (size_t column = 0; column < layout->width; column++)
        letters += name_is_chosen(table_column_name(layout, column), "l", false) ||
                   name_is_chosen(table_column_name(layout, column), "h", false);
    return letters == 2;
}

/* In another unit than the capacity's, the numbers say nothing. */
static bool cannot_fit(const column_search *search, const candidate *which) {
    return search->capacity > 0 && search->unit == NULL && which->cells.smallest > search->capacity;
}

/* Tiny numbers under a weak name, beside ones that suit the capacity. Metres and feet are small by nature. */
static bool is_dwarfed(const column_search *search, const candidate *other, const candidate *best) {
    const char *unit = other->cells.unit != NULL ? other->cells.unit : name_unit(other->name);
    bool is_comparable =
        search->unit == NULL ? !unit_is(unit, "m") && !unit_is(unit, "ft") : unit == NULL || unit == search->unit;
    return is_comparable && other->named < FIT_LOOSE && other->cells.numbers > 0 &&
           other->cells.largest * FAR_SMALLER <= search->capacity &&
           best->cells.largest * FAR_SMALLER > search->capacity && 5 * other->cells.largest < best->cells.largest &&
           !cannot_fit(search, best);
}

static bool is_outranked(const column_search *search, const candidate *other, const candidate *best) {
    if (other->named >= best->named || (other->named >= FIT_LOOSE && best->named < FIT_EXACT) ||
        other->named >= FIT_USUAL)
        return false;
    if ((best->cells.numbers > 0 && cannot_fit(search, other) && !cannot_fit(search, best)) ||
        is_dwarfed(search, other, best))
        return true;
    if (other->named == FIT_LOOSE)
        return other->meaning == SENSE_OTHER && best->cells.numbers > 0;
    if (best->meaning == SENSE_LENGTH || best->meaning == SENSE_DATA ||
        (best->meaning == SENSE_WEIGHT && has_box_letters(search->layout)))
        return true;
    dimension measured =
        other->cells.unit != NULL ? unit_dimension(other->cells.unit) : name_dimension(other->name);
    if (other->meaning == SENSE_NONE)
        return measured != DIMENSION_LENGTH && measured != search->measures;
    return best->named == FIT_EXACT && other->meaning != SENSE_LENGTH;
}

/* Whether a column without numbers holds something else than sizes, rather than sizes gone wrong. */
static bool holds_something_else(const candidate *other, const candidate *with_numbers) {
    span text = other->cells.first_text;
    if (other->meaning == SENSE_LENGTH && !name_has_word(other->name, "dimension"))
        return with_numbers->meaning == SENSE_LENGTH
                   ? other->cells.filled == 0
                   : other->named == FIT_HINTED && !other->cells.has_stray_digits && !other->cells.has_errors;
    if (other->meaning == SENSE_SIZE && with_numbers->meaning == SENSE_LENGTH)
        return true;
    bool is_designation = text.length > 0 && (span_holds(text, 'x') || span_holds(text, 'X') ||
                                              memmem(text.text, text.length, "×", strlen("×")) != NULL ||
                                              (text.text[0] >= 'A' && text.text[0] <= 'Z'));
    return !other->cells.has_errors &&
           (!other->cells.has_stray_digits ||
            ((other->meaning == SENSE_SIZE || other->meaning == SENSE_LENGTH) && is_designation));
}

static bool refuse_unparsed(const column_search *search, const candidate *broken, const candidate *other) {
    const source *text = search->layout->text;
    ask_for_size(search);
    if (broken->cells.filled == 0)
        return refuse(
            table_header_place(search->layout),
            "'%.*s' looks like the size, but is empty; fill it in. If the size is '%.*s', give --size-column %zu",
            SHOWN(broken->name), SHOWN(other->name), other->column + 1);
    return refuse(source_place(text, broken->cells.first_text_line, broken->column + 1),
                  "'%.*s' looks like the size, but '%.*s' is not a number; mend it. If the size is '%.*s', give "
                  "--size-column %zu",
                  SHOWN(broken->name), SHOWN(broken->cells.first_text), SHOWN(other->name), other->column + 1);
}

static const candidate *best_of(const candidate *list, size_t count, bool needs_numbers) {
    const candidate *best = NULL;
    for (const candidate *next = list; next < list + count; next++)
        if ((!needs_numbers || next->cells.numbers > 0) && (best == NULL || next->named > best->named))
            best = next;
    return best;
}

/* In the column's name, or in a row of units below it. */
static const char *heading_unit(const table *layout, size_t column) {
    span name = table_column_name(layout, column);
    const char *unit = name_unit(name) != NULL ? name_unit(name) : unit_named(name);
    return unit != NULL ? unit : unit_named(table_profile(layout, column).first_text);
}

/* 5 under "Feet" and 3 under "Inches" are one size, of which either column alone would lose a part. */
static bool check_split_sizes(const column_search *search, size_t column) {
    const table *layout = search->layout;
    span name = table_column_name(layout, column), next = table_column_name(layout, column + 1);
    const char *unit = heading_unit(layout, column), *smaller = heading_unit(layout, column + 1);
    if (unit == NULL && name_sense(name) == SENSE_LENGTH && span_is_one_of(next, "inches inch in"))
        unit = "ft";
    bool is_split = (unit_is(unit, "ft") && unit_is(smaller, "in")) ||
                    (unit_is(unit, "lb") && unit_is(smaller, "oz")) || name_has_word(next, "fraction frac");
    if (!is_split || search->is_taken[column + 1] || table_profile(layout, column + 1).largest >= 16)
        return true;
    return refuse(table_header_place(layout),
                  "the size seems to be split between '%.*s' and '%.*s'; write it in one column, like 5' 3 1/2\" "
                  "or 2 lb 4 oz. If one of them is the whole size, give --size-column",
                  SHOWN(name), SHOWN(next));
}

/* Sizes that are small beside the capacity, or only widths, next to larger numbers under an unknown name. */
static void check_unknown_columns(const column_search *search, const candidate *chosen) {
    if (chosen->meaning == SENSE_LENGTH || chosen->meaning == SENSE_DATA ||
        (chosen->meaning != SENSE_WIDTH && chosen->cells.largest * SMALLER > search->capacity))
        return;
    for (size_t column = 0; column < search->layout->width; column++) {
        span name = table_column_name(search->layout, column);
        bool is_other_length = (name_sense(name) == SENSE_LENGTH && name_fit(name, ROLE_SIZE) == FIT_NONE &&
                                chosen->meaning != SENSE_WEIGHT) ||
                               (chosen->meaning == SENSE_WIDTH && name_has_word(name, "h d depth tiefe"));
        if (search->is_taken[column] || column == chosen->column || (has_known_name(name) && !is_other_length))
            continue;
        column_profile cells = table_profile(search->layout, column);
        if (!is_mostly_numbers(cells) || cells.largest * FAR_SMALLER <= search->capacity ||
            cells.largest <= chosen->cells.largest || cells.largest > search->capacity || cells.counts_up)
            continue;
        ask_for_size(search);
        warn_of(table_header_place(search->layout),
                "the size is taken from '%.*s', though '%.*s' suits the capacity better; if that is the size, give "
                "--size-column %zu",
                SHOWN(chosen->name), SHOWN(name), column + 1);
        return;
    }
}

static bool choose_named(const column_search *search, const candidate *list, size_t count, size_t *found) {
    const candidate *first = best_of(list, count, false), *best = best_of(list, count, true);
    for (const candidate *next = list; next < list + count; next++)
        if (next->column + 1 < search->layout->width && !check_split_sizes(search, next->column))
            return false;
    *found = (best == NULL ? first : best)->column; /* With no numbers at all, its first cell gets the error. */
    for (const candidate *other = list; best != NULL && other < list + count; other++) {
        if (other == best || is_outranked(search, other, best))
            continue;
        if (other->cells.numbers > 0) {
            ask_for_size(search);
            return refuse_two_columns(search->layout, "size", "size-column", (other < best ? other : best)->column,
                                      (other < best ? best : other)->column);
        }
        if (!holds_something_else(other, best) || best->meaning == SENSE_NONE)
            return refuse_unparsed(search, other, best);
    }
    if (best == NULL)
        return true;
    if (best != first)
        note(table_header_place(search->layout), "the size is taken from '%.*s', since '%.*s' holds no numbers",
             SHOWN(best->name), SHOWN(first->name));
    else if (best->meaning == SENSE_NONE && search->layout->width > 1)
        note(table_header_place(search->layout), "the size is taken from '%.*s', for its unit", SHOWN(best->name));
    check_unknown_columns(search, best);
    return true;
}

/* ---- By the contents ---- */

/* In "leg,12OO,3" the only numbers are the counts. */
static bool check_for_broken_sizes(const column_search *search, size_t chosen) {
    const table *layout = search->layout;
    column_profile numbers = table_profile(layout, chosen);
    bool are_small = numbers.largest * FAR_SMALLER <= search->capacity;
    for (size_t column = 0; column < layout->width && numbers.whole_numbers == numbers.numbers; column++) {
        column_profile cells = table_profile(layout, column);
        span text = cells.first_text;
        bool is_marked_length =
            text.length > strlen("L=1") && text.text[0] == 'L' &&
            (text.text[1] == '=' || (is_digit(text.text[1]) && text.text[1] != '0' &&
                                     strtod(text.text + 1, NULL) * FAR_SMALLER > search->capacity &&
                                     strtod(text.text + 1, NULL) <= search->capacity));
        bool starts_as_number = text.length > 0 &&
                                (is_marked_length || is_digit(text.text[0]) || span_starts_with(text, "~") ||
                                 span_starts_with(text, "ca") || span_starts_with(text, "approx")) &&
                                cells.has_stray_digits;
        bool is_date = text.length >= 8 && is_digit(span_end(text)[-1]) && !span_holds(text, ' ') &&
                       (span_holds(text, '-') || span_holds(text, '/'));
        if (column == chosen || search->is_taken[column] || (!starts_as_number && !cells.has_errors) || is_date ||
            !(are_small || numbers.counts_up || span_holds(text, '\'') || span_holds(text, '"')))
            continue;
        ask_for_size(search);
        if (numbers.smallest > USUAL_COUNT && !cells.has_errors && !span_holds(text, '\'') &&
            !span_holds(text, '"')) {
            warn_of(source_place(layout->text, cells.first_text_line, column + 1),
                    "'%.*s' is taken for a name, and column %zu for the size; if that is wrong, add a header. If "
                    "it is right, give --size-column %zu",
                    SHOWN(text), chosen + 1, chosen + 1);
            return true;
        }
        return refuse(source_place(layout->text, cells.first_text_line, column + 1),
                      "'%.*s' looks like a size, but is not a number; mend it, or add a header. If the size is "
                      "column %zu, give --size-column %zu",
                      SHOWN(text), chosen + 1, chosen + 1);
    }
    return true;
}

static bool choose_unnamed(const column_search *search, size_t *found) {
    const table *layout = search->layout;
    char list[COLUMN_LIST_ROOM];
    span name = table_column_name(layout, 0);
    bool is_something_else = name_fit(name, ROLE_COUNT) >= FIT_USUAL || name_fit(name, ROLE_ID) >= FIT_USUAL;
    if (layout->width == 1 && !search->is_taken[0] && !is_something_else) {
        *found = 0;
        if (layout->has_header)
            note(table_header_place(layout), "'%.*s' is taken for a heading, and the lines below for sizes",
                 SHOWN(name));
        return true;
    }
    size_t numeric[2] = {NO_COLUMN, NO_COLUMN};
    for (size_t column = 0; column < layout->width && (!layout->has_header || search->has_resources); column++) {
        column_profile cells = table_profile(layout, column);
        if (!search->is_taken[column] && is_mostly_numbers(cells) && cells.pieces < cells.numbers &&
            !has_known_name(table_column_name(layout, column)) && numeric[1] == NO_COLUMN)
            numeric[numeric[0] != NO_COLUMN] = column;
    }
    *found = numeric[0];
    if (numeric[0] != NO_COLUMN && numeric[1] == NO_COLUMN) {
        if (layout->has_header)
            note(table_header_place(layout),
                 "the size is taken from '%.*s', the only column of numbers that is left",
                 SHOWN(table_column_name(layout, *found)));
        return layout->has_header || check_for_broken_sizes(search, *found);
    }
    ask_for_size(search);
    if (numeric[0] != NO_COLUMN && !layout->has_header)
        return refuse(table_header_place(layout),
                      "the size is ambiguous: there is no header, and columns %zu and %zu both hold numbers. "
                      "Add a header such as size,count; in a plain list, put one size on each line. Or give "
                      "options such as --size-column %zu --count-column %zu",
                      numeric[0] + 1, numeric[1] + 1, numeric[0] + 1, numeric[1] + 1);
    return refuse(table_header_place(layout),
                  "no column has a name for the size, such as size, length, weight, width, bytes or tokens; %s. "
                  "Choose one with --size-column",
                  table_list_columns(layout, list));
}

bool size_column_find(const column_search *search, size_t *found) {
    candidate *list = calloc(search->layout->width + 1, sizeof *list);
    if (list == NULL)
        return fail_out_of_memory();
    size_t count = gather(search, list);
    bool was_found = count > 0 ? choose_named(search, list, count, found) : choose_unnamed(search, found);
    free(list);
    return was_found;
}
