#include "write/answer.h"

#include <stdio.h>
#include <stdlib.h>

#include "read/numbers/units.h"

const char *answer_field(const answer *solved, const char *name) {
    const char *text = gcbp_result_text(solved->result, name);
    return text == NULL ? "" : text;
}

/* ---- Sizes ---- */

/* `text` times `denominator`, which is whole. Going from the last decimal keeps each step within 128 bits. */
static wide in_units(const char *text, wide denominator) {
    const char *slash = strchr(text, '/'), *point = strchr(text, '.');
    if (slash != NULL)
        return leading_whole(text) * (denominator / leading_whole(slash + 1));
    wide decimals = 0;
    for (size_t index = point == NULL ? 0 : strlen(point + 1); index > 0; index--)
        decimals = (decimals + (wide)(point[index] - '0') * denominator) / 10;
    return leading_whole(text) * denominator + decimals;
}

wide answer_size_field(const answer *solved, const char *name) {
    return in_units(answer_field(solved, name), solved->size_denominator);
}

/* The least whole number of units that is at least `size`, and above 0. */
static int64_t units_from(const numeral *size, wide denominator) {
    wide above = (wide)size->numerator, below = (wide)size->denominator, quotient = denominator / below;
    if (above > 0 && quotient > INT64_MAX)
        return INT64_MAX;
    wide units = quotient * above + (denominator % below * above + below - 1) / below;
    return units > INT64_MAX ? INT64_MAX : units == 0 ? 1 : (int64_t)units;
}

span answer_size(const answer *solved, int64_t size, char text[GCBP_NUMBER_LENGTH]) {
    if (solved->size_unit == 0)
        return (span){text, gcbp_format_size(solved->result, size, text)};
    char *end = text + GCBP_NUMBER_LENGTH, *first = end;
    uint64_t rest = (uint64_t)size;
    for (uint64_t unit = solved->size_unit; unit > 1; unit /= 10, rest /= 10)
        if (first < end || rest % 10 != 0)
            *--first = (char)('0' + rest % 10);
    if (first < end)
        *--first = '.';
    return span_between(digits_before(first, rest), end);
}

/* ---- Cells and names ---- */

span answer_cell(const answer *solved, const record *row, size_t column) {
    return column < row->filled ? cell_text(&row->cells[column], solved->spare) : span_of("");
}

static span own_name(const answer *solved, size_t column) {
    const items *input = solved->input;
    if (table_column_name(&input->layout, column).length > 0)
        return answer_cell(solved, &input->layout.header, column);
    if (column == input->chosen.size || column == input->chosen.count)
        return span_of(column == input->chosen.size ? "size" : "count");
    return span_of(column == input->chosen.id ? "id" : "");
}

/* Sizes that were converted must not stand under the name of their old unit. */
static span without_unit(span name) {
    size_t word = name.length;
    for (size_t index = 1; index < name.length; index++) {
        if (name.text[index] == '(' || name.text[index] == '[')
            return span_trimmed((span){name.text, index});
        if (name.text[index] == ' ' || name.text[index] == '_')
            word = index;
    }
    if (word < name.length && unit_named(span_after(name, word + 1)) != NULL)
        return (span){name.text, word};
    return unit_named(name) != NULL ? span_of("size") : name;
}

/* The first columns of CSV output take "bin", and perhaps "kind". */
static bool name_column(answer *solved, size_t column) {
    span name = own_name(solved, column);
    bool is_taken = solved->format == FORMAT_CSV && span_is_one_of(name, solved->is_plain ? "bin" : "bin kind");
    for (size_t other = 0; other < column; other++)
        is_taken |= span_matches(name, span_of(solved->names[other]));
    const reading_summary *read = &solved->input->summary;
    bool has_new_unit = column == solved->input->chosen.size && read->unit != NULL &&
                        (read->was_converted || read->has_feet_and_inches);
    name = has_new_unit ? without_unit(name) : name;
    char *text = NULL;
    int length = has_new_unit       ? asprintf(&text, "%.*s (%s)", (int)name.length, name.text, read->unit)
                 : name.length == 0 ? asprintf(&text, "column %zu", column + 1)
                 : is_taken         ? asprintf(&text, "%.*s (column %zu)", (int)name.length, name.text, column + 1)
                                    : asprintf(&text, "%.*s", (int)name.length, name.text);
    solved->names[column] = length < 0 ? NULL : text;
    return length >= 0;
}

static bool is_label(const reading_summary *summary, size_t column) {
    for (size_t index = 0; index < summary->group_column_count; index++)
        if (summary->group_columns[index].number == column + 1)
            return false;
    for (size_t index = 0; index < summary->resource_count; index++)
        if (summary->resources[index].column.number == column + 1)
            return false;
    return true;
}

static void read_fields(answer *solved) {
    solved->is_plain = strcmp(answer_field(solved, "plain"), "true") == 0;
    solved->has_groups = gcbp_result_number(solved->result, "groups") > 0;
    solved->is_short = gcbp_result_number(solved->result, "unpacked_items") > 0;
    solved->kind_count = (size_t)leading_whole(answer_field(solved, "kinds"));
    solved->resource_count = (size_t)leading_whole(answer_field(solved, "resources"));
    solved->size_denominator = leading_whole(answer_field(solved, "size_denominator"));
    solved->cost_denominator = leading_whole(answer_field(solved, "cost_denominator"));
    uint64_t power = 1;
    while (power < solved->size_denominator && power <= UINT64_MAX / 10)
        power *= 10;
    solved->size_unit = power == solved->size_denominator ? power : 0;
    solved->capacity = (int64_t)answer_size_field(solved, "capacity");
    solved->spacing = (int64_t)answer_size_field(solved, "spacing");
}

