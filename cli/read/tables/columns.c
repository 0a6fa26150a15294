#include "read/tables/columns.h"

#include "read/numbers/numeral.h"

#define LARGEST_LIKELY_COUNT 10000
#define ROWS_TO_TRUST_A_SEQUENCE 5
#define ROWS_TO_SEARCH 40
#define LONGEST_LABEL 100

static const option role_options[] = {OPTION_SIZE_COLUMN, OPTION_COUNT_COLUMN, OPTION_ID_COLUMN};

/* ---- By the options ---- */

bool column_follow_option(const table *layout, option which, const char *choice, size_t *column) {
    const char *name = option_table[which].name;
    char list[COLUMN_LIST_ROOM];
    size_t second;
    *column = table_find_column(layout, choice, &second);
    if (second != NO_COLUMN) {
        messages_ask(name);
        table_offer_column(layout, *column);
        table_offer_column(layout, second);
        return refuse_two_columns(layout, "name", name, *column, second);
    }
    if (*column != NO_COLUMN || (!layout->has_header && table_header_place(layout).line == 0))
        return true;
    return refuse(table_header_place(layout), "--%s %.60s: the file has no such column; %s", name, choice,
                  table_list_columns(layout, list));
}

static bool follow_options(column_search *search, const options *given, size_t *found) {
    char list[COLUMN_LIST_ROOM];
    for (role wanted = ROLE_SIZE; wanted <= ROLE_ID; wanted++) {
        const char *choice = given->values[role_options[wanted]];
        if (choice == NULL || (wanted != ROLE_SIZE && strcmp(choice, "none") == 0))
            continue;
        if (!column_follow_option(search->layout, role_options[wanted], choice, &found[wanted]))
            return false;
        for (role earlier = ROLE_SIZE; earlier < wanted && found[wanted] != NO_COLUMN; earlier++)
            if (found[earlier] == found[wanted])
                return refuse(
                    table_header_place(search->layout), "--%s %.60s: another option has taken that column; %s",
                    option_table[role_options[wanted]].name, choice, table_list_columns(search->layout, list));
        if (found[wanted] != NO_COLUMN)
            search->is_taken[found[wanted]] = true;
    }
    return true;
}

/* ---- By the names ---- */

static fit free_fit(const column_search *search, size_t column, role wanted) {
    return search->is_taken[column] ? FIT_NONE : name_fit(table_column_name(search->layout, column), wanted);
}

static size_t best_named(const column_search *search, role wanted, fit least) {
    size_t best = NO_COLUMN;
    for (size_t column = 0; column < search->layout->width; column++) {
        fit found = free_fit(search, column, wanted);
        if (found >= least) {
            best = column;
            least = found + 1;
        }
    }
    return best;
}

static void ask_for_count(const column_search *search) {
    messages_ask("count-column");
    for (size_t column = 0; column < search->layout->width; column++)
        if (!search->is_taken[column] && table_profile(search->layout, column).whole_numbers > 0)
            table_offer_column(search->layout, column);
    messages_offer("none", "None: each row is one item");
}

/* "Nombre" is a count in French, and a name in Spanish. */
static bool is_a_name_in_spanish(const table *layout, size_t column, size_t size) {
    return name_has_word(table_column_name(layout, column), "nombre") &&
           name_has_word(table_column_name(layout, size), "longitud largo peso ancho tamaño medida");
}

/* A hinted name needs whole numbers to bear it out, and so does a column like "3x" with no name. */
static bool may_hold_counts(const column_search *search, size_t column, size_t size, fit least) {
    fit named = free_fit(search, column, ROLE_COUNT);
    if (search->is_taken[column] || (named < least && least > FIT_HINTED))
        return false;
    column_profile cells = table_profile(search->layout, column);
    if (least > FIT_HINTED)
        return cells.numbers > 0 || cells.has_errors;
    bool is_abbreviated = table_column_name(search->layout, column).length <= strlen("cant");
    if (named == FIT_HINTED)
        return (2 * cells.whole_numbers > cells.filled || cells.has_errors) &&
               (!is_abbreviated || cells.smallest < 1000) && !is_a_name_in_spanish(search->layout, column, size);
    return !search->layout->has_header && cells.pieces > 0 && 2 * cells.numbers > cells.filled && !cells.counts_up;
}

