/* The two tables explain each other: the bins tell which column can be the size and what unit it comes to, and the
 * items' names tell which of the bins' columns are limits and groups. So both are laid out before either is read.
 */
#include "read/input.h"

#include <math.h>
#include <stdio.h>

#include "base/arrays.h"
#include "read/bin_option.h"
#include "read/formats/counted_list.h"
#include "read/formats/vector_packing.h"
#include "read/kind_sharing.h"
#include "read/kind_table.h"
#include "read/measure.h"
#include "read/tables/bpplib.h"
#include "read/tables/header.h"
#include "read/tables/headerless.h"
#include "read/unit_checks.h"

typedef struct input_reader {
    items *found;
    options given; /* with what a file adds to them */
    vector_options added;
    measures bin;
    bool has_kind_table;
    kind_columns kind_table;
    column_search search;
} input_reader;

/* ---- The items' layout ---- */

static comma_pairs pairs_by_options(const options *given) {
    size_t size_column = column_by_number(given->values[OPTION_SIZE_COLUMN]);
    if (column_by_number(given->values[OPTION_COUNT_COLUMN]) != NO_COLUMN ||
        column_by_number(given->values[OPTION_ID_COLUMN]) != NO_COLUMN ||
        (size_column != NO_COLUMN && size_column > 0) || given->values[OPTION_GROUP_COLUMN] != NULL ||
        given->values[OPTION_LIMIT] != NULL)
        return PAIRS_ARE_COLUMNS;
    if (given->values[OPTION_DECIMAL] != NULL)
        return PAIRS_ARE_NUMBERS;
    return size_column == 0 ? PAIRS_ARE_COLUMNS : PAIRS_UNSETTLED;
}

static bool has_numbers_in_columns(const table *layout) {
    for (size_t column = 0; column < layout->width && layout->width > 1; column++)
        if (name_fit(table_column_name(layout, column), ROLE_SIZE) > FIT_NONE &&
            table_profile(layout, column).numbers > 0)
            return true;
    return false;
}

static bool lay_out_table(input_reader *state) {
    items *found = state->found;
    options *given = &state->given;
    table *layout = &found->layout;
    bool has_header = header_find(layout, ROLE_SIZE, given->values[OPTION_SIZE_COLUMN]), is_list = false;
    if (!(has_header && has_numbers_in_columns(layout)) &&
        !counted_list_rewrite(&found->text, layout->top, given, &is_list))
        return false;
    if (is_list) {
        given->values[OPTION_SIZE_COLUMN] = "1";
        given->values[OPTION_COUNT_COLUMN] = "2";
        return table_open(layout, &found->text, NULL);
    }
    return has_header ||
           (header_check_limits(layout, ROLE_SIZE) && headerless_lay_out(layout, pairs_by_options(given)));
}

static bool lay_out_items(input_reader *state) {
    items *found = state->found;
    const options *given = &state->given;
    bool has_capacity = given->values[OPTION_CAPACITY] != NULL;
    double capacity = options_have_kinds(given) ? HUGE_VAL
                      : has_capacity            ? numeral_estimate(&state->bin.capacity)
                                                : 0;
    span own_capacity = {0};
    if (!table_open(&found->layout, &found->text, given->values[OPTION_DELIMITER]) ||
        !bpplib_recognise(&found->layout, given, capacity, &own_capacity))
        return false;
    found->is_bpplib = own_capacity.length > 0;
    if (found->is_bpplib && !has_capacity)
        numeral_read(own_capacity, '.', &state->bin.capacity);
    return found->is_bpplib || lay_out_table(state);
}

/* ---- The columns ---- */

/* What is known of the bins before their rows are read. */
static void describe_bins(input_reader *state) {
    column_search *search = &state->search;
    const kind_columns *kinds = &state->kind_table;
    if (!options_have_kinds(&state->given)) {
        search->capacity =
            state->given.values[OPTION_CAPACITY] == NULL ? 0 : numeral_estimate(&state->bin.capacity);
        search->unit = state->bin.capacity.unit;
    } else if (!state->has_kind_table) {
        search->capacity = state->found->kinds.largest;
        search->unit = state->found->kinds.unit;
    } else if (kinds->capacity != NO_COLUMN) {
        span name = table_column_name(&kinds->layout, kinds->capacity);
        column_profile cells = table_profile(&kinds->layout, kinds->capacity);
        search->capacity = cells.largest;
        search->unit = name_unit(name) != NULL ? name_unit(name) : cells.unit;
        search->measures = name_dimension(name);
    }
    if (search->unit != NULL)
        search->measures = unit_dimension(search->unit);
}

static void reserve_column(input_reader *state, size_t column) {
    if (column != NO_COLUMN)
        state->search.is_taken[column] = true;
}

