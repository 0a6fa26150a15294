#include "read/tables/bpplib.h"

#include <inttypes.h>

#include "read/numbers/numeral.h"

typedef struct preamble {
    int64_t promised_rows;
    span capacity_text;
    double capacity;
    place count_place, capacity_place;
    scanner body;
} preamble;

typedef struct survey {
    int64_t rows;
    int64_t pairs; /* the rows with a count */
    double largest;
    bool is_all_numbers;
} survey;

static bool read_size(span value, double *size) {
    numeral number;
    if (!numeral_read_plain(value, true, &number) && (!numeral_read(value, '.', &number) || number.unit != NULL))
        return false;
    *size = numeral_estimate(&number);
    return true;
}

static bool read_preamble(const table *layout, preamble *found) {
    scanner reader = layout->top;
    reader.delimiter = DELIMITER_SPACE;
    record row;
    numeral count;
    if (!table_next_sample(layout, &reader, &row) || row.filled != 1 ||
        !numeral_read_plain(record_value(&row, 0), false, &count))
        return false;
    found->promised_rows = count.numerator;
    found->count_place = source_place(layout->text, row.line, 0);
    if (!table_next_sample(layout, &reader, &row) || row.filled != 1)
        return false;
    found->capacity_text = record_value(&row, 0);
    found->capacity_place = source_place(layout->text, row.line, 0);
    found->body = reader;
    return read_size(found->capacity_text, &found->capacity) && found->capacity > 0;
}

/* Stops once the text is plainly a list, so that a long list is not read twice. */
static survey survey_rows(const table *layout, const preamble *start) {
    survey found = {.is_all_numbers = true};
    scanner reader = start->body;
    record row;
    while (table_next_sample(layout, &reader, &row)) {
        double size = 0;
        found.is_all_numbers &= row.filled <= 2 && read_size(record_value(&row, 0), &size);
        found.largest = size > found.largest ? size : found.largest;
        found.pairs += row.filled == 2;
        if (++found.rows > 2 * start->promised_rows + SAMPLE_ROWS)
            break;
    }
    return found;
}

static bool refuse_row_count(const preamble *start, survey found) {
    bool was_cut_short = found.rows > 2 * start->promised_rows + SAMPLE_ROWS;
    return refuse(start->count_place,
                  "as BPPLIB text, the file promises %" PRId64 " rows but has %s%" PRId64
                  "; mend that, or if it is a plain list of sizes, give --input-format table and --capacity",
                  start->promised_rows, was_cut_short ? "at least " : "", found.rows);
}

static bool refuse_other_capacity(const preamble *start, const options *given) {
    bool has_capacity = given->values[OPTION_CAPACITY] != NULL;
    messages_ask("input-format");
    messages_offer("table", "Every line is a size");
    messages_offer("bpplib", "The first two lines are the number of rows and the capacity");
    return refuse(start->capacity_place,
                  "the file reads as BPPLIB text with the capacity %.*s, which differs from %s%.60s. Give "
                  "--input-format table if every line is a size, or --input-format bpplib to override the file's "
                  "capacity",
                  SHOWN(start->capacity_text), has_capacity ? "--capacity " : "the bins that were given",
                  has_capacity ? given->values[OPTION_CAPACITY] : "");
}

typedef enum verdict { IS_LIST, IS_BPPLIB, IS_REFUSED } verdict;

static verdict judge_wrong_count(const preamble *start, survey found, double given_capacity) {
    bool has_counts = found.pairs == found.rows && found.rows > 0;
    bool sizes_fit = found.largest <= start->capacity;
    /* With no --capacity, a list could only hold sizes up to 1. */
    if (found.is_all_numbers && sizes_fit && (has_counts || (given_capacity == 0 && start->capacity > 1)))
        return refuse_row_count(start, found), IS_REFUSED;
    if (found.is_all_numbers && sizes_fit && given_capacity == start->capacity)
        warn_of(start->count_place,
                "every line is packed as a size, also the first two: as BPPLIB text the file would need %" PRId64
                " rows after them. --input-format table confirms this",
                start->promised_rows);
    return IS_LIST;
}

static verdict judge(const preamble *start, survey found, const options *given, double given_capacity) {
    if (option_is(given, OPTION_INPUT_FORMAT, "bpplib"))
        return found.rows == start->promised_rows || refuse_row_count(start, found) ? IS_BPPLIB : IS_REFUSED;
    if (found.rows != start->promised_rows)
        return judge_wrong_count(start, found, given_capacity);
    if (given_capacity == 0 || given_capacity == start->capacity || (options_have_kinds(given) && found.pairs > 0))
        return IS_BPPLIB;
    if (found.pairs > 0 || (found.is_all_numbers && found.largest <= start->capacity))
        return refuse_other_capacity(start, given), IS_REFUSED;
    if (found.is_all_numbers)
        warn_of(start->count_place,
                "every line is packed as a size, also the first two: as BPPLIB text the file would hold sizes "
                "above its capacity. --input-format table or --input-format bpplib settles this");
    return IS_LIST;
}

bool bpplib_recognise(table *layout, const options *given, double given_capacity, span *capacity) {
    bool is_demanded = option_is(given, OPTION_INPUT_FORMAT, "bpplib");
    if (option_is(given, OPTION_INPUT_FORMAT, "table") || (layout->delimiter_is_given && !is_demanded))
        return true;
    preamble start;
    if (!read_preamble(layout, &start))
        return !is_demanded ||
               refuse(source_place(layout->text, 1, 0),
                      "BPPLIB text starts with the number of rows and then the capacity, each alone "
                      "on a line; for another layout, leave out --input-format bpplib");
    survey found = survey_rows(layout, &start);
    verdict outcome = judge(&start, found, given, given_capacity);
    if (outcome == IS_BPPLIB) {
        layout->body = start.body;
        layout->width = found.pairs > 0 ? 2 : 1;
        *capacity = start.capacity_text;
        bool also_fits_as_list = (double)start.promised_rows <= (given_capacity == 0 ? 1 : given_capacity);
        if (!is_demanded && found.pairs == 0 && also_fits_as_list && (given_capacity > 0 || start.capacity <= 1))
            note(start.count_place, "read as BPPLIB text, so the first two lines are not items; if they are, give "
                                    "--input-format table");
    }
    return outcome != IS_REFUSED;
}
