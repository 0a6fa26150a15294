#include "read/numbers/wording.h"

#include "read/numbers/conversion.h"
#include "read/numbers/units.h"

static span without_ending(span value, const char *const *endings) {
    for (; *endings != NULL; endings++) {
        span ending = span_of(*endings);
        if (value.length <= ending.length || !span_matches(span_after(value, value.length - ending.length), ending))
            continue;
        span rest = span_trimmed((span){value.text, value.length - ending.length});
        if (is_numeral(rest))
            return rest;
    }
    return value;
}

static bool is_range_of_masses(span lower, const numeral *high, bool is_mass) {
    numeral low;
    return numeral_read_either(lower, &low) && (high->unit == NULL || numeral_convert(&low, high->unit)) &&
           numeral_estimate(&low) < numeral_estimate(high) &&
           (is_mass || unit_dimension(high->unit) == DIMENSION_MASS);
}

span upper_bound(span value, bool is_mass) {
    static const char *const leads[] = {"up to",        "upto",  "to",     "bis", "bis zu", "jusqu'à",
                                        "jusqu\u2019à", "hasta", "fino a", "tot", "até",    "до",
                                        "max.",         "max",   "<=",     "≤",   "-",      "\u2013"};
    static const char *const endings[] = {"or less", "and under", "max", "max.", NULL};
    if (is_numeral(value))
        return value;
    for (size_t cut = 0; cut < value.length && cut < NUMBER_LENGTH_LIMIT; cut++) {
        for (size_t index = 0; index < LENGTH_OF(leads); index++) {
            span lead = span_of(leads[index]);
            if (cut + lead.length > value.length || !span_matches((span){value.text + cut, lead.length}, lead))
                continue;
            span rest = span_trimmed(span_after(value, cut + lead.length));
            numeral high;
            if (numeral_read_either(rest, &high) &&
                (cut == 0 ? !span_starts_with(lead, "-")
                          : is_range_of_masses((span){value.text, cut}, &high, is_mass)))
                return rest;
        }
    }
    return without_ending(value, endings);
}

span bare_price(span value) {
    static const char *const endings[] = {"/each", "each", "/ea", "ea", "/pc",  "/stk",    "/stück",  "hourly",
                                          "/hr",   "/h",   ",-",  ".-", ",- €", ".\u2013", ",\u2013", NULL};
    return span_is_one_of(value, "free gratis kostenlos gratuit") ? span_of("0") : without_ending(value, endings);
}
