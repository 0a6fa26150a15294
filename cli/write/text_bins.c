#include "write/text_bins.h"

#define WRAP_COLUMN 90

typedef struct text_writer {
    const answer *solved;
    const bin_widths *widths;
    output *out;
    size_t indent;       /* of the contents */
    uint64_t line_start; /* a position in the output, moved on for characters of several bytes */
    const char *group;   /* of the last pattern, as are the next three */
    int64_t last_cost;
    span cost;
    figure cost_text;
} text_writer;

/* ---- Columns ---- */

static size_t digit_count(int64_t value) {
    size_t digits = 1;
    for (uint64_t power = 10; power <= (uint64_t)value; power *= 10)
        digits++;
    return digits;
}

static span kind_name(const answer *solved, int64_t index, figure text) {
    const gcbp_kind *kind = answer_kind(solved, index);
    return answer_names_kind(solved, index) ? span_of(kind->id) : figure_size(solved, (wide)kind->capacity, text);
}

static span resource_name(const answer *solved, size_t resource) {
    return span_of(gcbp_result_resource(solved->result, resource)->name);
}

static span rest_heading(const answer *solved) {
    return span_of(solved->is_cutting ? "Offcut" : "Left");
}

bin_widths bin_widths_start(const answer *solved) {
    bin_widths widths = {.bins = strlen("Bins"),
                         .copies = strlen("Copies"),
                         .kind = strlen("Kind"),
                         .cost = strlen("Cost"),
                         .rest = rest_heading(solved).length,
                         .last_cost = -1};
    for (size_t resource = 0; resource < solved->resource_count; resource++)
        widths.uses[resource] = printed_width(resource_name(solved, resource));
    return widths;
}

/* A whole number is no wider than a larger one. */
static inline void widen_for_size(size_t *width, int64_t *most, const answer *solved, int64_t size) {
    figure text;
    if (size < *most && solved->size_unit == 1 && solved->inches_per_unit == 0)
        return;
    *most = size;
    widen(width, figure_size(solved, (wide)size, text).length);
}

void bin_widths_add(bin_widths *widths, const answer *solved, const gcbp_pattern *pattern) {
    figure text;
    /* A pattern of rows may be any stretch of these bins. */
    widen(&widths->bins, pattern->copies > 1 ? 2 * digit_count(pattern->first_bin + pattern->copies) + 1
                                             : digit_count(pattern->first_bin + 1));
    widen(&widths->copies, digit_count(pattern->copies));
    widen_for_size(&widths->rest, &widths->most_rest, solved, shown_rest(solved, pattern));
    if (solved->kind_count > 1)
        widen(&widths->kind, printed_width(kind_name(solved, pattern->kind, text)));
    if (solved->has_prices && pattern->cost != widths->last_cost)
        widen(&widths->cost, figure_cost(solved, (wide)pattern->cost, text).length);
    widths->last_cost = pattern->cost;
    for (size_t resource = 0; resource < pattern->resources; resource++)
        widen(&widths->uses[resource], figure_use(solved, pattern, resource, text).length);
    for (size_t entry = 0; entry < pattern->entries && answer_has_labels(solved); entry++) {
        widen(&widths->count, digit_count(pattern->counts[entry]));
        widen_for_size(&widths->size, &widths->most_size, solved, pattern->sizes[entry]);
    }
}

static void put_right_aligned(output *out, span text, size_t width) {
    put_spaces(out, width - text.length);
    put_span(out, text);
    put_spaces(out, COLUMN_GAP);
}

static size_t line_length(const text_writer *writer) {
    return (size_t)(output_position(writer->out) - writer->line_start);
}

static void start_line(text_writer *writer, size_t indent) {
    put_character(writer->out, '\n');
    writer->line_start = output_position(writer->out);
    put_spaces(writer->out, indent);
}

static void put_comma(text_writer *writer, size_t indent) {
    put_character(writer->out, ',');
    if (line_length(writer) >= WRAP_COLUMN)
        start_line(writer, indent);
    else
        put_character(writer->out, ' ');
}

/* ---- Contents ---- */

static void put_sizes(text_writer *writer, const gcbp_pattern *pattern) {
    figure text;
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        if (entry > 0)
            put_comma(writer, writer->indent);
        if (pattern->counts[entry] > 1) {
            put_integer(writer->out, pattern->counts[entry]);
            put(writer->out, " x ");
        }
        put_span(writer->out, figure_size(writer->solved, pattern->sizes[entry], text));
        if (pattern->resources > 0)
            put_entry_uses(writer->solved, writer->out, pattern, entry, put_printable);
    }
}

static void put_labelled_size(const text_writer *writer, int64_t size, size_t row) {
    figure text;
    put_right_aligned(writer->out, figure_size(writer->solved, size, text), writer->widths->size);
    put_label(writer->solved, writer->out, row, put_printable);
}

