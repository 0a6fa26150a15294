#include "read/unit_checks.h"

#define UNLIKELY_RATIO 300 /* of the capacity to the largest size, where only one of them has a unit */
#define LONGEST_UNIT 6

/* With sizes in mm and bars in m, a kerf of 3 would be 3 m. */
static void check_bare_options(const spelling *sizes, const options *given, column_profile cells) {
    static const option amounts[] = {OPTION_SPACING, OPTION_TRIM, OPTION_KEEP_OFFCUTS};
    const char *own = cells.unit != NULL ? cells.unit : sizes->header_unit;
    if (own == NULL)
        own = unit_named(table_profile(sizes->layout, sizes->unit_column).first_text);
    for (size_t index = 0; index < LENGTH_OF(amounts) && own != NULL && own != sizes->unit; index++) {
        const char *value = given->values[amounts[index]];
        numeral number;
        if (value != NULL && numeral_read_either(span_of(value), &number) && number.unit == NULL &&
            numeral_estimate(&number) > 0)
            warn_of(
                NOWHERE,
                "--%s %.60s is taken in the bins' %s, though the sizes are in %s; give it its unit, as in %.60s%s",
                option_table[amounts[index]].name, value, sizes->unit, own, value, own);
    }
}

/* The unit in "All lengths in cm" or "Dimensions (m)", if it measures what `like` does. "6 m bars" has none. */
static const char *unit_in_title(span line, const char *like) {
    span before = span_of("");
    for (size_t start = 0, end = 0; start < line.length; start = ++end) {
        while (end < line.length && (is_letter(line.text[end]) || is_digit(line.text[end])))
            end++;
        span word = {line.text + start, end - start};
        const char *unit = unit_named(word);
        bool is_announced = span_is_one_of(before, "in en em unit units einheit") ||
                            (start > 0 && strchr("([", line.text[start - 1]) != NULL);
        if (is_announced && unit != NULL && unit_dimension(unit) == unit_dimension(like) &&
            (!span_is_one_of(word, "in") || end == line.length || line.text[end] != ' '))
            return unit;
        before = word.length > 0 ? word : before;
    }
    return NULL;
}

static bool ends_in_unknown_unit(span name) {
    size_t length = 0;
    if (name.length < 3 || strchr(")]", span_end(name)[-1]) == NULL)
        return false;
    while (length + 2 < name.length && is_letter(name.text[name.length - 2 - length]))
        length++;
    span word = {span_end(name) - 1 - length, length};
    return length > 0 && length <= LONGEST_UNIT && strchr("([", word.text[-1]) != NULL &&
           !span_is_one_of(word, "each ea cut net gross max min l a approx");
}

static bool warn_of_unit_in_words(const items *found) {
    const table *layout = &found->layout;
    span name = table_column_name(layout, found->chosen.size), line;
    const char *end = layout->has_header ? layout->header.text.text + 1 : layout->body.next;
    for (scanner reader = layout->top; reader.next < end && scanner_next_line(&reader, &line);) {
        const char *unit = unit_in_title(line, found->sizes.unit);
        if (unit == NULL || unit == found->sizes.unit || (layout->has_header && reader.line > layout->header.line))
            continue;
        warn_of(source_place(layout->text, reader.line - 1, 0),
                "the sizes are taken to be in %s, though this line speaks of %s; put their unit into the name of "
                "their column, as in 'Length (%s)'",
                found->sizes.unit, unit, unit);
        return true;
    }
    if (!ends_in_unknown_unit(name))
        return false;
    warn_of(table_header_place(layout),
            "'%.*s' has no known unit, so the sizes are taken to be in %s; if they are not, write one such as mm, "
            "in, kg or MB",
            SHOWN(name), found->sizes.unit);
    return true;
}

bool units_check(const items *found, const options *given, const char *bins_unit) {
    const spelling *sizes = &found->sizes;
    column_profile cells = table_profile(&found->layout, found->chosen.size);
    bool has_unit = sizes->header_unit != NULL || sizes->unit_column != NO_COLUMN || cells.unit != NULL;
    place file = {.file = found->text.name};
    if (found->kinds.has_mixed_units && !has_unit && cells.numbers > 0)
        return refuse(file, "the kinds are in several units, and the sizes have none; put the unit into the name "
                            "of their column, as in 'Length (mm)'");
    if (found->kinds.trim_unit != NULL && sizes->unit != NULL && found->kinds.trim_unit != sizes->unit)
        return refuse((place){.file = found->kind_text.name},
                      "the trim is in %s, but the sizes are in %s; give the capacity with its unit, and both are "
                      "converted to that",
                      found->kinds.trim_unit, sizes->unit);
    if (bins_unit != NULL && has_unit)
        check_bare_options(sizes, given, cells);
    if (bins_unit != NULL && !has_unit && cells.numbers > 0 && warn_of_unit_in_words(found))
        return true;
    bool is_doubtful =
        has_unit != (bins_unit != NULL) && cells.largest > 0 && unit_dimension(sizes->unit) == DIMENSION_LENGTH;
    if (is_doubtful && found->capacity > UNLIKELY_RATIO * cells.largest)
        warn_of(file,
                "the %s no unit, so sizes of up to %g %s go into bins of %g %s; if they differ in their unit, give "
                "both one",
                has_unit ? "capacity has" : "sizes have", cells.largest, sizes->unit, found->capacity, sizes->unit);
    return true;
}
