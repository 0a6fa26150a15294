/* Any bytes as one number, for the command's two readers and for the library's, which must all agree. */
#include <math.h>

#include "fuzzing.h"
#include "gcbp.h"
#include "read/numbers/numeral.h"

/* The number as the library reads it, or NaN if it refuses it as a capacity. */
static double library_value(const char *text) {
    gcbp_problem *problem = gcbp_problem_new();
    gcbp_result *result = NULL;
    double value = NAN;
    if (gcbp_set(problem, "capacity", text) == GCBP_OK) {
        require(gcbp_add_size(problem, text, 1) == GCBP_OK && gcbp_set(problem, "threads", "1") == GCBP_OK &&
                    gcbp_solve(problem, &result) == GCBP_OK,
                "an item fits in a bin of its own size");
        value = gcbp_result_number(result, "capacity");
    }
    gcbp_result_free(result);
    gcbp_problem_free(problem);
    return value;
}

static void add_as_size(const char *text) {
    gcbp_problem *problem = gcbp_problem_new();
    require(gcbp_set(problem, "capacity", "1000") == GCBP_OK && gcbp_add_size(problem, "1/3", 1) == GCBP_OK &&
                gcbp_add_size(problem, text, 1) <= GCBP_ERROR_INPUT,
            "a size is either accepted or refused as bad input");
    gcbp_problem_free(problem);
}

static void check_reading(span value, char mark) {
    numeral number, plain;
    int64_t whole;
    bool is_number = numeral_read(value, mark, &number);
    if (numeral_read_plain(value, mark == '.', &plain))
        require(is_number && number.numerator == plain.numerator && number.denominator == plain.denominator,
                "the quick reader agrees with the full one");
    if (!is_number)
        return;
    double estimate = numeral_estimate(&number), exact = library_value(number.text);
    require(isnan(exact) || fabs(exact - estimate) <= 1e-12 * exact, "the text has the value of the fraction");
    require(!isnan(exact) || number.denominator == 0 || number.numerator == 0 || number.numerator > 1000000000000,
            "the library accepts an ordinary number");
    if (numeral_to_whole(&number, &whole))
        require(fabs((double)whole - estimate) <= 1e-12 * estimate, "a count has the number's value");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    span value = {(const char *)data, size};
    check_reading(value, '.');
    check_reading(value, ',');
    require(numeral_evidence(value) == EVIDENCE_NONE || is_numeral(value), "only a number shows a decimal mark");
    char *text = strndup(value.text, size);
    library_value(text);
    add_as_size(text);
    free(text);
    return 0;
}
