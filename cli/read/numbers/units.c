#include "read/numbers/units.h"

#define LONGEST_SPELLING 12
#define THOUSAND INT64_C(1000)
#define MILLION INT64_C(1000000)
#define BILLION INT64_C(1000000000)

/* The symbol comes first, so that a pointer to it also points to its entry. */
typedef struct unit_entry {
    char symbol[8];
    dimension measures;
    int64_t amount; /* in micrometres, nanograms, bytes, cubic micrometres / 1000 or milliseconds; 0 if not fixed */
    const char *spellings;
} unit_entry;

static const unit_entry units[] = {
    {"pcs", DIMENSION_PIECES, 0,
     "pcs pc x × ea each stk st stück pieces piece off nos pce pces item items no nr шт szt ks pz uds kpl "
     "stuks db adet"},
    {"mm", DIMENSION_LENGTH, THOUSAND, "mm millimetre millimetres millimeter millimeters мм mms mmt 毫米"},
    {"cm", DIMENSION_LENGTH, 10 * THOUSAND, "cm centimetre centimetres centimeter centimeters см cms cmt 厘米"},
    {"dm", DIMENSION_LENGTH, 100 * THOUSAND, "dm"},
    {"m", DIMENSION_LENGTH, MILLION,
     "m metre metres meter meters mtr mtrs mts mètre mètres metro metros metri lm lfm м 米"},
    {"km", DIMENSION_LENGTH, BILLION, "km"},
    {"in", DIMENSION_LENGTH, 25400, "in \" \"\" '' ’’ ′′ ´´ ″ ” “ ins inch inches zoll"},
    {"ft", DIMENSION_LENGTH, 304800, "ft ' ′ ’ ‘ ´ foot feet"},
    {"yd", DIMENSION_LENGTH, 914400, "yd yds yard yards"},
    {"mg", DIMENSION_MASS, MILLION, "mg"},
    {"g", DIMENSION_MASS, BILLION, "g gr gram grams gramm grammes grm gm gms г 克"},
    {"kg", DIMENSION_MASS, 1000 * BILLION, "kg kgs kilo kilos kilogram kilograms kilogramm kgm кг 千克 公斤"},
    {"t", DIMENSION_MASS, 1000000 * BILLION, "t tonne tonnes"},
    {"tons", DIMENSION_MASS, 0, "ton tons"}, /* short, long or metric */
    {"oz", DIMENSION_MASS, INT64_C(28349523125), "oz ounce ounces"},
    {"lb", DIMENSION_MASS, INT64_C(453592370000), "lb lbs pound pounds"},
    {"ml", DIMENSION_VOLUME, BILLION, "ml cm³ cm3"},
    {"l", DIMENSION_VOLUME, 1000 * BILLION, "l litre litres liter liters dm³ dm3"},
    {"m³", DIMENSION_VOLUME, 1000000 * BILLION, "m³ m3 cbm"},
    {"in³", DIMENSION_VOLUME, INT64_C(16387064000), "in³ in3"},
    {"ft³", DIMENSION_VOLUME, INT64_C(28316846592000), "ft³ ft3 cuft"},
    {"bytes", DIMENSION_DATA, 1, "b byte bytes"},
    {"kB", DIMENSION_DATA, THOUSAND, "kb ko kilobytes"},
    {"MB", DIMENSION_DATA, MILLION, "mb mo megabytes"},
    {"GB", DIMENSION_DATA, BILLION, "gb go gigabytes"},
    {"TB", DIMENSION_DATA, 1000 * BILLION, "tb terabytes"},
    {"KiB", DIMENSION_DATA, INT64_C(1) << 10, "kib ki"},
    {"MiB", DIMENSION_DATA, INT64_C(1) << 20, "mib mi"},
    {"GiB", DIMENSION_DATA, INT64_C(1) << 30, "gib gi"},
    {"TiB", DIMENSION_DATA, INT64_C(1) << 40, "tib ti"},
    {"tokens", DIMENSION_TOKENS, 0, "token tokens"},
    {"ms", DIMENSION_TIME, 1, "ms"},
    {"s", DIMENSION_TIME, THOUSAND, "s sec seconds"},
    {"min", DIMENSION_TIME, 60 * THOUSAND, "min mins minutes"},
    {"h", DIMENSION_TIME, 3600 * THOUSAND, "h hr hrs hours"},
    {"cores", DIMENSION_OTHER, 0, "core cores vcpu vcpus"},
    {"mcores", DIMENSION_OTHER, 0, "mcores millicores millicpu mcpu"},
    {"px", DIMENSION_OTHER, 0, "px"},
    {"%", DIMENSION_OTHER, 0, "%"},
    {"$", DIMENSION_MONEY, 0, "$ usd us$"},
    {"€", DIMENSION_MONEY, 0, "€ eur euro euros"},
    {"£", DIMENSION_MONEY, 0, "£ gbp"},
    {"¥", DIMENSION_MONEY, 0, "¥ ￥ 円 元 jpy cny rmb"},
    {"CHF", DIMENSION_MONEY, 0, "chf fr"},
    {"kr", DIMENSION_MONEY, 0, "kr sek nok dkk"},
    {"zł", DIMENSION_MONEY, 0, "zł pln"},
    {"Kč", DIMENSION_MONEY, 0, "kč czk"},
    {"₽", DIMENSION_MONEY, 0, "₽ руб rub"},
    {"₹", DIMENSION_MONEY, 0, "₹ rs inr"},
    {"₺", DIMENSION_MONEY, 0, "₺"},
    {"₩", DIMENSION_MONEY, 0, "₩ 원 krw"},
    {"R$", DIMENSION_MONEY, 0, "r$ brl"},
    {"A$", DIMENSION_MONEY, 0, "a$ au$ aud"},
    {"C$", DIMENSION_MONEY, 0, "c$ ca$ cad"},
    {"NZ$", DIMENSION_MONEY, 0, "nz$ nzd"},
};

static const unit_entry *entry_of(const char *unit) {
    return (const unit_entry *)(const void *)unit;
}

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

dimension unit_dimension(const char *unit) {
    return unit == NULL ? DIMENSION_NONE : entry_of(unit)->measures;
}

bool unit_ratio(const char *from, const char *to, int64_t *above, int64_t *below) {
    *above = *below = 1;
    if (from == to)
        return true;
    if (from == NULL || unit_dimension(from) != unit_dimension(to) || entry_of(from)->amount == 0 ||
        entry_of(to)->amount == 0)
        return false;
    *above = entry_of(from)->amount;
    *below = entry_of(to)->amount;
    return true;
}
