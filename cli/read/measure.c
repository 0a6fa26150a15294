#include "read/measure.h"

#include "base/messages.h"

static bool read_measure(const options *given, option which, const char *otherwise, numeral *number) {
    const char *name = option_table[which].name;
    span value = span_of(given->values[which] == NULL ? otherwise : given->values[which]);
    evidence shown = numeral_evidence(value);
    bool has_commas = option_is(given, OPTION_DECIMAL, "comma");
    bool is_settled = given->values[OPTION_DECIMAL] != NULL;
    if (shown == EVIDENCE_BOTH_WAYS && (span_holds(value, ',') ? !is_settled : has_commas))
        return refuse(NOWHERE, "--%s %.*s is ambiguous; write it with no thousands separator, as in 6000 or 6.5",
                      name, SHOWN(value));
    if (!numeral_read(value, shown == EVIDENCE_COMMA || (shown == EVIDENCE_BOTH_WAYS && has_commas) ? ',' : '.',
                      number))
        return refuse(NOWHERE, "--%s must be a number such as 6000, 2.4 or 1/8, not '%.*s'", name, SHOWN(value));
    return !number->is_negative || refuse(NOWHERE, "--%s %.*s is negative", name, SHOWN(value));
}

bool measures_read(const options *given, measures *found) {
    return read_measure(given, OPTION_CAPACITY, "1", &found->capacity) &&
           read_measure(given, OPTION_SPACING, "0", &found->spacing) &&
           (numeral_estimate(&found->capacity) > 0 || refuse(NOWHERE, "--capacity must be above 0"));
}

static bool check_unit(const char *name, const char *own, const char *subject, const char *unit) {
    return own == NULL || unit == NULL || own == unit ||
           refuse(NOWHERE, "--%s is in %s, but %s in %s; gcbp converts no units, so give it in %s", name, own,
                  subject, unit, unit);
}

bool measures_apply(const measures *found, const char *unit, gcbp_problem *problem) {
    return check_unit("capacity", found->capacity.unit, "the sizes are", unit) &&
           check_unit("spacing", found->spacing.unit, "the sizes are", unit) &&
           check_unit("spacing", found->spacing.unit, "the capacity is", found->capacity.unit) &&
           library_agrees(gcbp_set(problem, "capacity", found->capacity.text), problem, NOWHERE) &&
           library_agrees(gcbp_set(problem, "spacing", found->spacing.text), problem, NOWHERE);
}