static bool check_header(const table *layout) {
    return !layout->has_header || table_check_cells(layout, &layout->header);
}

static bool choose_columns(input_reader *state) {
    items *found = state->found;
    const options *given = &state->given;
    const table *layout = &found->layout;
    if (!check_header(layout) || (state->has_kind_table && !check_header(&state->kind_table.layout)) ||
        !resources_find(&found->resources, given, layout) ||
        !grouping_find(&found->groups, given, layout, state->has_kind_table ? &state->kind_table.layout : NULL) ||
        (state->has_kind_table ? !kind_columns_start(&state->kind_table, given, &found->groups, &found->resources)
                               : !bin_options_read(given, &found->kinds)))
        return false;
    for (size_t index = 0; index < found->groups.count; index++)
        reserve_column(state, found->groups.item_columns[index]);
    for (size_t index = 0; index < found->resources.count; index++)
        reserve_column(state, found->resources.list[index].uses.column);
    state->search.layout = layout;
    state->search.has_resources = found->resources.count > 0;
    describe_bins(state);
    if (found->is_bpplib) {
        found->chosen = (columns){0, layout->width == 2 ? 1 : NO_COLUMN, NO_COLUMN};
        return true;
    }
    if (!columns_choose(&state->search, given, &found->chosen))
        return false;
    grouping_mention_materials(&found->groups, given, layout, state->search.is_taken);
    return true;
}

/* ---- The bins ---- */

/* A column of numbers that both tables have, such as the weight beside the volume, is probably a limit. */
static void mention_unused_limits(const input_reader *state) {
    const table *kinds = &state->kind_table.layout, *layout = &state->found->layout;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        for (size_t other = 0; other < kinds->width && !state->search.is_taken[column]; other++) {
            if (state->kind_table.is_taken[other] || !name_bounds(table_column_name(kinds, other), name) ||
                name_fit(name, ROLE_PROPERTY) > FIT_NONE || !is_mostly_numbers(table_profile(layout, column)) ||
                !is_mostly_numbers(table_profile(kinds, other)))
                continue;
            warn_of(table_header_place(layout),
                    "the items and the kinds both have '%.*s', but it is not limited; give --limit '%.*s' if each "
                    "bin limits its sum, or --group-column '%.*s' if they must agree in it",
                    SHOWN(name), SHOWN(name), SHOWN(name));
            return;
        }
    }
}

static bool column_holds(const table *layout, size_t column, span value) {
    scanner reader = layout->body;
    record row;
    for (size_t seen = 0; seen < SAMPLE_ROWS && table_next_sample(layout, &reader, &row); seen++)
        if (span_matches(record_value(&row, column), value))
            return true;
    return false;
}

/* A text that both tables have under one name, such as a section or a colour, probably has to agree. */
static void mention_unused_groups(const input_reader *state) {
    const table *kinds = &state->kind_table.layout, *layout = &state->found->layout;
    for (size_t column = 0; column < layout->width && !option_is(&state->given, OPTION_GROUP_COLUMN, "none");
         column++) {
        span name = table_column_name(layout, column);
        for (size_t other = 0; other < kinds->width && !state->search.is_taken[column]; other++) {
            if (state->kind_table.is_taken[other] ||
                !names_agree_but_for_units(table_column_name(kinds, other), name) ||
                name_fit(name, ROLE_UNIT) > FIT_NONE || !table_column_varies(kinds, other))
                continue;
            span text = table_profile(layout, column).first_text;
            if (text.length == 0 || !column_holds(kinds, other, text))
                continue;
            messages_ask("group-column");
            table_offer_column(layout, column);
            warn_of(table_header_place(layout),
                    "the items and the kinds both have '%.*s', but any item may go into any kind; give "
                    "--group-column '%.*s' if they must agree in it",
                    SHOWN(name), SHOWN(name));
            return;
        }
    }
}

static bool read_kinds(input_reader *state) {
    items *found = state->found;
    const options *given = &state->given;
    if (state->has_kind_table) {
        if (!kind_columns_finish(&state->kind_table, table_column_name(&found->layout, found->chosen.size)) ||
            !kind_table_read(&state->kind_table, given, &found->groups, &found->resources, &found->kinds) ||
            !bin_options_read(given, &found->kinds))
            return false;
        if (found->kinds.count == 0)
            return refuse(
                (place){.file = found->kind_text.name},
                "the table of kinds has no rows; add one such as 6000,41.50 below the header capacity,cost");
        mention_unused_limits(state);
        mention_unused_groups(state);
    }
    for (size_t index = 0; index < found->resources.count && given->values[OPTION_BIN] != NULL; index++)
        if (!found->resources.list[index].has_limit)
            return refuse(NOWHERE, "a --bin has no limit on '%s'; give --limit %s=VALUE",
                          found->resources.list[index].name, found->resources.list[index].name);
    return kinds_share_among_groups(&found->kinds, &found->groups, &found->layout, found->chosen.size);
}

