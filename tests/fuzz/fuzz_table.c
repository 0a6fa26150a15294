/* Any bytes as a file of items: a table, a list, JSON, or BPPLIB or VPSolver text. */
#include "jobs.h"

/* The length picks the options, so that the seeds stay plain files. */
static options options_for(size_t length) {
    static const struct {
        option which;
        const char *value;
    } choices[] = {{OPTION_CAPACITY, NULL},         {OPTION_CAPACITY, "2,5 m"},     {OPTION_DECIMAL, "comma"},
                   {OPTION_DECIMAL, "point"},       {OPTION_SIZE_COLUMN, "2"},      {OPTION_SIZE_COLUMN, "depth"},
                   {OPTION_COUNT_COLUMN, "2"},      {OPTION_ID_COLUMN, "none"},     {OPTION_DELIMITER, "space"},
                   {OPTION_INPUT_FORMAT, "bpplib"}, {OPTION_INPUT_FORMAT, "table"}, {OPTION_TOTAL_ROWS, "skip"},
                   {OPTION_HASH_ROWS, "pack"},      {OPTION_SPACING, "1/8"},        {OPTION_CSV_STYLE, "semicolon"},
                   {OPTION_CAPACITY, "20ft"},       {OPTION_INPUT_FORMAT, "mvp"}};
    options given = {.values[OPTION_CAPACITY] = "6000"};
    size_t choice = length % (2 * LENGTH_OF(choices));
    if (choice < LENGTH_OF(choices))
        given.values[choices[choice].which] = choices[choice].value;
    if (option_is(&given, OPTION_INPUT_FORMAT, "mvp"))
        given.values[OPTION_CAPACITY] = NULL;
    return given;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    options given = options_for(size);
    run_job((span){(const char *)data, size}, span_of(""), &given);
    return 0;
}
