#include "read/cost_file.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/arrays.h"
#include "read/numbers/count_range.h"
#include "read/numbers/units.h"
#include "read/prices.h"
#include "read/tables/header.h"
#include "read/tables/headerless.h"
#include "read/tables/spelling.h"

typedef struct tier {
    int64_t least, most; /* either may be UNSTATED */
    int64_t line;
    double estimate;
    size_t cost_offset; /* in `costs` */
} tier;

typedef struct cost_reader {
    table layout;
    spelling from, to, cost; /* `to` is the one column of counts, if there is no other */
    tier *tiers;
    size_t tier_count, tier_room;
    char *costs; /* each cost's text, with its NUL */
    size_t cost_length, cost_room;
} cost_reader;

static place place_of(const cost_reader *state, int64_t line) {
    return source_place(state->layout.text, line, 0);
}

#define FROM_WORDS "from min minimum ab von desde dès vanaf least start starting partir moq break ≥"
#define TO_WORDS "to max maximum bis until upto hasta tot most through end"

static bool is_price_per_item(span name) {
    bool is_per_bin = name_has_word(name, "bin box parcel package shipment bar batch order paket total");
    return !is_per_bin &&
           (name_has_word(name, "each ea unit stückpreis einzelpreis unitaire unitario unitário apiece pu "
                                "stukprijs styckpris stykpris 单价 単価") ||
            (name_has_word(
                 name, "item piece pc pcs stück stk stuk st szt pièce pieza pezzo unité unidad article artikel") &&
             !name_has_word(name, "items")) ||
            (name_has_word(name, "per pro je") && name_has_word(name, "items pieces")));
}

static fit cost_fit(span name) {
    fit named = name_fit(name, ROLE_COST);
    return named > FIT_NONE && is_price_per_item(name) ? FIT_DOUBTFUL : named;
}

static fit from_fit(span name) {
    bool says_from = name_has_word(name, FROM_WORDS) || name_is_chosen(name, "de", false) ||
                     name_is_chosen(name, "da", false) || memmem(name.text, name.length, ">=", 2) != NULL;
    return says_from && !name_has_word(name, TO_WORDS) && cost_fit(name) == FIT_NONE ? FIT_USUAL : FIT_NONE;
}

static fit to_fit(span name) {
    if (from_fit(name) > FIT_NONE || cost_fit(name) > FIT_NONE)
        return FIT_NONE;
    fit named = name_fit(name, ROLE_ITEMS);
    return named == FIT_NONE && name_has_word(name, TO_WORDS) ? FIT_DOUBTFUL : named;
}

/* The column whose name suits best, or NO_COLUMN if there is none or two are equal. */
static size_t find_column(const table *layout, fit (*judge)(span)) {
    size_t found = NO_COLUMN;
    fit best = FIT_NONE;
    for (size_t column = 0; column < layout->width; column++) {
        fit name = judge(table_column_name(layout, column));
        if (name >= best && name > FIT_NONE)
            found = name > best ? column : NO_COLUMN;
        best = name > best ? name : best;
    }
    return found;
}

static bool is_a_measure(const table *layout, size_t column) {
    span name = table_column_name(layout, column);
    return cost_fit(name) == FIT_NONE &&
           ((name_sense(name) != SENSE_NONE && name_fit(name, ROLE_ITEMS) == FIT_NONE &&
             !name_has_word(name, "batch pack group")) ||
            unit_measures(name_unit(name)) || unit_measures(table_profile(layout, column).unit));
}

/* Such a table would read well as tiers, and give the cost of another job. */
static bool check_meaning(const cost_reader *state, size_t from, size_t to, size_t cost) {
    const table *layout = &state->layout;
    place header = table_header_place(layout);
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        if (column == cost || !is_a_measure(layout, column))
            continue;
        if (column == from || column == to || (from == NO_COLUMN && to == NO_COLUMN))
            return refuse(header,
                          "the prices go by weight or length ('%.*s'), but a cost file's go by the number of items "
                          "in a bin; such bands are kinds of bin, so give this file to --bins",
                          SHOWN(name.length > 0 ? name : span_of(table_profile(layout, column).unit)));
        warn_of(header,
                "the column '%.*s' is not used, as the cost goes by the number of items alone; --bins takes prices "
                "by size",
                SHOWN(name));
    }
    span name = table_column_name(layout, cost);
    if (cost != NO_COLUMN && !is_price_per_item(name) && !price_is_by_measure(name))
        price_check_basis(layout, cost);
    if (cost != NO_COLUMN && (is_price_per_item(name) || price_is_by_measure(name)))
        return refuse(header,
                      "'%.*s' is a price per item or per unit of size, but a cost file gives the cost of the whole "
                      "bin; multiply it out, and name the column cost",
                      SHOWN(name));
    if (cost == NO_COLUMN || (from == NO_COLUMN && to == NO_COLUMN))
        return refuse(place_of(state, layout->has_header ? layout->header.line : 0),
                      "a cost file needs one column named items and one named cost, with rows such as 2,10 for 'up "
                      "to 2 items cost 10'");
    if (from == NO_COLUMN && layout->has_header && to_fit(table_column_name(layout, to)) == FIT_NONE)
        warn_of(header, "'%.*s' is taken for the most items in a bin; if that is so, name it items",
                SHOWN(table_column_name(layout, to)));
    return true;
}

