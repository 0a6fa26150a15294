#include "read/tables/plain_rows.h"

#include "read/tables/total_words.h"

#define MOST_DIGITS 18
#define EACH UINT64_C(0x0101010101010101) /* 1 in each byte */
#define ALWAYS_INLINE __attribute__((always_inline)) static inline

static inline const char *skip_blanks(const char *next, char delimiter) {
    while (*next == ' ' || (*next == '\t' && delimiter != '\t'))
        next++;
    return next;
}

/* Whether a cell that is not empty is blank, starts a comment or speaks of a total. */
static inline bool shows_clutter(span value) {
    bool is_bare = (signed char)value.text[0] > '/' && (signed char)span_end(value)[-1] > ' ';
    if (is_bare)
        return label_of(value) != NO_LABEL;
    value = span_trimmed(value);
    return value.length == 0 || line_is_comment(value) || label_of(value) != NO_LABEL;
}

/* Eight bytes, with the first in the lowest place. The source's padding makes the load safe. */
static inline uint64_t word_at(const char *next) {
    uint64_t word;
    memcpy(&word, next, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The first `stop` or line end, eight bytes at a time. Subtracting sets the top bit of the first byte that is
 * too small. */
static inline const char *find_stop(const char *next, char stop) {
    for (;;) {
        uint64_t word = word_at(next), other = word ^ (unsigned char)stop * EACH;
        uint64_t found = (((word - ('\r' + 1) * EACH) & ~word) | ((other - EACH) & ~other)) & 0x80 * EACH;
        next += found == 0 ? 8 : __builtin_ctzll(found) / 8;
        if (found != 0 && (*next == stop || *next == '\n' || *next == '\r'))
            return next;
        next += found != 0;
    }
}

/* Takes one to eight digits at once, with no branch on their number. */
static inline const char *read_leading_digits(const char *next, uint64_t *value) {
    uint64_t word = word_at(next);
    word ^= '0' * EACH;
    uint64_t others = ((word + (0x80 - 10) * EACH) | word) & 0x80 * EACH; /* right up to the first of them */
    int digits = others == 0 ? 8 : __builtin_ctzll(others) / 8;
    word = word << (64 - 8 * digits);
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    *value = (word * 10000 + (word >> 32)) & UINT32_MAX;
    return next + digits;
}

/* This and the rest return the end of what they have read, or NULL to give up. */
static inline const char *read_bare_number(const char *next, char mark, int64_t *numerator, int64_t *denominator) {
    const char *first = next;
    uint64_t value, scale = 1;
    for (next = read_leading_digits(next, &value); is_digit(*next); next++)
        value = 10 * value + (uint64_t)(*next - '0');
    if (*next == mark && is_digit(next[1])) {
        first += 1 + (*first == '0'); /* Neither the mark nor a leading 0 adds a digit. */
        for (next++; is_digit(*next); next++, scale *= 10)
            value = 10 * value + (uint64_t)(*next - '0');
    }
    *numerator = (int64_t)value;
    *denominator = (int64_t)scale;
    return next - first > MOST_DIGITS ? NULL : next;
}

ALWAYS_INLINE const char *read_number(const char *next, char mark, int64_t *numerator, int64_t *denominator) {
    if (is_digit(next[0]))
        return read_bare_number(next, mark, numerator, denominator);
    next = next[0] == '"' && is_digit(next[1]) ? read_bare_number(next + 1, mark, numerator, denominator) : NULL;
    return next != NULL && *next == '"' ? next + 1 : NULL;
}

static inline const char *pass_text(const plain_layout *layout, size_t column, const char *next) {
    bool is_quoted = *next == '"';
    char stop = (char)(is_quoted ? '"' : layout->delimiter);
    const char *first = next += is_quoted;
    next = find_stop(next, stop);
    span text = span_between(first, next);
    bool is_id = column == layout->chosen.id;
    if (layout->delimiter == DELIMITER_SPACE && !is_quoted && span_holds(text, '\t'))
        return NULL;
    if (text.length == 0 ? is_id || layout->delimiter == DELIMITER_SPACE : !layout->has_value[column])
        return NULL;
    if (text.length > 0 && (is_id || column == 0 || layout->chosen.id == NO_COLUMN) && shows_clutter(text))
        return NULL;
    return is_quoted && *next++ != '"' ? NULL : next;
}

/* Reads the row at `start`, with its line end. */
ALWAYS_INLINE const char *read_row(const plain_layout *layout, const char *start, plain_row *row) {
    const char *next = start;
    int64_t whole;
    row->start = start;
    row->count = 1;
    for (size_t column = 0;;) {
        next = skip_blanks(next, layout->delimiter);
        next = column == layout->chosen.size ? read_number(next, layout->mark, &row->numerator, &row->denominator)
               : column == layout->chosen.count ? read_number(next, '0', &row->count, &whole)
                                                : pass_text(layout, column, next);
        if (next == NULL)
            return NULL;
        if (++column == layout->width)
            break;
        if (*next != layout->delimiter && (*next != '\t' || layout->delimiter != DELIMITER_SPACE))
            return NULL;
        next++;
    }
    next = skip_blanks(next, layout->delimiter);
    if (next - start > LINE_BYTE_LIMIT)
        return NULL;
    if (*next == '\n')
        return next + 1;
    return *next == '\r' ? next + 1 + (next[1] == '\n') : NULL;
}

ALWAYS_INLINE size_t read_rows(plain_layout layout, const char *next, const char *end, plain_row *rows) {
    size_t length = 0;
    while (length < PLAIN_ROWS && next < end && (next = read_row(&layout, next, &rows[length])) != NULL)
        length++;
    return length;
}

size_t plain_rows_read(const plain_layout *layout, const char *start, const char *end, plain_row *rows) {
    /* A list has the most rows to a byte, so it gets a copy of the loop that knows its layout. */
    if (layout->width == 1 && layout->delimiter == DELIMITER_NONE)
        return read_rows((plain_layout){DELIMITER_NONE, layout->mark, 1, {0, NO_COLUMN, NO_COLUMN}, NULL}, start,
                         end, rows);
    return read_rows(*layout, start, end, rows);
}
