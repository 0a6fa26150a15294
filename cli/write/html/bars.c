/* Pieces too thin to see are drawn as one block, and the patterns come in batches that the browser lays out only
 * when they scroll into view, so that the page stays quick.
 *
 * A bar is laid out from its left end: the trim, and then each piece and one spacing. A cut's position is the far
 * end of its piece, so the saw takes its kerf beyond the mark. */
#include "write/html/bars.h"

#include <inttypes.h>

#include "write/html/markup.h"
#include "write/words.h"

#define BATCH_PATTERNS 50
#define THINNEST_PERCENT 0.8 /* of the longest bar, for a piece that is drawn alone */
#define LISTED_CUTS 12       /* of one entry; more are given by their step */
#define KNOWN_SIZES 256

typedef struct drawer {
    const answer *solved;
    output *out;
    double longest;        /* the capacity that fills the page */
    const gcbp_kind *kind; /* of the pattern being drawn */
    const char *group;
    int64_t patterns, bins;
    bool has_trim, trims_differ, is_cut_short;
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

static void put_size(const drawer *state, wide size) {
    figure text;
    put_span(state->out, figure_size(state->solved, size, text));
}

/* ---- The bar ---- */

static double percent_of_bar(const drawer *state, double size) {
    return 100 * size / (double)state->kind->capacity;
}

/* A colour of -1 is grey. */
static void open_piece(const drawer *state, int colour, double size) {
    put(state->out, "<i");
    if (colour >= 0)
        put_format(state->out, " class=\"c%d\"", colour);
    put_format(state->out, " style=\"width:%.4g%%", percent_of_bar(state, size));
    if (state->solved->spacing > 0)
        put_format(state->out, ";margin-right:%.3g%%", percent_of_bar(state, (double)state->solved->spacing));
    put(state->out, "\">");
}

static void put_piece(drawer *state, int64_t size, size_t row_index) {
    const answer *solved = state->solved;
    open_piece(state, colour_of(state, size), (double)size);
    put(state->out, "<b>");
    put_size(state, (wide)size);
    put(state->out, "</b>");
    if (row_index != SIZE_MAX && solved->input->chosen.id != NO_COLUMN && (double)size > 0.04 * state->longest) {
        record row;
        items_row(solved->input, row_index, &row);
        span id = answer_cell(solved, &row, solved->input->chosen.id);
        put_character(state->out, ' ');
        put_html_text(state->out, (span){id.text, (size_t)span_shown_length(id)});
    }
    put(state->out, "</i>");
}

static void put_rest(const drawer *state, int64_t rest) {
    const char *fate = offcut_fate(state->solved, rest);
    if (rest == 0)
        return;
    put_format(state->out, "<i class=\"%s\"><span>%s%s", *fate == '\0' ? "rest" : fate, fate,
               *fate == '\0' ? "" : " ");
    put_size(state, (wide)rest);
    put(state->out, "</span></i>");
}

static void put_bar(drawer *state, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    double spacing = (double)state->solved->spacing, thin_size = 0;
    int64_t thin_count = 0;
    put_format(state->out, "<div class=\"bar\" style=\"width:%.4g%%\">",
               100 * (double)state->kind->capacity / state->longest);
    if (state->kind->trim > 0)
        put_format(state->out, "<i class=\"trim\" style=\"width:%.4g%%\"></i>",
                   percent_of_bar(state, (double)state->kind->trim));
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        double taken = (double)pattern->sizes[entry] + spacing;
        if (100 * taken < THINNEST_PERCENT * state->longest) {
            thin_size += taken * (double)pattern->counts[entry];
            thin_count += pattern->counts[entry];
            continue;
        }
        for (int64_t item = 0; item < pattern->counts[entry]; item++) {
            size_t row = pattern->rows != NULL                       ? (size_t)pattern->rows[entry]
                         : item_rows != NULL && pattern->copies == 1 ? *item_rows++
                                                                     : SIZE_MAX;
            put_piece(state, pattern->sizes[entry], row);
        }
    }
    if (thin_size > spacing) {
        open_piece(state, -1, thin_size - spacing);
        put_format(state->out, "<span>%" PRId64 " small</span></i>", thin_count);
    }
    put_rest(state, shown_rest(state->solved, pattern));
    put(state->out, "</div>");
}

