/* The answer as a workbook, with sheets for the purchase list, the patterns and the pieces. Sizes are numbers in
 * the unit that their heading names; lengths that came as feet and inches are also spelled so, in the next column.
 */
#include <stdio.h>

#include "write/pieces.h"
#include "write/words.h"
#include "write/xlsx.h"

#define LISTED_ENTRIES 40 /* in the cell that sums up a pattern */

typedef struct book_writer {
    const answer *solved;
    workbook *book;
    output *words; /* collects text for a cell */
    size_t column_count;
    size_t columns[COLUMN_LIMIT]; /* the input's */
} book_writer;

bool workbook_has_room_for(double rows) {
    return rows < SHEET_ROW_LIMIT ||
           refuse(NOWHERE,
                  "a workbook lists every bin, which takes at least %.0f rows here, past the %d that a sheet "
                  "holds; use --format csv, json or text",
                  rows, SHEET_ROW_LIMIT);
}

/* ---- Cells ---- */

static void add_text(const book_writer *writer, const char *text) {
    xlsx_put_text(writer->book, span_of(text == NULL ? "" : text), CELL_PLAIN);
}

static void add_count(const book_writer *writer, int64_t count) {
    xlsx_put_number(writer->book, (double)count, CELL_PLAIN);
}

static void add_heading(const book_writer *writer, const char *name, const char *unit) {
    char text[COLUMN_NAME_ROOM + 64];
    if (unit != NULL)
        (void)snprintf(text, sizeof text, "%.*s (%.40s)", COLUMN_NAME_ROOM, name, unit);
    xlsx_put_text(writer->book, span_of(unit == NULL ? name : text), CELL_HEADING);
}

static void add_size_heading(const book_writer *writer, const char *name, const char *unit) {
    add_heading(writer, name, unit);
    if (writer->solved->shows_feet)
        add_heading(writer, "ft and in", NULL);
}

static void add_size(const book_writer *writer, wide size, cell_style style) {
    figure text;
    xlsx_put_number(writer->book, (double)size / (double)writer->solved->size_denominator, style);
    if (writer->solved->shows_feet)
        xlsx_put_text(writer->book, figure_size(writer->solved, size, text), style);
}

static void skip_size(const book_writer *writer) {
    add_text(writer, "");
    if (writer->solved->shows_feet)
        add_text(writer, "");
}

static void add_cost(const book_writer *writer, wide cost, cell_style style) {
    xlsx_put_number(writer->book, (double)cost / (double)writer->solved->cost_denominator, style);
}

static void add_use(const book_writer *writer, size_t resource, int64_t use) {
    wide denominator = leading_whole(gcbp_result_resource(writer->solved->result, resource)->denominator);
    xlsx_put_number(writer->book, (double)use / (double)denominator, CELL_PLAIN);
}

static void add_kind_headings(const book_writer *writer) {
    const answer *solved = writer->solved;
    figure text;
    if (solved->has_groups)
        xlsx_put_text(writer->book, purchase_heading(solved, PURCHASE_GROUP, text), CELL_HEADING);
    if (solved->input->kinds.count > 0)
        add_heading(writer, "Kind", NULL);
    add_size_heading(writer, solved->is_cutting ? "Length" : "Capacity", solved->input->summary.unit);
}

/* A kind of -1 leaves the cells empty. */
static void add_kind(const book_writer *writer, const char *group, int64_t index) {
    const gcbp_kind *kind = index < 0 ? NULL : answer_kind(writer->solved, index);
    if (writer->solved->has_groups)
        add_text(writer, group);
    if (writer->solved->input->kinds.count > 0)
        add_text(writer, kind == NULL ? "" : kind->id);
    if (kind == NULL)
        skip_size(writer);
    else
        add_size(writer, (wide)kind->capacity, CELL_PLAIN);
}

/* ---- The purchase list ---- */

