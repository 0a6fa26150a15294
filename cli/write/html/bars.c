/* Each pattern as a bar. Pieces too thin to see are drawn as one block, and the patterns come in groups that the
 * browser lays out only when they scroll into view, so that the page stays quick. */
#include <inttypes.h>

#include "write/html.h"

#define GROUP_PATTERNS 50
#define COLOURS 10
#define THINNEST_PERCENT 0.8   /* of a piece that is drawn alone */
#define PERCENT_PER_LETTER 1.0 /* of the bar, roughly */
#define KNOWN_SIZES 256

typedef struct drawer {
    const answer *solved;
    output *out;
    double spacing; /* as a percentage of the capacity */
    int64_t patterns, bins;
    bool is_cut_short;
    size_t size_count;
    int64_t sizes[KNOWN_SIZES]; /* the first that were drawn, which take the colours in turn */
} drawer;

static bool has_room(drawer *state) {
    state->is_cut_short |= output_position(state->out) > HTML_BYTE_LIMIT;
    return !state->is_cut_short;
}

static int colour_of(drawer *state, int64_t size) {
    size_t index = 0;
    while (index < state->size_count && state->sizes[index] != size)
        index++;
    if (index == KNOWN_SIZES)
        return (int)(size % 1009 % COLOURS);
    state->sizes[index] = size;
    state->size_count += index == state->size_count;
    return (int)(index % COLOURS);
}

/* ---- The bar ---- */

/* `width` includes the spacing after the piece. A colour of -1 is grey. */
static void open_piece(const drawer *state, int colour, double width) {
    put(state->out, "<i");
    if (colour >= 0)
        put_format(state->out, " class=\"c%d\"", colour);
    put_format(state->out, " style=\"width:%.4g%%", width - state->spacing);
    if (state->spacing > 0)
        put_format(state->out, ";margin-right:%.3g%%", state->spacing);
    put(state->out, "\">");
}

static void put_block(const drawer *state, int64_t item_count, double width) {
    if (width <= state->spacing)
        return;
    open_piece(state, -1, width);
    if (width > 16 * PERCENT_PER_LETTER)
        put_format(state->out, "%" PRId64 " small items", item_count);
    put(state->out, "</i>");
}

static void put_piece(drawer *state, int64_t size, double width, size_t row_index) {
    const answer *solved = state->solved;
    char text[GCBP_NUMBER_LENGTH];
    span digits = answer_size(solved, size, text);
    double letters = (width - state->spacing) / PERCENT_PER_LETTER;
    open_piece(state, colour_of(state, size), width);
    if (letters > (double)digits.length)
        put_span(state->out, digits);
    if (row_index != SIZE_MAX && letters > (double)digits.length + 6) {
        record row;
        items_row(solved->input, row_index, &row);
        span id = answer_cell(solved, &row, solved->input->chosen.id);
        put_character(state->out, ' ');
        put_html_text(state->out, (span){id.text, (size_t)span_shown_length(id)});
    }
    put(state->out, "</i>");
}

static void put_bar(drawer *state, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    double thin_width = 0;
    int64_t thin_count = 0;
    put(state->out, "<div class=\"bar\">");
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        double own_width = 100 * (double)pattern->sizes[entry] / (double)state->solved->capacity;
        if (own_width + state->spacing < THINNEST_PERCENT) {
            thin_width += (own_width + state->spacing) * (double)pattern->counts[entry];
            thin_count += pattern->counts[entry];
            continue;
        }
        for (int64_t item = 0; item < pattern->counts[entry]; item++) {
            size_t row = pattern->rows != NULL                       ? (size_t)pattern->rows[entry]
                         : item_rows != NULL && pattern->copies == 1 ? *item_rows++
                                                                     : SIZE_MAX;
            put_piece(state, pattern->sizes[entry], own_width + state->spacing, row);
        }
    }
    put_block(state, thin_count, thin_width);
    put(state->out, "</div>");
}

/* ---- The words ---- */

