#include "read/tables/total_words.h"

#include "read/numbers/units.h"
#include "read/tables/names.h"

static bool is_total_word(span word) {
    static const char total_words[][16] = {"total",
                                           "totals",
                                           "totalt",
                                           "totale",
                                           "totaal",
                                           "totaux",
                                           "subtotal",
                                           "subtotals",
                                           "sum",
                                           "summe",
                                           "summa",
                                           "suma",
                                           "somme",
                                           "som",
                                           "gesamt",
                                           "gesamtsumme",
                                           "gesamtlänge",
                                           "insgesamt",
                                           "zwischensumme",
                                           "razem",
                                           "ergebnis",
                                           "gesamtergebnis",
                                           "итого",
                                           "Итого",
                                           "ИТОГО",
                                           "всего",
                                           "Всего",
                                           "合計",
                                           "合计",
                                           "总计",
                                           "총계",
                                           "합계",
                                           "Σ",
                                           "∑",
                                           "小計",
                                           "小计",
                                           "yhteensä",
                                           "toplam",
                                           "celkem",
                                           "ialt",
                                           "összesen",
                                           "ukupno",
                                           "soma",
                                           "gesamtgewicht",
                                           "übertrag",
                                           "Übertrag"};
    if (word.length < 2 || word.length >= sizeof *total_words)
        return false;
    size_t last = word.length - 1;
    for (size_t index = 0; index < LENGTH_OF(total_words); index++)
        if ((total_words[index][last] | ' ') == (word.text[last] | ' ') &&
            total_words[index][word.length] == '\0' && span_matches(word, span_of(total_words[index])))
            return true;
    return false;
}

/* Whether the three bytes are those of one of the `count` words, but for case. */
static bool is_among_triples(const char *text, const char (*triples)[4], size_t count) {
    for (size_t index = 0; index < count; index++)
        if ((text[0] | ' ') == triples[index][0] && (text[1] | ' ') == triples[index][1] &&
            (text[2] | ' ') == triples[index][2])
            return true;
    return false;
}

/* These two know how the words above start and end in ASCII, and say yes to anything else. They spare most cells
 * the comparison with every word. */
static bool may_start_a_total(span value) {
    static const char starts[][4] = {"tot", "sub", "sum", "som", "sou", "ges", "gra",
                                     "ins", "zwi", "raz", "erg", "yht", "ial", "uku"};
    if (value.length >= 6 && (value.text[5] | ' ') == 'm' && span_is_one_of((span){value.text, 6}, "toplam celkem"))
        return true;
    return !is_ascii_letter(value.text[0]) ||
           (value.length >= 3 && is_among_triples(value.text, starts, LENGTH_OF(starts)));
}

static bool may_end_a_total(span value) {
    static const char ends[][4] = {"tal", "als", "alt", "ale", "aal", "aux", "sum", "mme",
                                   "mma", "uma", "som", "amt", "nge", "zem", "nis"};
    return !is_ascii_letter(value.text[value.length - 1]) ||
           (value.length >= 3 && is_among_triples(span_end(value) - 3, ends, LENGTH_OF(ends)));
}

static span first_word(span value) {
    size_t length = 0;
    while (length < value.length && is_letter(value.text[length]))
        length++;
    return (span){value.text, length};
}

static span after_word(span value) {
    value = span_after(value, first_word(value).length);
    while (value.length > 0 && !is_letter(value.text[0]) && !is_digit(value.text[0]))
        value = span_after(value, 1);
    return value;
}

/* Spreadsheets name their subtotals like "Oak Total". */
static span last_word(span value) {
    value.length -= value.length > 0 && value.text[value.length - 1] == ':';
    size_t start = value.length;
    while (start > 0 && is_letter(value.text[start - 1]))
        start--;
    return start > 0 && value.text[start - 1] == ' ' ? span_after(value, start) : span_of("");
}

label label_of(span value) {
    if (value.length == 0 || ((is_digit(value.text[0]) || !may_start_a_total(value)) &&
                              (is_digit(span_end(value)[-1]) || !may_end_a_total(value))))
        return NO_LABEL;
    if (first_word(value).length == 0)
        value = after_word(value);
    if (span_is_one_of(first_word(value), "grand sub sous"))
        value = after_word(value);
    if (!is_total_word(first_word(value)))
        return is_total_word(last_word(value)) ? MENTIONS_TOTAL : NO_LABEL;
    span rest = after_word(value);
    bool is_about_a_column = name_fit(rest, ROLE_SIZE) >= FIT_USUAL || name_fit(rest, ROLE_COUNT) >= FIT_USUAL;
    return rest.length == 0 || is_about_a_column || unit_named(first_word(rest)) != NULL ? SAYS_TOTAL
                                                                                         : MENTIONS_TOTAL;
}