static void add_purchase(const book_writer *writer, const purchase *line) {
    const answer *solved = writer->solved;
    bool is_total = line->kind < 0;
    add_text(writer, is_total ? "in all" : purchase_is_from_rack(solved, line) ? "stock" : "buy");
    xlsx_put_number(writer->book, (double)line->used, is_total ? CELL_BOLD : CELL_PLAIN);
    add_kind(writer, line->group, line->kind);
    if (solved->has_prices && !is_total && line->least_price == line->most_price)
        add_cost(writer, (wide)line->least_price, CELL_MONEY);
    else if (solved->has_prices)
        add_text(writer, "");
    if (solved->has_prices)
        add_cost(writer, line->cost, is_total ? CELL_BOLD_MONEY : CELL_MONEY);
    add_size(writer, purchase_waste(line), is_total ? CELL_BOLD : CELL_PLAIN);
    if (solved->kept_from >= 0)
        add_size(writer, line->kept, is_total ? CELL_BOLD : CELL_PLAIN);
    xlsx_end_row(writer->book);
}

static void add_sentences(const book_writer *writer, const purchases *list) {
    const answer *solved = writer->solved;
    output *out = writer->words;
    put_character(out, '\n');
    put_verdict_lines(list, out);
    if (solved->is_short) {
        put_shortage(solved, out);
        put(out, ". The sheet Pieces lists them last, with no bin.\n");
    }
    span text = output_take(out);
    for (const char *end; (end = memchr(text.text, '\n', text.length)) != NULL;) {
        xlsx_put_line(writer->book, span_between(text.text, end),
                      solved->is_short && end + 1 == span_end(text) ? CELL_BOLD : CELL_PLAIN);
        xlsx_end_row(writer->book);
        text = span_between(end + 1, span_end(text));
    }
}

static bool add_purchases(const book_writer *writer) {
    const answer *solved = writer->solved;
    const char *unit = solved->input->summary.unit;
    xlsx_add_sheet(writer->book, "Purchase list");
    add_heading(writer, "Source", NULL);
    add_heading(writer, "Quantity", NULL);
    add_kind_headings(writer);
    if (solved->has_prices) {
        add_heading(writer, "Each", solved->input->kinds.currency);
        add_heading(writer, "Cost", solved->input->kinds.currency);
    }
    add_size_heading(writer, solved->is_cutting ? "Waste" : "Unused", unit);
    if (solved->kept_from >= 0)
        add_size_heading(writer, "Offcuts kept", unit);
    xlsx_end_row(writer->book);
    purchases list;
    bool worked = purchases_collect(&list, solved);
    for (size_t index = 0; worked && index < list.count; index++)
        add_purchase(writer, &list.lines[index]);
    if (worked) {
        add_purchase(writer, &list.total);
        add_sentences(writer, &list);
    }
    purchases_free(&list);
    return worked;
}

/* ---- The patterns ---- */

static int add_pattern(void *user, const gcbp_pattern *pattern) {
    const book_writer *writer = user;
    const answer *solved = writer->solved;
    add_count(writer, pattern->first_bin + 1);
    add_count(writer, pattern->first_bin + pattern->copies);
    add_count(writer, pattern->copies);
    add_kind(writer, pattern->group, pattern->kind);
    if (solved->has_prices)
        add_cost(writer, (wide)pattern->cost, CELL_MONEY);
    add_count(writer, pattern->items);
    add_size(writer, (wide)pattern->load, CELL_PLAIN);
    add_size(writer, (wide)shown_rest(solved, pattern), CELL_PLAIN);
    if (solved->kept_from >= 0)
        add_text(writer, offcut_fate(solved, shown_rest(solved, pattern)));
    for (size_t resource = 0; resource < pattern->resources; resource++) {
        add_use(writer, resource, pattern->uses[resource]);
        add_use(writer, resource, answer_kind(solved, pattern->kind)->limits[resource]);
    }
    figure text;
    for (size_t entry = 0; entry < pattern->entries && entry < LISTED_ENTRIES; entry++) {
        put(writer->words, entry == 0 ? "" : ", ");
        put_integer(writer->words, pattern->counts[entry]);
        put(writer->words, " x ");
        put_span(writer->words, figure_size(solved, (wide)pattern->sizes[entry], text));
    }
    put(writer->words, pattern->entries > LISTED_ENTRIES ? ", and more: see the sheet Pieces" : "");
    xlsx_put_text(writer->book, output_take(writer->words), CELL_PLAIN);
    return !xlsx_end_row(writer->book);
}

