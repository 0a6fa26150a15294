#include "read/cost_file.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/arrays.h"
#include "read/numbers/units.h"
#include "read/tables/header.h"
#include "read/tables/headerless.h"
#include "read/tables/spelling.h"

#define UNLIMITED INT64_MAX

typedef struct tier {
    int64_t most, line;
    double estimate;
    size_t cost_offset; /* in `costs` */
} tier;

typedef struct cost_reader {
    table layout;
    spelling items, cost;
    tier *tiers;
    size_t tier_count, tier_room;
    char *costs; /* each cost's text, with its NUL */
    size_t cost_length, cost_room;
} cost_reader;

static place place_of(const cost_reader *state, int64_t line) {
    return source_place(state->layout.text, line, 0);
}

/* The column whose name suits the role best, or NO_COLUMN if there is none or two are equal. */
static size_t find_column(const table *layout, role wanted) {
    size_t found = NO_COLUMN;
    fit best = FIT_DOUBTFUL;
    for (size_t column = 0; column < layout->width; column++) {
        fit name = name_fit(table_column_name(layout, column), wanted);
        if (name >= best)
            found = name > best ? column : NO_COLUMN;
        best = name > best ? name : best;
    }
    return found;
}

static bool lay_out(cost_reader *state, const source *text, const char *decimal) {
    table *layout = &state->layout;
    if (!table_open(layout, text, NULL) ||
        (!header_find(layout, ROLE_COST, NULL) && !headerless_lay_out(layout, PAIRS_ARE_COLUMNS)))
        return false;
    size_t items = find_column(layout, ROLE_ITEMS), cost = find_column(layout, ROLE_COST);
    if (!layout->has_header && layout->width == 2) {
        items = 0;
        cost = 1;
    } else if (layout->width == 2 && items == NO_COLUMN && cost != NO_COLUMN) {
        items = 1 - cost;
    }
    if (items == NO_COLUMN || cost == NO_COLUMN || items == cost)
        return refuse(place_of(state, layout->has_header ? layout->header.line : 0),
                      "a cost file needs one column named items and one named cost, with rows such as 2,10 for "
                      "'up to 2 items cost 10'");
    state->items = spelling_start(layout, items, ROLE_ITEMS, decimal);
    state->cost = spelling_start(layout, cost, ROLE_COST, decimal);
    return true;
}

static bool read_most(cost_reader *state, const record *row, int64_t *most) {
    span value = record_value(row, state->items.column);
    numeral number;
    *most = UNLIMITED;
    if (span_is_one_of(value, "inf infinity ∞"))
        return true;
    return spelling_read(&state->items, row, &number) &&
           ((numeral_to_whole(&number, most) && *most < UNLIMITED) ||
            refuse(place_of(state, row->line), "the number of items must be a whole number or inf, not '%.*s'",
                   SHOWN(value)));
}

static bool read_tier(cost_reader *state, const record *row) {
    if (!record_is_sound(row, state->layout.text))
        return false;
    if (row->filled > state->layout.width)
        return refuse(place_of(state, row->line),
                      "'%.*s' has more cells than the header; put a number with a comma in double quotes",
                      SHOWN(row->text));
    if (state->tier_count == COST_ROW_LIMIT)
        return refuse(place_of(state, row->line), "a cost file has a limit of %d rows; use a formula",
                      COST_ROW_LIMIT);
    int64_t most;
    numeral cost;
    if (!read_most(state, row, &most) || !spelling_read(&state->cost, row, &cost))
        return false;
    if (most == 0)
        return numeral_estimate(&cost) == 0 ||
               refuse(place_of(state, row->line), "an empty bin costs nothing; start the rows at 1 item");
    size_t length = strlen(cost.text) + 1;
    if (!grow(&state->tiers, &state->tier_room, state->tier_count + 1, sizeof(tier)) ||
        !grow(&state->costs, &state->cost_room, state->cost_length + length, 1))
        return false;
    state->tiers[state->tier_count++] = (tier){most, row->line, numeral_estimate(&cost), state->cost_length};
    memcpy(state->costs + state->cost_length, cost.text, length);
    state->cost_length += length;
    return true;
}

static int compare_tiers(const void *left_pointer, const void *right_pointer) {
    const tier *left = left_pointer, *right = right_pointer;
    if (left->most != right->most)
        return left->most < right->most ? -1 : 1;
    return (left->line > right->line) - (left->line < right->line);
}

/* The library checks this too, and exactly, but it cannot name the lines. */
static bool check_order(const cost_reader *state) {
    for (const tier *next = state->tiers + 1; next < state->tiers + state->tier_count; next++) {
        const tier *before = next - 1;
        if (next->most == before->most)
            return refuse(place_of(state, next->line),
                          "line %" PRId64 " has the same number of items; delete one of the two", before->line);
        if (next->estimate < before->estimate * (1 - 1e-14))
            return refuse(place_of(state, next->line),
                          "the cost decreases from %.60s for %" PRId64 " items (line %" PRId64
                          ") to %.60s for %" PRId64
                          "; give the cost of the whole bin, which must not get cheaper with more items",
                          state->costs + before->cost_offset, before->most, before->line,
                          state->costs + next->cost_offset, before->most + 1);
    }
    return true;
}

static bool set_tiers(const cost_reader *state, gcbp_problem *problem) {
    size_t room = state->cost_length + 22 * state->tier_count, length = 0;
    char *text = malloc(room);
    if (text == NULL)
        return fail_out_of_memory();
    for (const tier *next = state->tiers; next < state->tiers + state->tier_count; next++) {
        char most[24] = "inf";
        if (next->most != UNLIMITED)
            (void)snprintf(most, sizeof most, "%" PRId64, next->most);
        length += (size_t)snprintf(text + length, room - length, "%s%s:%s", length == 0 ? "" : ",", most,
                                   state->costs + next->cost_offset);
    }
    bool is_accepted = library_agrees(gcbp_set(problem, "cost", text), problem, place_of(state, 0));
    free(text);
    return is_accepted;
}

static bool is_row_of_units(const cost_reader *state, const record *row) {
    return state->tier_count == 0 && unit_named(record_value(row, state->cost.column)) != NULL &&
           !is_numeral(record_value(row, state->items.column));
}

static bool read_tiers(cost_reader *state, gcbp_problem *problem) {
    scanner rest = state->layout.body;
    record row;
    while (table_next_record(&state->layout, &rest, &row))
        if (!line_is_comment(row.text) && !is_row_of_units(state, &row) && !read_tier(state, &row))
            return false;
    if (state->tier_count == 0)
        return refuse(place_of(state, 0),
                      "the cost file has no rows; add one such as 2,10 for 'up to 2 items cost 10'");
    qsort(state->tiers, state->tier_count, sizeof(tier), compare_tiers);
    return check_order(state) && set_tiers(state, problem);
}

bool cost_file_read(const source *text, const char *decimal, gcbp_problem *problem) {
    cost_reader state = {0};
    bool was_read = lay_out(&state, text, decimal) && read_tiers(&state, problem);
    free(state.tiers);
    free(state.costs);
    return was_read;
}
