#include "read/tables/columns.h"

#include <stdio.h>

#include "read/numbers/units.h"

typedef struct chooser {
    const table *layout;
    const options *given;
    size_t found[ROLE_ID + 1];
} chooser;

static const option role_options[] = {OPTION_SIZE_COLUMN, OPTION_COUNT_COLUMN, OPTION_ID_COLUMN};
static const char *const role_names[] = {"size", "count", "id"};

static place header_place(const table *layout) {
    scanner reader = layout->body;
    record row;
    if (layout->has_header)
        return source_place(layout->text, layout->header.line, 0);
    return source_place(layout->text, table_next_sample(layout, &reader, &row) ? row.line : 0, 0);
}

static bool is_taken(const chooser *state, size_t column) {
    return column == state->found[ROLE_SIZE] || column == state->found[ROLE_COUNT] ||
           column == state->found[ROLE_ID];
}

#define LIST_ROOM 400

/* "its columns are 1 'Part', 2 'Depth'" */
static const char *list_columns(const table *layout, char list[LIST_ROOM]) {
    if (!layout->has_header) {
        (void)snprintf(list, LIST_ROOM, "it has no header, and %zu column%s", layout->width,
                       layout->width == 1 ? "" : "s");
        return list;
    }
    int length = snprintf(list, LIST_ROOM, "its columns are");
    size_t column = 0;
    for (; column < layout->header.filled && length < LIST_ROOM - 100; column++)
        length += snprintf(list + length, (size_t)(LIST_ROOM - length), "%s %zu '%.*s'", column > 0 ? "," : "",
                           column + 1, SHOWN(table_column_name(layout, column)));
    (void)snprintf(list + length, (size_t)(LIST_ROOM - length), "%s",
                   column < layout->header.filled ? ", ..." : "");
    return list;
}

static bool refuse_pair(const chooser *state, role wanted, size_t first, size_t second) {
    return refuse(header_place(state->layout),
                  "the %s is ambiguous: it may be column %zu, '%.*s', or column %zu, '%.*s'; choose one with "
                  "--%s-column %zu or --%s-column %zu",
                  role_names[wanted], first + 1, SHOWN(table_column_name(state->layout, first)), second + 1,
                  SHOWN(table_column_name(state->layout, second)), role_names[wanted], first + 1,
                  role_names[wanted], second + 1);
}

/* ---- By the options ---- */

static bool follow_option(chooser *state, role wanted) {
    const table *layout = state->layout;
    const char *choice = state->given->values[role_options[wanted]];
    if (choice == NULL || (wanted != ROLE_SIZE && strcmp(choice, "none") == 0))
        return true;
    size_t found = column_by_number(choice);
    for (int exactly = 1; exactly >= 0 && found == NO_COLUMN; exactly--) {
        for (size_t column = 0; column < layout->width; column++) {
            if (!name_is_chosen(table_column_name(layout, column), choice, exactly))
                continue;
            if (found != NO_COLUMN)
                return refuse_pair(state, wanted, found, column);
            found = column;
        }
    }
    char list[LIST_ROOM];
    if (found >= layout->width && header_place(layout).line == 0)
        return true; /* An empty file has every column. */
    if (found >= layout->width)
        return refuse(header_place(layout), "--%s-column %.60s: the file has no such column; %s",
                      role_names[wanted], choice, list_columns(layout, list));
    if (is_taken(state, found))
        return refuse(header_place(layout), "--%s-column %.60s: another option has taken that column; %s",
                      role_names[wanted], choice, list_columns(layout, list));
    state->found[wanted] = found;
    return true;
}

static bool is_open(const chooser *state, role wanted) {
    return state->found[wanted] == NO_COLUMN && state->given->values[role_options[wanted]] == NULL;
}

/* ---- By the names ---- */

static fit free_fit(const chooser *state, size_t column, role wanted) {
    span name = table_column_name(state->layout, column);
    fit found = is_taken(state, column) ? FIT_NONE : name_fit(name, wanted);
    return wanted == ROLE_SIZE && name_fit(name, ROLE_COUNT) >= FIT_LOOSE ? FIT_NONE : found;
}

static size_t best_named(const chooser *state, role wanted, fit least) {
    size_t best = NO_COLUMN;
    for (size_t column = 0; column < state->layout->width; column++) {
        fit found = free_fit(state, column, wanted);
        if (found >= least) {
            best = column;
            least = found + 1;
        }
    }
    return best;
}

/* Two names for a size or a count compete, unless one column holds no numbers, as when "Size" holds "2x4".
 * The exact name does beat a loose one. */
static bool choose_number_column(chooser *state, role wanted) {
    size_t best = best_named(state, wanted, FIT_LOOSE), found = NO_COLUMN;
    if (best == NO_COLUMN || !is_open(state, wanted))
        return true;
    bool is_exact = free_fit(state, best, wanted) == FIT_EXACT && table_profile(state->layout, best).numbers > 0;
    for (size_t column = 0; column < state->layout->width; column++) {
        if (free_fit(state, column, wanted) < (is_exact ? FIT_USUAL : FIT_LOOSE) ||
            table_profile(state->layout, column).numbers == 0)
            continue;
        if (found != NO_COLUMN)
            return refuse_pair(state, wanted, found, column);
        found = column;
    }
    state->found[wanted] = found == NO_COLUMN ? best : found;
    if (found != NO_COLUMN && found != best)
        note(header_place(state->layout), "the %s is taken from '%.*s', since '%.*s' holds no numbers",
             role_names[wanted], SHOWN(table_column_name(state->layout, found)),
             SHOWN(table_column_name(state->layout, best)));
    return true;
}

