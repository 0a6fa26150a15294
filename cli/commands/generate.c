#include "commands/commands.h"
#include "write/output.h"

static bool read_whole(const options *given, option which, int64_t *value) {
    const char *text = given->values[which];
    if (text == NULL)
        return refuse(NOWHERE, "generate needs --bins and --k, as in 'gcbp generate --bins 20 --k 3'");
    numeral number;
    return (numeral_read(span_of(text), '.', &number) && !number.is_negative && number.unit == NULL &&
            numeral_to_whole(&number, value)) ||
           refuse(NOWHERE, "--%s must be a whole number such as 20, not '%.60s'", option_table[which].name, text);
}

bool run_generate(job *work) {
    int64_t bins = 0, k = 0;
    output out;
    if (!read_whole(&work->given, OPTION_BINS, &bins) || !read_whole(&work->given, OPTION_K, &k) ||
        !library_agrees(gcbp_generate(work->problem, bins, k, &work->result), work->problem, NOWHERE) ||
        !output_open(&out, work->given.values[OPTION_OUTPUT]))
        return false;
    put(&out, gcbp_result_text(work->result, "bpplib"));
    return output_commit(&out);
}
