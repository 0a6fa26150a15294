/* The answer for people: the verdict, then a table with a line or a few for each set of equal bins. */
#include "write/words.h"

#define WRAP_COLUMN 90
#define COLUMN_GAP 2

typedef struct text_writer {
    const answer *solved;
    output *out;
    size_t bins_width, copies_width, cost_width, left_width, count_width, size_width;
    size_t indent;       /* of the contents */
    uint64_t line_start; /* a position in the output */
} text_writer;

/* ---- Columns ---- */

static size_t digit_count(int64_t value) {
    size_t digits = 1;
    for (; value >= 10; value /= 10)
        digits++;
    return digits;
}

static void widen(size_t *width, size_t length) {
    *width = length > *width ? length : *width;
}

static int measure_pattern(void *user, const gcbp_pattern *pattern) {
    text_writer *writer = user;
    const answer *solved = writer->solved;
    char text[GCBP_NUMBER_LENGTH];
    /* A pattern of rows may be any stretch of these bins. */
    widen(&writer->bins_width, pattern->copies > 1 ? 2 * digit_count(pattern->first_bin + pattern->copies) + 1
                                                   : digit_count(pattern->first_bin + 1));
    widen(&writer->copies_width, digit_count(pattern->copies));
    widen(&writer->left_width, answer_size(solved, solved->capacity - pattern->load, text).length);
    if (shows_costs(solved))
        widen(&writer->cost_width, gcbp_format_cost(solved->result, pattern->cost, text));
    for (size_t entry = 0; entry < pattern->entries && answer_has_labels(solved); entry++) {
        widen(&writer->count_width, digit_count(pattern->counts[entry]));
        widen(&writer->size_width, answer_size(solved, pattern->sizes[entry], text).length);
    }
    return 0;
}

static void put_spaces(output *out, size_t count) {
    while (count-- > 0)
        put_character(out, ' ');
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
    char text[GCBP_NUMBER_LENGTH];
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        if (entry > 0)
            put_comma(writer, writer->indent);
        if (pattern->counts[entry] > 1) {
            put_integer(writer->out, pattern->counts[entry]);
            put(writer->out, " x ");
        }
        put_span(writer->out, answer_size(writer->solved, pattern->sizes[entry], text));
    }
}

static void put_labelled_size(const text_writer *writer, int64_t size, size_t row) {
    char text[GCBP_NUMBER_LENGTH];
    put_right_aligned(writer->out, answer_size(writer->solved, size, text), writer->size_width);
    put_label(writer->solved, writer->out, row, put_printable);
}

static void put_rows(text_writer *writer, const gcbp_pattern *pattern) {
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        if (entry > 0)
            start_line(writer, writer->indent);
        put_spaces(writer->out, writer->count_width - digit_count(pattern->counts[entry]));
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

static int put_pattern(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    text_writer *writer = user;
    const answer *solved = writer->solved;
    output *out = writer->out;
    char text[GCBP_NUMBER_LENGTH];
    start_line(writer, 0);
    put_bin_numbers(out, pattern);
    put_spaces(out, writer->bins_width + COLUMN_GAP + writer->copies_width - line_length(writer) -
                        digit_count(pattern->copies));
    put_integer(out, pattern->copies);
    put_spaces(out, COLUMN_GAP);
    if (shows_costs(solved))
        put_right_aligned(out, (span){text, gcbp_format_cost(solved->result, pattern->cost, text)},
                          writer->cost_width);
    put_right_aligned(out, answer_size(solved, solved->capacity - pattern->load, text), writer->left_width);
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
    return out->error;
}

/* ---- The whole ---- */

static void put_verdict(const answer *solved, output *out) {
    put_format(out, "%s: ", answer_field(solved, "status"));
    put_counted(solved, out, "bins");
    put_format(out, ", cost %s, lower bound %s", answer_field(solved, "cost"), answer_field(solved, "lower_bound"));
    if (gcbp_result_number(solved->result, "gap") > 0) {
        put(out, ", gap ");
        put_gap(solved, out);
    }
    put_character(out, '\n');
    put_meaning(solved, out);
    put_character(out, '\n');
    put_facts(solved, out);
    put_character(out, '\n');
    put_scheme(solved, out, "\n");
}

bool write_text(const answer *solved, output *out) {
    text_writer writer = {.solved = solved,
                          .out = out,
                          .bins_width = strlen("Bins"),
                          .copies_width = strlen("Copies"),
                          .cost_width = strlen("Cost"),
                          .left_width = strlen("Left")};
    put_verdict(solved, out);
    if (gcbp_result_number(solved->result, "bins") == 0)
        return true;
    if (!answer_walk(solved, false, measure_pattern, &writer))
        return false;
    put_format(out, "\n%-*s", (int)writer.bins_width + COLUMN_GAP, "Bins");
    put_right_aligned(out, span_of("Copies"), writer.copies_width);
    if (shows_costs(solved))
        put_right_aligned(out, span_of("Cost"), writer.cost_width);
    put_right_aligned(out, span_of("Left"), writer.left_width);
    put(out, "Contents of each");
    bool worked = answer_walk_labelled(solved, put_pattern, &writer);
    put_character(out, '\n');
    return worked;
}
