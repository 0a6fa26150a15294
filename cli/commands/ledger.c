#include "commands/ledger.h"

#include <float.h>
#include <stdlib.h>

#include "base/wide.h"

/* Long division to two bits past a long double's, with a last bit for any rest, so that only the cast rounds. */
static long double quotient_of(wide above, wide below) {
    if (above == 0 || below == 0)
        return 0;
    long double scale = 1;
    while (above >= 2 * below) {
        below *= 2;
        scale *= 2;
    }
    wide bits = 0;
    while (bits >> (LDBL_MANT_DIG + 1) == 0) {
        bits = 2 * bits + above / below;
        above = 2 * (above % below);
        scale /= 2;
    }
    return (long double)(2 * bits + (above != 0)) * scale;
}

/* Each way rounds once, so all spellings of a number have the same value. */
static long double value_of(const numeral *number) {
    if (number->denominator != 0)
        return (long double)number->numerator / (long double)number->denominator;
    const char *slash = strchr(number->text, '/');
    return slash == NULL ? strtold(number->text, NULL)
                         : quotient_of(leading_whole(number->text), leading_whole(slash + 1));
}

long double ledger_size(const char *text) {
    numeral number;
    return numeral_read_plain(span_of(text), true, &number) || numeral_read(span_of(text), '.', &number)
               ? value_of(&number)
               : -1;
}

/* ---- The table ---- */

static span id_of(const ledger *book, const record *row, char *spare) {
    size_t column = book->input->chosen.id;
    return column < row->filled ? cell_text(&row->cells[column], spare) : span_of("");
}

/* FNV-1a over the id, starting from the size. */
static size_t hash_of(span id, long double size) {
    const uint64_t prime = UINT64_C(0x100000001B3);
    double parts[2] = {(double)size, (double)(size - (double)size)};
    uint64_t bits[2];
    memcpy(bits, parts, sizeof bits);
    uint64_t hash = (bits[0] ^ bits[0] >> 32) * prime + (bits[1] ^ bits[1] >> 32);
    for (size_t index = 0; index < id.length; index++)
        hash = (hash ^ (unsigned char)id.text[index]) * prime;
    return (size_t)(hash ^ hash >> 29);
}

/* The slot that has this id and size, or the empty one where they belong. */
static uint32_t *slot_of(const ledger *book, span id, long double size) {
    record row;
    for (size_t index = hash_of(id, size);; index++) {
        uint32_t *slot = &book->slots[index % book->slot_count];
        if (*slot == 0)
            return slot;
        if (book->sizes[*slot - 1] != size)
            continue;
        items_row(book->input, *slot - 1, &row);
        span other = id_of(book, &row, book->spares);
        if (other.length == id.length && memcmp(other.text, id.text, id.length) == 0)
            return slot;
    }
}

int64_t *ledger_find(const ledger *book, span id, long double size) {
    uint32_t first_row = *slot_of(book, id, size);
    return first_row == 0 ? NULL : &book->unplaced[first_row - 1];
}

/* ---- Filling it ---- */

typedef struct rounded_sizes {
    const gcbp_result *result;
    long double *sizes;
} rounded_sizes;

static int note_rounded_sizes(void *user, const gcbp_pattern *pattern) {
    const rounded_sizes *found = user;
    char text[GCBP_NUMBER_LENGTH];
    for (size_t entry = 0; entry < pattern->entries; entry++) {
        gcbp_format_size(found->result, pattern->sizes[entry], text);
        found->sizes[pattern->rows[entry]] = ledger_size(text);
    }
    return 0;
}

/* The library shows what it made of each row only in a packing. Any will do, and nothing else is taken from it. */
static bool ask_for_rounded_sizes(const ledger *book, gcbp_problem *problem) {
    gcbp_result *result = NULL;
    gcbp_error error = gcbp_set(problem, "method", "greedy");
    if (error == GCBP_OK)
        error = gcbp_solve(problem, &result);
    if (error == GCBP_OK)
        error =
            gcbp_result_row_patterns(result, problem, note_rounded_sizes, &(rounded_sizes){result, book->sizes});
    gcbp_result_free(result);
    return library_agrees(error, problem, NOWHERE);
}

/* The reader has accepted these cells already. */
static void enter_row(const ledger *book, size_t index, bool has_size) {
    const items *input = book->input;
    record row;
    numeral number;
    int64_t count = 1;
    items_row(input, index, &row);
    if (!has_size && numeral_read(record_value(&row, input->chosen.size), input->mark, &number))
        book->sizes[index] = value_of(&number);
    if (numeral_read(record_value(&row, input->chosen.count), input->count_mark, &number))
        numeral_to_whole(&number, &count);
    if (count == 0)
        return;
    uint32_t *slot = slot_of(book, id_of(book, &row, book->spares + LINE_BYTE_LIMIT), book->sizes[index]);
    *slot = *slot == 0 ? (uint32_t)index + 1 : *slot;
    book->unplaced[*slot - 1] += count;
}

bool ledger_open(ledger *book, const items *input, gcbp_problem *rounding_problem) {
    size_t rows = input->row_count;
    *book = (ledger){.input = input,
                     .sizes = calloc(rows + 1, sizeof(long double)),
                     .unplaced = calloc(rows + 1, sizeof(int64_t)),
                     .slots = calloc(2 * rows + 1, sizeof(uint32_t)),
                     .slot_count = 2 * rows + 1,
                     .spares = malloc(2 * (size_t)LINE_BYTE_LIMIT)};
    if (book->sizes == NULL || book->unplaced == NULL || book->slots == NULL || book->spares == NULL)
        return fail_out_of_memory();
    if (rounding_problem != NULL && !ask_for_rounded_sizes(book, rounding_problem))
        return false;
    for (size_t index = 0; index < rows; index++)
        enter_row(book, index, rounding_problem != NULL);
    return true;
}

void ledger_close(ledger *book) {
    free(book->sizes);
    free(book->unplaced);
    free(book->slots);
    free(book->spares);
}
