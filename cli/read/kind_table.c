#include "read/kind_table.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "read/prices.h"
#include "read/tables/clutter.h"

#define MOST_CORES 500 /* beside items in millicores, a larger limit is in them too */

typedef struct kind_reader {
    const kind_columns *chosen;
    const grouping *groups;
    const resources *limited;
    bin_kinds *kinds;
    sorter sorter;
    spelling capacity, cost, stock, max_items, trim, limits[RESOURCE_LIMIT];
    size_t extras[COLUMN_LIMIT];
    int64_t first_unpriced; /* the line of the first kind that costs its capacity */
    bool has_price;         /* above 0 */
} kind_reader;

static bool keep_cell(bin_kinds *kinds, const record *row, size_t column, char **kept) {
    if (!kinds_keep(kinds, value_unguarded(record_value(row, column)), kept))
        return false;
    if (column < row->filled)
        (*kept)[cell_text(&(cell){span_of(*kept), row->cells[column].is_quoted}, *kept).length] = '\0';
    return true;
}

static bool is_blank(const spelling *column, const record *row) {
    return record_value(row, column->column).length == 0;
}

static bool is_unlimited(const spelling *column, const record *row) {
    span value = record_value(row, column->column);
    return span_is_one_of(value, UNLIMITED_WORDS) || span_matches(value, span_of("no limit"));
}

/* An empty cell leaves the text NULL. */
static bool read_amount(kind_reader *state, spelling *column, const record *row, char **text) {
    numeral number;
    return is_blank(column, row) ||
           (spelling_read(column, row, &number) && kinds_keep(state->kinds, span_of(number.text), text));
}

static bool read_whole(spelling *column, const record *row, const char *what, int64_t *whole) {
    numeral number;
    return spelling_read(column, row, &number) &&
           (numeral_to_whole(&number, whole) ||
            refuse(source_place(column->layout->text, row->line, column->column + 1),
                   "the %s %.*s is not a whole number; mend it, or write inf", what,
                   SHOWN(record_value(row, column->column))));
}

static bool read_counts(kind_reader *state, const record *row, bin_kind *kind) {
    if (!is_blank(&state->stock, row) && !is_unlimited(&state->stock, row) &&
        !read_whole(&state->stock, row, "stock", &kind->stock))
        return false;
    if (is_blank(&state->max_items, row))
        return true;
    char text[24] = "inf";
    int64_t most;
    if (!is_unlimited(&state->max_items, row)) {
        if (!read_whole(&state->max_items, row, "limit on items", &most))
            return false;
        (void)snprintf(text, sizeof text, "%" PRId64, most);
    }
    return kinds_keep(state->kinds, span_of(text), &kind->max_items);
}

static bool read_cost(kind_reader *state, const record *row, bin_kind *kind) {
    numeral spare;
    span text;
    if (is_blank(&state->cost, row)) {
        if (state->cost.column != NO_COLUMN && state->sorter.given->values[OPTION_COST] == NULL &&
            state->sorter.given->values[OPTION_COST_FILE] == NULL && state->first_unpriced == 0)
            state->first_unpriced = row->line;
        return true;
    }
    if (!price_read(&state->cost, row, &spare, &text) || !kinds_keep(state->kinds, text, &kind->cost))
        return false;
    kind->cost_column = state->cost.column + 1;
    state->has_price |= strpbrk(kind->cost, "123456789") != NULL;
    return true;
}

static bool read_group(kind_reader *state, const record *row, bin_kind *kind) {
    group_name name;
    bool serves_all = true;
    if (!group_name_read(&name, state->groups->kind_columns, state->groups->count, &state->chosen->layout, row))
        return false;
    for (size_t index = 0; index < state->groups->count; index++) {
        serves_all &= name.cells[index].length == 0;
        if (name.cells[index].length > 0 && !kinds_keep(state->kinds, name.cells[index], &kind->group_cells[index]))
            return false;
    }
    return serves_all || kinds_keep(state->kinds, span_of(name.text), &kind->group);
}

static bool read_limits(kind_reader *state, const record *row, bin_kind *kind) {
    for (size_t index = 0; index < state->limited->count; index++) {
        const resource *limited = &state->limited->list[index];
        if (!limited->has_limit && is_blank(&state->limits[index], row))
            return refuse(source_place(state->chosen->layout.text, row->line, state->limits[index].column + 1),
                          "the limit on '%s' is missing; fill it in, with 0 for none of it or inf for no limit. Or "
                          "give --limit %s=VALUE for such kinds",
                          limited->name, limited->name);
        if (is_unlimited(&state->limits[index], row)
                ? !kinds_keep(state->kinds, span_of(NO_LIMIT), &kind->limits[index])
                : !read_amount(state, &state->limits[index], row, &kind->limits[index]))
            return false;
    }
    return true;
}

static bool read_labels(kind_reader *state, const record *row, bin_kind *kind) {
    bin_kinds *kinds = state->kinds;
    if (record_value(row, state->chosen->id).length > 0 && !keep_cell(kinds, row, state->chosen->id, &kind->id))
        return false;
    if (kinds->extra_count > 0 &&
        (kind->extras = kinds_allocate(kinds, kinds->extra_count * sizeof *kind->extras)) == NULL)
        return false;
    for (size_t index = 0; index < kinds->extra_count; index++)
        if (!keep_cell(kinds, row, state->extras[index], &kind->extras[index]))
            return false;
    return true;
}