/* Ranges are no numbers, so a table of them without a header has only one column of numbers. */
static bool lay_out(cost_reader *state, const source *text, const char *decimal) {
    table *layout = &state->layout;
    if (!table_open(layout, text, NULL) ||
        (!header_find(layout, ROLE_COST, NULL) && !headerless_lay_out(layout, PAIRS_ARE_COLUMNS)))
        return false;
    size_t from = find_column(layout, from_fit), to = find_column(layout, to_fit),
           cost = find_column(layout, cost_fit);
    if (layout->width == 2 &&
        (!layout->has_header || (cost == NO_COLUMN && is_price_per_item(table_column_name(layout, 1))))) {
        to = 0;
        cost = 1;
    } else if (layout->width == 2 && from == NO_COLUMN && to == NO_COLUMN && cost != NO_COLUMN) {
        to = 1 - cost;
    }
    state->from = spelling_start(layout, from, ROLE_ITEMS, decimal);
    state->to = spelling_start(layout, to, ROLE_ITEMS, decimal);
    state->cost = spelling_start(layout, cost, ROLE_COST, decimal);
    return check_meaning(state, from, to, cost);
}

/* A bare number is an upper end, but a lower one in a "from" column. */
static bool read_range(cost_reader *state, spelling *column, const record *row, count_range *range) {
    span value = record_value(row, column->column);
    numeral number;
    if (count_range_read(value, range))
        return true;
    int64_t *end = column == &state->from ? &range->least : &range->most;
    if (!is_numeral(value) && value.length > 0)
        return refuse(place_of(state, row->line),
                      "the number of items '%.*s' is neither a number nor a range; write it like 3, 2-3, 4+ or inf",
                      SHOWN(value));
    return spelling_read(column, row, &number) &&
           ((numeral_to_whole(&number, end) && *end < UNLIMITED) ||
            refuse(place_of(state, row->line), "the number of items must be a whole number or inf, not '%.*s'",
                   SHOWN(value)));
}

static bool read_ends(cost_reader *state, const record *row, count_range *range) {
    bool has_from = state->from.column != NO_COLUMN;
    span upper = record_value(row, state->to.column);
    *range = (count_range){UNSTATED, UNSTATED};
    if (has_from && !read_range(state, &state->from, row, range))
        return false;
    if (has_from && (upper.length == 0 || span_is_one_of(upper, "+ - – more above")))
        return true;
    return read_range(state, &state->to, row, range) &&
           (range->most == UNSTATED || range->least <= range->most ||
            refuse(place_of(state, row->line), "the range of items ends before it starts; mend it"));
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
    count_range range;
    numeral cost;
    if (!read_ends(state, row, &range) || !spelling_read(&state->cost, row, &cost))
        return false;
    if (range.most == 0)
        return numeral_estimate(&cost) == 0 ||
               refuse(place_of(state, row->line), "an empty bin costs nothing; start the rows at 1 item");
    size_t length = strlen(cost.text) + 1;
    if (!grow(&state->tiers, &state->tier_room, state->tier_count + 1, sizeof(tier)) ||
        !grow(&state->costs, &state->cost_room, state->cost_length + length, 1))
        return false;
    state->tiers[state->tier_count++] =
        (tier){range.least, range.most, row->line, numeral_estimate(&cost), state->cost_length};
    memcpy(state->costs + state->cost_length, cost.text, length);
    state->cost_length += length;
    return true;
}

static int64_t order_of(const tier *which) {
    return which->most == UNSTATED ? which->least : which->most;
}

static int compare_tiers(const void *left_pointer, const void *right_pointer) {
    const tier *left = left_pointer, *right = right_pointer;
    if (order_of(left) != order_of(right))
        return order_of(left) < order_of(right) ? -1 : 1;
    return (left->line > right->line) - (left->line < right->line);
}

/* A tier without an upper end reaches to the next. Lower ends must leave no gap, and no overlap. */
static bool close_ranges(cost_reader *state) {
    tier *last = state->tiers + state->tier_count - 1;
    int64_t covered = 0;
    for (tier *next = state->tiers; next <= last; covered = next->most, next++) {
        if (next->most == UNSTATED && next < last && next[1].least == UNSTATED)
            return refuse(place_of(state, next->line),
                          "this range has no end, but line %" PRId64 " follows it; give it one", next[1].line);
        if (next->most == UNSTATED)
            next->most = next == last ? UNLIMITED : next[1].least - 1;
        if (next->least == UNSTATED || (next->least <= 1 && next == state->tiers))
            continue;
        if (next->least <= covered || (next->most < next->least && next->least > 0))
            return refuse(place_of(state, next->line),
                          "another row has a cost for the same number of items, %" PRId64
                          "; let each range start after the one before",
                          next->least);
        if (next->least - 1 > covered)
            return refuse(place_of(state, next->line),
                          "no row has the cost of %" PRId64 " item%s, as this one starts from %" PRId64
                          "; add a row for that",
                          covered + 1, covered == 0 ? "" : "s", next->least);
    }
    return true;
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
        if (next->most == 0)
            continue;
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
           !is_numeral(record_value(row, state->to.column));
}

static bool read_tiers(cost_reader *state, gcbp_problem *problem) {
    scanner rest = state->layout.body;
    record row;
    while (table_next_record(&state->layout, &rest, &row))
        if ((!line_is_comment(row.text) || value_is_spreadsheet_error(record_value(&row, 0))) &&
            !is_row_of_units(state, &row) && !read_tier(state, &row))
            return false;
    if (state->tier_count == 0)
        return refuse(place_of(state, 0),
                      "the cost file has no rows; add one such as 2,10 for 'up to 2 items cost 10'");
    qsort(state->tiers, state->tier_count, sizeof(tier), compare_tiers);
    return close_ranges(state) && check_order(state) && set_tiers(state, problem);
}

bool cost_file_read(const source *text, const char *decimal, gcbp_problem *problem) {
    cost_reader state = {0};
    bool was_read = lay_out(&state, text, decimal) && read_tiers(&state, problem);
    free(state.tiers);
    free(state.costs);
    return was_read;
}
