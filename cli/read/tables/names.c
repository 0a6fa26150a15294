#include "read/tables/names.h"

#include "read/tables/words.h"

typedef struct vocabulary {
    const char *exact, *usual, *loose, *hinted, *doubtful;
    const char *endings; /* of compounds */
} vocabulary;

static const vocabulary senses[] = {
    [SENSE_LENGTH] = {"", "length lengths länge laenge longueur longitud largo lunghezza lengte längd comprimento",
                      "len lgth",
                      "l lg lng lgt lngth lenght long cut längen lange lengde længde pituus długość dlugosc délka "
                      "delka dĺžka hossz uzunluk boy длина Длина 长度 長度 長さ 길이 zuschnitt maß maat dimension "
                      "measurement medida misura mesure span oal abmessung schnitt débit corte taglio ilgis garums "
                      "pikkus dužina "
                      "lungime довжина Довжина",
                      "", "length länge laenge lengte längd lengde længde pituus maß maat"},
    [SENSE_WIDTH] = {"", "width widths breite largeur ancho", "", "w wid breedte bredd larghezza largura", "",
                     "width breite breedte"},
    [SENSE_WEIGHT] = {"", "weight weights gewicht poids peso", "wt",
                      "wgt wght weigth vikt vekt vægt paino waga masse hmotnost вес Вес 重量", "",
                      "weight gewicht vikt"},
    [SENSE_DATA] = {"", "bytes tokens", "byte token filesize seqlen nbytes ntokens", "", "", ""},
    [SENSE_OTHER] = {"", "", "height volume mass duration", "", "", ""},
    [SENSE_SIZE] = {"size", "sizes größe groesse taille tamaño", "", "", "", ""},
};

static const vocabulary roles[] = {
    [ROLE_COUNT] =
        {"count",
         "counts qty quantity quantities demand demands pcs pieces copies qnty cnt anzahl menge stück "
         "stückzahl stk quantité quantite qté qte cantidad quantità quantidade aantal antal",
         "frequency freq multiplicity",
         "anz st stck stueck stueckzahl stuks qtys quant quan qt qtty qnt qua qtà qta qtd qtde cant pc pce "
         "pces pièces pezzi pz pzas piezas peças uds unidades nbr nbre nombre nos off kpl määrä lkm "
         "antall ilość ilosc szt sztuk počet pocet ks db darab adet количество Количество кол Кол шт "
         "数量 個数 本数 수량 required reqd req needed replicas bars nb ea miktar buc cantitate kom količina "
         "kiekis "
         "kogus mennyiség кількість Кількість instances occurrences repeat repeats",
         "amount number num n units q times", "anzahl menge aantal"},
    [ROLE_ID] = {"id", "ids name label part sku",
                 "item piece mark ref reference key file filename path article artikel teil bezeichnung nom nombre "
                 "identifier uuid",
                 "désignation designation bauteil", "", ""},
    [ROLE_COST] =
        {"cost", "costs price rate fee charge kosten preis prix coût", "",
         "prices precio prezzo prijs pris preço cena hinta tarif tariff porto postage costo coste цена Цена "
         "стоимость Стоимость 价格 单价 価格 単価 가격 fiyat ár preț",
         "", "preis kosten prijs pris price cost"},
    [ROLE_ITEMS] = {"items", "item n count qty quantity pieces pcs anzahl", "",
                    "units articles artikel stück menge number quantité cantidad aantal", "", ""},
    [ROLE_CAPACITY] = {"capacity", "cap kapazität capacité capacidad capacità capaciteit", "", "", "", ""},
    [ROLE_STOCK] = {"stock",
                    "available avail availability inventory supply bestand lager vorrat verfügbar voorraad "
                    "disponible disponibles existencias qoh soh giacenza estoque остаток Остаток 库存 在庫",
                    "", "hand", "", "bestand"},
    [ROLE_MAX_ITEMS] = {"maxitems", "", "", "", "", ""},
    [ROLE_TRIM] = {"trim", "tare tara anschnitt", "", "", "", ""},
    [ROLE_MATERIAL] =
        {"material",
         "materials profile profil werkstoff matériau matière materiale materiaal perfil profilo profiel",
         "section species querschnitt holzart", "grade alloy steel timber wood thickness dia diameter durchmesser",
         "", ""},
    [ROLE_UNIT] = {"unit", "units uom einheit unité unidad unità eenheid enhet", "", "", "", "einheit unit"},
    [ROLE_PROPERTY] =
        {"",
         "h d t offset girth angle angles winkel mitre miter bevel gehrung priority prio rank dia diam diameter "
         "durchmesser ø "
         "thickness thick thk dicke stärke depth tiefe radius gauge year month week day date time timestamp zip "
         "postcode phone zone floor level grade page line row index idx pos position order job batch lot version "
         "rev revision shape code rating score value tolerance kerf",
         "", "", "", ""},
};