/* Two names for the count compete, unless one is of a lower rank or its column holds no numbers. */
static bool choose_count(const column_search *search, size_t size, size_t *found) {
    size_t best = best_named(search, ROLE_COUNT, FIT_LOOSE);
    fit least = best == NO_COLUMN ? FIT_HINTED : FIT_LOOSE;
    if (best != NO_COLUMN && free_fit(search, best, ROLE_COUNT) == FIT_EXACT &&
        table_profile(search->layout, best).numbers > 0)
        least = FIT_USUAL;
    for (size_t column = 0; column < search->layout->width; column++) {
        if (!may_hold_counts(search, column, size, least))
            continue;
        if (*found != NO_COLUMN) {
            ask_for_count(search);
            return refuse_two_columns(search->layout, "count", "count-column", *found, column);
        }
        *found = column;
    }
    if (*found == NO_COLUMN)
        *found = best;
    else if (best != NO_COLUMN && *found != best)
        warn_of(table_header_place(search->layout),
                "the count is taken from '%.*s', since '%.*s' holds no numbers; --count-column chooses another",
                SHOWN(table_column_name(search->layout, *found)), SHOWN(table_column_name(search->layout, best)));
    return true;
}

/* ---- By the contents ---- */

typedef enum suspicion { UNSUSPECTED, UNLIKELY_COUNT, LIKELY_COUNT } suspicion;

static bool may_name_row_numbers(span name) {
    return name.length <= 2 || name_has_word(name, "no nr num number n° nº № sn sl sr seq serial lfd lp unnamed");
}

static suspicion suspect(const column_search *search, size_t column) {
    span name = table_column_name(search->layout, column);
    bool is_piece = span_is_one_of(name, "piece"); /* an id, or a count */
    bool is_named_so =
        name_fit(name, ROLE_COUNT) > FIT_NONE || name_has_word(name, "qty quantity count pcs of") || is_piece;
    is_named_so = is_named_so || unit_counts_pieces(name_unit(name));
    bool is_known = name_sense(name) != SENSE_NONE || name_fit(name, ROLE_ID) > FIT_NONE || name_unit(name) != NULL;
    if ((search->is_taken[column] && !is_piece) || (is_known && !is_named_so))
        return UNSUSPECTED;
    column_profile cells = table_profile(search->layout, column);
    if (name_fit(name, ROLE_COUNT) == FIT_HINTED && name_fit(name, ROLE_ID) == FIT_NONE && cells.has_stray_digits)
        return LIKELY_COUNT;
    bool is_row_number = cells.counts_up && (cells.numbers >= ROWS_TO_TRUST_A_SEQUENCE || cells.smallest == 0 ||
                                             (column == 0 && (is_piece || may_name_row_numbers(name))));
    bool changes_nothing =
        cells.has_all_rows && cells.smallest == 1 && cells.largest == 1 && cells.numbers == cells.rows;
    if (2 * cells.whole_numbers < cells.filled || cells.whole_numbers == 0 ||
        4 * cells.whole_numbers < 3 * cells.numbers || is_row_number || changes_nothing)
        return UNSUSPECTED;
    if (!is_named_so && (name_fit(name, ROLE_PROPERTY) > FIT_NONE || name_fit(name, ROLE_COST) > FIT_NONE ||
                         cells.smallest > LARGEST_LIKELY_COUNT))
        return name_has_word(name, "order batch lot") || cells.smallest > LARGEST_LIKELY_COUNT ? UNLIKELY_COUNT
                                                                                               : UNSUSPECTED;
    return LIKELY_COUNT;
}

static span take_word(span *rest) {
    const char *space = memchr(rest->text, ' ', rest->length);
    span word = space == NULL ? *rest : span_between(rest->text, space);
    *rest = span_trimmed(span_after(*rest, word.length));
    return word;
}

static bool is_marked_count(span text) {
    numeral number;
    bool is_bracketed = text.length > 2 && text.length <= strlen("(999)") && strchr("([", text.text[0]) != NULL &&
                        strchr(")]", span_end(text)[-1]) != NULL;
    if (is_bracketed)
        text = (span){text.text + 1, text.length - 2};
    return numeral_read(text, '.', &number) && number.denominator == 1 && number.numerator > 1 &&
           (number.unit == NULL ? is_bracketed : unit_counts_pieces(number.unit));
}

/* "3x leg", "leg x3", "leg (3)" or {"qty": 3}, but not "45 x 90". */
static bool mentions_a_count(span text) {
    if (span_starts_with(text, "{"))
        return name_has_word(text, "qty quantity count");
    for (span before = span_of(""), word; text.length > 0; before = word) {
        word = take_word(&text);
        bool is_beside_number = text.length > 0 && is_digit(text.text[0]);
        if (!is_beside_number &&
            is_marked_count(is_numeral(before) ? span_between(before.text, span_end(word)) : word))
            return true;
    }
    return false;
}

