/* The page's two charts, as inline SVG. */
#include "write/html/charts.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHART_WIDTH 480
#define CHART_HEIGHT 236
#define PLOT_LEFT 72.0
#define PLOT_RIGHT 464.0
#define PLOT_BOTTOM 200.0
#define LONG_SEARCH_SECONDS 0.5
#define COLUMN_COUNT 48 /* more numbers of items than this share columns */

/* Maps the values from `low` to `high` onto the coordinates from `from` to `to`. */
typedef struct axis {
    double low, high, from, to;
} axis;

static double place_on(axis line, double value) {
    return line.from + (line.to - line.from) * (value - line.low) / (line.high - line.low);
}

/* 1, 2 or 5 times a power of ten, which cuts the axis into at most `parts`. */
static double tick_step(axis line, int parts, double least) {
    double rough = fmax((line.high - line.low) / parts, least), power = pow(10, floor(log10(rough)));
    return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
}

static void put_ticks(output *out, axis line, int parts, double least_step, bool is_vertical) {
    double step = tick_step(line, parts, least_step), first = ceil(line.low / step - 1e-9);
    for (int index = 0; index <= parts && (first + index) * step <= line.high + 1e-9 * step; index++) {
        double value = fabs((first + index) * step), position = place_on(line, value);
        if (is_vertical)
            put_format(
                out,
                "<path class=\"grid\" d=\"M%g %.1fH%g\"/><text x=\"%g\" y=\"%.1f\" text-anchor=\"end\">%.9g</text>",
                PLOT_LEFT, position, PLOT_RIGHT, PLOT_LEFT - 6, position + 4, value);
        else
            put_format(out, "<text x=\"%.1f\" y=\"%g\" text-anchor=\"middle\">%.6g</text>", position,
                       PLOT_BOTTOM + 16, value);
    }
    put_character(out, '\n');
}

static void open_chart(output *out, const char *description, const char *bottom_title) {
    put_format(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n", CHART_WIDTH, CHART_HEIGHT,
               description);
    put_format(out, "<text x=\"%g\" y=\"%d\" text-anchor=\"middle\">%s</text>\n", (PLOT_LEFT + PLOT_RIGHT) / 2,
               CHART_HEIGHT - 4, bottom_title);
}

static void put_caption(output *out, const char *kind, double x, double y, const char *words) {
    put_format(out, "<text class=\"%s\" x=\"%g\" y=\"%g\">%s</text>", kind, x, y, words);
}

/* ---- The cost by number of items ---- */

typedef struct census {
    double most_items;
    double column_width; /* in items */
    double bins[COLUMN_COUNT];
} census;

typedef struct tier {
    double most, cost;
} tier;

/* Reads "5:14," or "5:1/3" from the field cost_tiers. */
static bool next_tier(const char **text, tier *found) {
    if (**text == '\0')
        return false;
    char *end;
    found->most = strtod(*text, &end);
    found->cost = strtod(end + 1, &end);
    if (*end == '/')
        found->cost /= strtod(end + 1, &end);
    *text = end + (*end == ',');
    return true;
}

/* The tier of a bin with this many items, or the last. */
static tier tier_of(const char *tiers, double item_count) {
    tier found = {0};
    bool has_more = true;
    while (has_more && found.most < item_count)
        has_more = next_tier(&tiers, &found);
    return found;
}

static int find_most_items(void *user, const gcbp_pattern *pattern) {
    census *counted = user;
    counted->most_items = fmax(counted->most_items, (double)pattern->items);
    return 0;
}

static int count_bins(void *user, const gcbp_pattern *pattern) {
    census *counted = user;
    counted->bins[(size_t)((double)(pattern->items - 1) / counted->column_width)] += (double)pattern->copies;
    return 0;
}

/* Tiers that end within half a pixel of the last one drawn are passed over. */
static void put_cost_line(output *out, const char *tiers, axis across, axis up) {
    tier next = tier_of(tiers, 1);
    double drawn = across.from;
    put_format(out, "<path class=\"cost\" d=\"M%g %.1f", drawn, place_on(up, next.cost));
    while (drawn < across.to && next_tier(&tiers, &next)) {
        double end = fmin(place_on(across, next.most + 0.5), across.to);
        if (end < drawn + 0.5 && end < across.to)
            continue;
        put_format(out, "V%.1fH%.1f", place_on(up, next.cost), end);
        drawn = end;
    }
    put(out, "\"/>\n");
}

static void put_columns(output *out, const census *counted, axis across) {
    axis up = {0, 1, PLOT_BOTTOM, 140};
    for (size_t index = 0; index < COLUMN_COUNT; index++)
        up.high = fmax(up.high, counted->bins[index]);
    put_ticks(out, up, 2, 1, true);
    for (size_t index = 0; index < COLUMN_COUNT; index++) {
        double bins = counted->bins[index], first = (double)index * counted->column_width + 1;
        double last = fmin(first + counted->column_width - 1, across.high - 0.5);
        if (bins == 0)
            continue;
        double left = place_on(across, first - 0.5), room = place_on(across, last + 0.5) - left;
        double width = fmin(0.8 * room, 40), height = fmax(1, PLOT_BOTTOM - place_on(up, bins));
        char number[32];
        int digits = snprintf(number, sizeof number, "%.0f", bins);
        put_format(
            out,
            "<rect class=\"column\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"><title>bins with %.0f",
            left + (room - width) / 2, PLOT_BOTTOM - height, width, height, first);
        if (last > first)
            put_format(out, " to %.0f", last);
        put_format(out, " items: %s</title></rect>", number);
        if (7 * digits <= room)
            put_format(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>", left + room / 2,
                       PLOT_BOTTOM - height - 3, number);
    }
}