/* Words that make "length" or "name" speak of something else, as in "Stock length" and "Customer name". */
static const char other_subjects[] = "total sum gesamt stock bin capacity max maximum kerf waste offcut customer";
static const char other_compounds[] =
    "total gesamt summen stock lager stangen max rest roh wave meter band line birth";
static const char qualities[] = "unit units uom type class category code id name price cost";

/* Words that leave "qty" a count of the row's items, unlike "word" in "Word count". */
static const char count_companions[] = "required req reqd needed ordered order wanted item items piece part parts "
                                       "cut cuts of off no number num to total";

/* Words that always count things, whatever stands beside them, and those that tell of other things than the job's.
 */
static const char plain_counts[] = "qty quantity quantities qnty pcs anzahl anz menge stück stückzahl stk quantité "
                                   "quantite qté qte cantidad quantità quantidade aantal antal";
static const char other_counts[] =
    "stock available hand per each je pro price cost preis min max minimum maximum shipped delivered received "
    "returned done remaining left spare bestand lager unit uom id holes bends pack box";
static const char numbers_of[] = "no nos nr number num nb nbr nombre n numero número count amount of de di total";
static const char things[] =
    "bars bar pieces pièces piezas pezzi pcs items parts cuts lengths units boards rolls reels copies barres "
    "barras samples sequences examples pods instances sticks pipes tubes beams studs required reqd req off total";

static bool has_word_of(const words *name, const vocabulary *known) {
    return words_among(name, known->exact) + words_among(name, known->usual) + words_among(name, known->loose) > 0;
}

static fit word_fit(const words *name, const vocabulary *known) {
    const char *const lists[] = {known->exact, known->usual, known->loose, known->hinted, known->doubtful};
    for (size_t index = 0; index < LENGTH_OF(lists); index++)
        if (words_among(name, lists[index]) > 0)
            return (fit)(FIT_EXACT - index);
    return words_end_in(name, known->endings) ? FIT_HINTED : FIT_NONE;
}

/* The fit of a name that has one of the words among others. */
static fit phrase_fit(const words *name, const vocabulary *known) {
    fit found = word_fit(name, known);
    return name->count > 1 && found > FIT_LOOSE ? FIT_LOOSE : found;
}

/* ---- Sizes ---- */

/* Short words such as "L" and "cut" measure only when they stand alone. */
static fit sense_fit(const words *name, sense wanted) {
    const vocabulary *known = &senses[wanted];
    if (name->count == 1 || has_word_of(name, known))
        return phrase_fit(name, known);
    for (size_t index = 0; index < name->count; index++)
        if (name->list[index].length > 4 && span_is_one_of(name->list[index], known->hinted))
            return FIT_HINTED;
    return words_end_in(name, known->endings) ? FIT_HINTED : FIT_NONE;
}

static sense sense_of(const words *name) {
    sense best = SENSE_NONE;
    for (sense next = SENSE_LENGTH; next <= SENSE_SIZE; next++)
        if (sense_fit(name, next) > (best == SENSE_NONE ? FIT_NONE : sense_fit(name, best)))
            best = next;
    return best;
}