/* ---- By the contents ---- */

static bool choose_unnamed_size(chooser *state) {
    const table *layout = state->layout;
    char list[LIST_ROOM];
    span name = table_column_name(layout, 0);
    bool is_something_else = name_fit(name, ROLE_COUNT) >= FIT_USUAL || name_fit(name, ROLE_ID) >= FIT_USUAL;
    if (layout->width == 1 && !is_taken(state, 0) && !is_something_else) {
        state->found[ROLE_SIZE] = 0;
        if (layout->has_header)
            note(header_place(layout), "'%.*s' is taken for a heading, and the lines below for sizes", SHOWN(name));
        return true;
    }
    for (size_t column = 0; column < layout->width && !layout->has_header; column++) {
        if (is_taken(state, column) || !is_mostly_numbers(table_profile(layout, column)))
            continue;
        if (state->found[ROLE_SIZE] != NO_COLUMN)
            return refuse(header_place(layout),
                          "the size is ambiguous: there is no header, and columns %zu and %zu both hold numbers. "
                          "Add a header such as size,count, or give options such as --size-column %zu "
                          "--count-column %zu; in a plain list, put one size on each line",
                          state->found[ROLE_SIZE] + 1, column + 1, state->found[ROLE_SIZE] + 1, column + 1);
        state->found[ROLE_SIZE] = column;
    }
    return state->found[ROLE_SIZE] != NO_COLUMN ||
           refuse(header_place(layout),
                  "no column has a name for the size, such as size, length, weight, width, bytes or tokens; %s. "
                  "Choose one with --size-column",
                  list_columns(layout, list));
}

/* Passing over the counts would lose items, so a column that may hold them does not go unmentioned. */
static bool check_for_unnamed_counts(const chooser *state) {
    const table *layout = state->layout;
    size_t suspect = NO_COLUMN;
    for (size_t column = 0; column < layout->width && is_open(state, ROLE_COUNT); column++) {
        span name = table_column_name(layout, column);
        if (is_taken(state, column) || name_fit(name, ROLE_SIZE) > FIT_NONE || name_fit(name, ROLE_ID) > FIT_NONE)
            continue;
        column_profile profile = table_profile(layout, column);
        if (2 * profile.whole_numbers <= profile.rows || profile.whole_numbers < profile.numbers ||
            profile.counts_up)
            continue;
        if (name_fit(name, ROLE_COUNT) == FIT_DOUBTFUL)
            return refuse(header_place(layout),
                          "column %zu, '%.*s', is ambiguous: give --count-column %zu if it holds the number of "
                          "items, or else --count-column none",
                          column + 1, SHOWN(name), column + 1);
        suspect = suspect == NO_COLUMN ? column : suspect;
    }
    if (suspect != NO_COLUMN)
        note(header_place(layout),
             "each row is one item; if column %zu%s%.*s%s holds counts, give --count-column %zu", suspect + 1,
             layout->has_header ? ", '" : "", SHOWN(table_column_name(layout, suspect)),
             layout->has_header ? "'," : "", suspect + 1);
    return true;
}

/* The sizes' unit may have a column of its own. */
static bool check_column_of_units(const table *layout, size_t column) {
    scanner reader = layout->body;
    record row;
    for (const char *first = NULL; table_next_sample(layout, &reader, &row);) {
        const char *unit = unit_named(record_value(&row, column));
        if (unit == NULL || unit_counts_pieces(unit))
            continue;
        if (first != NULL && unit != first)
            return refuse(
                source_place(layout->text, row.line, column + 1),
                "the unit is %s, but %s above; gcbp converts no units, so write all sizes in one, or rename "
                "this column if it is not about the sizes",
                unit, first);
        first = unit;
    }
    return true;
}

static size_t first_text_column(const chooser *state) {
    for (size_t column = 0; column < state->layout->width; column++) {
        column_profile profile = table_profile(state->layout, column);
        if (!is_taken(state, column) && profile.filled > 0 && !is_mostly_numbers(profile))
            return column;
    }
    return NO_COLUMN;
}

bool columns_choose(const table *layout, const options *given, columns *chosen) {
    chooser state = {layout, given, {NO_COLUMN, NO_COLUMN, NO_COLUMN}};
    for (role wanted = ROLE_SIZE; wanted <= ROLE_ID; wanted++)
        if (!follow_option(&state, wanted))
            return false;
    if (!choose_number_column(&state, ROLE_SIZE) || !choose_number_column(&state, ROLE_COUNT) ||
        (state.found[ROLE_SIZE] == NO_COLUMN && !choose_unnamed_size(&state)))
        return false;
    if (is_open(&state, ROLE_ID))
        state.found[ROLE_ID] =
            layout->has_header ? best_named(&state, ROLE_ID, FIT_LOOSE) : first_text_column(&state);
    *chosen = (columns){state.found[ROLE_SIZE], state.found[ROLE_COUNT], state.found[ROLE_ID]};
    for (size_t column = 0; column < layout->width; column++)
        if (span_is_one_of(table_column_name(layout, column), "unit units uom einheit unité") &&
            !check_column_of_units(layout, column))
            return false;
    return check_for_unnamed_counts(&state);
}
