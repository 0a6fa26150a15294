#include "read/resources.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "read/measure.h"
#include "read/numbers/conversion.h"
#include "read/tables/columns.h"

static bool read_limit(resource *added, const options *given, span value) {
    added->has_limit = true;
    added->is_unlimited = span_is_one_of(span_trimmed(value), UNLIMITED_WORDS);
    if (added->is_unlimited)
        return true;
    if (!measure_read(given, OPTION_LIMIT, value, &added->limit))
        return false;
    added->unit = added->limit.unit;
    if (!added->uses.counts_cores)
        return true;
    added->unit = NULL;
    const char *unit = added->limit.unit != NULL ? added->limit.unit : added->uses.header_unit;
    if (unit == NULL || unit_is(unit, "cores") ||
        (unit_is_millicores(unit) && numeral_scale(&added->limit, 1, 1000)))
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
    added->uses.counts_cores = spelling_names_cores(&added->uses, span_of(added->name));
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

static bool lacks_a_limit(const resources *found, size_t index, const bin_kinds *kinds) {
    for (const bin_kind *kind = kinds->list; kind != NULL && kind < kinds->list + kinds->count; kind++)
        if (kind->limits[index] != NULL && strcmp(kind->limits[index], NO_LIMIT) == 0)
            return true;
    return found->list[index].is_unlimited;
}

/* The library wants a number, and one above the sum of all uses never binds. */
static bool find_ample_limit(resource *limited, const spelling *counts) {
    const table *layout = limited->uses.layout;
    scanner reader = layout->body;
    record row;
    double sum = 0, ample = 1000;
    while (table_next_record(layout, &reader, &row))
        sum += spelling_most(&limited->uses, &row) * fmax(1, spelling_most(counts, &row));
    if (!(sum < 1e15))
        return refuse(NOWHERE, "the items use more than 10^15 of '%s', too much for a limit of inf; give a number",
                      limited->name);
    while (ample < 2 * sum)
        ample *= 10;
    (void)snprintf(limited->ample, sizeof limited->ample, "%" PRId64, (int64_t)ample - 1);
    note(NOWHERE, "where '%s' has no limit, the plan shows %s, which is more than all items use", limited->name,
         limited->ample);
    return true;
}

bool resources_apply(resources *found, const bin_kinds *kinds, const spelling *counts, gcbp_problem *problem) {
    const char *ample[RESOURCE_LIMIT] = {0};
    for (size_t index = 0; index < found->count; index++) {
        resource *next = &found->list[index];
        spelling_choose_unit(&next->uses, next->unit);
        ample[index] = next->ample;
        const char *limit = next->is_unlimited ? next->ample : next->has_limit ? next->limit.text : NULL;
        if ((lacks_a_limit(found, index, kinds) && !find_ample_limit(next, counts)) ||
            !library_agrees(gcbp_add_resource(problem, next->name, limit), problem, NOWHERE))
            return false;
    }
    return kinds_apply(kinds, ample, problem);
}
