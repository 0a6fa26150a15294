#include "read/kind_columns.h"

#include "read/prices.h"
#include "read/tables/columns.h"
#include "read/tables/header.h"
#include "read/tables/headerless.h"

bool kind_columns_open(kind_columns *found, const source *text, const options *given) {
    table *layout = &found->layout;
    found->capacity = found->id = found->cost = found->stock = found->max_items = found->trim = NO_COLUMN;
    return table_open(layout, text, NULL) &&
           (header_find(layout, ROLE_CAPACITY, given->values[OPTION_CAPACITY_COLUMN]) ||
            (header_check_limits(layout, ROLE_CAPACITY) &&
             headerless_lay_out(layout,
                                given->values[OPTION_DECIMAL] != NULL ? PAIRS_ARE_NUMBERS : PAIRS_ARE_COLUMNS)));
}

static size_t take(kind_columns *found, size_t column) {
    if (column != NO_COLUMN)
        found->is_taken[column] = true;
    return column;
}

static fit free_fit(const kind_columns *found, size_t column, role wanted) {
    return found->is_taken[column] ? FIT_NONE : name_fit(table_column_name(&found->layout, column), wanted);
}

/* ---- Limits ---- */

/* A bound on the items' "weight_kg" may stand under "Weight (lb)", "Max weight" or "Weight limit". */
static size_t find_bound(const kind_columns *found, span name) {
    size_t best = NO_COLUMN;
    for (size_t column = 0; column < found->layout.width; column++) {
        span own = table_column_name(&found->layout, column);
        if (found->is_taken[column] || name.length == 0)
            continue;
        if (span_matches(own, name))
            return column;
        if (name_bounds(own, name) && (best == NO_COLUMN || name_has_word(own, BOUND_WORDS)))
            best = column;
    }
    return best;
}

static size_t find_limit(const kind_columns *found, const resource *limited) {
    size_t column = find_bound(found, table_column_name(limited->uses.layout, limited->uses.column));
    return column != NO_COLUMN ? column : find_bound(found, span_of(limited->name));
}

/* ---- The capacity ---- */

/* Lists the first two candidates. With `size_name`, only those count that measure the same. */
static void list_capacities(const kind_columns *found, const span *size_name, size_t pair[2]) {
    fit best = FIT_NONE;
    pair[0] = pair[1] = NO_COLUMN;
    for (size_t column = 0; column < found->layout.width; column++) {
        fit named = free_fit(found, column, ROLE_CAPACITY);
        sense meaning = name_sense(table_column_name(&found->layout, column));
        if (named < FIT_HINTED || (size_name != NULL && meaning != name_sense(*size_name)) ||
            (meaning == SENSE_SIZE && table_profile(&found->layout, column).numbers == 0))
            continue;
        named = named == FIT_EXACT || (named == FIT_HINTED && meaning != SENSE_LENGTH) ? named : FIT_USUAL;
        if (named > best) {
            pair[0] = column;
            pair[1] = NO_COLUMN;
            best = named;
        } else if (named == best && pair[1] == NO_COLUMN) {
            pair[1] = column;
        }
    }
}

static bool refuse_capacity(const kind_columns *found, const size_t pair[2]) {
    const table *layout = &found->layout;
    char list[COLUMN_LIST_ROOM];
    messages_ask("capacity-column");
    for (size_t column = 0; column < layout->width; column++)
        if (!found->is_taken[column] && table_profile(layout, column).numbers > 0)
            table_offer_column(layout, column);
    if (pair[1] != NO_COLUMN)
        return refuse_two_columns(layout, "capacity", "capacity-column", pair[0], pair[1]);
    if (!layout->has_header)
        messages_ask(NULL);
    return refuse(table_header_place(layout),
                  "no column has a name for the capacity, such as capacity, length or up to kg; %s. %s",
                  table_list_columns(layout, list),
                  layout->has_header ? "Choose one with --capacity-column"
                                     : "Add a header such as capacity,cost,stock");
}