static bool add_patterns(book_writer *writer) {
    const answer *solved = writer->solved;
    const reading_summary *read = &solved->input->summary;
    xlsx_add_sheet(writer->book, "Patterns");
    add_heading(writer, "First bin", NULL);
    add_heading(writer, "Last bin", NULL);
    add_heading(writer, "Copies", NULL);
    add_kind_headings(writer);
    if (solved->has_prices)
        add_heading(writer, "Cost of each", solved->input->kinds.currency);
    add_heading(writer, "Items", NULL);
    add_size_heading(writer, "Load", read->unit);
    add_size_heading(writer, solved->is_cutting ? "Offcut" : "Left", read->unit);
    if (solved->kept_from >= 0)
        add_heading(writer, "Keep or scrap", NULL);
    for (size_t resource = 0; resource < solved->resource_count; resource++) {
        const char *name = gcbp_result_resource(solved->result, resource)->name;
        add_heading(writer, name, read->resources[resource].unit);
        add_heading(writer, name, "limit");
    }
    add_heading(writer, "Contents of each", NULL);
    xlsx_end_row(writer->book);
    return answer_walk(solved, false, add_pattern, writer);
}

/* ---- The pieces ---- */

/* The resource that a column gives, or RESOURCE_LIMIT. */
static size_t resource_in(const reading_summary *read, size_t column) {
    for (size_t resource = 0; resource < read->resource_count; resource++)
        if (read->resources[resource].column.number == column + 1)
            return resource;
    return RESOURCE_LIMIT;
}

static bool add_piece(void *user, const piece *next) {
    const book_writer *writer = user;
    const answer *solved = writer->solved;
    const gcbp_pattern *pattern = next->pattern;
    if (next->bin > 0)
        add_count(writer, next->bin);
    else
        add_text(writer, "");
    if (!solved->is_plain)
        add_text(writer, next->bin > 0 ? answer_kind(solved, pattern->kind)->id : "left out");
    for (const size_t *column = writer->columns; column < writer->columns + writer->column_count; column++) {
        size_t resource = resource_in(&solved->input->summary, *column);
        if (*column == solved->input->chosen.size)
            add_size(writer, (wide)pattern->sizes[next->entry], CELL_PLAIN);
        else if (*column == solved->input->chosen.count)
            add_count(writer, next->count);
        else if (resource < pattern->resources)
            add_use(writer, resource, pattern->entry_uses[next->entry * pattern->resources + resource]);
        else
            xlsx_put_text(writer->book, answer_cell(solved, next->row, *column), CELL_PLAIN);
    }
    if (pieces_need_count_column(solved))
        add_count(writer, next->count);
    if (solved->is_cutting && next->bin > 0)
        add_size(writer, (wide)next->offset + (wide)pattern->sizes[next->entry], CELL_PLAIN);
    return xlsx_end_row(writer->book);
}

static bool add_pieces(book_writer *writer) {
    const answer *solved = writer->solved;
    writer->column_count = pieces_columns(solved, writer->columns);
    xlsx_add_sheet(writer->book, "Pieces");
    add_heading(writer, "Bin", NULL);
    if (!solved->is_plain)
        add_heading(writer, "Kind", NULL);
    for (const size_t *column = writer->columns; column < writer->columns + writer->column_count; column++) {
        if (*column == solved->input->chosen.size)
            add_size_heading(writer, solved->names[*column], NULL);
        else
            add_heading(writer, solved->names[*column], NULL);
    }
    if (pieces_need_count_column(solved))
        add_heading(writer, "Count", NULL);
    if (solved->is_cutting)
        add_size_heading(writer, "First cut at", solved->input->summary.unit);
    xlsx_end_row(writer->book);
    return pieces_walk(solved, add_piece, writer);
}

bool write_workbook(const answer *solved, output *out) {
    double rows;
    if (solved->input->item_count >= SHEET_ROW_LIMIT &&
        !(pieces_count(solved, &rows) && workbook_has_room_for(rows)))
        return false;
    output words;
    output_open_in_memory(&words);
    book_writer writer = {.solved = solved, .book = xlsx_new(), .words = &words};
    if (writer.book == NULL)
        return false;
    if (add_purchases(&writer) && add_patterns(&writer) && add_pieces(&writer))
        return xlsx_finish(writer.book, out);
    xlsx_discard(writer.book);
    return false;
}
