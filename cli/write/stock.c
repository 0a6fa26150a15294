/* Each kind keeps its row, with what the job took off its stock; a free one that is used up is dropped. Kept
 * offcuts follow at cost 0, each with the other cells of the kind that it was cut from. */
#include "write/stock.h"

#include <stdio.h>
#include <stdlib.h>

#include "write/csv_text.h"
#include "write/figures.h"
#include "write/json_text.h"
#include "write/offcuts.h"
#include "write/xlsx.h"

#define EXACT_DIGITS 15 /* that a spreadsheet's number holds */

enum {
    ID,
    CAPACITY,
    COST,
    STOCK,
    MAX_ITEMS,
    TRIM,
    GROUPS,
    LIMITS = GROUPS + GROUP_COLUMN_LIMIT,
    EXTRAS = LIMITS + RESOURCE_LIMIT
};

#define STOCK_COLUMNS (EXTRAS + COLUMN_LIMIT)

typedef enum stock_format { STOCK_CSV, STOCK_TABS, STOCK_JSON, STOCK_JSON_LINES, STOCK_WORKBOOK } stock_format;

typedef struct stock_writer {
    const answer *solved;
    output *out;
    stock_format format;
    csv_file file;
    workbook *book;
    size_t rows;
    bool shows[STOCK_COLUMNS];
    char headings[EXTRAS][COLUMN_NAME_ROOM + 64];
    span cells[STOCK_COLUMNS]; /* of the row being written */
    char tiers[4 * NUMBER_LENGTH_LIMIT];
} stock_writer;

static stock_format format_of(const char *path) {
    static const char *const extensions[] = {"csv", "tsv", "json", "jsonl ndjson", "xlsx"};
    const char *dot = strrchr(path, '.');
    for (stock_format index = STOCK_CSV; dot != NULL && index <= STOCK_WORKBOOK; index++)
        if (span_is_one_of(span_of(dot + 1), extensions[index]))
            return index;
    return STOCK_CSV;
}

bool stock_is_possible(const items *input, const char *path, bool replaces_table) {
    place where = {.file = path};
    const char *dot = strrchr(path, '.');
    if (dot != NULL && span_is_one_of(span_of(dot + 1), "xls xlsm ods pdf html htm"))
        return refuse(where, "--stock-out writes .csv, .tsv, .xlsx or .json, not %s", dot);
    if (replaces_table && input->kinds.sheet_count > 1)
        return refuse(where, "replacing this workbook would lose its other sheets; give --stock-out another file");
    for (size_t index = 0; index < input->summary.group_column_count; index++)
        if (input->summary.group_columns[index].name[0] == '\0')
            return refuse(where,
                          "the stock cannot name its groups, since their column has no heading; give it one");
    return format_of(path) != STOCK_WORKBOOK || xlsx_is_possible();
}

/* ---- Columns ---- */

static void name_column(stock_writer *writer, size_t column, const char *name, const char *unit) {
    (void)snprintf(writer->headings[column], sizeof writer->headings[column],
                   unit == NULL ? "%.256s" : "%.256s (%.40s)", name, unit);
}

static void choose_columns(stock_writer *writer) {
    const reading_summary *read = &writer->solved->input->summary;
    const bin_kinds *kinds = &writer->solved->input->kinds;
    name_column(writer, ID, "id", NULL);
    name_column(writer, CAPACITY, "capacity", read->unit);
    name_column(writer, COST, "cost", kinds->currency);
    name_column(writer, STOCK, "stock", NULL);
    name_column(writer, MAX_ITEMS, "max_items", NULL);
    name_column(writer, TRIM, "trim", read->unit);
    for (size_t column = ID; column <= STOCK; column++)
        writer->shows[column] = true;
    for (size_t index = 0; index < read->group_column_count; index++) {
        name_column(writer, GROUPS + index, read->group_columns[index].name, NULL);
        writer->shows[GROUPS + index] = true;
    }
    for (size_t index = 0; index < read->resource_count; index++) {
        const char *name = read->resources[index].name;
        name_column(writer, LIMITS + index, name, strchr(name, '(') == NULL ? read->resources[index].unit : NULL);
    }
    for (size_t index = 0; index < kinds->extra_count; index++)
        writer->shows[EXTRAS + index] = true;
    for (size_t kind = 0; kind < kinds->count; kind++) {
        writer->shows[MAX_ITEMS] |= kinds->list[kind].max_items != NULL;
        writer->shows[TRIM] |= kinds->list[kind].trim != NULL;
        for (size_t index = 0; index < read->resource_count; index++)
            writer->shows[LIMITS + index] |= kinds->list[kind].limits[index] != NULL;
    }
}

static span heading_of(const stock_writer *writer, size_t column) {
    return span_of(column < EXTRAS ? writer->headings[column]
                                   : writer->solved->input->kinds.extra_names[column - EXTRAS]);
}

static size_t column_end(const stock_writer *writer) {
    return EXTRAS + writer->solved->input->kinds.extra_count;
}