/* ---- The gauges ---- */

static void put_gauge(const drawer *state, span name, span figures, const char *unit, double share) {
    put(state->out, "<div>");
    put_html_text(state->out, name);
    put(state->out, " <b>");
    put_span(state->out, figures);
    put_format(state->out, "</b> %s<div class=\"gauge\"><i style=\"width:%.3g%%\"></i></div></div>",
               unit == NULL ? "" : unit, 100 * share);
}

static void put_gauges(const drawer *state, const gcbp_pattern *pattern) {
    const answer *solved = state->solved;
    figure text;
    put(state->out, "<div class=\"gauges\">");
    for (size_t resource = 0; resource < pattern->resources; resource++) {
        int64_t limit = state->kind->limits[resource];
        put_gauge(state, span_of(gcbp_result_resource(solved->result, resource)->name),
                  figure_use(solved, pattern, resource, text), solved->input->summary.resources[resource].unit,
                  limit > 0 ? (double)pattern->uses[resource] / (double)limit : 0);
    }
    put(state->out, "</div>");
}

/* ---- The words ---- */

/* `start` is where the first of these pieces starts. One that ends with the bar needs no cut. */
static void put_cuts(const drawer *state, wide start, int64_t size, int64_t count) {
    wide step = (wide)size + (wide)state->solved->spacing, first = start + (wide)size;
    bool reaches_end = first + (wide)(count - 1) * step == (wide)state->kind->capacity;
    int64_t cuts = count - reaches_end;
    put(state->out, cuts > 0 ? "<small>cut at " : "<small>");
    for (int64_t cut = 0; cut < (cuts > LISTED_CUTS ? 1 : cuts); cut++) {
        put(state->out, cut == 0 ? "" : ", ");
        put_size(state, first + (wide)cut * step);
    }
    if (cuts > LISTED_CUTS) {
        put(state->out, " and every ");
        put_size(state, step);
        put(state->out, " up to ");
        put_size(state, first + (wide)(cuts - 1) * step);
    }
    put(state->out, !reaches_end ? "</small>"
                    : cuts > 0   ? "; the last needs no cut</small>"
                                 : "needs no cut</small>");
}

static void put_entries(drawer *state, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    const answer *solved = state->solved;
    output *out = state->out;
    wide start = (wide)state->kind->trim;
    put(out, "<div class=\"pieces\">");
    for (size_t entry = 0; entry < pattern->entries && has_room(state); entry++) {
        put(out, "<div><b>");
        if (pattern->counts[entry] > 1)
            put_format(out, "%" PRId64 "\u00A0×\u00A0", pattern->counts[entry]);
        put_size(state, (wide)pattern->sizes[entry]);
        put(out, "</b>");
        if (pattern->rows != NULL) {
            put_character(out, ' ');
            put_label(solved, out, (size_t)pattern->rows[entry], put_html_text);
        }
        for (int64_t item = 0; item_rows != NULL && item < pattern->counts[entry] && has_room(state); item++) {
            put(out, item == 0 ? " " : ", ");
            put_label(solved, out, *item_rows++, put_html_text);
        }
        if (pattern->resources > 0) {
            put(out, "<small>");
            put_entry_uses(solved, out, pattern, entry, put_html_text);
            put(out, "</small>");
        }
        if (solved->is_cutting)
            put_cuts(state, start, pattern->sizes[entry], pattern->counts[entry]);
        start += (wide)pattern->counts[entry] * ((wide)pattern->sizes[entry] + (wide)solved->spacing);
        put(out, "</div>");
    }
    put(out, "</div>");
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
    figure text;
    put_format(out, "<div class=\"bins\"><b>%" PRId64 " × ", pattern->copies);
    bool is_named = answer_names_kind(solved, pattern->kind);
    if (is_named)
        put_html_text(out, span_of(state->kind->id));
    put_measure(solved, out, is_named ? ", " : "", (wide)state->kind->capacity, "</b><span>");
    if (pattern->group != NULL) { /* for a page that does not start with the group's heading */
        put_group(out, pattern->group, put_html_text);
        put(out, "</span><span>");
    }
    if (state->trims_differ && state->kind->trim > 0)
        put_measure(solved, out, "trim ", (wide)state->kind->trim, "</span><span>");
    put(out, pattern->copies == 1 ? "bin " : "bins ");
    put_bin_numbers(out, pattern);
    int64_t rest = shown_rest(solved, pattern);
    if (rest == 0)
        put(out, solved->is_cutting ? "</span><span>no offcut" : "</span><span>full");
    else if (solved->is_cutting)
        put_measure(solved, out, "</span><span>offcut ", (wide)rest, "");
    else
        put_measure(solved, out, "</span><span>", (wide)rest, " left");
    if (*offcut_fate(solved, rest) != '\0')
        put(out, answer_keeps(solved, rest) ? ": <b>keep</b>" : ": scrap");
    if (solved->has_prices && strchr(state->kind->cost_tiers, ',') != NULL) {
        put(out, "</span><span>cost ");
        put_span(out, figure_cost(solved, (wide)pattern->cost, text));
    }
    put(out, "</span></div>");
}