static bool set_up_problem(input_reader *state, gcbp_problem *problem) {
    items *found = state->found;
    bool has_kinds = options_have_kinds(&state->given);
    const char *bins_unit = has_kinds ? found->kinds.unit : state->bin.capacity.unit;
    found->capacity = has_kinds ? found->kinds.largest : numeral_estimate(&state->bin.capacity);
    items_start(found, &state->given, bins_unit);
    return units_check(found, &state->given, bins_unit) &&
           measures_apply(&state->bin, &state->given, found->sizes.unit, bins_unit != NULL, problem) &&
           resources_apply(&found->resources, &found->kinds, &found->counts, problem);
}

/* ---- The summary ---- */

static named_column name_column(const items *found, size_t column) {
    named_column named = {.number = column + 1};
    span name = table_column_name(&found->layout, column);
    char spare[COLUMN_NAME_ROOM];
    name.length = (size_t)span_shown_length(name);
    if (name.length > 0)
        name = cell_text(&(cell){name, found->layout.header.cells[column].is_quoted}, spare);
    memcpy(named.name, name.text, name.length);
    return named;
}

static void summarise(const input_reader *state) {
    items *found = state->found;
    reading_summary *summary = &found->summary;
    summary->format = found->text.format != NULL ? found->text.format
                      : found->is_bpplib         ? "BPPLIB"
                      : found->layout.width > 1  ? "table"
                                                 : "list";
    summary->sheet = found->text.sheet[0] == '\0' ? NULL : found->text.sheet;
    summary->size = name_column(found, found->chosen.size);
    summary->count = name_column(found, found->chosen.count);
    summary->id = name_column(found, found->chosen.id);
    summary->unit = found->unit;
    summary->was_converted = found->sizes.was_converted;
    summary->has_feet_and_inches =
        unit_dimension(found->unit) == DIMENSION_LENGTH &&
        (found->sizes.has_feet_and_inches || found->kinds.has_feet_and_inches || state->bin.capacity.is_compound) &&
        (unit_is(found->unit, "in") || unit_is(found->unit, "ft"));
    summary->rows = found->row_count;
    for (; summary->group_column_count < found->groups.count; summary->group_column_count++)
        summary->group_columns[summary->group_column_count] =
            name_column(found, found->groups.item_columns[summary->group_column_count]);
    for (; summary->resource_count < found->resources.count; summary->resource_count++) {
        const resource *next = &found->resources.list[summary->resource_count];
        summary->resources[summary->resource_count] =
            (resource_summary){next->name, next->uses.unit, name_column(found, next->uses.column)};
    }
}

static void tell_assumptions(const input_reader *state) {
    const items *found = state->found;
    const spelling *sizes = &found->sizes;
    place file = {.file = found->text.name};
    if (found->text.encoding_is_a_guess && (items_have_labels(found) || found->groups.count > 0))
        note(file, "the text is not UTF-8, so it is read as Windows-1252; --encoding names another");
    if (sizes->mark == ',' && found->layout.body.delimiter == DELIMITER_NONE && !sizes->mark_is_given)
        note(file, "each line is read as one size, with a decimal comma");
    if (sizes->unit != NULL && sizes->unit != sizes->header_unit && !sizes->converts)
        note(file, "the sizes have the unit %s, so the capacity is taken as %g %s", sizes->unit, found->capacity,
             sizes->unit);
    if (sizes->was_converted && unit_dimension(sizes->unit) == DIMENSION_DATA)
        note(file, "the sizes are converted to %s, with 1000 bytes to a kB and 1024 to a KiB", sizes->unit);
    if (found->row_count == 0 && state->given.file_count > 0)
        note(file, "the file holds no items");
}

static bool read_all(input_reader *state, gcbp_problem *problem) {
    items *found = state->found;
    options *given = &state->given;
    if (!vector_packing_rewrite(&found->text, &found->kind_text, given, &state->added) ||
        !measures_read(given, &state->bin))
        return false;
    state->has_kind_table = given->values[OPTION_BIN_TABLE] != NULL;
    if (!lay_out_items(state) ||
        (state->has_kind_table && !kind_columns_open(&state->kind_table, &found->kind_text, given)) ||
        !choose_columns(state) || !read_kinds(state) || !set_up_problem(state, problem) ||
        !items_read_rows(found, given, problem))
        return false;
    summarise(state);
    tell_assumptions(state);
    return true;
}

bool input_read(items *found, const options *given, gcbp_problem *problem) {
    input_reader *state = calloc(1, sizeof *state);
    if (state == NULL)
        return fail_out_of_memory();
    state->found = found;
    state->given = *given;
    bool was_read = read_all(state, problem);
    free(state);
    return was_read;
}