/* ---- Rows ---- */

static bool is_decimal(const stock_writer *writer, size_t column) {
    span text = writer->cells[column];
    bool takes_numbers = (column >= CAPACITY && column <= TRIM) || (column >= LIMITS && column < EXTRAS);
    size_t points = 0;
    for (size_t index = 0; index < text.length; index++) {
        points += text.text[index] == '.';
        takes_numbers &=
            is_digit(text.text[index]) || (text.text[index] == '.' && index > 0 && index + 1 < text.length);
    }
    return takes_numbers && text.length > 0 && points <= 1;
}

static void put_json_row(const stock_writer *writer) {
    output *out = writer->out;
    put(out, writer->format == STOCK_JSON_LINES ? "" : writer->rows == 1 ? "\n  " : ",\n  ");
    for (size_t column = 0; column < column_end(writer); column++) {
        span text = writer->cells[column];
        if (!writer->shows[column])
            continue;
        put(out, column == ID ? "{" : ", ");
        put_json_string(out, heading_of(writer, column));
        put(out, ": ");
        if (text.length == 0)
            put(out, "null");
        else if (is_decimal(writer, column) && (text.text[0] != '0' || text.length == 1 || text.text[1] == '.'))
            put_span(out, text);
        else
            put_json_string(out, text);
    }
    put(out, writer->format == STOCK_JSON_LINES ? "}\n" : "}");
}

static void put_workbook_cell(const stock_writer *writer, size_t column) {
    span text = writer->cells[column];
    char digits[EXACT_DIGITS + 1];
    if (writer->rows == 0 || !is_decimal(writer, column) || text.length > EXACT_DIGITS) {
        xlsx_put_text(writer->book, text, writer->rows == 0 ? CELL_HEADING : CELL_PLAIN);
        return;
    }
    (void)snprintf(digits, sizeof digits, "%.*s", (int)text.length, text.text);
    xlsx_put_number(writer->book, strtod(digits, NULL), CELL_PLAIN);
}

/* 96.125 could have a separator of thousands, which 96.1250 cannot. */
static void put_csv_cell(const stock_writer *writer, size_t column) {
    span text = writer->cells[column];
    if (column != ID)
        put_character(writer->out, writer->file.delimiter);
    if (!is_decimal(writer, column)) {
        put_csv_text(&writer->file, text);
        return;
    }
    put_csv_number(&writer->file, text);
    if (text.length > 4 && text.length < 8 && text.text[0] != '0' && span_end(text)[-4] == '.')
        put_character(writer->out, '0');
}

/* Row 0 has the headings. */
static void put_row(stock_writer *writer) {
    if (writer->format == STOCK_JSON || writer->format == STOCK_JSON_LINES) {
        if (writer->rows > 0)
            put_json_row(writer);
    } else {
        for (size_t column = 0; column < column_end(writer); column++)
            if (writer->shows[column])
                (writer->book != NULL ? put_workbook_cell : put_csv_cell)(writer, column);
        if (writer->book != NULL)
            xlsx_end_row(writer->book);
        else
            put(writer->out, writer->file.line_end);
    }
    writer->rows++;
}

static span span_or_empty(const char *text) {
    return span_of(text == NULL ? "" : text);
}

/* The table "10,14" could be one price with a decimal comma, which the tiers "1:10,2:14" cannot. */
static span plain_cost(stock_writer *writer, span cost) {
    const char *comma = strchr(cost.text, ',');
    if (comma == NULL || strchr(comma + 1, ',') != NULL || strpbrk(cost.text, ":(") != NULL ||
        cost.length + 8 > sizeof writer->tiers)
        return cost;
    (void)snprintf(writer->tiers, sizeof writer->tiers, "1:%.*s,2:%s", (int)(comma - cost.text), cost.text,
                   comma + 1);
    return span_of(writer->tiers);
}

/* Fills in all but the capacity and the stock. A kind from the command line takes --cost with it. */
static void describe_kind(stock_writer *writer, int64_t index) {
    static const bin_kind from_options = {.option_text = ""};
    const answer *solved = writer->solved;
    const bin_kinds *kinds = &solved->input->kinds;
    const bin_kind *read = kinds->count > 0 ? &kinds->list[index] : &from_options;
    bool takes_cost = read->option_text != NULL && (solved->given->values[OPTION_COST] != NULL ||
                                                    solved->given->values[OPTION_COST_FILE] != NULL);
    writer->cells[ID] = span_or_empty(read->id);
    writer->cells[COST] = span_or_empty(takes_cost ? answer_kind(solved, index)->cost : read->cost);
    writer->cells[COST] = plain_cost(writer, writer->cells[COST]);
    writer->cells[MAX_ITEMS] = span_or_empty(read->max_items);
    writer->cells[TRIM] = span_or_empty(read->trim);
    for (size_t column = 0; column < GROUP_COLUMN_LIMIT; column++)
        writer->cells[GROUPS + column] = span_or_empty(read->group_cells[column]);
    for (size_t column = 0; column < RESOURCE_LIMIT; column++)
        writer->cells[LIMITS + column] = span_or_empty(read->limits[column]);
    for (size_t column = 0; column < kinds->extra_count; column++)
        writer->cells[EXTRAS + column] = span_or_empty(read->extras == NULL ? NULL : read->extras[column]);
}