static bool has_prices(const answer *solved) {
    const bin_kinds *kinds = &solved->input->kinds;
    bool has_some = solved->given->values[OPTION_COST] != NULL || solved->given->values[OPTION_COST_FILE] != NULL;
    for (size_t index = 0; index < kinds->count && !has_some; index++)
        has_some = kinds->list[index].cost != NULL && strcmp(kinds->list[index].cost, "0") != 0;
    return has_some;
}

/* It chooses only words and drawings: "offcut" or "left", and whether to mark the cuts. */
static bool is_cutting(const answer *solved) {
    const reading_summary *read = &solved->input->summary;
    if (solved->least_kept != NULL || strcmp(answer_field(solved, "prefer"), "offcut") == 0)
        return true;
    if (read->unit != NULL)
        return unit_dimension(read->unit) == DIMENSION_LENGTH;
    return solved->resource_count == 0 && (solved->spacing > 0 || strcasestr(read->size.name, "length") != NULL);
}

static void choose_wording(answer *solved) {
    const reading_summary *read = &solved->input->summary;
    solved->has_prices = has_prices(solved);
    solved->is_cutting = is_cutting(solved);
    bool is_in_inches = unit_is(read->unit, "in");
    solved->shows_feet = read->has_feet_and_inches && (is_in_inches || unit_is(read->unit, "ft"));
    if (solved->shows_feet ||
        (is_in_inches && solved->size_denominator > 1 && FINEST_FRACTION % solved->size_denominator == 0))
        solved->inches_per_unit = is_in_inches ? 1 : 12;
    solved->kept_from = solved->least_kept == NULL ? -1 : units_from(solved->least_kept, solved->size_denominator);
}

bool answer_open(answer *solved) {
    const items *input = solved->input;
    read_fields(solved);
    choose_wording(solved);
    solved->spare = malloc(LINE_BYTE_LIMIT);
    solved->names = calloc(input->layout.width + 1, sizeof *solved->names);
    solved->labels = calloc(input->extra_count + 1, sizeof *solved->labels);
    bool has_memory = solved->spare != NULL && solved->names != NULL && solved->labels != NULL;
    for (size_t column = 0; has_memory && column < input->layout.width; column++)
        has_memory = name_column(solved, column);
    for (size_t index = 0; has_memory && index < input->extra_count; index++)
        if (is_label(&input->summary, input->extras[index]))
            solved->labels[solved->label_count++] = input->extras[index];
    return has_memory || fail_out_of_memory();
}

void answer_close(answer *solved) {
    for (size_t column = 0; solved->names != NULL && column < solved->input->layout.width; column++)
        free(solved->names[column]);
    free(solved->names);
    free(solved->labels);
    free(solved->spare);
}

/* ---- Walks ---- */

bool answer_walk(const answer *solved, bool by_rows, gcbp_pattern_visitor visitor, void *user) {
    gcbp_error error = by_rows ? gcbp_result_row_patterns(solved->result, solved->problem, visitor, user)
                               : gcbp_result_patterns(solved->result, visitor, user);
    return library_agrees(error, solved->problem, NOWHERE);
}

bool answer_walk_unpacked(const answer *solved, bool by_rows, gcbp_pattern_visitor visitor, void *user) {
    if (!solved->is_short)
        return true;
    gcbp_error error = by_rows ? gcbp_result_row_unpacked(solved->result, solved->problem, visitor, user)
                               : gcbp_result_unpacked(solved->result, visitor, user);
    return library_agrees(error, solved->problem, NOWHERE);
}

typedef struct labelled_walk {
    const items *input;
    labelled_visitor *visitor;
    void *user;
    uint32_t *next_row; /* in an array of the rows in the order of the bins, or NULL */
} labelled_walk;

static int collect_rows(void *user, const gcbp_pattern *pattern) {
    labelled_walk *walk = user;
    uint32_t *next = walk->next_row;
    int64_t copy = 0;
    do {
        for (size_t entry = 0; entry < pattern->entries; entry++) {
            *next++ = (uint32_t)pattern->rows[entry];
            for (int64_t item = 1; item < pattern->counts[entry]; item++, next++)
                *next = next[-1];
        }
    } while (++copy < pattern->copies);
    walk->next_row = next;
    return 0;
}

static int visit_labelled(void *user, const gcbp_pattern *pattern) {
    labelled_walk *walk = user;
    const uint32_t *item_rows = walk->next_row;
    if (item_rows != NULL)
        walk->next_row += pattern->copies * pattern->items;
    for (size_t entry = 0; pattern->rows != NULL && entry < pattern->entries; entry++)
        items_fetch_text(walk->input, (size_t)pattern->rows[entry]);
    return walk->visitor(walk->user, pattern, item_rows);
}

static bool walk_coarsely(const answer *solved, bool needs_rows, labelled_visitor *visitor, void *user) {
    const items *input = solved->input;
    labelled_walk walk = {input, visitor, user, NULL};
    if (!needs_rows || answer_has_counts(solved))
        return answer_walk(solved, needs_rows, visit_labelled, &walk);
    uint32_t *rows = walk.next_row = calloc(input->row_count + LOOK_AHEAD, sizeof *rows);
    bool worked = rows == NULL ? fail_out_of_memory() : answer_walk(solved, true, collect_rows, &walk);
    walk.next_row = rows;
    worked = worked && answer_walk(solved, false, visit_labelled, &walk);
    free(rows);
    return worked;
}

bool answer_walk_labelled(const answer *solved, labelled_visitor *visitor, void *user) {
    return walk_coarsely(solved, answer_has_labels(solved), visitor, user);
}

bool answer_walk_with_rows(const answer *solved, labelled_visitor *visitor, void *user) {
    return walk_coarsely(solved, items_have_labels(solved->input), visitor, user);
}
