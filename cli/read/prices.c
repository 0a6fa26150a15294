#include "read/prices.h"

#include <stdlib.h>

static size_t digits_at(span value) {
    size_t count = 0;
    while (count < value.length && is_digit(value.text[count]))
        count++;
    return count;
}

bool price_has_two_parts(span value) {
    size_t before = digits_at(value);
    return before > 0 && before + 1 < value.length && value.text[before] == ',' &&
           digits_at(span_after(value, before + 1)) == value.length - before - 1;
}

bool price_is_by_measure(span text) {
    return name_has_word(text,
                         "m ml lm lfm lfdm mtr metre meter metres meters mètre metro metri ft foot feet lf bf mbf "
                         "yard yd inch cm mm m² m³ cbm sqft sqm kg kilo lb lbs tonne ton cwt meterpreis "
                         "kilopreis meterprijs м кг");
}

void price_check_basis(const table *layout, size_t column) {
    span name = table_column_name(layout, column);
    if (name_has_word(name, "per pro je par por au") &&
        !name_has_word(name, "bin box carton parcel package shipment order batch call request bar length piece pc "
                             "unit item each board stick pipe tube beam roll reel pallet truck load trip container "
                             "node instance machine hour hr h day month mo year stück stk st stange länge paket "
                             "stuk lengte barre pièce colis barra pieza unidad"))
        warn_of(table_header_place(layout),
                "'%.*s' is taken for the price of one whole bin; if it is not, multiply it out", SHOWN(name));
}

/* No table of costs has 9,05. It could have 41,5 as a mistake, but hardly in a file that avoids commas. */
static evidence cost_evidence(const table *layout, span value) {
    if (!price_has_two_parts(value)) {
        numeral number;
        bool is_list = numeral_read_either(value, &number) && number.unit == NULL && span_holds(value, ',') &&
                       !span_holds(value, '.');
        return is_list ? EVIDENCE_NONE : numeral_evidence(value);
    }
    const char *second = value.text + digits_at(value) + 1;
    bool falls = layout->body.delimiter != ',' && strtod(second, NULL) < strtod(value.text, NULL);
    return numeral_evidence(value) == EVIDENCE_COMMA && (*second == '0' || falls) ? EVIDENCE_COMMA : EVIDENCE_NONE;
}

static bool holds_amounts(span name) {
    return name_fit(name, ROLE_CAPACITY) > FIT_NONE || name_fit(name, ROLE_TRIM) > FIT_NONE ||
           name_fit(name, ROLE_COST) > FIT_NONE || name_sense(name) != SENSE_NONE;
}

void prices_settle_mark(spelling *column) {
    const table *layout = column->layout;
    bool has_point = false, has_comma = false;
    record row;
    for (size_t other = 0; other < layout->width && column->mark == 0; other++) {
        scanner reader = layout->body;
        while ((other == column->column || holds_amounts(table_column_name(layout, other))) &&
               table_next_sample(layout, &reader, &row)) {
            span value = record_value(&row, other);
            if (value.length == 0 || (layout->text->is_typed && !row.cells[other].is_quoted))
                continue;
            evidence shown = other == column->column ? cost_evidence(layout, value) : numeral_evidence(value);
            has_point |= shown == EVIDENCE_POINT;
            has_comma |= shown == EVIDENCE_COMMA;
            if (column->mark_line == 0 && (has_point || has_comma))
                column->mark_line = row.line;
        }
    }
    if (column->mark == 0 && has_point != has_comma)
        column->mark = has_point ? '.' : ',';
    else if (column->mark == 0 && !has_point && layout->body.delimiter == ';')
        column->mark = ',';
}

bool price_read(spelling *column, const record *row, numeral *spare, span *text) {
    span value = *text = record_value(row, column->column);
    place where = source_place(column->layout->text, row->line, column->column + 1);
    if (price_has_two_parts(value) && column->mark != ',') {
        if (column->mark == 0 || numeral_evidence(value) == EVIDENCE_BOTH_WAYS) {
            if (column->mark == 0) {
                messages_ask("decimal");
                messages_offer("comma", "One price");
                messages_offer("point", "The costs of one and of two items");
            }
            return refuse(where, "the cost %.*s is ambiguous; " PRICE_ADVICE "%s", SHOWN(value),
                          column->mark == 0 ? "; --decimal comma makes it one price" : "");
        }
        if (!column->mark_is_given)
            warn_of(where,
                    "the cost %.*s is read as the costs of one and of two items, as the file has decimal "
                    "points; " PRICE_ADVICE,
                    SHOWN(value));
        return true;
    }
    bool is_number = numeral_read_either(value, spare);
    if (is_number && spare->unit == NULL && span_holds(value, ',') && !span_holds(value, '.') &&
        !numeral_read(value, ',', spare))
        return refuse(where, "the cost %.*s is ambiguous; " PRICE_ADVICE, SHOWN(value)); /* 100,150,180 */
    if (!is_number && price_is_by_measure(value))
        return refuse(where, "the cost '%.*s' is a price by length or weight; write the price of one whole bin",
                      SHOWN(value));
    if (span_starts_with(value, "(") && span_end(value)[-1] == ')' &&
        is_numeral((span){value.text + 1, value.length - 2}))
        return refuse(where,
                      "the cost %.*s is negative, as accounts write it; write it without brackets if it is not",
                      SHOWN(value));
    if (!is_number && !value_is_spreadsheet_error(value))
        return true;
    if (!spelling_read(column, row, spare))
        return false;
    *text = span_of(spare->text);
    return spare->unit == NULL || unit_dimension(spare->unit) == DIMENSION_MONEY ||
           refuse(where, "the cost '%.*s' has a unit that does not suit it; write the price of one bin",
                  SHOWN(value));
}