static void put_rows(text_writer *writer, const gcbp_pattern *pattern) {
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        if (entry > 0)
            start_line(writer, writer->indent);
        put_spaces(writer->out, writer->widths->count - digit_count(pattern->counts[entry]));
        put_integer(writer->out, pattern->counts[entry]);
        put(writer->out, " x ");
        put_labelled_size(writer, pattern->sizes[entry], (size_t)pattern->rows[entry]);
    }
}

static void put_items_of_one_bin(text_writer *writer, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        for (int64_t item = 0; item < pattern->counts[entry]; item++) {
            if (entry > 0 || item > 0)
                start_line(writer, writer->indent);
            put_labelled_size(writer, pattern->sizes[entry], answer_next_row(writer->solved, &item_rows));
        }
    }
}

static void put_items_of_each_bin(text_writer *writer, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    for (int64_t copy = 0; copy < pattern->copies && writer->out->error == 0; copy++) {
        start_line(writer, writer->indent);
        put(writer->out, "bin ");
        put_integer(writer->out, pattern->first_bin + copy + 1);
        put(writer->out, ": ");
        size_t indent = line_length(writer);
        for (int64_t item = 0; item < pattern->items; item++) {
            if (item > 0)
                put_comma(writer, indent);
            put_label(writer->solved, writer->out, answer_next_row(writer->solved, &item_rows), put_printable);
        }
    }
}

static void put_kind(text_writer *writer, span name) {
    uint64_t start = output_position(writer->out);
    put_text_cell(writer->out, name, writer->widths->kind, false);
    put_spaces(writer->out, COLUMN_GAP);
    writer->line_start += output_position(writer->out) - start - writer->widths->kind - COLUMN_GAP;
}

static void put_figures(text_writer *writer, const gcbp_pattern *pattern) {
    const answer *solved = writer->solved;
    const bin_widths *widths = writer->widths;
    output *out = writer->out;
    figure text;
    put_bin_numbers(out, pattern);
    put_spaces(out,
               widths->bins + COLUMN_GAP + widths->copies - line_length(writer) - digit_count(pattern->copies));
    put_integer(out, pattern->copies);
    put_spaces(out, COLUMN_GAP);
    if (solved->kind_count > 1)
        put_kind(writer, kind_name(solved, pattern->kind, text));
    if (solved->has_prices && pattern->cost != writer->last_cost)
        writer->cost = figure_cost(solved, (wide)pattern->cost, writer->cost_text);
    writer->last_cost = pattern->cost;
    if (solved->has_prices)
        put_right_aligned(out, writer->cost, widths->cost);
    int64_t rest = shown_rest(solved, pattern);
    put_right_aligned(out, figure_size(solved, (wide)rest, text), widths->rest);
    if (solved->kept_from >= 0)
        put_format(out, "%-7s", offcut_fate(solved, rest));
    for (size_t resource = 0; resource < pattern->resources; resource++)
        put_right_aligned(out, figure_use(solved, pattern, resource, text), widths->uses[resource]);
}

static int put_pattern(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    text_writer *writer = user;
    if (!is_same_group(writer->group, pattern->group)) {
        put(writer->out, writer->group == NULL ? "\n" : "\n\n");
        put_group(writer->out, pattern->group, put_printable);
        put_character(writer->out, ':');
        writer->group = pattern->group;
    }
    start_line(writer, 0);
    put_figures(writer, pattern);
    writer->indent = line_length(writer);
    if (pattern->rows != NULL) {
        put_rows(writer, pattern);
    } else if (item_rows != NULL && pattern->copies == 1) {
        put_items_of_one_bin(writer, pattern, item_rows);
    } else {
        put_sizes(writer, pattern);
        if (item_rows != NULL)
            put_items_of_each_bin(writer, pattern, item_rows);
    }
    return writer->out->error;
}

bool put_bins_table(const answer *solved, const bin_widths *widths, output *out) {
    text_writer writer = {.solved = solved, .widths = widths, .out = out, .last_cost = -1};
    put_format(out, "\n%-*s", (int)widths->bins + COLUMN_GAP, "Bins");
    put_right_aligned(out, span_of("Copies"), widths->copies);
    if (solved->kind_count > 1)
        put_kind(&writer, span_of("Kind"));
    if (solved->has_prices)
        put_right_aligned(out, span_of("Cost"), widths->cost);
    put_right_aligned(out, rest_heading(solved), widths->rest);
    if (solved->kept_from >= 0)
        put_spaces(out, strlen("scrap") + COLUMN_GAP);
    for (size_t resource = 0; resource < solved->resource_count; resource++) {
        put_text_cell(out, resource_name(solved, resource), widths->uses[resource], true);
        put_spaces(out, COLUMN_GAP);
    }
    put(out, "Contents of each");
    bool worked = answer_walk_labelled(solved, put_pattern, &writer);
    put_character(out, '\n');
    return worked;
}