static void put_entries(drawer *state, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    const answer *solved = state->solved;
    output *out = state->out;
    char text[GCBP_NUMBER_LENGTH];
    put(out, "<p>");
    for (size_t entry = 0; entry < pattern->entries && has_room(state); entry++) {
        put(out, entry == 0 ? "<span><b>" : " · <span><b>");
        if (pattern->counts[entry] > 1)
            put_format(out, "%" PRId64 "\u00A0×\u00A0", pattern->counts[entry]);
        put_span(out, answer_size(solved, pattern->sizes[entry], text));
        put(out, "</b>");
        if (pattern->rows != NULL) {
            put_character(out, ' ');
            put_label(solved, out, (size_t)pattern->rows[entry], put_html_text);
        }
        for (int64_t item = 0; item_rows != NULL && item < pattern->counts[entry] && has_room(state); item++) {
            put(out, item == 0 ? " " : ", ");
            put_label(solved, out, *item_rows++, put_html_text);
        }
        put(out, "</span>");
    }
    put(out, "</p>");
}

static void put_items_of_each_bin(drawer *state, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    for (int64_t copy = 0; copy < pattern->copies && has_room(state); copy++) {
        put_format(state->out, "<p>Bin %" PRId64 ": ", pattern->first_bin + copy + 1);
        for (int64_t item = 0; item < pattern->items && has_room(state); item++) {
            put(state->out, item == 0 ? "" : " · ");
            put_label(state->solved, state->out, *item_rows++, put_html_text);
        }
        put(state->out, "</p>");
    }
}

static void put_heading(const drawer *state, const gcbp_pattern *pattern) {
    const answer *solved = state->solved;
    output *out = state->out;
    char text[GCBP_NUMBER_LENGTH];
    put_format(out, "<div class=\"bins\"><b>%" PRId64 " ×</b> %s ", pattern->copies,
               pattern->copies == 1 ? "bin" : "bins");
    put_bin_numbers(out, pattern);
    put(out, "<small>");
    put_span(out, answer_size(solved, solved->capacity - pattern->load, text));
    put_unit(solved, out);
    put(out, " left");
    if (shows_costs(solved)) {
        gcbp_format_cost(solved->result, pattern->cost, text);
        put_format(out, ", cost\u00A0%s", text);
    }
    put(out, "</small></div>");
}

static int put_pattern(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    drawer *state = user;
    output *out = state->out;
    state->is_cut_short = state->patterns == HTML_PATTERN_LIMIT;
    if (!has_room(state))
        return 1;
    if (state->patterns++ % GROUP_PATTERNS == 0 && state->patterns > 1)
        put(out, "</div><div class=\"group\">\n");
    put(out, "<div class=\"pattern\">");
    put_heading(state, pattern);
    put(out, "<div class=\"plan\">");
    put_bar(state, pattern, item_rows);
    put_entries(state, pattern, pattern->copies == 1 ? item_rows : NULL);
    if (item_rows != NULL && pattern->copies > 1)
        put_items_of_each_bin(state, pattern, item_rows);
    put(out, "</div></div>\n");
    state->bins += state->is_cut_short ? 0 : pattern->copies;
    return state->is_cut_short || out->error != 0;
}

bool put_html_patterns(const answer *solved, output *out) {
    drawer state = {.solved = solved,
                    .out = out,
                    .spacing = 100 * gcbp_result_number(solved->result, "spacing") /
                               gcbp_result_number(solved->result, "capacity")};
    put(out, "<div>\n");
    bool worked = answer_walk_labelled(solved, put_pattern, &state);
    put(out, "</div>\n");
    if (state.is_cut_short) {
        static const char advice[] = "--format csv, json or text lists them all";
        put_format(out,
                   "<p class=\"notice\">The page is full: only the first %" PRId64
                   " of %s bins are listed whole; %s.</p>\n",
                   state.bins, answer_field(solved, "bins"), advice);
        warn_of(NOWHERE,
                "the page has a limit of %d patterns and %d MB, so it lists only the first %" PRId64
                " of %s bins; %s",
                HTML_PATTERN_LIMIT, HTML_BYTE_LIMIT / 1000000, state.bins, answer_field(solved, "bins"), advice);
    }
    return worked;
}
