/* Any bytes as a whole job. Form feeds divide the items, the table of kinds, and then options, each a letter and a
 * value: b for --bin, g for --group-column, l for --limit and t for --trim. */
#include "jobs.h"

#define MOST_OPTIONS 6

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char letters[] = "bglt";
    static const option lettered[] = {OPTION_BIN, OPTION_GROUP_COLUMN, OPTION_LIMIT, OPTION_TRIM};
    static options given;
    char *values[MOST_OPTIONS] = {0};
    span rest = {(const char *)data, size}, file = next_part(&rest), kinds = next_part(&rest);
    given = (options){.values[OPTION_BIN_TABLE] = kinds.length > 0 ? "kinds" : NULL};
    for (size_t index = 0; index < MOST_OPTIONS; index++) {
        span part = next_part(&rest);
        if (part.length < 2 || part.text[0] == '\0' || strchr(letters, part.text[0]) == NULL)
            continue;
        values[index] = strndup(part.text + 1, part.length - 1);
        options_add(&given, lettered[strchr(letters, part.text[0]) - letters], values[index]);
    }
    given.values[OPTION_CAPACITY] = options_have_kinds(&given) ? NULL : "6000";
    run_job(file, kinds, &given);
    for (size_t index = 0; index < MOST_OPTIONS; index++)
        free(values[index]);
    return 0;
}