static void put_bins(stock_writer *writer, int64_t capacity, int64_t stock) {
    figure length, count;
    writer->cells[CAPACITY] = figure_exact((wide)capacity, writer->solved->size_denominator, length);
    figure tape;
    span shown = figure_size(writer->solved, (wide)capacity, tape);
    /* Feet with inches are read as inches, so a stock in feet must stay in numbers to keep its unit. */
    if (writer->solved->inches_per_unit == 1 && !span_holds(shown, '.') && span_holds(shown, '"'))
        writer->cells[CAPACITY] = shown;
    writer->cells[STOCK] = stock < 0 ? span_of("") : figure_exact((wide)stock, 1, count);
    put_row(writer);
    writer->cells[CAPACITY] = writer->cells[STOCK] = span_of("");
}

/* Wherever a name is split, its parts join to the same name again. */
static void describe_group(stock_writer *writer, const char *group) {
    size_t columns = writer->solved->input->summary.group_column_count;
    for (size_t column = 0; column < columns; column++) {
        const char *end = column + 1 < columns ? strstr(group, " / ") : NULL;
        writer->cells[GROUPS + column] = end == NULL ? span_of(group) : span_between(group, end);
        group = end == NULL ? "" : end + strlen(" / ");
    }
}

static bool is_used_up(const gcbp_kind *kind) {
    return kind->used > 0 && kind->used == kind->stock && strcmp(kind->cost, "0") == 0;
}

static void put_rows(stock_writer *writer, const offcuts *kept) {
    const answer *solved = writer->solved;
    for (size_t column = 0; column < column_end(writer); column++)
        writer->cells[column] = heading_of(writer, column);
    put_row(writer);
    bool has_some = kept->count > 0; /* A table needs a row. */
    for (int64_t index = 0; index < (int64_t)solved->kind_count; index++)
        has_some |= !is_used_up(answer_kind(solved, index));
    for (int64_t index = 0; index < (int64_t)solved->kind_count; index++) {
        const gcbp_kind *kind = answer_kind(solved, index);
        if (has_some && is_used_up(kind))
            continue;
        describe_kind(writer, index);
        put_bins(writer, kind->capacity, kind->stock < 0 ? -1 : kind->stock - kind->used);
    }
    for (size_t index = 0; index < kept->count; index++) {
        const offcut *next = &kept->list[index];
        describe_kind(writer, next->kind);
        if (next->group != NULL && answer_kind(solved, next->kind)->group == NULL)
            describe_group(writer, next->group);
        writer->cells[ID] = span_of("offcut");
        writer->cells[COST] = span_of("0");
        put_bins(writer, next->length, next->count);
    }
}

/* ---- The whole ---- */

/* Unless a style is asked for, the table keeps the delimiter and the decimal mark that it had. */
static csv_file start_table(const stock_writer *writer) {
    const bin_kinds *kinds = &writer->solved->input->kinds;
    const char *style = writer->solved->given->values[OPTION_CSV_STYLE];
    bool follows_input = style == NULL && kinds->format != NULL && strcmp(kinds->format, "table") == 0;
    csv_file file = csv_start(writer->out, follows_input && kinds->delimiter == ';' ? "semicolon" : style);
    if (writer->format == STOCK_TABS ||
        (follows_input && kinds->delimiter == '\t' && strstr(writer->out->name, ".csv") == NULL))
        file.delimiter = '\t';
    if (follows_input && file.delimiter != ',' && kinds->mark != 0)
        file.has_decimal_commas = kinds->mark == ',';
    return file;
}

static bool put_table(stock_writer *writer, const offcuts *kept) {
    choose_columns(writer);
    if (writer->format == STOCK_WORKBOOK) {
        writer->book = xlsx_new();
        if (writer->book == NULL)
            return false;
        xlsx_add_sheet(writer->book, "Stock");
    } else if (writer->format == STOCK_CSV || writer->format == STOCK_TABS) {
        writer->file = start_table(writer);
    }
    put(writer->out, writer->format == STOCK_JSON ? "[" : "");
    put_rows(writer, kept);
    put(writer->out, writer->format == STOCK_JSON ? "\n]\n" : "");
    return writer->book == NULL || xlsx_finish(writer->book, writer->out);
}

bool write_stock(const answer *solved, output *out) {
    stock_writer *writer = calloc(1, sizeof *writer);
    if (writer == NULL)
        return fail_out_of_memory();
    writer->solved = solved;
    writer->out = out;
    writer->format = format_of(out->name);
    offcuts kept;
    bool worked = offcuts_collect(&kept, solved) && put_table(writer, &kept);
    free(kept.list);
    free(writer);
    return worked;
}
