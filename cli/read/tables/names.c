#include "read/tables/names.h"

#include "read/numbers/units.h"

#define NAME_BYTES 120
#define WORD_LIMIT 6

/* A name in lower case, cut into words. What stands in brackets is left out, and so is a unit at the end. */
typedef struct words {
    char letters[NAME_BYTES];
    span list[WORD_LIMIT];
    size_t count; /* 0 for a name that is too long to be one of ours */
    const char *unit;
} words;

typedef struct vocabulary {
    const char *exact;
    const char *usual;
    const char *loose;
    const char *doubtful;
} vocabulary;

static const vocabulary vocabularies[] = {
    [ROLE_SIZE] = {"size",
                   "sizes length lengths weight weights width widths bytes tokens länge laenge gewicht breite "
                   "größe groesse longueur poids largeur taille longitud largo peso ancho tamaño lunghezza lengte "
                   "längd comprimento",
                   "len lgth wt height volume mass duration byte token filesize seqlen nbytes ntokens", ""},
    [ROLE_COUNT] = {"count",
                    "counts qty quantity quantities demand demands pcs pieces copies qnty cnt anzahl menge stück "
                    "stückzahl stk quantité quantite qté qte cantidad quantità quantidade aantal antal",
                    "frequency freq multiplicity", "amount number num n units nb q times"},
    [ROLE_ID] = {"id", "ids name label part sku",
                 "item piece mark ref reference key file filename path article artikel teil bezeichnung nom nombre "
                 "identifier uuid",
                 ""},
    [ROLE_COST] = {"cost", "costs price rate fee charge kosten preis prix coût", "", ""},
    [ROLE_ITEMS] = {"items", "item n count qty quantity pieces pcs anzahl", "", ""},
};

/* Words that make "length" or "name" speak of something else, as in "Stock length" and "Customer name". */
static const char other_subjects[] = "total sum gesamt stock bin capacity max maximum kerf waste offcut customer";
static const char qualities[] = "unit units uom type class category code id name price cost";

/* Words that leave "qty" a count of the row's items, unlike "word" in "Word count". */
static const char count_companions[] = "required req reqd needed ordered order wanted item items piece part parts "
                                       "cut cuts of off no number num to total";

static bool is_upper(char character) {
    return character >= 'A' && character <= 'Z';
}

/* Lowers ASCII and the accented capitals of Latin-1. */
static char lowered(span name, size_t index) {
    unsigned char byte = (unsigned char)name.text[index];
    bool is_accented = index > 0 && (unsigned char)name.text[index - 1] == 0xC3 && byte < 0x9F && byte != 0x97;
    return (char)(is_upper(name.text[index]) || is_accented ? byte + ' ' : byte);
}

/* "CutLength" and "lengthMM" have two words, "KiB" and "lEnGtH" one. */
static bool starts_word_in_camel_case(span name, size_t index, size_t word_length) {
    return is_upper(name.text[index]) && word_length >= 3 && !is_upper(name.text[index - 1]) &&
           !is_upper(name.text[index - 2]);
}

static size_t skip_brackets(span name, size_t opening, words *found) {
    size_t closing = opening;
    while (closing < name.length && name.text[closing] != ')' && name.text[closing] != ']')
        closing++;
    if (found->unit == NULL)
        found->unit = unit_named(span_trimmed((span){name.text + opening + 1, closing - opening - 1}));
    return closing;
}

static void drop_unit(words *found) {
    const char *unit = found->count > 1 ? unit_named(found->list[found->count - 1]) : NULL;
    if (unit == NULL || unit_counts_pieces(unit))
        return;
    found->unit = unit;
    if (strcmp(unit, "bytes") == 0 || strcmp(unit, "tokens") == 0) /* These name the size themselves. */
        return;
    found->count--;
    found->count -= found->count > 1 && span_is_one_of(found->list[found->count - 1], "in en");
}

static void split(span name, words *found) {
    *found = (words){0};
    span *word = NULL;
    for (size_t index = 0, length = 0; index < name.length && name.length <= NAME_BYTES; index++) {
        char character = name.text[index];
        if (character == '(' || character == '[')
            index = skip_brackets(name, index, found);
        if (character == '\'')
            continue;
        bool is_wide_space = span_starts_with(span_after(name, index), "\u00A0");
        if (is_wide_space || (!is_letter(character) && !is_digit(character))) {
            index += is_wide_space;
            word = NULL;
            continue;
        }
        if (word == NULL || starts_word_in_camel_case(name, index, word->length)) {
            if (found->count == WORD_LIMIT) {
                found->count = 0;
                return;
            }
            word = &found->list[found->count++];
            word->text = found->letters + length;
        }
        found->letters[length++] = lowered(name, index);
        word->length++;
    }
    drop_unit(found);
}

static size_t words_among(const words *name, const char *list) {
    size_t count = 0;
    for (size_t index = 0; index < name->count; index++)
        count += span_is_one_of(name->list[index], list);
    return count;
}

static size_t words_of_role(const words *name, role wanted) {
    const vocabulary *known = &vocabularies[wanted];
    return words_among(name, known->exact) + words_among(name, known->usual) + words_among(name, known->loose);
}

static bool phrase_is_a_count(const words *name) {
    if (name->count == 2 && span_is_one_of(name->list[0], "how") && span_is_one_of(name->list[1], "many"))
        return true;
    bool is_number_of =
        span_is_one_of(name->list[0], "no number num") && words_among(name, "items parts cuts off") > 0;
    return (is_number_of || words_of_role(name, ROLE_COUNT) > 0) &&
           words_of_role(name, ROLE_COUNT) + words_among(name, count_companions) == name->count;
}

static bool phrase_fits(const words *name, role wanted) {
    if (wanted == ROLE_COUNT)
        return phrase_is_a_count(name);
    if (words_of_role(name, wanted) == 0)
        return false;
    if (wanted == ROLE_COST || wanted == ROLE_ITEMS)
        return wanted == ROLE_COST || words_of_role(name, ROLE_COST) == 0;
    if (words_among(name, other_subjects) > 0)
        return false;
    span last = name->list[name->count - 1];
    if (wanted == ROLE_SIZE)
        return !span_is_one_of(last, qualities);
    return span_is_one_of(last, "id name label sku no nr num number code ref mark key path");
}

fit name_fit(span name, role wanted) {
    const vocabulary *known = &vocabularies[wanted];
    words found;
    split(name, &found);
    if (found.count != 1)
        return found.count > 1 && phrase_fits(&found, wanted) ? FIT_LOOSE : FIT_NONE;
    if (words_among(&found, known->exact) > 0)
        return FIT_EXACT;
    if (words_among(&found, known->usual) > 0)
        return FIT_USUAL;
    if (words_among(&found, known->loose) > 0)
        return FIT_LOOSE;
    return words_among(&found, known->doubtful) > 0 ? FIT_DOUBTFUL : FIT_NONE;
}

const char *name_unit(span name) {
    words found;
    split(name, &found);
    return found.unit;
}

bool name_is_chosen(span name, const char *choice, bool exactly) {
    span wanted = span_trimmed(span_of(choice));
    if (exactly)
        return name.length == wanted.length && memcmp(name.text, wanted.text, name.length) == 0;
    words left, right;
    split(name, &left);
    split(wanted, &right);
    bool is_same = left.count > 0 && left.count == right.count && (right.unit == NULL || right.unit == left.unit);
    for (size_t index = 0; is_same && index < left.count; index++)
        is_same = span_matches(left.list[index], right.list[index]);
    return is_same || span_matches(name, wanted);
}