/* "Weight per metre" and "Weight (kg/m)" describe the material. */
static bool is_a_rate(span text, const words *name) {
    const char *slash = memchr(text.text, '/', text.length);
    span after = slash == NULL ? span_of("") : span_between(slash + 1, span_end(text));
    bool ends_in_per = span_is_one_of(name->list[name->count - 1], "per pro par");
    return (ends_in_per && name->unit != NULL) ||
           (sense_of(name) == SENSE_WEIGHT && (span_starts_with(after, "m") || span_starts_with(after, "ft")));
}

static fit size_fit(span text, const words *name) {
    sense found = sense_of(name);
    if (found == SENSE_NONE || is_a_rate(text, name) || words_start_with(name, other_compounds))
        return FIT_NONE;
    if (name->count > 1 &&
        (words_among(name, other_subjects) > 0 || span_is_one_of(name->list[name->count - 1], qualities)))
        return FIT_NONE;
    fit named = sense_fit(name, found);
    return found == SENSE_LENGTH && named < FIT_LOOSE && words_end_in(name, senses[found].endings) ? FIT_LOOSE
                                                                                                   : named;
}

/* ---- Counts and ids ---- */

static size_t words_within(const words *name, const char *const *lists) {
    size_t count = 0;
    for (size_t index = 0; index < name->count; index++) {
        const char *const *list = lists;
        while (*list != NULL && !span_is_one_of(name->list[index], *list))
            list++;
        count += *list != NULL;
    }
    return count;
}

static fit count_fit(span text, const words *name) {
    const vocabulary *known = &roles[ROLE_COUNT];
    bool starts_with_sign = span_starts_with(text, "# ") || span_starts_with(text, "#of");
    if (name->count == 1 && !starts_with_sign)
        return word_fit(name, known);
    if (name->count == 2 && span_is_one_of(name->list[0], "how") && span_is_one_of(name->list[1], "many"))
        return FIT_LOOSE;
    if (name->count == 2 && span_is_one_of(name->list[0], "q") && span_is_one_of(name->list[1], "tà ta té te ty"))
        return FIT_HINTED;
    if (span_is_one_of(name->list[0], "stück stk") &&
        span_is_one_of(name->list[name->count - 1], "nr no id nummer"))
        return FIT_NONE;
    bool is_number_of =
        span_is_one_of(name->list[0], "no number num") && words_among(name, "items parts cuts off") > 0;
    const char *const usual_words[] = {known->exact, known->usual, known->loose, count_companions, NULL};
    if ((is_number_of || has_word_of(name, known)) && words_within(name, usual_words) == name->count)
        return FIT_LOOSE;
    if (words_among(name, other_counts) > 0 || word_fit(name, &roles[ROLE_COST]) > FIT_NONE)
        return FIT_NONE;
    /* "No. of bars" and "Bar count" count things, but "Bar no." names one. */
    bool counts_things = starts_with_sign || span_is_one_of(name->list[0], numbers_of) ||
                         words_among(name, "count required needed reqd") > 0;
    const char *const thing_words[] = {numbers_of, things, known->hinted, NULL};
    if (counts_things && words_within(name, thing_words) == name->count)
        return FIT_HINTED;
    bool is_plain = words_among(name, plain_counts) > 0 || span_is_one_of(name->list[0], "кол Кол ilość počet");
    return is_plain && sense_of(name) == SENSE_NONE ? FIT_HINTED : FIT_NONE;
}

static fit id_fit(const words *name) {
    if (name->count == 1)
        return word_fit(name, &roles[ROLE_ID]);
    bool is_id =
        has_word_of(name, &roles[ROLE_ID]) && words_among(name, other_subjects) == 0 &&
        span_is_one_of(name->list[name->count - 1], "id name label sku no nr num number code ref mark key path");
    return is_id ? FIT_LOOSE : FIT_NONE;
}

/* ---- The columns of a table of kinds ---- */