static bool read_kind(kind_reader *state, const record *row) {
    const table *layout = &state->chosen->layout;
    numeral capacity;
    if (!table_check_width(layout, row) || !table_check_cells(layout, row) ||
        !spelling_read(&state->capacity, row, &capacity))
        return false;
    bin_kind *kind = kinds_append(state->kinds, source_place(layout->text, row->line, 0));
    if (kind == NULL || !kinds_keep(state->kinds, span_of(capacity.text), &kind->capacity) ||
        !read_counts(state, row, kind) || !read_cost(state, row, kind) ||
        !read_amount(state, &state->trim, row, &kind->trim) || !read_group(state, row, kind) ||
        !read_limits(state, row, kind) || !read_labels(state, row, kind))
        return false;
    double size = numeral_estimate(&capacity), stock = fmax((double)kind->stock, 0);
    state->kinds->largest = fmax(state->kinds->largest, size);
    clutter_count_rows(&state->sorter, (sums){size, size * stock, stock, 1}, kind->id != NULL);
    return true;
}

/* The kinds have one unit among them, since each can be converted to any other. */
static void start_amounts(spelling *column, const char *wanted) {
    spelling_choose_unit(column, wanted);
    column->converts = column->unit != NULL;
}

static void take_unit_from_row(spelling *column) {
    scanner top = column->layout->body;
    spelling_pass_units(column, &top);
}

/* Moves `rest` past a row of units. */
static void start_columns(kind_reader *state, const char *decimal, resources *limited, scanner *rest) {
    const kind_columns *chosen = state->chosen;
    const table *layout = &chosen->layout;
    state->capacity = spelling_start(layout, chosen->capacity, ROLE_CAPACITY, decimal);
    state->cost = spelling_start(layout, chosen->cost, ROLE_COST, decimal);
    state->stock = spelling_start(layout, chosen->stock, ROLE_STOCK, decimal);
    state->max_items = spelling_start(layout, chosen->max_items, ROLE_MAX_ITEMS, decimal);
    state->trim = spelling_start(layout, chosen->trim, ROLE_TRIM, decimal);
    prices_settle_mark(&state->cost);
    bool has_units = spelling_pass_units(&state->capacity, rest);
    if (has_units)
        take_unit_from_row(&state->trim);
    state->capacity.counts_cores =
        spelling_names_cores(&state->capacity, table_column_name(layout, chosen->capacity)) &&
        unit_is_millicores(table_profile(layout, chosen->capacity).unit);
    start_amounts(&state->capacity, NULL);
    start_amounts(&state->trim, state->capacity.unit);
    for (size_t index = 0; index < limited->count; index++) {
        resource *next = &limited->list[index];
        spelling *column = &state->limits[index];
        *column = spelling_start(layout, chosen->limits[index], ROLE_RESOURCE, decimal);
        column->name = next->name;
        if (has_units)
            take_unit_from_row(column);
        column->counts_cores = next->uses.counts_cores;
        if (column->counts_cores && column->header_unit == NULL && unit_is_millicores(next->uses.header_unit) &&
            table_profile(layout, column->column).smallest >= MOST_CORES)
            column->header_unit = next->uses.header_unit;
        start_amounts(column, next->unit);
        next->unit = column->unit;
    }
}

static bool name_extras(kind_reader *state) {
    const table *layout = &state->chosen->layout;
    bin_kinds *kinds = state->kinds;
    if ((kinds->extra_names = kinds_allocate(kinds, layout->width * sizeof *kinds->extra_names)) == NULL)
        return false;
    for (size_t column = 0; column < layout->width; column++) {
        if (state->chosen->is_taken[column] || column == state->capacity.unit_column ||
            table_column_name(layout, column).length == 0)
            continue;
        state->extras[kinds->extra_count] = column;
        if (!keep_cell(kinds, &layout->header, column, &kinds->extra_names[kinds->extra_count++]))
            return false;
    }
    return true;
}

static void summarise(const kind_reader *state) {
    bin_kinds *kinds = state->kinds;
    const source *text = state->chosen->layout.text;
    kinds->format = text->format == NULL ? "table" : text->format;
    kinds->sheet_count = text->sheet_count;
    kinds->delimiter = state->chosen->layout.body.delimiter;
    kinds->mark = state->cost.mark == ',' || (state->cost.mark == 0 && state->capacity.mark == ',') ? ',' : '.';
    kinds->unit = state->capacity.unit;
    kinds->trim_unit = state->trim.unit;
    kinds->has_mixed_units = state->capacity.has_mixed_units;
    kinds->has_feet_and_inches = state->capacity.has_feet_and_inches;
    kinds->currency = unit_dimension(state->cost.unit) == DIMENSION_MONEY ? state->cost.unit : NULL;
    if (state->first_unpriced != 0 && state->has_price)
        warn_of(source_place(state->chosen->layout.text, state->first_unpriced, state->cost.column + 1),
                "this kind has no price, so it costs its capacity; fill one in, or 0 if it is free");
}

bool kind_table_read(const kind_columns *chosen, const options *given, const grouping *groups, resources *limited,
                     bin_kinds *kinds) {
    const table *layout = &chosen->layout;
    kind_reader state = {.chosen = chosen, .groups = groups, .limited = limited, .kinds = kinds};
    state.sorter = (sorter){.layout = layout,
                            .given = given,
                            .chosen = {chosen->capacity, NO_COLUMN, chosen->id},
                            .sizes = &state.capacity};
    scanner rest = layout->body;
    record row;
    start_columns(&state, given->values[OPTION_DECIMAL], limited, &rest);

    clutter_check_titles(&state.sorter);
    if (!name_extras(&state))
        return false;
    while (table_next_record(layout, &rest, &row)) {
        row_kind found = clutter_sort(&state.sorter, &row, rest);
        if (found == ROW_REFUSED || (found == ROW_OF_ITEMS && !read_kind(&state, &row)))
            return false;
    }
    summarise(&state);
    return true;
}
