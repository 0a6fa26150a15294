#include "read/formats/cell_styles.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "base/arrays.h"
#include "read/numbers/units.h"

#define STYLE_LIMIT 100000
#define DAYS_TO_1970 25569
#define DAYS_TO_1904 1462
#define LAST_DAY 2958465 /* of the year 9999 */

/* A format's first section is for positive numbers. Its literal text stands in quotes or after backslashes. */
static cell_style read_format(const char *code) {
    cell_style style = {0};
    char literal[32];
    size_t length = 0;
    bool in_quotes = false, has_month = false;
    for (const char *next = code; *next != '\0' && (in_quotes || *next != ';'); next++) {
        bool is_escaped = !in_quotes && *next == '\\' && next[1] != '\0';
        next += is_escaped;
        if (*next == '"' && !is_escaped) {
            in_quotes = !in_quotes;
        } else if (in_quotes || is_escaped) {
            literal[length] = *next;
            length += length + 1 < sizeof literal;
        } else if (*next == '[' && strchr(next, ']') != NULL) {
            style.shows_time |=
                strchr("hHsS", next[1]) != NULL || strncmp(next, "[m]", 3) == 0 || strncmp(next, "[mm]", 4) == 0;
            next = strchr(next, ']');
        } else if ((*next == '_' || *next == '*') && next[1] != '\0') {
            next++;
        } else {
            style.shows_date |= strchr("dDyY", *next) != NULL;
            style.shows_time |= strchr("hHsS", *next) != NULL;
            has_month |= strchr("mM", *next) != NULL;
        }
    }
    style.shows_date |= has_month && !style.shows_time;
    const char *unit = unit_named(span_trimmed((span){literal, length})), *slash = memchr(literal, '/', length);
    if (slash != NULL && !unit_measures(unit_named(span_trimmed(span_between(literal, slash)))))
        style.per = unit_named(span_trimmed(span_between(slash + 1, literal + length)));
    if (!unit_measures(style.per) || unit_dimension(style.per) == DIMENSION_TIME)
        style.per = NULL;
    style.unit = unit_measures(unit) && strstr(code, ",\"") == NULL && strstr(code, ", \"") == NULL &&
                         strstr(code, ",\\") == NULL
                     ? unit
                     : NULL;
    return style;
}

static cell_style style_of_format(const cell_styles *styles, int64_t format) {
    for (size_t index = 0; index < styles->formats.count; index++)
        if (styles->formats.list[index].format == format)
            return styles->formats.list[index];
    /* These are built in. */
    return (cell_style){.shows_date = (format >= 14 && format <= 17) || format == 22 ||
                                      (format >= 27 && format <= 36) || (format >= 50 && format <= 58),
                        .shows_time = (format >= 18 && format <= 22) || (format >= 45 && format <= 47)};
}

static xml_step append(style_list *styles, size_t limit, cell_style style) {
    if (styles->count == limit)
        return XML_GO_ON;
    if (!grow(&styles->list, &styles->room, styles->count + 1, sizeof style))
        return XML_FAILED;
    styles->list[styles->count++] = style;
    return XML_GO_ON;
}

static xml_step on_start(void *user, const char *element, const char **attributes) {
    cell_styles *styles = user;
    int64_t format = strtoll(xml_attribute(attributes, "numFmtId"), NULL, 10);
    styles->in_formats |= strcmp(element, "numFmts") == 0;
    styles->in_cells |= strcmp(element, "cellXfs") == 0;
    if (styles->in_formats && strcmp(element, "numFmt") == 0) {
        cell_style style = read_format(xml_attribute(attributes, "formatCode"));
        style.format = format;
        return append(&styles->formats, STYLE_LIMIT / 50, style);
    }
    return styles->in_cells && strcmp(element, "xf") == 0 && styles->cells.count < STYLE_LIMIT
               ? append(&styles->cells, STYLE_LIMIT, style_of_format(styles, format))
               : XML_GO_ON;
}

static xml_step on_end(void *user, const char *element) {
    cell_styles *styles = user;
    styles->in_formats &= strcmp(element, "numFmts") != 0;
    return strcmp(element, "cellXfs") == 0 ? XML_DONE : XML_GO_ON;
}

bool cell_styles_read(cell_styles *styles, archive *file, const char *path) {
    return archive_read_xml(file, path, &(xml_handlers){on_start, NULL, on_end}, styles);
}

void cell_styles_free(cell_styles *styles) {
    free(styles->formats.list);
    free(styles->cells.list);
}

static void show_date(const cell_styles *styles, cell_style style, double days, char shown[SHOWN_NUMBER_ROOM]) {
    int64_t seconds = llround(days * 86400);
    time_t moment =
        (time_t)(seconds + INT64_C(86400) * ((styles->counts_from_1904 ? DAYS_TO_1904 : 0) - DAYS_TO_1970));
    struct tm parts;
    if (style.shows_date && gmtime_r(&moment, &parts) != NULL)
        (void)strftime(shown, SHOWN_NUMBER_ROOM, style.shows_time ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d", &parts);
    else
        (void)snprintf(shown, SHOWN_NUMBER_ROOM, "%" PRId64 ":%02d:%02d", seconds / 3600, (int)(seconds / 60 % 60),
                       (int)(seconds % 60));
}

bool cell_styles_show(const cell_styles *styles, size_t index, const char *stored, char shown[SHOWN_NUMBER_ROOM],
                      bool *is_number) {
    cell_style style = index < styles->cells.count ? styles->cells.list[index] : (cell_style){0};
    size_t digits = strspn(stored, "0123456789");
    *is_number = !style.shows_date && !style.shows_time;
    if (*is_number && style.unit == NULL && style.per == NULL && digits > 0 && digits <= 18 &&
        stored[digits] == '\0') {
        memcpy(shown, stored, digits + 1);
        return true;
    }
    char *end;
    double value = strtod(stored, &end);
    if (end == stored || end[strspn(end, " \t\r\n")] != '\0' || !isfinite(value))
        return false;
    *is_number |= value < 0 || value > LAST_DAY;
    if (*is_number && style.per != NULL)
        (void)snprintf(shown, SHOWN_NUMBER_ROOM, "%.15g/%s", value, style.per);
    else if (*is_number)
        (void)snprintf(shown, SHOWN_NUMBER_ROOM, "%.15g%s%s", value, style.unit == NULL ? "" : " ",
                       style.unit == NULL ? "" : style.unit);
    else
        show_date(styles, style, value, shown);
    return true;
}