static void check_for_counts_in_text(const table *layout, size_t size) {
    scanner reader = layout->body;
    record row;
    span example = {0};
    place where = NOWHERE;
    size_t rows = 0, mentions = 0;
    for (; rows < ROWS_TO_SEARCH && table_next_sample(layout, &reader, &row); rows++) {
        for (size_t column = 0; column < row.filled; column++) {
            span value = record_value(&row, column);
            if (column == size || value.length > LONGEST_LABEL || !mentions_a_count(value))
                continue;
            if (mentions++ == 0) {
                example = value;
                where = source_place(layout->text, row.line, column + 1);
            }
        }
    }
    if (mentions > 0 && 4 * mentions >= rows)
        warn_of(where,
                "each row is packed as one item, though '%.*s' seems to hold a count; put the counts in a column "
                "of their own. If there are none, give --count-column none",
                SHOWN(example));
}

/* Passing over the counts would lose items, so a column that may hold them does not go unmentioned. */
static bool check_for_unnamed_counts(const column_search *search, size_t size) {
    const table *layout = search->layout;
    size_t worst = NO_COLUMN;
    suspicion highest = UNSUSPECTED;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        suspicion found = suspect(search, column);
        if (found > UNSUSPECTED && name_fit(name, ROLE_COUNT) == FIT_DOUBTFUL &&
            !table_profile(layout, column).counts_up) {
            ask_for_count(search);
            return refuse(table_header_place(layout),
                          "column %zu, '%.*s', is ambiguous: it may hold the number of items; give --count-column "
                          "%zu if it does, or else --count-column none",
                          column + 1, SHOWN(name), column + 1);
        }
        worst = found > highest ? column : worst;
        highest = found > highest ? found : highest;
    }
    if (highest != LIKELY_COUNT)
        check_for_counts_in_text(layout, size);
    if (highest == UNSUSPECTED)
        return true;
    ask_for_count(search);
    (highest == LIKELY_COUNT ? warn_of : note)(
        table_header_place(layout),
        "each row is packed as one item, though column %zu%s%.*s%s may hold counts; give --count-column %zu if it "
        "does, or else --count-column none",
        worst + 1, layout->has_header ? ", '" : "", SHOWN(table_column_name(layout, worst)),
        layout->has_header ? "'," : "", worst + 1);
    return true;
}

/* A bar schedule counts the members, and the bars in each. */
static void check_for_multipliers(const column_search *search, size_t count) {
    span counted = table_column_name(search->layout, count);
    for (size_t column = 0; column < search->layout->width && !name_has_word(counted, "total"); column++) {
        span name = table_column_name(search->layout, column);
        if (name_has_word(name, "members mbrs sets assemblies multiplier") &&
            suspect(search, column) == LIKELY_COUNT)
            warn_of(table_header_place(search->layout),
                    "the count is '%.*s' alone, and is not multiplied by '%.*s'; if it should be, add a column "
                    "with the total",
                    SHOWN(counted), SHOWN(name));
    }
}

/* Cutting programs let a row be switched off. */
static void check_for_switches(const column_search *search) {
    const table *layout = search->layout;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        if (!search->is_taken[column] && span_is_one_of(name, "enabled disabled include exclude skip ignore") &&
            table_column_varies(layout, column))
            warn_of(table_header_place(layout),
                    "every row is packed, whatever '%.*s' says; delete those that are not wanted", SHOWN(name));
    }
}

static size_t first_text_column(const column_search *search) {
    for (size_t column = 0; column < search->layout->width; column++) {
        column_profile cells = table_profile(search->layout, column);
        if (!search->is_taken[column] && cells.filled > 0 &&
            (!is_mostly_numbers(cells) || cells.pieces == cells.numbers))
            return column;
    }
    return NO_COLUMN;
}

static void take(column_search *search, size_t column) {
    if (column != NO_COLUMN)
        search->is_taken[column] = true;
}

bool columns_choose(column_search *search, const options *given, columns *chosen) {
    size_t found[ROLE_ID + 1] = {NO_COLUMN, NO_COLUMN, NO_COLUMN};
    bool seeks_count = given->values[OPTION_COUNT_COLUMN] == NULL;
    if (!follow_options(search, given, found) ||
        (found[ROLE_SIZE] == NO_COLUMN && !size_column_find(search, &found[ROLE_SIZE])))
        return false;
    take(search, found[ROLE_SIZE]);
    if (seeks_count && !choose_count(search, found[ROLE_SIZE], &found[ROLE_COUNT]))
        return false;
    take(search, found[ROLE_COUNT]);
    if (given->values[OPTION_ID_COLUMN] == NULL)
        found[ROLE_ID] =
            search->layout->has_header ? best_named(search, ROLE_ID, FIT_HINTED) : first_text_column(search);
    take(search, found[ROLE_ID]);
    *chosen = (columns){found[ROLE_SIZE], found[ROLE_COUNT], found[ROLE_ID]};
    check_for_switches(search);
    if (seeks_count && chosen->count != NO_COLUMN)
        check_for_multipliers(search, chosen->count);
    return !seeks_count || chosen->count != NO_COLUMN || check_for_unnamed_counts(search, chosen->size);
}
