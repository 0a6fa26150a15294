#include "read/tables/words.h"

#include "read/numbers/units.h"

static bool is_upper(char character) {
    return character >= 'A' && character <= 'Z';
}

/* Lowers ASCII and the accented capitals of Latin-1. Words in other scripts are listed in both cases. */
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

/* The length of the bracket that the text starts with, or 0. East Asian keyboards have wide ones. */
static size_t bracket_at(span text, const char *narrow, const char *wide) {
    return span_starts_with(text, wide) ? strlen(wide) : strchr(narrow, text.text[0]) != NULL;
}

/* "mm", "in mm", "approx. m" or "kg each", but not "per m". */
static const char *unit_in_brackets(span inside) {
    const char *space = memchr(inside.text, ' ', inside.length);
    if (space == NULL)
        return unit_named(inside);
    span first = span_between(inside.text, space), second = span_trimmed(span_between(space, span_end(inside)));
    first.length -= span_end(first)[-1] == ',' || span_end(first)[-1] == '.';
    if (span_is_one_of(first, "in en em approx ca about decimal net gross max min"))
        return unit_named(second);
    return span_is_one_of(second, "each ea net gross max approx") ? unit_named(first) : NULL;
}

/* Returns the last byte of the closing bracket. */
static size_t skip_brackets(span name, size_t opening, words *found) {
    size_t first = opening + bracket_at(span_after(name, opening), "([", "（"), closing = first;
    while (closing < name.length && bracket_at(span_after(name, closing), ")]", "）") == 0)
        closing++;
    span inside = span_trimmed((span){name.text + first, closing - first});
    if (found->unit == NULL)
        found->unit = unit_in_brackets(inside);
    return closing == name.length ? closing : closing + bracket_at(span_after(name, closing), ")]", "）") - 1;
}

static void drop_unit(words *found) {
    span last = found->list[found->count > 0 ? found->count - 1 : 0];
    const char *unit = unit_named(last);
    if (found->count == 1 && found->unit == NULL && last.length > 1 && unit_measures(unit) &&
        !span_is_one_of(last, "min in gr mi ti token tokens"))
        found->unit = unit; /* The whole name is "kg". */
    if (found->count <= 1)
        return;
    if (unit == NULL || unit_counts_pieces(unit) || unit_is(unit, "cores"))
        return;
    found->unit = unit;
    if (strcmp(unit, "bytes") == 0 || strcmp(unit, "tokens") == 0) /* These name the size themselves. */
        return;
    found->count--;
    found->count -= found->count > 1 && span_is_one_of(found->list[found->count - 1], "in en");
}

void words_split(span name, words *found) {
    *found = (words){0};
    span *word = NULL;
    for (size_t index = 0, length = 0; index < name.length && name.length <= NAME_BYTES; index++) {
        char character = name.text[index];
        if (bracket_at(span_after(name, index), "([", "（") > 0) {
            index = skip_brackets(name, index, found);
            word = NULL;
            continue;
        }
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

size_t words_among(const words *name, const char *list) {
    size_t count = 0;
    for (size_t index = 0; index < name->count; index++)
        count += span_is_one_of(name->list[index], list);
    return count;
}

static bool has_compound(const words *name, const char *list, bool at_end) {
    for (size_t index = 0; index < name->count; index++) {
        span word = name->list[index];
        for (size_t cut = 3; cut + 3 <= word.length; cut++)
            if (span_is_one_of(at_end ? span_after(word, cut) : (span){word.text, cut}, list))
                return true;
    }
    return false;
}

bool words_end_in(const words *name, const char *list) {
    return has_compound(name, list, true);
}

bool words_start_with(const words *name, const char *list) {
    return has_compound(name, list, false);
}
