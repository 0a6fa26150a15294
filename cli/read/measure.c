#include "read/measure.h"

#include "base/messages.h"
#include "read/numbers/conversion.h"
#include "read/numbers/units.h"

#define LONG_NUMBER_DIGITS 3

/* 5000,6000 or 6m,4m or "2400 3000": a long number, or one with a unit, before each of the signs between them. */
static bool lists_several(span value) {
    numeral number;
    size_t cut = 0;
    while (cut < value.length && strchr(",; -x", value.text[cut]) == NULL)
        cut++;
    if (cut + 1 >= value.length || !numeral_read((span){value.text, cut}, '.', &number))
        return false;
    if (!is_numeral(value))
        return is_digit(span_trimmed(span_after(value, cut + 1)).text[0]);
    size_t after = 0;
    while (cut + 1 + after < value.length && is_digit(value.text[cut + 1 + after]))
        after++;
    return value.text[cut] == ',' && cut >= LONG_NUMBER_DIGITS && after >= LONG_NUMBER_DIGITS &&
           numeral_evidence(value) == EVIDENCE_COMMA && !span_holds(value, '.');
}

bool measure_read(const options *given, option which, span value, numeral *number) {
    const char *name = option_table[which].name;
    bool is_capacity = which == OPTION_CAPACITY || which == OPTION_BIN;
    if (is_capacity && lists_several(span_trimmed(value)))
        return refuse(NOWHERE,
                      "--%s %.*s looks like several sizes; give --bin for each, as in --bin 5000 --bin 6000, or "
                      "write one number with a decimal point",
                      name, SHOWN(value));
    evidence shown = numeral_evidence(value);
    bool has_commas = option_is(given, OPTION_DECIMAL, "comma");
    bool is_settled = given->values[OPTION_DECIMAL] != NULL;
    if (shown == EVIDENCE_BOTH_WAYS && (span_holds(value, ',') ? !is_settled : has_commas))
        return refuse(NOWHERE, "--%s %.*s is ambiguous; write it with no thousands separator, as in 6000 or 6.5%s",
                      name, SHOWN(value), is_capacity ? "; for several sizes, give --bin for each" : "");
    if (!numeral_read(value, shown == EVIDENCE_COMMA || (shown == EVIDENCE_BOTH_WAYS && has_commas) ? ',' : '.',
                      number) ||
        unit_counts_pieces(number->unit))
        return refuse(NOWHERE, "--%s must be a number such as 6000, 2.4 or 1/8, not '%.*s'", name, SHOWN(value));
    if (is_capacity && shown == EVIDENCE_POINT && value.length > 7 && value.text[3] == ',' &&
        value.text[7] == ',' && memmem(value.text, value.length, ",000", 4) == NULL)
        warn_of(NOWHERE, "--%s %.*s is read as one number, %s; for several sizes, give --bin for each", name,
                SHOWN(value), number->text);
    return !number->is_negative || refuse(NOWHERE, "--%s %.*s is negative", name, SHOWN(value));
}

static bool read_option(const options *given, option which, const char *otherwise, numeral *number) {
    return measure_read(given, which, span_of(given->values[which] == NULL ? otherwise : given->values[which]),
                        number);
}

bool measures_read(const options *given, measures *found) {
    return read_option(given, OPTION_CAPACITY, "1", &found->capacity) &&
           read_option(given, OPTION_SPACING, "0", &found->spacing) &&
           read_option(given, OPTION_TRIM, "0", &found->trim) &&
           (numeral_estimate(&found->capacity) > 0 || refuse(NOWHERE, "--capacity must be above 0"));
}

static bool measure_convert(option which, const char *unit, numeral *number) {
    const char *own = number->unit;
    return unit == NULL || numeral_convert(number, unit) ||
           refuse(NOWHERE, "--%s is in %s, which cannot be converted to the sizes' %s; check the units",
                  option_table[which].name, own, unit);
}

bool measure_in_unit(const options *given, option which, const char *unit, numeral *number) {
    return read_option(given, which, "0", number) && measure_convert(which, unit, number);
}

static bool apply(option which, numeral *number, const char *unit, bool may_convert, gcbp_problem *problem) {
    const char *name = option_table[which].name;
    if (!may_convert && unit != NULL && number->unit != NULL && number->unit != unit &&
        !(unit_is(unit, "in") && unit_is(number->unit, "ft")))
        return refuse(NOWHERE,
                      "--%s is in %s, but the sizes are in %s; give the capacity with its unit, and both are "
                      "converted to that",
                      name, number->unit, unit);
    return measure_convert(which, unit, number) &&
           library_agrees(gcbp_set(problem, name, number->text), problem, NOWHERE);
}

bool measures_apply(measures *found, const options *given, const char *unit, bool bins_have_unit,
                    gcbp_problem *problem) {
    if (unit == NULL && found->spacing.unit != NULL && found->trim.unit != NULL)
        unit = found->spacing.unit;
    return (options_have_kinds(given) || apply(OPTION_CAPACITY, &found->capacity, unit, true, problem)) &&
           apply(OPTION_SPACING, &found->spacing, unit, bins_have_unit, problem) &&
           (given->values[OPTION_TRIM] == NULL || apply(OPTION_TRIM, &found->trim, unit, bins_have_unit, problem));
}