bool kind_columns_start(kind_columns *found, const options *given, const grouping *groups,
                        const resources *limited) {
    const char *choice = given->values[OPTION_CAPACITY_COLUMN];
    char list[COLUMN_LIST_ROOM];
    for (size_t index = 0; index < groups->count; index++)
        take(found, groups->kind_columns[index]);
    for (size_t index = 0; index < limited->count; index++) {
        const resource *next = &limited->list[index];
        found->limits[index] = take(found, find_limit(found, next));
        if (found->limits[index] == NO_COLUMN && !next->has_limit)
            return refuse(table_header_place(&found->layout),
                          "the kinds have no limit for '%s'; %s. Add that column, or give --limit %s=VALUE",
                          next->name, table_list_columns(&found->layout, list), next->name);
    }
    found->capacity_is_plain = choice != NULL;
    if (choice != NULL)
        return column_follow_option(&found->layout, OPTION_CAPACITY_COLUMN, choice, &found->capacity);
    size_t pair[2];
    list_capacities(found, NULL, pair);
    if (pair[0] == NO_COLUMN && found->layout.width == 1 && !found->is_taken[0] &&
        name_fit(table_column_name(&found->layout, 0), ROLE_COST) == FIT_NONE)
        pair[0] = 0;
    found->capacity = pair[1] == NO_COLUMN ? pair[0] : NO_COLUMN;
    found->capacity_is_plain =
        name_fit(table_column_name(&found->layout, found->capacity), ROLE_CAPACITY) == FIT_EXACT;
    return true;
}

/* ---- The other columns ---- */

/* "EUR", "Net (€)" or "$/ft". */
static bool names_money(span name) {
    span start = {name.text, 0};
    while (start.length < name.length && strchr("/ ", name.text[start.length]) == NULL)
        start.length++;
    return unit_dimension(unit_named(start)) == DIMENSION_MONEY ||
           unit_dimension(name_unit(name)) == DIMENSION_MONEY;
}

static bool choose(kind_columns *found, role wanted, const char *what, size_t *chosen) {
    const table *layout = &found->layout;
    size_t second = NO_COLUMN;
    fit best = FIT_DOUBTFUL;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        fit named = free_fit(found, column, wanted);
        if (wanted == ROLE_COST && (price_is_by_measure(name) || name_has_word(name, "total sum gesamtpreis")))
            continue;
        if (wanted == ROLE_COST && named == FIT_NONE && !found->is_taken[column] && names_money(name))
            named = FIT_HINTED;
        if (named > best) {
            *chosen = column;
            second = NO_COLUMN;
            best = named;
        } else if (named == best && *chosen != NO_COLUMN && wanted != ROLE_ID) {
            second = column;
        }
    }
    take(found, *chosen);
    return second == NO_COLUMN ||
           refuse(table_header_place(layout),
                  "the %s is ambiguous: it may be column %zu, '%.*s', or column %zu, '%.*s'; name the right one %s",
                  what, *chosen + 1, SHOWN(table_column_name(layout, *chosen)), second + 1,
                  SHOWN(table_column_name(layout, second)), what);
}

static bool sets_kinds_apart(span name, column_profile cells) {
    bool is_whole = cells.whole_numbers == cells.numbers && !is_digit(name.length == 0 ? ' ' : span_end(name)[-1]);
    return name_fit(name, ROLE_MATERIAL) >= FIT_LOOSE ||
           (is_whole && name_has_word(name, "zone destination country"));
}

/* A column such as "Per" or "Unit" may tell that the price beside it is for a metre. */
static bool check_price_basis(const kind_columns *found, size_t column) {
    const table *layout = &found->layout;
    span name = table_column_name(layout, column);
    bool says_per = name_has_word(name, "per pro je preiseinheit basis") ||
                    (name_fit(name, ROLE_UNIT) > FIT_NONE && name_fit(name, ROLE_COST) > FIT_NONE);
    if (found->is_taken[column] || (!says_per && name_fit(name, ROLE_UNIT) == FIT_NONE) ||
        name_sense(name) != SENSE_NONE)
        return true;
    scanner reader = layout->body;
    record row;
    for (size_t seen = 0; seen < SAMPLE_ROWS && table_next_sample(layout, &reader, &row); seen++) {
        span value = record_value(&row, column);
        place where = source_place(layout->text, row.line, column + 1);
        if (!price_is_by_measure(value) || span_is_one_of(value, "mm cm"))
            continue;
        if (says_per || span_holds(value, '/') || name_has_word(value, "per pro je"))
            return refuse(where,
                          "'%.*s' makes this a price by length or weight; write the price of one whole bin, and "
                          "delete this column",
                          SHOWN(value));
        if (column != found->capacity + 1)
            warn_of(where, "the price is taken for one whole bin; if it is for one %.*s, multiply it out",
                    SHOWN(value));
        break;
    }
    return true;
}