static bool is_item_limit(const words *name) {
    return words_among(name, "maxitems") > 0 ||
           (words_among(name, "items item pieces pcs parts cuts pods count qty teile stück") > 0 &&
            words_among(name, "max maximum most limit per") > 0 && word_fit(name, &roles[ROLE_COST]) == FIT_NONE &&
            sense_of(name) == SENSE_NONE);
}

#define UPPER_BOUND_WORDS "up to max maximum limit bis payload fino hasta tot até jusquà"

static fit trim_fit(const words *name) {
    bool is_own_weight = sense_of(name) == SENSE_WEIGHT &&
                         (words_among(name, "empty own vide") > 0 || words_start_with(name, "eigen leer"));
    return is_own_weight ? FIT_LOOSE : phrase_fit(name, &roles[ROLE_TRIM]);
}

static fit capacity_fit(span text, const words *name) {
    bool is_lower_bound = words_among(name, "from ab von min minimum over") > 0 && words_among(name, "not") == 0;
    if (word_fit(name, &roles[ROLE_COST]) > FIT_NONE || trim_fit(name) > FIT_NONE || is_lower_bound ||
        is_item_limit(name) || words_among(name, "total empty own kerf waste") > 0 ||
        words_start_with(name, "gesamt eigen leer") || is_a_rate(text, name) ||
        (name->count > 1 && span_is_one_of(name->list[name->count - 1], qualities)))
        return FIT_NONE;
    if (word_fit(name, &roles[ROLE_CAPACITY]) > FIT_NONE)
        return name->count == 1 ? FIT_EXACT : FIT_USUAL;
    sense found = sense_of(name);
    bool is_a_bound = words_among(name, UPPER_BOUND_WORDS) > 0;
    if (found == SENSE_NONE)
        return unit_measures(name->unit) && (is_a_bound || name->count == 1) &&
                       word_fit(name, &roles[ROLE_PROPERTY]) == FIT_NONE
                   ? (is_a_bound ? FIT_USUAL : FIT_HINTED)
               : is_a_bound && words_among(name, UPPER_BOUND_WORDS " load") == name->count ? FIT_HINTED
                                                                                           : FIT_NONE;
    return is_a_bound || sense_fit(name, found) >= FIT_USUAL ? FIT_USUAL : sense_fit(name, found);
}

static fit stock_fit(span text, const words *name) {
    if (is_item_limit(name) || sense_of(name) != SENSE_NONE || unit_measures(name->unit) ||
        word_fit(name, &roles[ROLE_COST]) > FIT_NONE ||
        (name->count > 1 && span_is_one_of(name->list[name->count - 1], "id name code no nr number ref type")))
        return FIT_NONE;
    fit as_stock = word_fit(name, &roles[ROLE_STOCK]);
    if (as_stock > FIT_NONE)
        return as_stock == FIT_EXACT && name->count == 1 ? FIT_EXACT : FIT_USUAL;
    fit as_count = count_fit(text, name);
    return as_count > FIT_LOOSE ? FIT_LOOSE : as_count;
}

/* ---- Any role ---- */

fit name_fit(span name, role wanted) {
    words found;
    words_split(name, &found);
    if (found.count == 0)
        return FIT_NONE;
    switch (wanted) {
    case ROLE_SIZE:
        return size_fit(name, &found);
    case ROLE_COUNT:
        return count_fit(name, &found);
    case ROLE_ID:
        return id_fit(&found);
    case ROLE_ITEMS:
        return word_fit(&found, &roles[ROLE_COST]) > FIT_NONE ? FIT_NONE : phrase_fit(&found, &roles[wanted]);
    case ROLE_CAPACITY:
        return capacity_fit(name, &found);
    case ROLE_STOCK:
        return stock_fit(name, &found);
    case ROLE_MAX_ITEMS:
        return is_item_limit(&found) ? FIT_USUAL : FIT_NONE;
    case ROLE_TRIM:
        return trim_fit(&found);
    case ROLE_MATERIAL:
        return word_fit(&found, &roles[ROLE_COST]) > FIT_NONE ||
                       (sense_of(&found) != SENSE_NONE && sense_of(&found) != SENSE_SIZE)
                   ? FIT_NONE
                   : phrase_fit(&found, &roles[wanted]);
    case ROLE_RESOURCE:
        return FIT_NONE;
    default:
        return phrase_fit(&found, &roles[wanted]);
    }
}