static void put_introduction(const drawer *state) {
    const answer *solved = state->solved;
    put(state->out, solved->is_cutting ? "<h2>How to cut</h2>\n" : "<h2>The bins, to scale</h2>\n");
    if (solved->is_cutting) {
        put(state->out, "<p class=\"quiet\">All bars are to one scale. Cuts are measured from the left end");
        put(state->out, state->has_trim ? ", before it is trimmed (black)" : "");
        put(state->out, solved->spacing > 0 ? "; saw on the right of each mark.</p>\n" : ".</p>\n");
    } else if (state->has_trim) {
        put(state->out, "<p class=\"quiet\">The black end of a bin is its trim.</p>\n");
    }
}

/* Headings stand inside the first pattern below them, so that no page ends with one. */
static int put_pattern(void *user, const gcbp_pattern *pattern, const uint32_t *item_rows) {
    drawer *state = user;
    output *out = state->out;
    state->is_cut_short = state->patterns == HTML_PATTERN_LIMIT;
    if (!has_room(state))
        return 1;
    state->kind = answer_kind(state->solved, pattern->kind);
    if (state->patterns % BATCH_PATTERNS == 0 && state->patterns > 0)
        put(out, "</div><div class=\"batch\">\n");
    put(out, "<div class=\"pattern\">");
    if (state->patterns++ == 0)
        put_introduction(state);
    if (!is_same_group(state->group, pattern->group)) {
        put(out, "<h3>");
        put_group(out, pattern->group, put_html_text);
        put(out, "</h3>");
        state->group = pattern->group;
    }
    put_heading(state, pattern);
    put_bar(state, pattern, item_rows);
    put_entries(state, pattern, pattern->copies == 1 ? item_rows : NULL);
    if (pattern->resources > 0)
        put_gauges(state, pattern);
    if (item_rows != NULL && pattern->copies > 1)
        put_items_of_each_bin(state, pattern, item_rows);
    put(out, "</div>\n");
    state->bins += state->is_cut_short ? 0 : pattern->copies;
    return state->is_cut_short || out->error != 0;
}

bool put_bars(const purchases *list, output *out) {
    const answer *solved = list->solved;
    drawer state = {.solved = solved,
                    .out = out,
                    .longest = (double)list->total.most_capacity,
                    .has_trim = list->most_trim > 0,
                    .trims_differ = list->least_trim < list->most_trim};
    put(out, "<div>\n");
    bool worked = answer_walk_labelled(solved, put_pattern, &state);
    put(out, "</div>\n");
    if (state.is_cut_short) {
        const char *advice =
            solved->hides_flags ? "CSV and JSON list them all" : "--format csv, json or text lists them all";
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