static bool put_cost_chart(const answer *solved, output *out) {
    const char *tiers = answer_field(solved, "cost_tiers");
    census counted = {0};
    if (!answer_walk(solved, false, find_most_items, &counted))
        return false;
    /* The chart goes a little past the fullest bin, to show what more items would have cost. */
    double shown = ceil(1.25 * counted.most_items) + 1;
    tier last = tier_of(tiers, shown);
    shown = fmin(shown, last.most);
    counted.column_width = ceil(shown / COLUMN_COUNT);
    if (!answer_walk(solved, false, count_bins, &counted))
        return false;
    axis across = {0.5, shown + 0.5, PLOT_LEFT, PLOT_RIGHT}, up = {0, last.cost > 0 ? 1.1 * last.cost : 1, 100, 20};
    open_chart(out, "The cost of a bin, and the number of bins, by the number of items", "items in a bin");
    put_ticks(out, across, shown < 1000 ? 12 : 6, 1, false);
    put_ticks(out, up, 4, 0, true);
    put_caption(out, "high", PLOT_LEFT, 12, "cost of a bin");
    put_cost_line(out, tiers, across, up);
    put_caption(out, "high", PLOT_LEFT, 121, "bins in this packing");
    put_columns(out, &counted, across);
    put(out, "</svg>\n");
    return true;
}

/* ---- The search ---- */

static void put_steps(output *out, const history *past, axis across, axis up, bool is_bound) {
    double x = 0, y = 0;
    put_format(out, "<path class=\"%s\" d=\"", is_bound ? "bound" : "cost");
    for (const gcbp_progress *moment = past->moments; moment < past->moments + past->length; moment++) {
        x = place_on(across, moment->seconds);
        y = fmin(place_on(up, is_bound ? moment->lower_bound : moment->cost), PLOT_BOTTOM);
        put_format(out, moment == past->moments ? "M%.1f %.1f" : "H%.1fV%.1f", x, y);
    }
    put_format(out, "\"/><circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"/>\n", is_bound ? "low" : "dot", x, y,
               is_bound ? 3 : 5);
}

static void put_progress_chart(const answer *solved, output *out) {
    const history *past = solved->history;
    const gcbp_progress *first = past->moments, *last = first + past->length - 1;
    /* A bound of 0 only says that there was none yet, and would flatten the rest. */
    double low = last->lower_bound, high = first->cost;
    for (const gcbp_progress *moment = first; moment <= last; moment++) {
        low = fmin(low, moment->lower_bound > 0 ? moment->lower_bound : moment->cost);
        high = fmax(high, moment->cost);
    }
    double margin = high > low ? fmax(0.1 * (high - low), 1e-8 * high) : high > 0 ? 0.1 * high : 1;
    bool is_brief = last->seconds < 1;
    axis across = {0, fmax(last->seconds, 1e-6), PLOT_LEFT, PLOT_RIGHT}, labels = across;
    axis up = {fmax(0, low - margin), high + margin, PLOT_BOTTOM, 20};
    labels.high *= is_brief ? 1000 : 1;
    open_chart(out, "The cost of the best packing, and the lower bound, over time",
               is_brief ? "milliseconds" : "seconds");
    put_ticks(out, labels, 6, 0, false);
    put_ticks(out, up, 6, 0, true);
    put_caption(out, "high", PLOT_LEFT, 12, "— cost of the best packing");
    put_caption(out, "low", PLOT_LEFT + 190, 12, "- - lower bound");
    put_steps(out, past, across, up, false);
    put_steps(out, past, across, up, true);
    put(out, "</svg>\n");
}

/* ---- Which of them say something ---- */

static bool cost_depends_on_items(const answer *solved) {
    const char *tiers = answer_field(solved, "cost_tiers");
    return solved->kind_count == 1 && tier_of(tiers, 1).cost != tier_of(tiers, INFINITY).cost;
}

static bool search_has_a_course(const answer *solved) {
    const history *past = solved->history;
    if (past == NULL || past->length == 0 || solved->is_short)
        return false;
    const gcbp_progress *first = past->moments, *last = first + past->length - 1;
    return last->seconds - first->seconds >= LONG_SEARCH_SECONDS &&
           (first->cost != last->cost || (first->lower_bound > 0 && first->lower_bound != last->lower_bound));
}

bool put_charts(const answer *solved, output *out) {
    bool shows_cost = cost_depends_on_items(solved), shows_search = search_has_a_course(solved);
    if (!shows_cost && !shows_search)
        return true;
    put(out, "<div class=\"charts\">\n");
    if (shows_cost) {
        put(out, "<section><h2>Cost by number of items</h2>\n");
        if (!put_cost_chart(solved, out))
            return false;
        put(out, "</section>\n");
    }
    if (shows_search) {
        put(out, "<section><h2>Cost and bound over time</h2>\n");
        put_progress_chart(solved, out);
        put(out, "</section>\n");
    }
    put(out, "</div>\n");
    return true;
}