sense name_sense(span name) {
    words found;
    words_split(name, &found);
    return sense_of(&found);
}

dimension name_dimension(span name) {
    static const dimension by_sense[SENSE_SIZE + 1] = {
        [SENSE_LENGTH] = DIMENSION_LENGTH, [SENSE_WIDTH] = DIMENSION_LENGTH, [SENSE_WEIGHT] = DIMENSION_MASS};
    words found;
    words_split(name, &found);
    return found.unit != NULL ? unit_dimension(found.unit) : by_sense[sense_of(&found)];
}

bool name_has_word(span name, const char *list) {
    for (size_t start = 0, end = 0; start < name.length; start = ++end) {
        while (end < name.length && is_letter(name.text[end]))
            end++;
        words part;
        words_split((span){name.text + start, end - start}, &part);
        if (words_among(&part, list) > 0)
            return true;
    }
    return false;
}

bool name_gives_unit_of(span name, span subject) {
    words own, other;
    words_split(name, &own);
    words_split(subject, &other);
    if (word_fit(&own, &roles[ROLE_UNIT]) == FIT_NONE || word_fit(&own, &roles[ROLE_COST]) > FIT_NONE)
        return false;
    if (sense_of(&own) != SENSE_NONE)
        return sense_of(&own) == sense_of(&other);
    const vocabulary *known = &roles[ROLE_UNIT];
    const char *const unit_words[] = {known->exact, known->usual, "of measure dim dimension dimensions maßeinheit",
                                      NULL};
    bool shares_word = own.count > 1 && other.count > 0 && span_matches(own.list[0], other.list[0]);
    return shares_word || words_within(&own, unit_words) == own.count;
}

const char *name_unit(span name) {
    words found;
    words_split(name, &found);
    return found.unit;
}

static bool name_one_resource(span word, span other) {
    static const char *const synonyms[] = {CORE_WORDS, "memory mem ram"};
    for (size_t index = 0; index < LENGTH_OF(synonyms); index++)
        if (span_is_one_of(word, synonyms[index]) && span_is_one_of(other, synonyms[index]))
            return true;
    bool is_plural = word.length == other.length + 1 && span_end(word)[-1] == 's';
    return span_matches((span){word.text, word.length - is_plural}, other);
}

bool name_bounds(span name, span subject) {
    words own, other;
    words_split(name, &own);
    words_split(subject, &other);
    size_t matched = 0;
    for (size_t index = 0; index < own.count; index++) {
        span word = own.list[index], wanted = other.list[matched < other.count ? matched : 0];
        if (matched < other.count && name_one_resource(word, wanted))
            matched++;
        else if (!span_is_one_of(word, BOUND_WORDS))
            return false;
    }
    return matched > 0 && matched == other.count;
}

bool names_agree_but_for_units(span left, span right) {
    words one, other;
    words_split(left, &one);
    words_split(right, &other);
    bool is_same = one.count > 0 && one.count == other.count;
    for (size_t index = 0; is_same && index < one.count; index++)
        is_same = span_matches(one.list[index], other.list[index]);
    return is_same;
}

bool name_is_chosen(span name, const char *choice, bool exactly) {
    span wanted = span_trimmed(span_of(choice));
    if (exactly)
        return name.length == wanted.length && memcmp(name.text, wanted.text, name.length) == 0;
    return span_matches(name, wanted) || (names_agree_but_for_units(name, wanted) &&
                                          (name_unit(wanted) == NULL || name_unit(wanted) == name_unit(name)));
}