static bool check_meanings(kind_columns *found) {
    table *layout = &found->layout;
    span limit = table_column_name(layout, found->max_items);
    if (found->stock == NO_COLUMN && name_has_word(limit, "count qty") && !name_has_word(limit, "per item items"))
        warn_of(table_header_place(layout),
                "'%.*s' is taken for the most items in a bin; if it is the most bins, name it stock", SHOWN(limit));
    if (found->cost == NO_COLUMN)
        return true;
    layout->price_column = found->cost + 1;
    price_check_basis(layout, found->cost);
    for (size_t column = 0; column < layout->width; column++)
        if (!check_price_basis(found, column))
            return false;
    return true;
}

/* A price or a stock under an unknown name would be passed over, and the plan be for another job. */
static bool check_other_columns(const kind_columns *found) {
    const table *layout = &found->layout;
    for (size_t column = 0; column < layout->width; column++) {
        span name = table_column_name(layout, column);
        column_profile cells = found->is_taken[column] ? (column_profile){0} : table_profile(layout, column);
        if (cells.filled > 0 && sets_kinds_apart(name, cells) && table_column_varies(layout, column))
            warn_of(table_header_place(layout),
                    "the kinds differ in '%.*s', but each may take any item; give the items a column of that name, "
                    "and name it with --group-column",
                    SHOWN(name));
        if (cells.numbers == 0)
            continue;
        if (found->cost == NO_COLUMN && (name_fit(name, ROLE_COST) > FIT_NONE || names_money(name)) &&
            price_is_by_measure(name))
            return refuse(
                table_header_place(layout),
                "'%.*s' is a price by length or weight; add a column named cost with the price of one whole bin",
                SHOWN(name));
        bool is_known = name_sense(name) != SENSE_NONE ||
                        (name_fit(name, ROLE_PROPERTY) > FIT_NONE && !name_has_word(name, "zone day")) ||
                        name_fit(name, ROLE_ID) > FIT_NONE || unit_measures(name_unit(name)) ||
                        name_has_word(name, "cpu cpus vcpu vcpus cores gpu gpus memory ram disk") ||
                        (cells.counts_up && column == 0);
        bool may_be_stock = found->stock == NO_COLUMN && cells.whole_numbers == cells.numbers &&
                            name_fit(name, ROLE_COST) == FIT_NONE;
        if (!is_known && (found->cost == NO_COLUMN || may_be_stock))
            warn_of(table_header_place(layout),
                    "column %zu, '%.*s', is not used; if it holds the %s, give it that name", column + 1,
                    SHOWN(name),
                    found->cost != NO_COLUMN ? "stock"
                    : may_be_stock           ? "cost or the stock"
                                             : "cost");
    }
    return true;
}

bool kind_columns_finish(kind_columns *found, span size_name) {
    size_t pair[2], same[2];
    size_t namesake = name_sense(size_name) == SENSE_NONE ? find_bound(found, size_name) : NO_COLUMN;
    if (namesake != NO_COLUMN && !found->capacity_is_plain)
        found->capacity = namesake;
    if (found->capacity == NO_COLUMN) {
        list_capacities(found, NULL, pair);
        list_capacities(found, &size_name, same);
        if (same[0] == NO_COLUMN || same[1] != NO_COLUMN)
            return refuse_capacity(found, pair);
        found->capacity = same[0];
    }
    found->layout.bound_column = take(found, found->capacity) + 1;
    found->layout.bounds_are_masses =
        name_dimension(table_column_name(&found->layout, found->capacity)) == DIMENSION_MASS;
    if (!found->layout.has_header && found->layout.width > 1)
        return refuse(table_header_place(&found->layout),
                      "the table of kinds has no header; add one such as capacity,cost,stock");
    return choose(found, ROLE_MAX_ITEMS, "max_items", &found->max_items) &&
           choose(found, ROLE_TRIM, "trim", &found->trim) && choose(found, ROLE_COST, "cost", &found->cost) &&
           choose(found, ROLE_STOCK, "stock", &found->stock) && choose(found, ROLE_ID, "id", &found->id) &&
           check_meanings(found) && check_other_columns(found);
}
