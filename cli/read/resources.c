#include "read/resources.h"

#include <stdio.h>

#include "read/measure.h"
#include "read/numbers/conversion.h"
#include "read/tables/columns.h"

static bool read_limit(resource *added, const options *given, span value) {
    added->has_limit = true;
    if (!measure_read(given, OPTION_LIMIT, value, &added->limit))
        return false;
    added->unit = added->limit.unit;
    if (!added->uses.counts_cores)
        return true;
    added->unit = NULL;
    if (added->limit.unit == NULL || unit_is(added->limit.unit, "cores") ||
        (unit_is(added->limit.unit, "m") && numeral_scale(&added->limit, 1, 1000)))
        return true;
    return refuse(NOWHERE, "--limit %s=%.*s has a unit that does not suit cores; write it like 16 or 15800m",
                  added->name, SHOWN(value));
}

static bool add(resources *found, const options *given, const table *item_table, const char *text) {
    if (found->count == RESOURCE_LIMIT)
        return refuse(NOWHERE,
                      "--limit is given more than the limit of %d times; leave out the resources that never bind",
                      RESOURCE_LIMIT);
    resource *added = &found->list[found->count];
    const char *sign = strrchr(text, '=');
    span name = span_trimmed(sign == NULL ? span_of(text) : span_between(text, sign));
    if (name.length == 0 || name.length >= sizeof added->name || (sign == NULL && !options_have_kinds(given)))
        return refuse(NOWHERE,
                      "--limit %.60s needs a column's name and a bin's limit; write it like --limit weight=20kg",
                      text);
    (void)snprintf(added->name, sizeof added->name, "%.*s", (int)name.length, name.text);
    size_t column;
    if (!column_follow_option(item_table, OPTION_LIMIT, added->name, &column))
        return false;
    if (column_by_number(added->name) != NO_COLUMN && table_column_name(item_table, column).length > 0)
        (void)snprintf(added->name, sizeof added->name, "%.*s", SHOWN(table_column_name(item_table, column)));
    for (const resource *earlier = found->list; earlier < added; earlier++)
        if (strcmp(earlier->name, added->name) == 0 || (column != NO_COLUMN && earlier->uses.column == column))
            return refuse(NOWHERE, "--limit names the column '%s' twice; give it once", added->name);
    added->uses = spelling_start(item_table, column, ROLE_RESOURCE, given->values[OPTION_DECIMAL]);
    added->uses.name = added->name;
    added->uses.counts_cores =
        added->uses.header_unit == NULL && name_has_word(span_of(added->name), "cpu cpus vcpu vcpus cores");
    found->count++;
    return sign == NULL || read_limit(added, given, span_of(sign + 1));
}

bool resources_find(resources *found, const options *given, const table *item_table) {
    size_t position = 0;
    for (const char *text; (text = options_next(given, OPTION_LIMIT, &position)) != NULL;)
        if (!add(found, given, item_table, text))
            return false;
    return true;
}

bool resources_apply(resources *found, gcbp_problem *problem) {
    for (resource *next = found->list; next < found->list + found->count; next++) {
        spelling_choose_unit(&next->uses, next->unit);
        if (!library_agrees(gcbp_add_resource(problem, next->name, next->has_limit ? next->limit.text : NULL),
                            problem, NOWHERE))
            return false;
    }
    return true;
}
