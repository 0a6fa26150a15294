#include "read/bin_option.h"

#include <math.h>

#include "read/measure.h"
#include "read/numbers/conversion.h"
#include "read/numbers/units.h"
#include "read/prices.h"

#define FAR_LARGER 20

/* The last x, X, * or × that a stock follows. */
static span split_stock(span *capacity) {
    for (size_t index = capacity->length; index-- > 1;) {
        span rest = span_after(*capacity, index);
        size_t sign = span_starts_with(rest, "×") ? strlen("×") : strchr("xX*", rest.text[0]) != NULL;
        if (sign > 0 && is_numeral((span){capacity->text, index})) {
            capacity->length = index;
            return span_trimmed(span_after(rest, sign));
        }
    }
    return span_of("inf");
}

static bool read_stock(const char *text, span value, int64_t *stock) {
    numeral number;
    if (span_is_one_of(value, UNLIMITED_WORDS))
        return true;
    if (!numeral_read_plain(value, false, &number))
        return refuse(NOWHERE, "--bin %.200s: the stock '%.*s' is %s; write it like 2350x2@0", text, SHOWN(value),
                      span_starts_with(value, "-") ? "negative" : "not a whole number");
    *stock = number.numerator;
    return true;
}

static bool read_cost(const options *given, span value, bin_kinds *kinds, bin_kind *kind) {
    numeral number;
    bool has_commas = option_is(given, OPTION_DECIMAL, "comma");
    if (price_has_two_parts(value) && !has_commas)
        return refuse(NOWHERE, "--bin %.200s: the cost %.*s is ambiguous; " PRICE_ADVICE, kind->option_text,
                      SHOWN(value));
    if (value.length == 0)
        return refuse(NOWHERE, "--bin %.200s: the cost is missing after @; write it like 6000@41.50",
                      kind->option_text);
    bool is_number = numeral_read(value, has_commas && span_holds(value, ',') ? ',' : '.', &number) &&
                     !number.is_negative &&
                     (number.unit == NULL ? has_commas || !span_holds(value, ',')
                                          : unit_dimension(number.unit) == DIMENSION_MONEY);
    if (is_number && number.unit != NULL && kinds->currency != NULL && number.unit != kinds->currency)
        return refuse(NOWHERE, "--bin %.200s: the cost is in %s, but others are in %s; give all in one currency",
                      kind->option_text, number.unit, kinds->currency);
    if (is_number && number.unit != NULL)
        kinds->currency = number.unit;
    return kinds_keep(kinds, is_number ? span_of(number.text) : value, &kind->cost);
}

/* A bare number beside the table's is in the table's unit. Beside another --bin with a unit, it could be in any. */
static bool settle_unit(const options *given, const char *text, bin_kinds *kinds, numeral *capacity) {
    const char *own = capacity->unit;
    bool has_table = given->values[OPTION_BIN_TABLE] != NULL;
    if (kinds->count == 0 && kinds->unit == NULL)
        kinds->unit = own;
    kinds->has_mixed_units |= own != NULL && own != kinds->unit;
    if (own != NULL && kinds->unit == NULL)
        return refuse(
            NOWHERE,
            "--bin %.200s has the unit %s, but the kinds before it have none; give all of them a unit, or none",
            text, own);
    if (own == NULL && kinds->unit != NULL &&
        (!has_table || (kinds->count > 0 && numeral_estimate(capacity) > FAR_LARGER * kinds->largest)))
        return refuse(NOWHERE, "--bin %.200s has no unit, but the kinds before it are in %s; give it its unit",
                      text, kinds->unit);
    return numeral_convert(capacity, kinds->unit) ||
           refuse(NOWHERE,
                  "--bin %.200s has the unit %s, which cannot be converted to the other kinds' %s; check the units",
                  text, own, kinds->unit);
}

static bool read_one(const options *given, const char *text, bin_kinds *kinds) {
    span size = {text, strcspn(text, "@")};
    const char *at = span_end(size);
    span stock = split_stock(&size);
    numeral capacity;
    if (!measure_read(given, OPTION_BIN, size, &capacity) || !settle_unit(given, text, kinds, &capacity))
        return false;
    bin_kind *kind = kinds_append(kinds, NOWHERE);
    if (kind == NULL)
        return false;
    kind->option_text = text;
    kinds->largest = fmax(kinds->largest, numeral_estimate(&capacity));
    kinds->has_feet_and_inches |= capacity.is_compound && unit_dimension(kinds->unit) == DIMENSION_LENGTH;
    return kinds_keep(kinds, span_of(capacity.text), &kind->capacity) && read_stock(text, stock, &kind->stock) &&
           (*at == '\0' || read_cost(given, span_trimmed(span_of(at + 1)), kinds, kind));
}

bool bin_options_read(const options *given, bin_kinds *kinds) {
    size_t position = 0;
    for (const char *text; (text = options_next(given, OPTION_BIN, &position)) != NULL;)
        if (!read_one(given, text, kinds))
            return false;
    return true;
}
