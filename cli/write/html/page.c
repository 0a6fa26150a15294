/* The answer as one page to view and print. It has no scripts, and loads nothing. */
#include "write/html/bars.h"
#include "write/html/charts.h"
#include "write/html/markup.h"
#include "write/reading.h"
#include "write/words.h"

static const char head[] = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                           "<meta http-equiv=\"Content-Security-Policy\" "
                           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n";

static void put_verdict(const purchases *list, output *out) {
    const answer *solved = list->solved;
    const char *status = answer_field(solved, "status");
    put_format(out, "<h1><span class=\"%s\">%s</span>: ", status, status);
    put_counted(solved, out, "bins");
    figure text;
    put(out, ", cost ");
    put_span(out, figure_cost(solved, list->total.cost, text));
    if (solved->is_short)
        put_format(out, ", %s left out", answer_field(solved, "unpacked_items"));
    put(out, "</h1>\n<p>");
    if (gcbp_result_number(solved->result, "gap") > 0) {
        put_format(out, "Lower bound %s, gap ", answer_field(solved, "lower_bound"));
        put_gap(solved, out);
        put(out, ". ");
    }
    put_meaning(solved, out);
    put_preference(solved, out, " ", "");
    put(out, "</p>\n<p class=\"quiet\">");
    put_facts(list, out);
    put(out, ". ");
    put_scheme(solved, out, " ");
    put(out, "<small>");
    put_reading(solved->input, out, put_html_text, " ");
    put(out, "</small></p>\n");
    put_doubts(out, put_html_text, solved->hides_flags, "<p class=\"notice\">", "</p>\n");
}

/* ---- What to buy ---- */

static void put_cell(output *out, const char *tag, purchase_column column, span text) {
    bool is_minor = column == PURCHASE_PRICE || column == PURCHASE_WASTE; /* A phone has no room for these. */
    put_format(out, "<%s%s>", tag,
               purchase_column_is_text(column) ? " class=\"text\""
               : is_minor                      ? " class=\"minor\""
                                               : "");
    put_html_text(out, text);
    put_format(out, "</%s>", tag);
}

static void put_purchases(const purchases *list, output *out) {
    purchase_column columns[PURCHASE_COLUMNS];
    size_t count = purchase_columns(list, columns);
    size_t shown = list->count < HTML_LIST_LIMIT ? list->count : HTML_LIST_LIMIT;
    bool uses_rack = false;
    for (size_t row = 0; row < list->count; row++)
        uses_rack |= purchase_is_from_rack(list->solved, &list->lines[row]);
    figure text;
    put_format(out, "<h2>%s</h2>\n<div class=\"scroll\"><table><thead><tr>",
               !list->solved->is_cutting ? "What to use"
               : uses_rack               ? "What to buy or take from the rack"
                                         : "What to buy");
    for (size_t index = 0; index < count; index++)
        put_cell(out, "th", columns[index], purchase_heading(list->solved, columns[index], text));
    put(out, "</tr></thead><tbody>\n");
    for (size_t row = 0; row < shown; row++) {
        put(out, "<tr>");
        for (size_t index = 0; index < count; index++)
            put_cell(out, "td", columns[index], purchase_cell(list, &list->lines[row], columns[index], text));
        put(out, "</tr>\n");
    }
    if (shown < list->count)
        put_format(out,
                   "<tr><td></td><td class=\"text\" colspan=\"%zu\">and %zu more kinds, which the other formats "
                   "list</td></tr>\n",
                   count - 1, list->count - shown);
    if (list->count > 1) {
        put(out, "<tr class=\"total\">");
        for (size_t index = 0; index < count; index++)
            put_cell(out, "td", columns[index],
                     index == 1 ? span_of("in all") : purchase_cell(list, &list->total, columns[index], text));
        put(out, "</tr>\n");
    }
    put(out, "</tbody></table></div>\n<p>");
    put_waste(list, out);
    put(out, "</p>\n");
}

/* ---- What is left out ---- */

typedef struct lister {
    const answer *solved;
    output *out;
    size_t entries;
} lister;

static int put_unpacked_of_group(void *user, const gcbp_pattern *pattern) {
    lister *state = user;
    for (size_t entry = 0; entry < pattern->entries && state->entries + entry < HTML_LIST_LIMIT; entry++) {
        put(state->out, "<li>");
        put_left_out(state->solved, state->out, pattern, entry, put_html_text);
        put(state->out, "</li>\n");
    }
    state->entries += pattern->entries;
    return 0;
}

static bool put_unpacked(const answer *solved, output *out) {
    lister state = {solved, out, 0};
    put(out, "<div class=\"notice\"><h2>");
    put_shortage(solved, out);
    put(out, "</h2>\n<ul>\n");
    bool worked = answer_walk_unpacked(solved, answer_has_labels(solved), put_unpacked_of_group, &state);
    if (state.entries > HTML_LIST_LIMIT)
        put_format(out, "<li>and %zu more lines, which the other formats list</li>\n",
                   state.entries - HTML_LIST_LIMIT);
    put(out, "</ul></div>\n");
    return worked;
}

/* ---- The whole ---- */

static bool put_plan(purchases *list, output *out) {
    const answer *solved = list->solved;
    put(out, head);
    put(out, "<title>Packing of ");
    put_html_text(out, file_name_of(solved->input->text.name));
    put(out, "</title>\n");
    put_style_sheet(out);
    put(out, "</head>\n<body>\n");
    put_verdict(list, out);
    purchases_shorten(list);
    if (list->count > 0)
        put_purchases(list, out);
    if ((solved->is_short && !put_unpacked(solved, out)) ||
        (list->count > 0 && !(put_bars(list, out) && put_charts(solved, out))))
        return false;
    bool is_brief = solved->seconds < 1;
    put_format(out, "<p class=\"quiet\"><small>Made by gcbp %s in %.1f %s</small></p>\n</body>\n</html>\n",
               gcbp_version(), solved->seconds * (is_brief ? 1000 : 1), is_brief ? "ms" : "s");
    return true;
}

bool write_html(const answer *solved, output *out) {
    purchases list;
    bool worked = purchases_collect(&list, solved) && put_plan(&list, out);
    purchases_free(&list);
    return worked;
}
