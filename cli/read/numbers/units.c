#include "read/numbers/units.h"

#define LONGEST_SPELLING 12

static const struct {
    const char *symbol;
    const char *spellings;
} units[] = {
    {"pcs", "pcs pc x × ea each stk st pieces"},
    {"mm", "mm millimetres millimeters"},
    {"cm", "cm centimetres centimeters"},
    {"m", "m metre metres meter meters"},
    {"km", "km"},
    {"in", "in \" \"\" '' ″ ” inch inches"},
    {"ft", "ft ' ′ ’ foot feet"},
    {"yd", "yd yds yards"},
    {"mg", "mg"},
    {"g", "g gram grams"},
    {"kg", "kg kgs kilograms"},
    {"t", "t tonnes tons"},
    {"oz", "oz ounces"},
    {"lb", "lb lbs pounds"},
    {"ml", "ml"},
    {"l", "l litres liters"},
    {"m³", "m³"},
    {"bytes", "b byte bytes"},
    {"kB", "kb"},
    {"MB", "mb"},
    {"GB", "gb"},
    {"TB", "tb"},
    {"KiB", "kib"},
    {"MiB", "mib"},
    {"GiB", "gib"},
    {"TiB", "tib"},
    {"tokens", "token tokens"},
    {"ms", "ms"},
    {"s", "s sec seconds"},
    {"min", "min mins minutes"},
    {"h", "h hr hrs hours"},
    {"px", "px"},
    {"%", "%"},
    {"$", "$ usd"},
    {"€", "€ eur"},
    {"£", "£ gbp"},
    {"¥", "¥"},
    {"CHF", "chf"},
};

const char *unit_named(span word) {
    static size_t last_found; /* A column repeats its unit in every row. */
    if (word.length > 1 && word.text[word.length - 1] == '.')
        word.length--;
    if (word.length == 0 || word.length > LONGEST_SPELLING || is_digit(word.text[0]) || word.text[0] == '.' ||
        word.text[0] == ',' || word.text[0] == '/')
        return NULL;
    for (size_t step = 0; step < LENGTH_OF(units); step++) {
        size_t index = (last_found + step) % LENGTH_OF(units);
        if (span_is_one_of(word, units[index].spellings)) {
            last_found = index;
            return units[index].symbol;
        }
    }
    return NULL;
}

bool unit_counts_pieces(const char *unit) {
    return unit == units[0].symbol;
}
